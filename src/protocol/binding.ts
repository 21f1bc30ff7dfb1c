/**
 * What a language's builder and binding are given. The builder runs on the main thread and turns
 * compilation strings into code that can be posted; the binding runs that code in a worker.
 *
 * @module
 */
import type { ApplicationRequest, Reception, Status } from "../../core-wasm/assembly/abi.ts";
import type { Core } from "../core/core.ts";
import type { Dialect, ShortCut } from "../core/names.ts";
import type { Scope } from "../support/scope.ts";
import type { Launch } from "../support/self.ts";
import type { Look, Query } from "./inspection.ts";

/** Where sources are found, and how they are built. */
export interface BuildOptions {
  /** Where the paths in messages start from. */
  workingFolder: string;
  /** Searched in order for relative names: the working folder, then the topology's. */
  folders: string[];
  /** The folders of `CNETPATH`, for headers and extension modules. */
  libraryFolders: string[];
  /** From `-D` and `-U`, in order; no value means undefine. */
  macros: { name: string; value?: string }[];
  /** From `-I`. */
  includeFolders: string[];
  /** The C dialect, when the user has chosen one. */
  dialect?: Dialect;
  /** Build C with its memory checked. */
  sanitize?: boolean;
  /** Build so that variables, and the fields of C's frames, can be looked at. */
  inspect?: boolean;
  /** Build so that the code reports its sites, which are to be numbered after this many. */
  sitesBefore?: number;
  /** The same for the sites of loops alone, in a language that needs them to place a hang. */
  loopsBefore?: number;
  /** Also report TypeScript's type errors, which is slow. */
  typeCheck?: boolean;
  /** Starts a process for the C compiler, which otherwise stays warm in this one. */
  compilerProcess?: Launch;
  /** Whether the topology has an `ethernet` block or a microsecond unit, which 1.7 lacked. */
  topologyPostdates17: boolean;
  /** Called with the absolute path of each user's file before it is read. It may throw. */
  onRead(path: string): void;
  /** Called with each absolute path at which a file was sought in vain. */
  onMissing?(path: string): void;
  /** A line such as `compiling one.c`, which `-q` hides. */
  onProgress(line: string): void;
  /** A line that only `-v` shows. */
  onDetail(line: string): void;
  /** Compiler warnings, and notices such as an inferred dialect. */
  onWarning(text: string): void;
}

/** All the code of one language in a network. */
export interface BuildRequest {
  /** Each distinct compilation string, with the entry points that its nodes name. */
  programs: { compile: string; entries: (string | undefined)[] }[];
  /** Compilation strings from `-x`, in order. */
  extensions: string[];
  /** The compilation string from `-A`. */
  application?: string;
}

/** A node as its worker needs to know it. The core knows the rest. */
export interface NodeSetup {
  number: number;
  name: string;
  /** An index into {@link BuildRequest.programs}. */
  program: number;
  /** Absent for the language's default. */
  entry?: string;
  args: string[];
  vars?: Record<string, string>;
}

/** What a binding is given. */
export interface BindingContext<Code, Extras = unknown> {
  core: Core;
  /** The number to pass to `next`. */
  thread: number;
  code: Code;
  nodes: NodeSetup[];
  /** The size of the whole network. Protocols see it only under `Setting.KnowsNodeCount`. */
  nodeCount: number;
  scope: Scope;
  /** What relative file names start from: the working folder, then the topology's. */
  folders: string[];
  /** The number of `-v` options. */
  verbosity: number;
  /** Whether the live view is in use. */
  hasView: boolean;
  /** Whether to leave the process's standard input alone. */
  emptyInput?: boolean;
  /** No object may be writable by two nodes, or outlive the run. */
  isolate: boolean;
  /** Whether the worker is likely to be given another simulation, and worth checking for that. */
  expectsReuse: boolean;
  /** A failed `console.assert` is a fault. */
  strict: boolean;
  /** The most memory that protocols may hold, in bytes. */
  memoryLimit: number;
  /** What its language's host adds. */
  extras: Extras;
  /** To be called, if present, before a protocol changes what is at an absolute path. */
  beforeChange?(path: string): void;
  /** Ends the run, in a way that the protocol cannot catch. */
  abort(fault: Fault): never;
}

/** One call in a protocol's own code. */
export interface StackFrame {
  function?: string;
  file: string;
  line?: number;
  column?: number;
}

/** Why a protocol stopped the simulation. */
export interface Fault {
  /**
   * `check` is a failed API call (`CHECK`, `CNET_exit` or an uncaught `CnetError`); `signal` is what
   * would have killed a native program; `exit` is a call of `exit`; `limit` is a resource used up;
   * `memory` is a mistake that memory checking found; `forbidden` is the use of a short cut.
   */
  kind:
    | "check"
    | "exception"
    | "signal"
    | "exit"
    | "limit"
    | "hang"
    | "memory"
    | "forbidden"
    | "assertion";
  /** What happened, in a sentence with no place in it. */
  message: string;
  /** For `check`: the error's name, such as `ER_BADLINK`. */
  code?: string;
  /** Whether the protocol is known to have overwritten memory that is not its own. */
  isDamaged?: boolean;
  /** For `forbidden`. */
  shortCut?: ShortCut;
  /** For `signal`: its number, such as 11. */
  signal?: number;
  /** The exit status that cnet would give. */
  status: number;
  /** Innermost first. */
  stack: StackFrame[];
}

/** A worker's protocols, ready to run. */
export interface Binding {
  /** Runs handlers until the core has none for this thread, and returns its reason. */
  run(): Status;
  /** The key of the WLAN model that this node last set, or 0. */
  modelKey(node: number): number;
  /** Runs this node's WLAN model, with its variables, on the signal in the core's values. */
  runModel(node: number): Reception;
  /** Passes a request to the replacement application layer. */
  application(request: ApplicationRequest, argument: number): number;
  /** Explains anything that was thrown out of `run` or `runModel`. */
  explain(thrown: unknown): Fault;
  /** A node's variables, if the code was built for that. It runs no protocol code, and changes nothing. */
  inspect(node: number, query: Query): Look;
  /** Releases what the protocols left open. The worker may go on to run another simulation. */
  close(): void;
  /** Asked once all that was pending has settled: whether it can. Default: yes. */
  isReusable?(): boolean;
}
