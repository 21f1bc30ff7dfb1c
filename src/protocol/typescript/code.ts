/**
 * Transpiled protocols, as they are posted to workers.
 *
 * @module
 */

export const SCRIPT_SUFFIXES: readonly string[] = [".ts", ".js", ".mts", ".mjs"];

export const NO_WAITING = "A handler takes no simulated time and cannot wait. To act later, call " +
  'node.startTimer("timer1", microseconds) and handle "timer1".';

/** What stands among a module's imports for each of the modules that we give. */
export enum GivenModule {
  Api = -1,
  Assert = -2,
  StrictAssert = -3,
}

/** The functions of `node:assert` that are Node's own. */
export const ASSERTIONS = [
  "deepEqual",
  "deepStrictEqual",
  "doesNotMatch",
  "doesNotThrow",
  "equal",
  "fail",
  "ifError",
  "match",
  "notDeepEqual",
  "notDeepStrictEqual",
  "notEqual",
  "notStrictEqual",
  "partialDeepStrictEqual",
  "strictEqual",
  "throws",
];

/** What built code calls its `ModuleLink`. Every other name that we add starts with it. */
export const OURS = "__denet";

/** What the code that is added for inspection calls. */
export const PROBE = "__denetProbe";

/**
 * The builder turns `eval(code)` into `DIRECT_EVAL(DIRECT_EVAL_CALLBACK, code)`. The callback's
 * second parameter hides the probe from that code.
 */
export const DIRECT_EVAL = "__evalHere";
export const DIRECT_EVAL_CALLBACK = `(__code, ${PROBE}) => eval(__code)`;

export type Exports = Record<string, unknown>;

/** What the nodes of a worker have in common, and whether a module could get at each. */
export interface Reach {
  /** It could change a built-in, or read `RegExp.$1` and its kin. */
  builtIns: boolean;
  /** It could look outside an array, into the slab that the array was cut from. */
  slabs: boolean;
  /** It may make globals, use those that other code made, or spell one with escapes. */
  globalObject: boolean;
}

export interface ScriptModule {
  /** Its name in messages. */
  file: string;
  /** Its name in stack traces and in a debugger. */
  url: string;
  /** A `data:` URL that leads a debugger back to its source, if it was built for inspection. */
  sourceMap?: string;
  /** Whether its code reports to {@link PROBE}. */
  hasProbes?: boolean;
  /** The body of a function, with the source's line numbers. */
  code: string;
  /** Its `import.meta`. */
  meta: object;
  reach: Reach;
  /** The globals that it assigns to. */
  assigned: string[];
  /** What to add to the numbers that its code gives its sites. */
  sitesBefore: number;
  /** From each specifier to an index into {@link ScriptCode.modules}. */
  imports: Map<string, number>;
}

export interface ScriptProgram {
  /** The modules that its compilation string names, in order. */
  modules: number[];
  macros: Map<string, string>;
}

export interface ScriptCode {
  /** Whether it was built so that variables can be looked at. */
  isInspectable?: boolean;
  modules: ScriptModule[];
  programs: ScriptProgram[];
  /** The modules of extensions and of the application layer, which exist once for all nodes. */
  shared: number[];
  application?: number;
}

/** What the supervisor gives a worker beyond the common context. */
export interface ScriptExtras {
  /** Backs shared segments. */
  sharedArena: SharedArrayBuffer;
  /** Each node's arrays lie as they would in a worker of its own. */
  ownSlabs: boolean;
  /** Whether to stop in the debugger once the code is loaded, so that breakpoints can be set. */
  pausesAtStart: boolean;
}

/** The exports that are tried, in order, for a node's entry point. */
export function entryNames(entry: string | undefined): string[] {
  return entry === undefined || entry === "reboot_node" ? ["default", "reboot_node"] : [entry];
}

export function missingEntry(entry: string | undefined, files: string): string {
  return entry === undefined
    ? `${files} has no entry point; add "export default function reboot(node) { ... }"`
    : `cannot find ${entry}() in ${files}; it must be an exported function`;
}
