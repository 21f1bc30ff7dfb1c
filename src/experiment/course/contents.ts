/**
 * One student's files, out of their archives and under names that build.
 *
 * @module
 */
import { languageOfFile, languageOfSource } from "../../protocol/languages.ts";
import { InputError, reason } from "../../support/errors.ts";
import type { Files } from "../../support/folders.ts";
import { dirname, join } from "../../support/posix_path.ts";
import { ARCHIVE, archiveEntries, type Entry, TooLarge } from "./archives.ts";
import type { Parcel } from "./systems.ts";

export type Contents = Files<Uint8Array>;

/** For each student. Archives count towards them too. */
export const LIMITS = { megabytes: 100, files: 2000, depth: 3 };
const CANVAS_COUNT = /-\d+(?=(\.tar)?\.[^./]+$)/;

/** A submission that a person must look at before it can have a mark. */
export class Held extends InputError {}

export function textOf(bytes: Uint8Array): string {
  return new TextDecoder().decode(bytes);
}

/** Without what some system refuses in a name. */
export function portable(name: string): string {
  return name.replace(/[\p{Cc}<>:"|?*\\/]|[. ]$/gu, "_");
}

class Opening {
  readonly files: Contents = new Map();
  #room = LIMITS.megabytes * 2 ** 20;
  #count = 0;

  constructor(readonly opensArchives: boolean) {}

  async add(entries: Entry[], within: string[] = [], depth = 0): Promise<void> {
    const taken = new Set(entries.map(({ path }) => path.join("/")));
    for (const { path } of entries) taken.add(path[0]);
    for (const entry of entries) {
      const path = [...within, ...entry.path], shown = path.join("/") || "its folder";
      if (path.includes("..")) throw new Held(`the path ${shown} leaves its folder`);
      if (entry.kind === "link") throw new Held(`${shown} is a link, or no ordinary file`);
      if (entry.kind === "folder") continue;
      if (++this.#count > LIMITS.files) throw new Held(`it has more than ${LIMITS.files} files`);
      try {
        const bytes = await entry.read(this.#room);
        this.#room -= bytes.length;
        if (!this.opensArchives || !ARCHIVE.test(shown)) {
          this.files.set(path.map(portable).join("/"), bytes);
          continue;
        }
        if (depth === LIMITS.depth) throw new Held(`its archives are over ${depth} deep`);
        const own = entry.path.join("/"), stem = own.replace(ARCHIVE, "");
        const folder = !/[^./][^/]*$/.test(stem) || taken.has(stem) ? own : stem;
        taken.add(folder);
        const inner = await archiveEntries(bytes, this.#room);
        await this.add(inner, [...within, ...folder.split("/")], depth + 1);
      } catch (error) {
        if (error instanceof Held) throw error;
        throw new Held(
          error instanceof TooLarge
            ? `it unpacks to more than ${LIMITS.megabytes} MB`
            : `cannot read ${shown}: ${reason(error)}`,
        );
      }
    }
  }
}

function withoutWrappers(files: Contents): Contents {
  const [first = ""] = files.keys(), wrapper = first.slice(0, first.indexOf("/") + 1);
  if (!wrapper || !files.keys().every((path) => path.startsWith(wrapper))) return files;
  return withoutWrappers(new Map([...files].map(([path, b]) => [path.slice(wrapper.length), b])));
}

/** The paths that a file of code names in quotes, from the student's folder. */
export function pathsNamedBy(path: string, bytes: Uint8Array): string[] {
  if (!languageOfFile(path)) return [];
  return [...textOf(bytes).matchAll(/["']([^"'\n]{1,200}\.\w{1,4})["']/g)]
    .map(([, name]) => join(dirname(path), name)).filter((name) => !name.startsWith("../"));
}

/** Gives files back the names that their code knows them by. Of two uploads, the later stands. */
function restoreNames(files: Contents, isCanvas: boolean, notes: string[]): Contents {
  const named = new Set([...files].flatMap(([path, bytes]) => pathsNamedBy(path, bytes)));
  const lowered = new Map(named.values().map((path) => [path.toLowerCase(), path]));
  const restored: Contents = new Map();
  for (const [path, bytes] of files) {
    let name = path;
    if (languageOfFile(path) && !named.has(path)) {
      if (isCanvas && !path.includes("/")) name = name.replace(CANVAS_COUNT, "");
      // A suffix in capitals means another language to a compiler.
      const lower = languageOfSource(name) && name.replace(/\.\w+$/, (end) => end.toLowerCase());
      const recased = lowered.get(name.toLowerCase()) ?? lower ?? name;
      if (!files.has(recased)) name = recased;
    }
    if (name !== path) notes.push(`${path} is taken as ${name}`);
    if (restored.has(name)) notes.push(`the later upload of ${name} is used`);
    restored.set(name, bytes);
  }
  return restored;
}

/** Throws {@link Held} for what cannot safely be unpacked. */
export async function filesOf(entries: Entry[], opensArchives: boolean): Promise<Contents> {
  const opening = new Opening(opensArchives);
  await opening.add(entries);
  return opening.files;
}

export async function contentsOf({ entries, student, notes }: Parcel): Promise<Contents> {
  const files = await filesOf(entries, true);
  return restoreNames(withoutWrappers(files), student.system === "canvas", notes);
}
