/**
 * Decides which of a student's files are their protocol.
 *
 * @module
 */
import { languageOfFile, languageOfSource, LANGUAGES } from "../../protocol/languages.ts";
import { readFolder } from "../../support/folders.ts";
import { listOf } from "../../support/formats.ts";
import * as system from "../../support/path.ts";
import { basename, dirname, join } from "../../support/posix_path.ts";
import { readBytes } from "../../support/text.ts";
import { sourcesOf, splitWords } from "../../support/words.ts";
import { type Contents, Held, pathsNamedBy, textOf } from "./contents.ts";

/** What the students were given. */
export interface Lab {
  folder: string;
  /** Its topology's compilation string, from that folder. */
  compile: string;
  /** The text of each source, without its blanks. */
  starters: Set<string>;
}

export interface Choice {
  /** The protocol first. Empty if there is none. */
  sources: string[];
  notes: string[];
}

const NO_PROTOCOL = /(^|\/)(rubric\.\w+|test_[^/]*)$|[._-]test\.\w+$|\.d\.\w+$/i;
const SPARE = /(^|[\W_])(old|bak|backup|copy|orig|tests?)\d*([\W_]|$)|\(\d+\)/i;
const UNOPENED = /\.(rar|7z|bz2|xz|zst|gz)$/i;
/** Where a program starts, so that two files which have it are rivals and not parts. */
const START = /^(?!\s*(\/[/*]|[*#])).*\b(reboot(_node)?|main)\s*[()][^;{\n]*(\{|$)/m;
const TOPOLOGY_BYTES = 2 ** 16;
const FILES_NAMED = 5;

const squeezed = (text: string): string => text.replace(/\s+/g, "");
const depthOf = (path: string): number => path.split("/").length;
const withoutSuffix = (path: string): string => path.replace(/\.[^./]*$/, "");
const stemOf = (path: string): string => withoutSuffix(basename(path)).toLowerCase();

export function readLab(folder: string, compile: string): Lab {
  const own = [...Deno.readDirSync(folder)]
    .filter(({ name, isFile }) => isFile && languageOfSource(name) && !name.includes("\ufffd"))
    .map(({ name }) => textOf(readBytes(system.join(folder, name))));
  const usual = LANGUAGES.flatMap(({ starter }) => [...readFolder(starter).values()]);
  return { folder, compile, starters: new Set([...own, ...usual].map(squeezed)) };
}

/** Whether it has the name that the lab asks for, in any language and letter case. */
export function hasLabName({ compile }: Lab, path: string): boolean {
  return !!languageOfSource(path) && stemOf(path) === stemOf(sourcesOf(compile)[0] ?? "");
}

export function inventoryOf(names: string[]): string {
  const shown = names.length > FILES_NAMED ? [...names.slice(0, FILES_NAMED), "more"] : names;
  return names.length === 0 ? "it is empty" : `it holds ${listOf(shown)}`;
}

/** What the student's own topology runs, if that is not what the lab's does. */
function byTopology(files: Contents, { compile }: Lab, changed: string[]): Choice | undefined {
  const choices = new Map<string, Choice>();
  for (const [path, bytes] of files) {
    if (languageOfFile(path) || /\.md$/i.test(path) || bytes.length > TOPOLOGY_BYTES) continue;
    for (const [, own] of textOf(bytes).matchAll(/^\s*compile\s*=\s*"([^"\n]+)"/gim)) {
      const sources = sourcesOf(own).filter(languageOfSource).map((f) => join(dirname(path), f));
      const fits = sources.every((one) => files.has(one)) &&
        sources.some((one) => changed.includes(one));
      if (own === compile || !fits) continue;
      choices.set(sources.join(), { sources, notes: [`chosen by the compile line of ${path}`] });
    }
  }
  return choices.size === 1 ? choices.values().next().value : undefined;
}

/** Applies each preference that leaves someone standing. */
function narrowed(paths: string[], ...preferences: ((path: string) => boolean)[]): string[] {
  return preferences.reduce((left, test) => left.some(test) ? left.filter(test) : left, paths);
}

/** The other sources that belong with `main`, in a language that links them. */
async function partsOf(main: string, sources: string[], files: Contents): Promise<string[]> {
  const language = languageOfSource(main)!;
  const others = sources.filter((path) =>
    path !== main && languageOfSource(path) === language && !START.test(textOf(files.get(path)!))
  );
  if (others.length === 0 || !(await language.builder()).compileObjects) return [];
  const named = [...files].flatMap(([path, bytes]) => pathsNamedBy(path, bytes));
  const reached = new Set([main]);
  const isWanted = (path: string): boolean =>
    reached.values().some((one) => withoutSuffix(one) === withoutSuffix(path));
  for (const path of reached) {
    if (files.has(path)) pathsNamedBy(path, files.get(path)!).forEach((one) => reached.add(one));
    others.filter(isWanted).forEach((one) => reached.add(one));
  }
  return others.filter((path) =>
    !named.includes(path) &&
    (reached.has(path) || (dirname(path) === dirname(main) && !SPARE.test(basename(path))))
  );
}

/** The protocol among `sources`. Throws {@link Held} if it could be either of two. */
export function chooseMain(files: Contents, lab: Lab, sources: string[]): Choice {
  const text = (path: string): string => textOf(files.get(path)!);
  const isChanged = (path: string): boolean => !lab.starters.has(squeezed(text(path)));
  const named = new Set([...files].flatMap(([path, bytes]) => pathsNamedBy(path, bytes)));
  const isWhole = (path: string): boolean => hasLabName(lab, path) || START.test(text(path));
  // A starter that is left alone may still be the protocol, with the work done in another part.
  const rivals = narrowed(
    narrowed(sources, isWhole, isChanged),
    (path) => hasLabName(lab, path),
    (path) => !named.has(path),
  );
  const language = languageOfSource(sourcesOf(lab.compile)[0] ?? "");
  const left = rivals.some(isChanged)
    ? narrowed(rivals, (path) => !SPARE.test(dirname(path)), (path) => !SPARE.test(path))
    : narrowed(
      rivals,
      (path) => sources.some((o) => isChanged(o) && languageOfSource(o) === languageOfSource(path)),
      (path) => languageOfSource(path) === language,
    ).slice(0, 1);
  const [main] = left.sort((a, b) => depthOf(a) - depthOf(b));
  if (left.some((path) => squeezed(text(path)) !== squeezed(text(main)))) {
    throw new Held(`its protocol could be ${left.join(" or ")}; delete all but one, to mark it`);
  }
  const unused = sources.filter((path) => path !== main && isWhole(path));
  const notes = unused.map((path) => isChanged(path) ? path : `the unchanged ${path}`);
  return {
    sources: [main],
    notes: [
      ...isChanged(main) ? [] : [`${main} is the starter, unchanged`],
      ...notes.length > 0 ? [`passed over ${listOf(notes)}`] : [],
    ],
  };
}

/** Throws {@link Held} if that cannot be told. */
export async function choose(files: Contents, lab: Lab): Promise<Choice> {
  const paths = [...files.keys()].sort();
  const sources = paths.filter((path) => languageOfSource(path) && !NO_PROTOCOL.test(path));
  const changed = sources.filter((path) => !lab.starters.has(squeezed(textOf(files.get(path)!))));
  const unopened = paths.find((path) => UNOPENED.test(path));
  if (changed.length === 0 && unopened) {
    throw new Held(`${unopened} is neither a zip nor a tarball; unpack it there, to mark it`);
  }
  if (sources.length === 0) return { sources, notes: [] };
  const own = byTopology(files, lab, changed);
  if (own) return own;
  const { sources: [main], notes } = chooseMain(files, lab, sources);
  return { sources: [main, ...await partsOf(main, sources, files)], notes };
}

/** What else the lab's compilation string has, such as a layer handed out as an object. */
export function suppliedBy({ folder, compile }: Lab, sources: string[]): string[] {
  const [main] = sourcesOf(compile);
  if (languageOfSource(main ?? "") !== languageOfSource(sources[0])) return [];
  const own = sources.map(stemOf);
  return splitWords(compile).filter((word) => word !== main && !own.includes(stemOf(word)))
    .map((word) =>
      languageOfFile(word) && !word.startsWith("-") ? system.join(folder, word) : word
    );
}
