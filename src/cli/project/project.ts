/**
 * Writes a new project's files, for `denet new` and `denet examples`.
 *
 * @module
 */
import { dirname, join, resolve } from "node:path";
import { InputError, reason } from "../../support/errors.ts";
import { quoteWord } from "../../support/words.ts";
import type { Terminal } from "../terminal/terminal.ts";

/** Text files, by paths that have `/` between their parts. */
export type Files = Map<string, string>;

export interface Project {
  /** The user's own files. If one is in the way, nothing is written. */
  sources: Files;
  /** Files for editors. Any that exists is left as it is. */
  support: Files;
  /** The topology to suggest running. */
  topology: string;
}

/** Every file under one of our own folders, in order of name, with `prefix` before its path. */
export function readFolder(folder: URL, prefix: string = ""): Files {
  const entries = [...Deno.readDirSync(folder)].sort((a, b) => a.name < b.name ? -1 : 1);
  return new Map(entries.flatMap(({ name, isDirectory }): [string, string][] => {
    const location = new URL(encodeURIComponent(name) + (isDirectory ? "/" : ""), folder);
    if (isDirectory) return [...readFolder(location, `${prefix}${name}/`)];
    return [[prefix + name, Deno.readTextFileSync(location)]];
  }));
}

function exists(path: string): boolean {
  try {
    Deno.lstatSync(path);
    return true;
  } catch {
    return false;
  }
}

function create(path: string, text: string): void {
  try {
    Deno.mkdirSync(dirname(path), { recursive: true });
    Deno.writeTextFileSync(path, text, { createNew: true });
  } catch (error) {
    throw new InputError(`cannot create ${path}: ${reason(error)}`);
  }
}

/** A path as it must be typed to `cd`. */
function quoted(path: string): string {
  const word = path.replace(/^-/, "./-");
  return Deno.build.os === "windows" ? `"${word}"` : quoteWord(word);
}

/** Writes `project` into `folder`, which may exist, and says what to type next. */
export function writeProject(project: Project, folder: string, terminal: Terminal): void {
  const { sources, support, topology } = project;
  const isTaken = (name: string): boolean => exists(join(folder, name));
  const obstacle = sources.keys().find(isTaken);
  if (obstacle) {
    throw new InputError(
      `${join(folder, obstacle)} already exists, so nothing was written; name another folder`,
    );
  }
  const kept = [...support.keys().filter(isTaken)];
  for (const [name, text] of [...sources, ...support]) {
    if (!kept.includes(name)) create(join(folder, name), text);
  }
  const settings = kept.filter((name) => !name.startsWith(".denet/"));
  const lines = [
    `Wrote ${[...sources.keys()].join(", ")} and editor settings in ${folder}`,
    ...settings.map((name) => `Kept your ${name}; for completion, point it at the .denet folder`),
    "\nNext:",
    ...resolve(folder) === resolve() ? [] : [`  cd ${quoted(folder)}`],
    `  denet ${topology}                 # watch it in a browser`,
    `  denet -W -T -s -e 1m ${topology}  # or simulate a minute, and print statistics`,
  ];
  terminal.out(`${lines.join("\n")}\n`);
}
