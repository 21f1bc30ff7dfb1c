/**
 * What `denet mark` reads, and the invariants that `denet check` also takes.
 *
 * @module
 */
import type { ShortCut } from "../core/names.ts";
import type { ProfileName } from "../core/profiles.ts";
import type { Network } from "../topology/mod.ts";
import type { RecordGroup, SimulationRecord } from "./records.ts";
import type { Attributes, Snapshot } from "./types.ts";

/**
 * Something that must hold throughout a run. It is called once for each run, and returns a function
 * that is shown every record as it happens, a `tick` each simulated second, and the `end`. That
 * returns a sentence if the invariant has been broken.
 *
 * @example
 * ```ts
 * import type { Invariant } from "denet";
 *
 * export const oneLeader: Invariant = () => {
 *   const leaders = new Map<number, string>();
 *   return (record) => {
 *     if (record.type !== "measured" || record.name !== "leads") return;
 *     const first = leaders.getOrInsert(record.value, record.node);
 *     if (first !== record.node) return `${first} and ${record.node} lead term ${record.value}`;
 *   };
 * };
 * ```
 */
export type Invariant = (
  network: Network,
) => (record: SimulationRecord | { type: "tick" | "end"; time: number }) => string | void;

/** A threshold, or a scale that gives nothing at `from` and everything at `to`. */
export type Bar = { atLeast?: number; atMost?: number } | { from: number; to: number };

/** One run, as a test's own function sees it. */
export interface MarkedRun extends Snapshot {
  /** The run's seed. */
  seed: number;
  /** Its messages, states and measurements, and whatever else `record` asks for. */
  records: SimulationRecord[];
}

/** How a test is run. A rubric gives the defaults for all of its tests. */
export interface TestConditions {
  /** A path from the rubric's folder. */
  topology?: string;
  /** Attributes that beat the topology's. A test's are added to the rubric's. */
  set?: Attributes;
  /** Macros. A test's are added to the rubric's. */
  define?: Record<string, string | number>;
  /** As in `"20s sever West North"`. */
  controls?: string[];
  /** How many seeds to try. Default: 5. */
  seeds?: number;
  /** The length of each run. Default: `"1m"`. */
  duration?: string;
  /** Default: the topology's, else `"standard"`, in either language. */
  profile?: ProfileName;
  /** The short cuts whose use is a failure. Default: all of them. */
  forbid?: ShortCut[];
  /** Whether messages must keep arriving (the default), may come to an end, or need not arrive. */
  delivery?: "required" | "finite" | "optional";
  /** Whether every host that could send must. Default: true, unless delivery is optional. */
  allSend?: boolean;
  /** Whether to go on, as `check` does, to stage early faults and to look for unset values in C. */
  search?: boolean;
  /** Whether messages may be delivered out of order, or twice. */
  acceptAnyOrder?: boolean;
  /** Whether protocols can see how many nodes there are. */
  knowsNodeCount?: boolean;
  /** By the name that a breach is given. A test's are added to the rubric's. */
  invariants?: Record<string, Invariant>;
  /** More records for invariants and `score`. */
  record?: RecordGroup[];
}

/** It gets nothing unless `check` would pass it. `figures` and `score` then scale its points. */
export interface RubricTest extends TestConditions {
  /** Names its column. */
  name: string;
  /** The most that it can give. */
  points: number;
  /** Keeps it off feedback pages, and from students' sight in Gradescope. */
  hidden?: boolean;
  /** Bars for the means of `compare`'s figures, as in `{ goodput: { atLeast: 50_000 } }`. */
  figures?: Record<string, Bar>;
  /** A run's share of the points, from 0 to 1; or true; or false or a sentence, for none. */
  score?: (run: MarkedRun) => number | boolean | string;
}

/**
 * The default export of the module that `denet mark` is given.
 *
 * @example
 * ```ts
 * import type { Rubric } from "denet";
 *
 * const rubric: Rubric = {
 *   topology: "NET",
 *   tests: [
 *     { name: "perfect link", points: 2 },
 *     { name: "loss", points: 3, set: { probframeloss: "10%" } },
 *   ],
 * };
 * export default rubric;
 * ```
 */
export interface Rubric extends TestConditions {
  /** Heads the feedback pages. */
  title?: string;
  /** In the order in which they are shown. */
  tests: RubricTest[];
}
