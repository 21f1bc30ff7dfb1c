/**
 * Sorts the entries of a download into students, by the names that each learning system gives them.
 *
 * @module
 */
import { languageOfSource } from "../../protocol/languages.ts";
import { ARCHIVE, type Entry } from "./archives.ts";
import type { Student } from "./student.ts";

/** One student's part of a download, under the names that they gave their files. */
export interface Parcel {
  student: Student;
  /** For their folder and their page. */
  label: string;
  entries: Entry[];
  notes: string[];
}

const MOODLE = /^(.*?)_(\d+)_assignsubmission_([a-z]+)(?:_(.*))?$/s;
const BLACKBOARD = /^(.+?)_attempt_(\d{4}(?:-\d\d){5})(?:_(.+)|\.txt)$/s;
const CANVAS =
  /^(?:anon_([^_]+)|([^A-Z\s]*?)(_LATE|_late)?_(\d+))_(?:(\d+)_(.+)|((?:text|link)\.html))$/s;
const RECEIPT_BYTES = 2 ** 20;

const top = ({ path }: Entry): string => path[0];
const renamed = (entry: Entry, name: string | undefined): Entry => ({
  ...entry,
  path: [...name ? [name] : [], ...entry.path.slice(1)],
});

/** The start that all of several names share, up to its last `separator`. */
function sharedStart(names: string[], separator: string): string {
  let start = names.length > 1 ? names[0] : "";
  while (start && !(start.endsWith(separator) && names.every((name) => name.startsWith(start)))) {
    start = start.slice(0, -1);
  }
  return start;
}

function fromMoodle(entries: Entry[]): Parcel[] {
  const parts = (entry: Entry): string[] => MOODLE.exec(top(entry))!;
  return [...Map.groupBy(entries, (entry) => parts(entry)[2])].map(([id, own]) => {
    const [, name] = parts(own[0]);
    const returnPath = `${name}_${id}_assignsubmission_file/feedback.html`;
    return {
      student: { id, system: "moodle", name, returnPath },
      label: `${name}_${id}`,
      entries: own.map((entry) => renamed(entry, parts(entry)[4])),
      notes: [],
    };
  });
}

function fromCanvas(entries: Entry[]): Parcel[] {
  const parts = (entry: Entry) => {
    const [, code, name, late, user, upload, file, typed] = CANVAS.exec(top(entry))!;
    return { id: user ?? `anon_${code}`, name, late, upload, file: file ?? typed };
  };
  return [...Map.groupBy(entries, (entry) => parts(entry).id)].map(([id, own]) => {
    own.sort((a, b) => Number(parts(a).upload ?? 0) - Number(parts(b).upload ?? 0));
    const { name, late, upload } = parts(own.at(-1)!);
    const label = name === undefined ? id : `${name}_${id}`;
    const returnPath = upload && `${label}_${upload}_feedback.html`;
    return {
      student: { id, system: "canvas", name, returnPath },
      label,
      entries: own.map((entry) => renamed(entry, parts(entry).file)),
      notes: late ? ["Canvas calls it late"] : [],
    };
  });
}

async function fromBlackboard(entries: Entry[]): Promise<Parcel[]> {
  const parts = (entry: Entry): string[] => BLACKBOARD.exec(top(entry))!;
  const groups = Map.groupBy(entries, (entry) => parts(entry)[1]);
  const title = sharedStart([...groups.keys()], "_");
  return await Promise.all([...groups].map(async ([start, own]): Promise<Parcel> => {
    const attempts = [...new Set(own.map((entry) => parts(entry)[2]))].sort();
    const last = own.filter((entry) => parts(entry)[2] === attempts.at(-1));
    const bytes = await last.find((entry) => !parts(entry)[3])?.read(RECEIPT_BYTES).catch(() => {});
    const receipt = bytes ? new TextDecoder().decode(bytes).normalize() : "";
    const [, name, username] = /^Name: (.*) \((.+)\)\s*$/m.exec(receipt) ?? [];
    const originals = new Map(
      receipt.matchAll(/Original filename: ([^\\/\r\n]+)\s+Filename: (.+)/g)
        .map(([, original, stored]) => [stored.trim(), original.trim()]),
    );
    const id = username && start.endsWith(`_${username}`)
      ? username
      : start.slice(title.length || start.lastIndexOf("_") + 1);
    return {
      student: { id, system: "blackboard", name },
      label: id,
      entries: last.filter((entry) => parts(entry)[3])
        .map((entry) => renamed(entry, originals.get(top(entry)) ?? parts(entry)[3])),
      notes: attempts.length > 1
        ? [`the last of ${attempts.length} attempts, ${attempts.at(-1)}`]
        : [],
    };
  }));
}

const isInFolder = ({ path, kind }: Entry): boolean => path.length > 1 || kind !== "file";

/** A folder, an archive or a lone source for each student. */
function fromNames(entries: Entry[]): Parcel[] {
  const nameOf = (entry: Entry): string =>
    isInFolder(entry) ? top(entry) : top(entry).replace(/(\.tar)?\.[^.]*$/i, "");
  const groups = Map.groupBy(entries, nameOf);
  const slug = sharedStart([...groups.keys()], "-");
  return [...groups].map(([id, own]) => ({
    student: { id, ...slug && { alias: id.slice(slug.length) } },
    label: id,
    entries: own.map((entry) => isInFolder(entry) ? renamed(entry, undefined) : entry),
    notes: [],
  }));
}

function isWork(entry: Entry): boolean {
  const name = top(entry);
  return name !== ".." &&
    (isInFolder(entry) || ARCHIVE.test(name) || languageOfSource(name) !== undefined);
}

/** Without the folders that hold the whole class. One that holds a protocol is a student's own. */
function unwrapped(entries: Entry[], isProtocol: (name: string) => boolean): Entry[] {
  const [only, other] = new Set(entries.filter(isWork).map(top));
  if (only === undefined || other !== undefined) return entries;
  if (entries.some((entry) => [MOODLE, BLACKBOARD, CANVAS].some((form) => form.test(top(entry))))) {
    return entries;
  }
  const inner = entries.filter((entry) => top(entry) === only && entry.path.length > 1)
    .map((entry) => renamed(entry, undefined));
  const isStudent = inner.length === 0 || inner.some((entry) => isProtocol(top(entry)));
  return isStudent ? entries : unwrapped(inner, isProtocol);
}

/** `strays` are the names of files that are nobody's. */
export async function parcelsOf(
  all: Entry[],
  isProtocol: (name: string) => boolean,
): Promise<{ parcels: Parcel[]; strays: string[] }> {
  const entries = unwrapped(all, isProtocol);
  const names = [...new Set(entries.map(top))];
  // Canvas's form is loose enough for a folder to have it by chance.
  const isCanvas = 2 * names.filter((name) => CANVAS.test(name)).length >= names.length &&
    entries.some((entry) => !isInFolder(entry) && CANVAS.test(top(entry)));
  const { moodle = [], blackboard = [], canvas = [], named = [], stray = [] } = Object.groupBy(
    entries,
    (entry) => {
      if (MOODLE.test(top(entry))) return "moodle";
      if (BLACKBOARD.test(top(entry))) return "blackboard";
      if (isCanvas && CANVAS.test(top(entry))) return "canvas";
      return isWork(entry) ? "named" : "stray";
    },
  );
  return {
    parcels: [
      ...fromMoodle(moodle),
      ...await fromBlackboard(blackboard),
      ...fromCanvas(canvas),
      ...fromNames(named),
    ],
    strays: stray.map(({ path }) => path.join("/")),
  };
}
