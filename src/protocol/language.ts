/**
 * What the rest of denet knows of a protocol language. Each language's folder has a `language.ts`
 * that fills this in, and `languages.ts` lists them. Every run loads all of those files, so they
 * import anything large only when it is called for.
 *
 * @module
 */
import type { Dialect } from "../core/names.ts";
import type { ProfileName } from "../core/profiles.ts";
import type { Files } from "../support/folders.ts";
import type { Scope } from "../support/scope.ts";
import type { BuildOptions, BuildRequest, StackFrame } from "./binding.ts";
import type { Site } from "./sites.ts";
import type { Vocabulary } from "./vocabulary.ts";

/** What sharing a worker would mean to the nodes of one build. */
export interface Sharing {
  /** They have a module in common, and so must share. */
  isRequired: boolean;
  /** One could change what another sees, unless they are isolated. */
  needsIsolation: boolean;
  /** One could tell that it shares, unless the binding is told to hide that. */
  needsHiding: boolean;
}

/** All the code of one language in a network, built. */
export interface Built<Code = unknown> {
  /** What is posted to its workers. */
  code: Code;
  /** Whether variables can be looked at. */
  isInspectable?: boolean;
  /** In the order of their numbers, if they were asked for. */
  sites?: Site[];
  /** Whether memory is checked, in a language where it may not be. */
  isSanitized?: boolean;
  /** The version of cnet whose names it uses. */
  dialect?: Dialect;
  /** The profile of a network that has this code and names none. */
  profile?: ProfileName;
  /** Absent if nothing that they do could show it. */
  sharing?: Sharing;
  /** For a process that expects an edit: readies whatever this build did not need. */
  warmUp?(): Promise<void>;
}

/** Turns compilation strings into code, on the main thread. */
export interface Builder<Code = unknown> {
  /** Mistakes are thrown as `InputError`. */
  build(request: BuildRequest, options: BuildOptions): Promise<Built<Code>>;
  /** For `-J`: compiles each string's sources to object files in the working folder. */
  compileObjects?(strings: string[], options: BuildOptions): Promise<void>;
}

/** One of a simulation's workers, as its language's {@link Host} is told of it. */
export interface WorkerPlan<Code = unknown> {
  built: Built<Code>;
  profile: ProfileName;
  /** Whether several nodes share it only for speed, and should not be able to tell. */
  sharesForSpeed: boolean;
  /** Whether a debugger waits for it to stop, once its code is loaded. */
  pausesAtStart: boolean;
}

/** The supervisor's side of a binding, for one simulation. */
export interface Host<Code = unknown, Extras = unknown> {
  /** What only this language's binding needs. It is posted to the worker. */
  extrasFor(worker: WorkerPlan<Code>): Extras;
  /** Finishes what a worker may never get to, because the run has failed or hangs. */
  rescue?(): void;
  /** Where a handler that never returned was last seen, if the binding can leave word of that. */
  stackOfHang?(): StackFrame[];
}

/** A project that is being started, as its editors' settings must know it. */
export interface ProjectLayout {
  /** The file to run. */
  topology: string;
  /** The folder for copies of denet's own files, and the one in it that holds the library. */
  ownFolder: string;
  library: string;
}

export interface Language<Code = unknown, Extras = unknown> {
  /** In saved failures, and as the option of `denet new`. */
  id: string;
  /** In messages. */
  name: string;
  /** Those of its sources, the usual one first. */
  suffixes: readonly string[];
  /** Those of other files that its builder takes, or has a reason to refuse. */
  otherSuffixes?: readonly string[];
  /** Whether its builder makes sense of words with no suffix, as in `-D NAME`. */
  readsBareWords?: boolean;
  /** Finds a line that a protocol has and a topology has not. */
  typicalLine: RegExp;

  builder(): Promise<Builder<Code>>;
  /** Serves the process that {@link BuildOptions.compilerProcess} starts. */
  serveCompiler?(): Promise<void>;
  /** Folders that building or running reads, and that a copy of denet must therefore have. */
  folders?: readonly URL[];

  /** The module of its workers, which calls `serve`. */
  worker: URL;
  /** The one for runs that isolate their nodes, if that is another. */
  isolatingWorker?: URL;
  host?(): Host<Code, Extras>;
  /** What its nodes may touch without asking. Writing starts from the first of the `folders`. */
  defaultScope?(folders: string[], sandbox: boolean): Scope;
  /** Whether all of its nodes are in one worker, whatever the placement. */
  hasOneWorker?: boolean;
  /** Whether protocols have no way out but through the binding's checks, as Wasm has none. */
  confinesItself?: boolean;
  /** Whether its worker must get the baton once the run is over, to report what is left. */
  reportsAtEnd?: boolean;
  /** The exit status when memory runs out. Default: 1. */
  outOfMemoryStatus?: number;
  /** Whether V8's debugger can step through it. */
  isDebuggable?: boolean;
  /** Whether its protocols know timers by ids of its own, which the core holds as their data. */
  hasOwnTimerIds?: boolean;

  vocabulary: Vocabulary;
  /** The folder that `denet new` copies. */
  starter: URL;
  /** The files that give editors completion in a project. */
  editorFiles(project: ProjectLayout): Promise<Files>;
}
