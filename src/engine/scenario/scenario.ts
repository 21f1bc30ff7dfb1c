/**
 * From a topology to everything that does not change between runs of it.
 *
 * @module
 */
import type { Dialect } from "../../core/names.ts";
import type { BuildOptions } from "../../protocol/binding.ts";
import { variable } from "../../support/environment.ts";
import { InputError } from "../../support/errors.ts";
import { absolutePath, exists, isFile } from "../../support/files.ts";
import { delimiter, dirname, resolve } from "../../support/path.ts";
import { realLocation } from "../../support/scope.ts";
import type { Launch } from "../../support/self.ts";
import { readStart } from "../../support/text.ts";
import { sourcesOf } from "../../support/words.ts";
import {
  checkNetwork,
  homeIn,
  type MacroOption,
  type Network,
  parseAttributeValue,
  parseTopology,
  randomTopology,
  readTopology,
  type TopologyDefaults,
  type TopologyOptions,
} from "../../topology/mod.ts";
import { confine, parseGrant, type Policy } from "./grants.ts";
import { profileFor, type ProfileName, PROFILES } from "../../core/profiles.ts";
import { buildPrograms, type Programs } from "./programs.ts";

/** Where a network comes from. `folder` is where its protocols are sought. */
export type TopologySource =
  | { path: string }
  | { text: string; file?: string; folder?: string }
  | { randomNodes: number; seed: number }
  | { network: Network; folder?: string };

export interface ScenarioOptions {
  macros?: MacroOption[];
  includeFolders?: string[];
  /** Searched before those of `CNETPATH`, and written as it is. */
  libraryPaths?: string[];
  defaults?: TopologyDefaults;
  /** Attribute values that beat the topology's own. */
  overrides?: Record<string, string>;
  extensions?: string[];
  application?: string;
  /** Default: the topology's, else that of the C dialect in use, or `standard` with no C. */
  profile?: ProfileName;
  dialect?: Dialect;
  /** Permissions for every node, as in `read=/data`. */
  allow?: string[];
  sandbox?: boolean;
  sanitize?: boolean;
  typeCheck?: boolean;
  /** Build so that nodes' variables and C's frames can be looked into. */
  inspect?: boolean;
  /** Build so that the path through each handler can be counted and recorded. */
  paths?: boolean;
  /** Build so that an endless loop's line can be told. It gives way to `paths`. */
  loops?: boolean;
  /** For a command that builds once: starts a process for the C compiler, where it is quicker. */
  compilerProcess?: Launch;
  /** Told of each user's file that is read, even if loading then fails. */
  onRead?(path: string): void;
  /** Told of each place where a file was sought in vain. */
  onMissing?(path: string): void;
  /** Called before the protocols are built, which is time that workers can use to start. */
  onParsed?(network: Network, policy: Policy): void;
  onWarning?(text: string): void;
  onProgress?(line: string): void;
  onDetail?(line: string): void;
}

export type SourceTexts = ReadonlyMap<string, Uint8Array>;

/** A network with its code built, ready to be run any number of times. */
export interface Scenario {
  network: Network;
  profile: ProfileName;
  programs: Programs;
  policy: Policy;
  /** The absolute path of every file that it was made from. */
  sources: string[];
  /** By path, what the protocols' files held when they were built. */
  texts: SourceTexts;
}

function libraryFolders({ libraryPaths = [] }: ScenarioOptions): string[] {
  const path = [...libraryPaths, variable("CNETPATH") ?? ""].join(delimiter);
  return path.split(delimiter).filter((folder) => folder !== "").map(absolutePath);
}

/** Where a topology's own files are. */
export function folderOf(source: TopologySource): string {
  if ("path" in source) return dirname(source.path);
  return "randomNodes" in source ? "." : source.folder ?? ".";
}

/** The folders of the sources that the user named, rather than the topology. */
function foldersNamedBy(
  { defaults, overrides, application, extensions = [] }: ScenarioOptions,
  home: string,
): string[] {
  const chosen = overrides?.compile && String(parseAttributeValue("compile", overrides.compile));
  return [defaults?.compile, chosen, application, ...extensions]
    .flatMap((compile) => sourcesOf(compile ?? ""))
    // A bare name that is found beside the topology must not open up the working folder.
    .map((file) => dirname(exists(resolve(home, file)) ? resolve(home, file) : file));
}

/** How to find and build files for a topology in `folder`. */
export function buildOptionsFor(folder: string, options: ScenarioOptions): BuildOptions {
  const [home, working] = [realLocation(folder), realLocation(".")];
  const includeFolders = (options.includeFolders ?? []).map(absolutePath);
  const library = libraryFolders(options);
  const readable = options.sandbox
    ? [home, ...foldersNamedBy(options, home), ...includeFolders, ...library].map((f) =>
      realLocation(f)
    )
    : undefined;
  const ignore = (): void => {};
  return {
    workingFolder: working,
    folders: [...new Set(options.sandbox ? [home, working] : [working, home])],
    libraryFolders: library,
    macros: options.macros ?? [],
    includeFolders,
    dialect: options.dialect,
    sanitize: options.sanitize,
    typeCheck: options.typeCheck,
    inspect: options.inspect,
    sitesBefore: options.paths ? 0 : undefined,
    loopsBefore: options.loops && !options.paths ? 0 : undefined,
    compilerProcess: options.compilerProcess,
    topologyPostdates17: false,
    onRead(path: string): void {
      if (readable) confine(path, readable);
      options.onRead?.(absolutePath(path));
    },
    onMissing: options.onMissing,
    onProgress: options.onProgress ?? ignore,
    onDetail: options.onDetail ?? ignore,
    onWarning: options.onWarning ?? ignore,
  };
}

function read(
  source: TopologySource,
  options: ScenarioOptions,
  build: BuildOptions,
  extra: TopologyOptions,
): Network {
  const topologyOptions: TopologyOptions = {
    macros: options.macros,
    includeFolders: [...build.includeFolders, ...build.libraryFolders],
    defaults: options.defaults,
    overrides: options.overrides,
    profile: options.profile,
    oldDefaults: PROFILES[options.profile ?? profileFor(options.dialect)].oldDefaults,
    onRead: build.onRead,
    onMissing: build.onMissing,
    onWarning: options.onWarning,
    ...extra,
  };
  if ("path" in source) {
    options.onRead?.(absolutePath(source.path));
    return readTopology(source.path, topologyOptions);
  }
  if ("text" in source) {
    return parseTopology(source.text, { ...topologyOptions, file: source.file });
  }
  if ("randomNodes" in source) {
    return randomTopology(source.randomNodes, source.seed, topologyOptions);
  }
  checkNetwork(source.network, topologyOptions.onWarning);
  return source.network;
}

/** Reads a network without building its protocols. */
export function readNetwork(source: TopologySource, options: ScenarioOptions = {}): Network {
  return read(source, options, buildOptionsFor(folderOf(source), options), {});
}

/** A topology that was saved from the live view may still be in the download folder. */
function withHome(error: unknown, source: TopologySource): unknown {
  const isMissing = error instanceof InputError && /^cannot find sourcefile/.test(error.message);
  const home = isMissing && "path" in source && homeIn(readStart(source.path) ?? "");
  if (!home || home === realLocation(folderOf(source))) return error;
  return new InputError(
    `${error.message}\n  this topology was saved to be run from ${home}; move it there`,
  );
}

/** The file may be edited before an error has to quote it. */
function keepText(path: string, texts: Map<string, Uint8Array>): void {
  try {
    if (!texts.has(path) && isFile(path)) texts.set(path, Deno.readFileSync(path));
  } catch {
    // The builder is about to read it too, and says what is wrong.
  }
}

/** Reads a network and builds its protocols. Mistakes in either are thrown as `InputError`. */
export async function loadScenario(
  source: TopologySource,
  given: ScenarioOptions = {},
): Promise<Scenario> {
  const sources = new Set<string>();
  const options = {
    ...given,
    onRead(path: string): void {
      sources.add(path);
      given.onRead?.(path);
    },
  };
  const build = buildOptionsFor(folderOf(source), options);
  let network = read(source, options, build, {
    onOldSyntax: () => build.topologyPostdates17 = true,
  });
  const sandbox = options.sandbox ?? false;
  const policy: Policy = {
    folders: sandbox ? build.folders.slice(0, 1) : build.folders,
    granted: parseGrant((options.allow ?? []).join(" "), realLocation(".")),
    sandbox,
  };
  options.onParsed?.(network, policy);
  const modules = { extensions: options.extensions ?? [], application: options.application };
  const texts = new Map<string, Uint8Array>();
  const programs = await buildPrograms(network, modules, {
    ...build,
    onRead(path: string): void {
      build.onRead(path);
      keepText(absolutePath(path), texts);
    },
  }).catch((error) => Promise.reject(withHome(error, source)));
  const chosen = options.profile ?? network.profile;
  const profile = chosen ?? programs.profile ?? "standard";
  // The defaults depend on the dialect, which is known only once the topology has named its C.
  if (PROFILES[profile].oldDefaults && !chosen && !options.dialect) {
    network = read(source, options, build, { oldDefaults: true, onWarning: undefined });
  }
  // Those who have only the network must know whether its messages are bare.
  if ((profile === "labs") !== (network.profile === "labs")) network = { ...network, profile };
  return { network, profile, programs, policy, sources: [...sources], texts };
}
