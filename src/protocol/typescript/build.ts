/**
 * Gathers a protocol's modules and strips their types.
 *
 * @module
 */
import { dirname, extname, isAbsolute, relative, resolve } from "node:path";
import { transform } from "sucrase";
import { SCRIPT_SUFFIXES, sourcesOf } from "../../engine/programs.ts";
import { InputError, type Place, reason } from "../../support/errors.ts";
import { readText } from "../../support/text.ts";
import { splitWords } from "../../support/words.ts";
import type { BuildOptions, BuildRequest } from "../binding.ts";
import {
  API_MODULE,
  entryNames,
  missingEntry,
  type ScriptCode,
  type ScriptModule,
  type ScriptProgram,
} from "./code.ts";

const REQUIRE = /\brequire\((["'])(.*?)\1\)/g;

function isFile(path: string): boolean {
  try {
    return Deno.statSync(path).isFile;
  } catch {
    return false;
  }
}

function findFile(name: string, folders: string[]): string | undefined {
  const suffixes = ["", ...SCRIPT_SUFFIXES];
  return folders.flatMap((folder) => suffixes.map((end) => resolve(folder, name + end))).find(
    isFile,
  );
}

function displayName(path: string): string {
  const route = relative(".", path);
  return route.startsWith("..") ? path : route;
}

function transpile(source: string, file: string): string {
  try {
    if (extname(file) === ".json") {
      const data = `JSON.parse(${JSON.stringify(JSON.stringify(JSON.parse(source)))})`;
      return `exports.__esModule = true; exports.default = ${data};`;
    }
    return transform(source, { transforms: ["typescript", "imports"], disableESTransforms: true })
      .code;
  } catch (error) {
    const { loc } = error as { loc?: { line: number; column: number } };
    const problem = reason(error).replace(/ \(\d+:\d+\)$/, "");
    if (!loc) throw new InputError(`${file}: ${problem}`);
    const sourceLine = source.split("\n")[loc.line - 1];
    const advice = /[‘’“”]/.test(sourceLine ?? "") ? "; curly quotes must be straight ones" : "";
    throw new InputError(problem + advice, { file, ...loc, sourceLine });
  }
}

/** Where `specifier` is imported; undefined if it only appears in a comment or a string. */
function placeOfImport(specifier: string, source: string, file: string): Place | undefined {
  const pattern = new RegExp(
    `\\b(?:from|import)\\s*\\(?\\s*(?=["']${RegExp.escape(specifier)}["'])`,
  );
  for (const [index, sourceLine] of source.split("\n").entries()) {
    const match = /^\s*(\/\/|\/?\*)/.test(sourceLine) ? null : pattern.exec(sourceLine);
    if (!match) continue;
    const column = match.index + match[0].length + 1;
    return { file, line: index + 1, column, length: specifier.length + 2, sourceLine };
  }
}

class Bundler {
  readonly modules: ScriptModule[] = [];
  readonly #indices = new Map<string, number>();
  /** Extensions can be imported by their file's name alone. */
  readonly #namedModules = new Map<string, number>([["denet", API_MODULE]]);

  constructor(readonly options: BuildOptions) {}

  /** Adds the files of a compilation string. */
  addSources(compile: string, folders: string[]): number[] {
    return sourcesOf(compile).map((name) => {
      const path = findFile(name, folders);
      if (!path) throw new InputError(`cannot find sourcefile ${name}`);
      return this.#add(path);
    });
  }

  nameModule(index: number): void {
    const name = this.modules[index].file.replace(/^.*[\\/]|\.[^.]*$/g, "");
    if (!this.#namedModules.has(name)) this.#namedModules.set(name, index);
  }

  #add(path: string): number {
    const known = this.#indices.get(path);
    if (known !== undefined) return known;
    this.options.onRead(path);
    const file = displayName(path);
    const source = readText(path).replace(/^#!.*/, "");
    const module: ScriptModule = { file, code: transpile(source, file), imports: new Map() };
    const index = this.modules.push(module) - 1;
    this.#indices.set(path, index);
    this.options.onDetail(`transpiled ${file}`);
    for (const [, , specifier] of module.code.matchAll(REQUIRE)) {
      const place = placeOfImport(specifier, source, file);
      if (place) module.imports.set(specifier, this.#resolve(specifier, path, place));
    }
    return index;
  }

  #resolve(specifier: string, importer: string, place: Place): number {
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
      return this.#add(path);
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

export function buildTypeScript(request: BuildRequest, options: BuildOptions): ScriptCode {
  const bundler = new Bundler(options);
  const { modules } = bundler;
  const shared = request.extensions.flatMap((extension) => {
    const indices = bundler.addSources(extension, [...options.folders, ...options.libraryFolders]);
    indices.forEach((index) => bundler.nameModule(index));
    return indices;
  });
  const layer = bundler.addSources(request.application ?? "", options.folders);
  const programs = request.programs.map(({ compile, entries }): ScriptProgram => {
    const indices = bundler.addSources(compile, options.folders);
    for (const entry of entries) checkEntry(entry, indices.map((index) => modules[index]));
    return { modules: indices, macros: macrosOf(compile, options) };
  });
  return { modules, programs, shared: [...shared, ...layer], application: layer[0] };
}
