import type { ShortCut } from "../core/names.ts";
import type { RecordGroup, SimulationRecord } from "../core/records.ts";
import type { Period } from "../support/period.ts";
import type { TimedControl } from "./controls/control.ts";
import type { Readings } from "./readings.ts";
import type { Machine } from "./workers/machine.ts";
import type { Placement } from "./workers/placement.ts";
import type { WatchdogOptions } from "./workers/watchdog.ts";

export const DEFAULT_MEMORY_LIMIT = 2 ** 32;

/** Reads a run's figures at times of its own choosing, which protocols cannot tell. */
export interface Sampler {
  /** Every event up to this time runs before `take`, which must move it on. Infinity for never. */
  readonly next: number;
  take(run: Readings): void;
}

/** How to run a scenario once. */
export interface SimulationOptions extends WatchdogOptions {
  /** Default: 0. */
  seed?: number;
  /** The reboot arguments of nodes with no `rebootargs`. */
  args?: string[];
  /** Default: whichever suits the run and the machine, as `placement.ts` decides. */
  workers?: Placement;
  /** Reading a corrupted frame fails with `ER_CORRUPTFRAME`. */
  reportCorruption?: boolean;
  /** The application layer accepts duplicate and out-of-order messages. */
  acceptAnyOrder?: boolean;
  /** Protocols can see how many nodes there are. */
  knowsNodeCount?: boolean;
  /** No skew between the nodes' wall clocks. */
  equalClocks?: boolean;
  /** The wall clock at time 0, in microseconds since 1970. Default: set by the seed. */
  startOfDay?: number;
  /** Between the rows of the labs' statistics, and their periodic events, in microseconds. */
  statsPeriod?: number;
  /** Overrides the profile's distribution of gaps between messages. */
  gaps?: "clustered" | "exponential";
  /** Raises periodic events, and `statistics` records if those are watched. */
  period?: Period;
  /** Raises `updateGui` this often. */
  updatePeriod?: number;
  controls?: TimedControl[];
  samplers?: readonly Sampler[];
  /** The optional records wanted. Traces, standard streams and refusals always come. */
  watch?: readonly RecordGroup[];
  /** If it throws, the run ends with that error. */
  onRecord?(record: SimulationRecord): void;
  /** `onRecord` keeps no record's bytes, so they need not be copied for it. */
  borrowsBytes?: boolean;
  /** `onRecord` never looks at the simulation, which may therefore run on meanwhile. */
  listensBehind?: boolean;
  /** A protocol asks for a new output or trace file, or for none. Return whether it was done. */
  onRedirect?(stream: "output" | "trace", node: number, name: string | undefined): boolean;
  /** Called before a protocol first creates, changes or removes what is at this absolute path. */
  onFileChange?(path: string): void;
  /** Called about ten times a second while handlers run, with the records up to date. */
  onProgress?(): void;
  /** The most that C protocols may allocate, in bytes. Default: 4 GB. */
  memoryLimit?: number;
  /** Using one of these is a failure. */
  forbid?: readonly ShortCut[];
  /** Keep nodes from sharing any writable object, as a sandbox always does. */
  isolate?: boolean;
  /** A failed `console.assert` is a failure. */
  strict?: boolean;
  /** Payloads say which message they are from, and where in it, so that pieces can be followed. */
  marksMessages?: boolean;
  /** The byte that checked C's memory holds before it is set. Default: 0. */
  fill?: number;
  verbosity?: number;
  /** C protocols find standard input empty, because the process's own is not theirs. */
  emptyInput?: boolean;
  /** Reuse this machine's memory and workers. Default: a new one, closed with the simulation. */
  machine?: Machine;
}
