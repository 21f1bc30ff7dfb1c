/**
 * Gathers a protocol's modules.
 *
 * @module
 */
import { dirname, isAbsolute, relative, resolve } from "node:path";
import { describeAt, InputError, type Place } from "../../support/errors.ts";
import { isFile } from "../../support/files.ts";
import { readText } from "../../support/text.ts";
import { splitWords } from "../../support/words.ts";
import type { BuildOptions, BuildRequest } from "../binding.ts";
import { SCRIPT_SUFFIXES, sourcesOf } from "../languages.ts";
import {
  API_MODULE,
  entryNames,
  missingEntry,
  NO_WAITING,
  type ScriptCode,
  type ScriptModule,
  type ScriptProgram,
} from "./code.ts";
import { transpile } from "./transpile.ts";

const ASYNCHRONOUS = /\basync(?=\s+function\b|\s*\(.*\).*=>|\s+\w+\s*(=>|\())|\bnew Promise\b/;
const REQUIRE = /\brequire\((["'])(.*?)\1\)/g;

function findFile(name: string, folders: string[]): string | undefined {
  const suffixes = ["", ...SCRIPT_SUFFIXES];
  return folders.flatMap((folder) => suffixes.map((end) => resolve(folder, name + end))).find(
    isFile,
  );
}

function displayName(path: string): string {
  const route = relative(Deno.cwd(), path);
  return route.startsWith("..") ? path : route;
}

/** The first match of `pattern` on a line that is not a comment. */
function placeOf(pattern: RegExp, source: string, file: string): Place | undefined {
  for (const [index, sourceLine] of source.split("\n").entries()) {
    const match = /^\s*(\/\/|\/?\*)/.test(sourceLine) ? null : pattern.exec(sourceLine);
    if (!match) continue;
    return { file, line: index + 1, column: match.index + 1, length: match[0].length, sourceLine };
  }
}

/** Undefined if the specifier only appears in a comment or a string. */
function placeOfImport(specifier: string, source: string, file: string): Place | undefined {
  const pattern = `(?<=\\b(?:from|import)\\s*\\(?\\s*)["']${RegExp.escape(specifier)}["']`;
  return placeOf(new RegExp(pattern), source, file);
}

class Bundler {
  readonly modules: ScriptModule[] = [];
  readonly #indices = new Map<string, number>();
  /** Extensions can be imported by their file's name alone. */
  readonly #namedModules = new Map<string, number>([["denet", API_MODULE]]);

  constructor(readonly options: BuildOptions) {}

  /** Adds the files of a compilation string. */
  async addSources(compile: string, folders: string[]): Promise<number[]> {
    const indices: number[] = [];
    for (const name of sourcesOf(compile)) {
      const path = findFile(name, folders);
      if (!path) throw new InputError(`cannot find sourcefile ${name}`);
      indices.push(await this.#add(path));
    }
    return indices;
  }

  nameModule(index: number): void {
    const name = this.modules[index].file.replace(/^.*[\\/]|\.[^.]*$/g, "");
    if (!this.#namedModules.has(name)) this.#namedModules.set(name, index);
  }

  async #add(path: string): Promise<number> {
    const known = this.#indices.get(path);
    if (known !== undefined) return known;
    this.options.onRead(path);
    const file = displayName(path);
    const source = readText(path).replace(/^#!.*/, "");
    const module: ScriptModule = { file, code: await transpile(source, file), imports: new Map() };
    const index = this.modules.push(module) - 1;
    this.#indices.set(path, index);
    this.options.onDetail(`transpiled ${file}`);
    // Nothing at run time can tell that a function was left waiting.
    const waiting = placeOf(ASYNCHRONOUS, source, file);
    if (waiting) {
      this.options.onWarning(
        describeAt(waiting, `warning: what waits here never resumes. ${NO_WAITING}`),
      );
    }
    for (const [, , specifier] of module.code.matchAll(REQUIRE)) {
      const place = placeOfImport(specifier, source, file);
      if (place) module.imports.set(specifier, await this.#resolve(specifier, path, place));
    }
    return index;
  }

  async #resolve(specifier: string, importer: string, place: Place): Promise<number> {
    const named = this.#namedModules.get(specifier);
    if (named !== undefined) return named;
    const local = /^\.\.?\//.test(specifier) || isAbsolute(specifier);
    const path = findFile(specifier, local ? [dirname(importer)] : this.options.includeFolders);
    if (!path) {
      const problem = local
        ? `cannot find "${specifier}"`
        : `cannot import "${specifier}": a protocol can import only "denet" and its own files`;
      throw new InputError(problem, place);
    }
    try {
      return await this.#add(path);
    } catch (error) {
      if (!(error instanceof InputError) || error.place) throw error;
      throw new InputError(error.message, place);
    }
  }
}

function macrosOf(compile: string, options: BuildOptions): Map<string, string> {
  const own = splitWords(compile).flatMap((word) => {
    const [, flag, name, value] = /^-([DU])([^=]+)(?:=(.*))?$/s.exec(word) ?? [];
    return flag ? [{ name, value: flag === "D" ? value ?? "1" : undefined }] : [];
  });
  const macros = new Map<string, string>();
  for (const { name, value } of [...options.macros, ...own]) {
    if (value === undefined) macros.delete(name);
    else macros.set(name, value);
  }
  return macros;
}

/** Catches a missing entry point before anything runs, unless a re-export hides it. */
function checkEntry(entry: string | undefined, modules: ScriptModule[]): void {
  const names = entryNames(entry).map(RegExp.escape).join("|");
  const exported = new RegExp(`exports\\.\\s*(${names})\\s*=|_create(Star|Named)Export`);
  if (modules.some(({ code }) => exported.test(code))) return;
  throw new InputError(missingEntry(entry, modules.map(({ file }) => file).join(" ")));
}

export async function buildTypeScript(
  request: BuildRequest,
  options: BuildOptions,
): Promise<ScriptCode> {
  const bundler = new Bundler(options);
  const { modules } = bundler;
  const shared: number[] = [];
  for (const extension of request.extensions) {
    const indices = await bundler.addSources(extension, [
      ...options.folders,
      ...options.libraryFolders,
    ]);
    indices.forEach((index) => bundler.nameModule(index));
    shared.push(...indices);
  }
  const layer = await bundler.addSources(request.application ?? "", options.folders);
  const programs: ScriptProgram[] = [];
  for (const { compile, entries } of request.programs) {
    const indices = await bundler.addSources(compile, options.folders);
    for (const entry of entries) checkEntry(entry, indices.map((index) => modules[index]));
    programs.push({ modules: indices, macros: macrosOf(compile, options) });
  }
  return { modules, programs, shared: [...shared, ...layer], application: layer[0] };
}
