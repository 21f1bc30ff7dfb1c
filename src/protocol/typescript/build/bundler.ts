/**
 * Gathers a protocol's modules.
 *
 * @module
 */
import { describeAt, InputError, type Place } from "../../../support/errors.ts";
import { dirname, isAbsolute } from "../../../support/path.ts";
import { didYouMean } from "../../../support/suggest.ts";
import { readText } from "../../../support/text.ts";
import { sourcesOf } from "../../../support/words.ts";
import type { BuildOptions } from "../../binding.ts";
import type { Site } from "../../sites.ts";
import { NO_WAITING, type ScriptModule } from "../code.ts";
import { displayName, fileTest } from "../../../support/files.ts";
import { findFile, hintFor, urlOf } from "./find.ts";
import { GIVEN_MODULES, namesOfGiven } from "./given_modules.ts";
import { transpile } from "./transpile.ts";
import { type Linkage, placeOf } from "./transpiled.ts";

/** Transpiling keeps lines, so each leads to the start of the same one. */
function sourceMapOf(source: string, url: string): string {
  const mappings = `AAAA${";AACA".repeat(source.split("\n").length - 1)}`;
  const map = { version: 3, sources: [url], sourcesContent: [source], names: [], mappings };
  const json = new TextEncoder().encode(JSON.stringify(map));
  return `data:application/json;base64,${json.toBase64()}`;
}

function missingExport(specifier: string, name: string, local: string, names: string[]): string {
  const problem = `"${specifier}" has no`;
  if (name !== "default") {
    const hint = didYouMean(name, names.filter((one) => one !== "default")) ||
      (names.includes("default") ? "; to import its default export, leave out the braces" : "");
    return `${problem} export named "${name}"${hint}`;
  }
  if (names.includes(local)) return `${problem} default export; did you mean { ${local} }?`;
  const hint = didYouMean(local, names).replace(/"(.*)"/, "{ $1 }");
  return `${problem} default export${
    hint || `; name what you want in braces, or use * as ${local}`
  }`;
}

export class Bundler {
  readonly modules: ScriptModule[] = [];
  readonly sites: Site[] = [];
  /** The path of each module that was imported by a name that is no path. */
  readonly aliases = new Map<string, string>();
  /** By the index of the module. */
  readonly #sources: (Linkage & { path: string; source: string })[] = [];
  /** Extensions can be imported by their file's name alone. */
  readonly #namedModules = new Map<string, number>(GIVEN_MODULES);

  constructor(readonly options: BuildOptions) {}

  /** Adds the files of a compilation string. */
  async addSources(compile: string, folders: string[]): Promise<number[]> {
    const indices: number[] = [];
    for (const name of sourcesOf(compile)) {
      const path = findFile(name, folders, fileTest(this.options));
      if (!path) throw new InputError(`cannot find sourcefile ${name}${hintFor(name, folders)}`);
      indices.push(await this.#add(path));
    }
    return indices;
  }

  nameModule(index: number): void {
    const name = this.modules[index].file.replace(/^.*[\\/]|\.[^.]*$/g, "");
    if (!this.#namedModules.has(name)) this.#namedModules.set(name, index);
  }

  scriptPaths(): string[] {
    return this.#sources.map(({ path }) => path).filter((path) => !path.endsWith(".json"));
  }

  /** A name that is missing is an error if the code needs it, and otherwise does no harm. */
  checkImports(): void {
    this.#sources.forEach(({ imports, source }, index) => {
      for (const { specifier, names } of imports) {
        const offered = this.#exportsOf(this.#target(index, specifier));
        for (const asked of names) {
          if (!offered || offered.includes(asked.name)) continue;
          const problem = missingExport(specifier, asked.name, asked.text, offered);
          const place = placeOf(asked, source, this.modules[index].file);
          if (asked.needed) throw new InputError(problem, place);
          if (!this.options.typeCheck) {
            this.options.onWarning(describeAt(place, `warning: ${problem}`));
          }
        }
      }
    });
  }

  /** Whether a module exports one of these names, or might. */
  mayExport(index: number, names: string[]): boolean {
    return this.#exportsOf(index)?.some((name) => names.includes(name)) ?? true;
  }

  /** Undefined for a module of which only types are imported, which is never read. */
  #target(importer: number, specifier: string): number | undefined {
    return this.modules[importer].imports.get(specifier) ?? GIVEN_MODULES.get(specifier);
  }

  /** Undefined if they cannot be known. */
  #exportsOf(index: number | undefined, seen = new Set<number>()): string[] | undefined {
    if (index === undefined) return undefined;
    if (index < 0) return namesOfGiven(index);
    if (seen.has(index)) return [];
    seen.add(index);
    const { exports, imports } = this.#sources[index];
    const passedOn = imports.filter(({ passesAllOn }) => passesAllOn).map(({ specifier }) =>
      this.#exportsOf(this.#target(index, specifier), seen)?.filter((name) => name !== "default")
    );
    return exports && !passedOn.includes(undefined)
      ? [...exports, ...passedOn.flat() as string[]]
      : undefined;
  }

  async #add(path: string): Promise<number> {
    const known = this.#sources.findIndex((source) => source.path === path);
    if (known >= 0) return known;
    this.options.onRead(path);
    const file = displayName(path);
    const source = readText(path).replace(/^#!.*/, "");
    const { inspect, sitesBefore, loopsBefore } = this.options;
    const transpiled = await transpile(source, file, {
      probes: inspect,
      paths: sitesBefore !== undefined,
      loops: loopsBefore !== undefined,
    });
    const { code, reach, assigned, hasProbes, waiting, sites, ...linkage } = transpiled;
    const module: ScriptModule = {
      file,
      url: urlOf(path),
      sourceMap: this.options.inspect ? sourceMapOf(source, urlOf(path)) : undefined,
      hasProbes,
      code,
      meta: { url: urlOf(path), filename: path, dirname: dirname(path), main: false },
      reach,
      assigned,
      sitesBefore: (sitesBefore ?? loopsBefore ?? 0) + this.sites.length,
      imports: new Map(),
    };
    for (const site of sites) this.sites.push({ ...site, file });
    const index = this.modules.push(module) - 1;
    this.#sources.push({ ...linkage, path, source });
    this.options.onDetail(`transpiled ${file}`);
    if (waiting) {
      const warning = `warning: what waits here never resumes. ${NO_WAITING}`;
      this.options.onWarning(describeAt(placeOf(waiting, source, file), warning));
    }
    for (const { specifier, from } of linkage.imports.filter(({ isLoaded }) => isLoaded)) {
      const place = placeOf(from, source, file);
      module.imports.set(specifier, await this.#resolve(specifier, path, place));
    }
    return index;
  }

  async #resolve(specifier: string, importer: string, place: Place): Promise<number> {
    const local = /^\.\.?\//.test(specifier) || isAbsolute(specifier);
    const index = this.#namedModules.get(specifier) ??
      await this.#addImported(specifier, local ? dirname(importer) : undefined, place);
    if (!local && index >= 0) this.aliases.set(specifier, this.#sources[index].path);
    return index;
  }

  /** With no `folder`, the file is sought in the `-I` folders. */
  async #addImported(specifier: string, folder: string | undefined, place: Place): Promise<number> {
    const folders = folder === undefined ? this.options.includeFolders : [folder];
    const path = findFile(specifier, folders, fileTest(this.options));
    if (!path) {
      const hint = hintFor(specifier, folders);
      const problem = folder !== undefined ? `cannot find "${specifier}"${hint}` : (
        `cannot import "${specifier}": a protocol can import only "denet" and its own ` +
        `files, besides "node:assert"${hint || didYouMean(specifier, this.#namedModules.keys())}`
      );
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
