/**
 * Turns a compilation string into the files to build and the flags for each.
 *
 * @module
 */
import { InputError } from "../../support/errors.ts";
import { didYouMeanFile } from "../../support/suggest.ts";
import { splitWords } from "../../support/words.ts";
import type { BuildOptions } from "../binding.ts";
import type { UserFiles } from "./user_files.ts";

/** A source or an object file. */
export interface Input {
  path: string;
  isObject: boolean;
  /** The compiler's switches, with gcc's spelling: the command line's, then those to its left. */
  flags: string[];
}

const TAKES_A_WORD = new Set(["-D", "-U", "-I", "-L", "-l"]);

function wordsOf(compile: string): string[] {
  // As in cnet, the quotes in -DNAME="text" reach the compiler.
  const words = compile.split(/(?<=^|\s)(-D\S+)/)
    .flatMap((part, index) => index % 2 ? [part] : splitWords(part));
  const joined: string[] = [];
  while (words.length > 0) {
    const word = words.shift()!;
    joined.push(TAKES_A_WORD.has(word) ? word + (words.shift() ?? "") : word);
  }
  return joined;
}

/** Whether a compilation string has `-fsanitize=address`, and does not take it back. */
export function asksForChecking(compile: string): boolean {
  const switches = compile.split(/\s+/)
    .filter((word) => /^-f(no-)?sanitize=(.*,)?address(,|$)|^-fno-sanitize=all$/.test(word));
  return switches.at(-1)?.startsWith("-fsanitize") ?? false;
}

function missing(name: string, files: UserFiles, folders: string[]): InputError {
  const source = name.replace(/\.o$/, ".c");
  const advice = source !== name && files.locate(source)
    ? `; make it with "denet -J ${source}", or name ${source} in its place`
    : didYouMeanFile(name, folders);
  return new InputError(`cannot find sourcefile ${name}${advice}`);
}

function unsupported(name: string): InputError {
  if (/\.(cc|cpp|cxx|c\+\+|C)$/.test(name)) {
    return new InputError(`cannot compile ${name}: C++ is not supported`);
  }
  if (name.endsWith(".a")) {
    return new InputError(
      `cannot link the library ${name}: name its C files, or objects made by "denet -J", instead`,
    );
  }
  return new InputError(`sourcefile '${name}' must be a C file`);
}

/** The inputs that `compile` names, found in `folders` or else the usual ones. */
export function parseInputs(
  compile: string,
  options: BuildOptions,
  files: UserFiles,
  folders?: string[],
): Input[] {
  const includes = (folder: string): string[] => files.candidates(folder).map((at) => `-I${at}`);
  const flags = [
    ...options.macros.map(({ name, value }) =>
      value === undefined ? `-U${name}` : `-D${name}=${value}`
    ),
    ...options.includeFolders.flatMap(includes),
  ];
  const inputs: Input[] = [];
  const add = (path: string): void => {
    inputs.push({ path, isObject: path.endsWith(".o"), flags: [...flags] });
  };
  const words = wordsOf(compile);
  // A string that is just the name of a file needs no quotes around its spaces.
  const whole = words.length > 1 && /\.[co]$/.test(compile) && files.locate(compile, folders);
  if (whole) add(whole);
  for (const word of whole ? [] : words) {
    if (word.startsWith("-I")) flags.push(...includes(word.slice(2)));
    else if (/^-[lL]/.test(word)) continue; // Every library there is, is always linked.
    else if (word.startsWith("-")) flags.push(word);
    else if (!/\.[co]$/.test(word)) throw unsupported(word);
    else {
      const path = files.locate(word, folders);
      if (!path) throw missing(word, files, folders ?? options.folders);
      add(path);
    }
  }
  if (inputs.length === 0) {
    throw new InputError(`the compilation string "${compile}" names no file`);
  }
  return inputs;
}
