/**
 * Builds the code that a network's nodes run.
 *
 * @module
 */
import type { Dialect } from "../../core/names.ts";
import type { ProfileName } from "../../core/profiles.ts";
import type { BuildOptions, BuildRequest } from "../../protocol/binding.ts";
import type { Built, Language } from "../../protocol/language.ts";
import { languageOf, languageOfFile, LANGUAGES } from "../../protocol/languages.ts";
import type { Site } from "../../protocol/sites.ts";
import { InputError } from "../../support/errors.ts";
import { fileTest } from "../../support/files.ts";
import { extname, resolve } from "../../support/path.ts";
import { sourcesOf } from "../../support/words.ts";
import { DEFAULT_COMPILE, type Network } from "../../topology/mod.ts";

/** All the code of one language in a network. */
export interface CodeUnit {
  language: Language;
  built: Built;
}

/** Built code for a whole network. */
export interface Programs {
  units: CodeUnit[];
  /** Where each compilation string's program is. */
  byCompileString: Map<string, { unit: CodeUnit; program: number }>;
  /** The version of cnet whose names the code uses, if any of it has one. */
  dialect?: Dialect;
  /** The profile that the code asks for, if it does. */
  profile?: ProfileName;
  /** Whether any of it has its memory checked. */
  sanitized: boolean;
  /** Empty unless the build was asked to report paths or loops. The first is site number 1. */
  sites: Site[];
  customApplication: boolean;
  /** For a process that expects an edit: readies any compiler that the build did not need. */
  warmUp(): Promise<unknown>;
}

/** The first source in `folders` with this name and a language's suffix. */
function withSuffix(stem: string, folders: string[], options: BuildOptions): string | undefined {
  const exists = fileTest(options);
  return LANGUAGES.flatMap(({ suffixes }) => suffixes).map((suffix) => stem + suffix)
    .find((name) => folders.some((folder) => exists(resolve(folder, name))));
}

/** Lets the default protocol be in any language. */
function sought(compile: string, options: BuildOptions): string {
  if (compile !== DEFAULT_COMPILE) return compile;
  return withSuffix(compile.slice(0, -extname(compile).length), options.folders, options) ??
    compile;
}

/** An extension may be a bare name. If no source has it, a builder may know better, or say so. */
function languageOfExtension(name: string, options: BuildOptions, used: Language[]): Language {
  if (sourcesOf(name).some(languageOfFile)) return languageOf(name);
  const found = withSuffix(name, [...options.folders, ...options.libraryFolders], options);
  return (found && languageOfFile(found)) || LANGUAGES.find((one) => used.includes(one))!;
}

export async function buildPrograms(
  network: Network,
  modules: { extensions: string[]; application?: string },
  options: BuildOptions,
): Promise<Programs> {
  const requests = new Map<Language, BuildRequest>();
  const places = new Map<string, { language: Language; program: number }>();
  for (const node of network.nodes) {
    let place = places.get(node.compile);
    if (!place) {
      const compile = sought(node.compile, options);
      const language = languageOf(compile);
      if (!requests.has(language)) requests.set(language, { programs: [], extensions: [] });
      const program = requests.get(language)!.programs.push({ compile, entries: [] }) - 1;
      places.set(node.compile, place = { language, program });
    }
    const { entries } = requests.get(place.language)!.programs[place.program];
    if (!entries.includes(node.rebootFunction)) entries.push(node.rebootFunction);
  }

  for (const name of [...modules.extensions, ...network.extensions]) {
    const request = requests.get(languageOfExtension(name, options, [...requests.keys()]));
    if (!request) {
      throw new InputError(`no node is written in the language of the extension "${name}"`);
    }
    request.extensions.push(name);
  }
  if (modules.application !== undefined) {
    const request = requests.get(languageOf(modules.application));
    if (!request || requests.size > 1) {
      throw new InputError(
        `the application layer "${modules.application}" must be in the same language as every node`,
      );
    }
    request.application = modules.application;
  }

  const units: CodeUnit[] = [];
  let sites: Site[] = [];
  for (const [language, request] of requests) {
    const [sitesBefore, loopsBefore] = [options.sitesBefore, options.loopsBefore]
      .map((asked) => asked === undefined ? undefined : sites.length);
    const builder = await language.builder();
    const built = await builder.build(request, { ...options, sitesBefore, loopsBefore });
    units.push({ language, built });
    sites = sites.concat(built.sites ?? []);
  }
  const builds = units.map(({ built }) => built);
  return {
    units,
    byCompileString: new Map(
      places.entries().map(([compile, { language, program }]) => [
        compile,
        { unit: units.find((unit) => unit.language === language)!, program },
      ]),
    ),
    dialect: builds.find(({ dialect }) => dialect)?.dialect,
    profile: builds.find(({ profile }) => profile)?.profile,
    sanitized: builds.some(({ isSanitized }) => isSanitized),
    sites,
    customApplication: modules.application !== undefined,
    warmUp: () => Promise.all(builds.map((built) => built.warmUp?.())),
  };
}
