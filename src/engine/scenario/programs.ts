/**
 * Builds the code that a network's nodes run.
 *
 * @module
 */
import type { Dialect } from "../../core/names.ts";
import type { BuildOptions, BuildRequest } from "../../protocol/binding.ts";
import { type Language, languageOf, SCRIPT_SUFFIXES, sourcesOf } from "../../protocol/languages.ts";
import type { Reach } from "../../protocol/typescript/build/sharing.ts";
import { InputError } from "../../support/errors.ts";
import { exists, isFile } from "../../support/files.ts";
import { resolve } from "../../support/path.ts";
import { readBytes } from "../../support/text.ts";
import type { Network } from "../../topology/mod.ts";

/** Built code for a whole network. */
export interface Programs {
  /** What to send to a worker of each language in use. */
  code: Partial<Record<Language, unknown>>;
  /** Where each compilation string's program is. */
  byCompileString: Map<string, { language: Language; program: number }>;
  /** The oldest dialect among the C programs, if there are any. */
  dialect?: Dialect;
  /** Whether there is C, with its memory checked. */
  sanitized?: boolean;
  /** Whether TypeScript nodes have a module in common, and so must share a worker. */
  shareModules: boolean;
  /** What TypeScript nodes could get at, of all that a worker's nodes have in common. */
  reach?: Reach;
  customApplication: boolean;
  /** For a process that expects an edit: readies the C compiler, if the build did not need it. */
  warmUp?(): Promise<void>;
}

/** Lets a module named without a suffix, and the default `protocol.c`, be TypeScript. */
function preferScript(name: string, stem: string, folders: string[]): string {
  const isFound = (file: string): boolean =>
    folders.some((folder) => exists(resolve(folder, file)));
  if (isFound(`${stem}.c`)) return name;
  return SCRIPT_SUFFIXES.map((suffix) => stem + suffix).find(isFound) ?? name;
}

/** An old object cannot change its layout, so all the C that may swap frames with it keeps that. */
async function suitingObjects(request: BuildRequest, options: BuildOptions): Promise<BuildOptions> {
  const { programs, extensions, application = "" } = request;
  const find = (name: string, folders: string[]): string | undefined =>
    folders.map((folder) => resolve(folder, name)).find(isFile);
  const searched = [...options.folders, ...options.libraryFolders];
  const paths = [
    ...[...programs.map(({ compile }) => compile), ...extensions, application]
      .flatMap((compile) => [compile, ...sourcesOf(compile)])
      .map((name) => name.endsWith(".o") ? find(name, options.folders) : undefined),
    ...extensions.map((name) => name.replace(/\.cnet$/, ""))
      .map((stem) => find(`${stem}.c`, searched) ? undefined : find(`${stem}.o`, searched)),
  ];
  for (const path of new Set(paths)) {
    if (!path) continue;
    const { needsPadding, PADDED_INT64 } = await import("../../protocol/c/toolchain/objects.ts");
    options.onRead(path);
    if (!needsPadding(readBytes(path))) continue;
    return { ...options, macros: [...options.macros, { name: PADDED_INT64, value: "1" }] };
  }
  return options;
}

export async function buildPrograms(
  network: Network,
  modules: { extensions: string[]; application?: string },
  options: BuildOptions,
): Promise<Programs> {
  const requests: Record<Language, BuildRequest> = {
    typescript: { programs: [], extensions: [] },
    c: { programs: [], extensions: [] },
  };
  const byCompileString: Programs["byCompileString"] = new Map();
  for (const node of network.nodes) {
    let place = byCompileString.get(node.compile);
    if (!place) {
      const compile = node.compile === "protocol.c"
        ? preferScript(node.compile, "protocol", options.folders)
        : node.compile;
      const language = languageOf(compile);
      place = { language, program: requests[language].programs.push({ compile, entries: [] }) - 1 };
      byCompileString.set(node.compile, place);
    }
    const { entries } = requests[place.language].programs[place.program];
    if (!entries.includes(node.rebootFunction)) entries.push(node.rebootFunction);
  }

  const searched = [...options.folders, ...options.libraryFolders];
  for (const name of [...modules.extensions, ...network.extensions]) {
    const extension = preferScript(name, name, searched);
    const request = requests[languageOf(extension)];
    if (request.programs.length === 0) {
      throw new InputError(`no node is written in the language of the extension "${name}"`);
    }
    request.extensions.push(extension);
  }
  if (modules.application !== undefined) {
    const language = languageOf(modules.application);
    if (requests[language === "c" ? "typescript" : "c"].programs.length > 0) {
      throw new InputError(
        `the application layer "${modules.application}" must be in the same language as every node`,
      );
    }
    requests[language].application = modules.application;
  }

  const { typescript, c } = requests;
  const programs: Programs = {
    code: {},
    byCompileString,
    shareModules: typescript.extensions.length > 0 || typescript.application !== undefined,
    customApplication: modules.application !== undefined,
  };
  // Each builder is slow to load, so it is left alone unless it is needed.
  if (typescript.programs.length > 0) {
    const { buildTypeScript } = await import("../../protocol/typescript/build.ts");
    const { modules } = programs.code.typescript = await buildTypeScript(typescript, options);
    programs.reach = {
      builtIns: modules.some(({ reach }) => reach.builtIns),
      slabs: modules.some(({ reach }) => reach.slabs),
    };
  }
  if (c.programs.length > 0) {
    const { buildC, warmCompiler } = await import("../../protocol/c/build.ts");
    const { code, dialect } = await buildC(c, await suitingObjects(c, options));
    programs.code.c = code;
    programs.warmUp = () => warmCompiler(c.programs[0].compile, options);
    programs.dialect = dialect;
    programs.sanitized = code.isChecked;
  }
  return programs;
}
