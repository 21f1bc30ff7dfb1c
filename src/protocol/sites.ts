/**
 * The places in a protocol's code that report when they are reached, in a build that asks for that.
 * A network's sites are numbered from 1, in one list for all its languages.
 *
 * @module
 */

/** What a call of the API does, as far as explanations care. */
export type Effect = "@send" | "@deliver" | "@take" | "@enable" | "@disable" | "@start" | "@stop";

/**
 * An {@link Effect}, or the name of a function. If no function of the protocol's has that name, the
 * call could do anything, unless the name starts with a dot: then it is a library's.
 */
export type Callee = string;

interface Located {
  file: string;
  line: number;
  column: number;
}

export interface FunctionSite extends Located {
  kind: "function";
  /** Empty if it has none. */
  name: string;
  calls: Callee[];
  /** The event that it is set as the handler of, or an empty string if that cannot be told. */
  handles?: string;
}

/** One way out of an `if`, a `switch` or a loop's test, which is where it is located. */
export interface ArmSite extends Located {
  kind: "arm";
  /** The same for the arms of one decision, and for no other in its file. */
  decision: number;
  /** `true`, `false`, or as in `case 3` and `default`. */
  choice: string;
  isLoop?: boolean;
  /** The first line of its own code, if it has any. */
  bodyLine?: number;
  /** The calls that its function can no longer come to, though it could by another arm. */
  skips: Callee[];
}

export interface ExitSite extends Located {
  kind: "exit";
  word: "return" | "continue" | "break";
}

export interface CallSite extends Located {
  kind: "call";
  callee: Callee;
}

export type Site = FunctionSite | ArmSite | ExitSite | CallSite;

/** A build for loops has only these: for each loop one as it is entered, then one at every turn. */
export function loopSite(choice: "entry" | "turn"): Without<ArmSite, keyof Located> {
  return { kind: "arm", decision: 0, choice, isLoop: true, skips: [] };
}

export type Without<Each, Field extends string> = Each extends Site ? Omit<Each, Field> : never;
/** As a cache holds it, where the same source may be in many files. */
export type LocalSite = Without<Site, "file">;
