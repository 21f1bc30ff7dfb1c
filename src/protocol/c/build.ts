/**
 * Builds a network's C code. The compiler is loaded only if the cache lacks something.
 *
 * @module
 */
import { profileFor } from "../../core/profiles.ts";
import { Cache } from "../../support/cache.ts";
import { InputError } from "../../support/errors.ts";
import { isFile } from "../../support/files.ts";
import { resolve } from "../../support/path.ts";
import { readBytes } from "../../support/text.ts";
import { sourcesOf } from "../../support/words.ts";
import type { BuildOptions, BuildRequest } from "../binding.ts";
import type { Built } from "../language.ts";
import type { Site } from "../sites.ts";
import {
  APPLICATION_FUNCTIONS,
  type CCode,
  DEFAULT_ENTRY,
  DIALECTS,
  type Program,
} from "./code.ts";
import {
  CHECKED_RUNTIME_FILE,
  RUNTIME_FILE,
  STAMP_SECTION,
  type Symbols,
  SYMBOLS_SECTION,
} from "./constants.ts";
import { asksForChecking, type Input, parseInputs as parseRecipe } from "./inputs.ts";
import type { Checking } from "./toolchain/link.ts";
import { type Build, UserFiles } from "./user_files.ts";

const runtimes = new Map<boolean, WebAssembly.Module>();

function runtime(isChecked: boolean): WebAssembly.Module {
  if (!runtimes.has(isChecked)) {
    const bytes = Deno.readFileSync(isChecked ? CHECKED_RUNTIME_FILE : RUNTIME_FILE);
    runtimes.set(isChecked, new WebAssembly.Module(bytes));
  }
  return runtimes.get(isChecked)!;
}

function runtimeText(section: string, isChecked: boolean): string {
  const [body] = WebAssembly.Module.customSections(runtime(isChecked), section);
  return new TextDecoder().decode(body);
}

/** A build that loads the compiler when it needs it, and lets go of it at the end. */
interface OpenBuild extends Build, Disposable {
  /** Those of the programs built so far. */
  sites: Site[];
  compiler(): Promise<typeof import("./toolchain/compile.ts")>;
}

function startBuild(options: BuildOptions, isChecked: boolean): OpenBuild {
  let dismiss: (() => void) | undefined;
  return {
    options,
    sites: [],
    files: new UserFiles(options, runtimeText(STAMP_SECTION, isChecked)),
    async compiler() {
      const { compileApart } = await import("./toolchain/llvm/tools.ts");
      dismiss ??= options.compilerProcess && compileApart(options.compilerProcess);
      return await import("./toolchain/compile.ts");
    },
    [Symbol.dispose]: () => dismiss?.(),
  };
}

/** Builds inputs that may use the runtime's symbols and the `extended` ones. */
async function buildProgram(
  inputs: Input[],
  extended: Symbols,
  build: OpenBuild,
  checking?: Checking,
): Promise<{ program: Program; symbols: Symbols }> {
  const { options: given, files, sites } = build;
  const sitesBefore = given.sitesBefore === undefined
    ? undefined
    : given.sitesBefore + sites.length;
  const loopsBefore = given.loopsBefore === undefined
    ? undefined
    : given.loopsBefore + sites.length;
  const options = { ...given, sitesBefore, loopsBefore };
  const key = [
    ...["program", inputs, extended, options.dialect, options.topologyPostdates17, checking],
    options.inspect ?? false,
    options.sitesBefore,
    options.loopsBefore,
    files.headerFolders(),
    await Promise.all(inputs.map(({ path }) => files.fingerprint(path))),
  ];
  const { bytes, image, lineTable, symbols, warnings, ...layout } = await files.cached(
    key,
    async (files) => {
      const { compileProgram } = await build.compiler();
      const provided = { ...JSON.parse(runtimeText(SYMBOLS_SECTION, !!checking)), ...extended };
      return compileProgram(inputs, provided, { options, files }, checking);
    },
  );
  for (const site of layout.sites ?? []) sites.push(site);
  for (const warning of warnings) options.onWarning(warning);
  const program = {
    ...layout,
    module: new WebAssembly.Module(Uint8Array.fromBase64(bytes)),
    image: Uint8Array.fromBase64(image),
    lineTable: Uint8Array.fromBase64(lineTable),
  };
  return { program, symbols };
}

/** An extension is a compilation string, or the bare name of a source or object on `CNETPATH`. */
function extensionInputs(extension: string, { options, files }: Build): Input[] {
  if (/\s|\.[co]$/.test(extension)) return parseRecipe(extension, options, files);
  const folders = [...options.folders, ...options.libraryFolders];
  const stem = extension.replace(/\.cnet$/, "");
  const name = [`${stem}.c`, `${stem}.o`].find((name) => files.locate(name, folders));
  if (name) return parseRecipe(name, options, files, folders);
  throw new InputError(
    `cannot find the extension module ${extension}: there is no ${stem}.c or ${stem}.o here or ` +
      "on CNETPATH (a .cnet file is native code, which denet cannot load)",
  );
}

function requireFunctions(names: readonly string[], symbols: Symbols, compile: string): void {
  const absent = names.find((name) => !Array.isArray(symbols[name]));
  if (absent === undefined) return;
  throw new InputError(`cannot find ${absent}() in "${compile}"; it must exist and not be static`);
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
    const { needsPadding, PADDED_INT64 } = await import("./toolchain/objects.ts");
    options.onRead(path);
    if (!needsPadding(readBytes(path))) continue;
    return { ...options, macros: [...options.macros, { name: PADDED_INT64, value: "1" }] };
  }
  return options;
}

/** Compiles and links everything in `request`. The dialect is the oldest of its programs'. */
export async function build(request: BuildRequest, given: BuildOptions): Promise<Built<CCode>> {
  const options = await suitingObjects(request, given);
  const { programs, extensions, application = "" } = request;
  const isChecked = options.sanitize ||
    [...programs.map(({ compile }) => compile), ...extensions, application].some(asksForChecking);
  const [perNode, shared]: (Checking | undefined)[] = isChecked ? ["per-node", "shared"] : [];
  using build = startBuild(options, isChecked);
  const code: CCode = { isChecked, runtime: runtime(isChecked), programs: [], extensions: [] };
  const extended: Symbols = {};
  for (const extension of request.extensions) {
    const built = await buildProgram(extensionInputs(extension, build), extended, build, shared);
    Object.assign(extended, built.symbols);
    code.extensions.push(built.program);
  }
  const buildString = async (
    compile: string,
    functions: readonly string[],
    checking?: Checking,
  ): Promise<Program> => {
    const built = await buildProgram(
      parseRecipe(compile, options, build.files),
      extended,
      build,
      checking,
    );
    requireFunctions(functions, built.symbols, compile);
    return built.program;
  };
  for (const { compile, entries } of request.programs) {
    code.programs.push(
      await buildString(compile, entries.map((name) => name ?? DEFAULT_ENTRY), perNode),
    );
  }
  if (request.application !== undefined) {
    code.application = await buildString(request.application, APPLICATION_FUNCTIONS, shared);
  }
  const oldest = DIALECTS.find((dialect) => code.programs.some((one) => one.dialect === dialect));
  return {
    code,
    isInspectable: options.inspect,
    sites: build.sites,
    isSanitized: isChecked,
    dialect: oldest ?? "3",
    profile: profileFor(oldest ?? "3"),
    warmUp: () => warmCompiler(programs[0].compile, given),
  };
}

/** Has V8 compile the compiler, by building the first source of `compile` unseen and uncached. */
async function warmCompiler(compile: string, given: BuildOptions): Promise<void> {
  const ignore = (): void => {};
  const options = { ...given, onProgress: ignore, onDetail: ignore, onWarning: ignore };
  const files = new UserFiles(options, "", new Cache("c", ""));
  try {
    if ((await import("./toolchain/llvm/module.ts")).isLoaded()) return;
    const { compileProgram } = await import("./toolchain/compile.ts");
    await compileProgram(parseRecipe(compile, options, files).slice(0, 1), {}, { options, files });
  } catch {
    // Alone, it does not link. Any other mistake is for the next real build to report.
  }
}

/** For `-J`: compiles each string's sources to object files in the working folder. */
export async function compileObjects(strings: string[], options: BuildOptions): Promise<void> {
  const { writeObjects } = await import("./toolchain/objects.ts");
  await writeObjects(options, async (options) => {
    using build = startBuild(options, false);
    const { objectsOf } = await build.compiler();
    const made = [];
    for (const compile of strings) {
      made.push(...await objectsOf(parseRecipe(compile, options, build.files), build));
    }
    return made;
  });
}
