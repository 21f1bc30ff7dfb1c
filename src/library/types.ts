/**
 * What the library is given, and what it gives back. Times are microseconds.
 *
 * @module
 */
import type { ShortCut } from "../core/names.ts";
import type { LinkStats, NodeStats, Statistics } from "../core/statistics.ts";
import type { PendingTimer, Query, Variable } from "../engine/inspection.ts";
import type { ProfileName } from "../core/profiles.ts";
import type { MeasurementSeries, MeasurementSummary } from "../report/figures/measurements.ts";
import type { Traffic } from "../report/figures/traffic.ts";
import type { Network } from "../topology/mod.ts";
import type { RecordGroup, SimulationRecord } from "./records.ts";

/** Microseconds, or a number and its unit as in `"250ms"`, `"90s"`, `"10m"` or `"2h"`. */
export type Duration = number | string;

/**
 * A topology file's path or URL, a topology's text, or a network as data. Protocols are sought in
 * the working folder, and then beside the file or in `folder`.
 */
export type Topology =
  | string
  | URL
  | { text: string; folder?: string | URL }
  | { network: Network; folder?: string | URL };

/** Values by attribute name, written as in a topology: `{ bandwidth: "1Mbps", probframeloss: 3 }`. */
export type Attributes = Record<string, string | number | boolean>;

/** How to read a topology and build its protocols. */
export interface LoadOptions {
  /** The protocol of every node, whatever the topology says: a file or a compilation string. */
  protocol?: string | URL;
  /** Attributes that beat the topology's own, everywhere. */
  set?: Attributes;
  /** Macros for the topology and the protocols, as `-D` gives. */
  define?: Record<string, string | number>;
  /** Default: the topology's, else that of the C dialect in use, or `"standard"` with no C. */
  profile?: ProfileName;
  /** Permissions for every node, as in `"read=/data"`. */
  allow?: string[];
  /** Stop at C's first memory mistake. */
  sanitize?: boolean;
  /** Build the protocols so that their variables can be seen, by `inspect` and `show`. */
  inspect?: boolean;
  /** Is given each line of a trace in plain words, as `--timeline` prints it. */
  onTimeline?: (line: string) => void;
  /**
   * Has Deno enforce each node's permissions, as the command line does, besides denet's own checks.
   * It needs `--unstable-worker-options`, without which Deno ends the process. Default: false.
   */
  workerPermissions?: boolean;
  /** Told of each warning about the topology or from the compiler. Default: they are dropped. */
  onWarning?: (text: string) => void;
}

/** How to run a network once. */
export interface RunOptions {
  /** Default: 0. */
  seed?: number;
  /** Things to do during the run, as in `"5s sever Perth Sydney"`. */
  controls?: string[];
  /** The records to make. Default: none. */
  record?: RecordGroup[];
  /** Is given the records as they come, and then they are not kept in the results. */
  onRecord?: (record: SimulationRecord) => void;
  /** Keeps a snapshot this often. Protocols cannot tell. */
  sampleEvery?: Duration;
  /** Raises the periodic event this often, as `-f` does. */
  period?: Duration;
  /** The reboot arguments of nodes with no `rebootargs`. */
  args?: string[];
  /** Reading a corrupted frame is an error, as with `-E`. */
  reportCorruption?: boolean;
  /** Application layers accept duplicate and out-of-order messages, as with `-Q`. */
  acceptAnyOrder?: boolean;
  /** Protocols can see how many nodes there are, as with `-N`. */
  knowsNodeCount?: boolean;
  /** Under `sanitize`, the byte that C's variables and blocks hold before they are set. Default: 0. */
  fill?: number;
  /** The real seconds after which a handler counts as hung. Default: 10. */
  hangAfter?: number;
  /** The short cuts whose use is a failure. */
  forbid?: ShortCut[];
}

/** A node's figures, and those of its links. */
export interface NodeSnapshot extends NodeStats {
  /** By link number; link 0 is the loopback. */
  links: LinkStats[];
}

/** The figures of a run at one moment. */
export interface Snapshot extends Statistics, Traffic {
  /** Bits of delivered messages for each simulated second so far, over the whole network. */
  goodput: number;
  /** By name. */
  nodes: Record<string, NodeSnapshot>;
  /** What protocols have measured and counted, by name and then by node. */
  measurements: MeasurementSummary[];
}

/** The figures at the end of a run, and what was kept on the way. */
export interface Results extends Snapshot {
  /** The same as a snapshot's, with their points. */
  measurements: MeasurementSeries[];
  /** One for each multiple of `sampleEvery`. */
  samples: Snapshot[];
  /** Those that `record` asked for, in order. */
  records: SimulationRecord[];
  /** The short cuts that were used. */
  shortCuts: ShortCut[];
  /** What the command line warns of at the end, such as a call that kept failing. */
  warnings: string[];
}

/** What a node holds at one moment. */
export interface Inspection {
  /** The node's name. */
  node: string;
  /** The simulated time. */
  time: number;
  /** In the order of their declarations. */
  variables: Variable[];
  /** Soonest first. */
  timers: PendingTimer[];
  /** Why there are no variables, if they cannot be seen. */
  missing?: string;
}

/** A run that stands still between calls. It holds workers until it is finished or closed. */
export interface Simulation extends AsyncDisposable {
  /** The simulated time. */
  readonly now: number;
  /** The records kept so far. */
  readonly records: readonly SimulationRecord[];
  /** Runs for this much longer. */
  advance(duration: Duration): Promise<void>;
  /** Calls this many more handlers, by default one. False if it ran out of things to do first. */
  step(events?: number): Promise<boolean>;
  /** Acts as soon as the run goes on, as in `"sever Perth Sydney"`. */
  control(action: string): void;
  /** The figures now. */
  snapshot(): Snapshot;
  /** A node's timers now, and its variables if the simulator was made with `inspect`. */
  inspect(node: string, query?: Query): Inspection;
  /** Raises every node's shutdown event, and closes. */
  finish(): Promise<Results>;
  /** Abandons the run. */
  close(): Promise<void>;
}

/** A network with its protocols built. Its runs reuse workers, and any number can go at once. */
export interface Simulator extends AsyncDisposable {
  /** A copy of the network that it runs. */
  readonly network: Network;
  /** The models in use. */
  readonly profile: ProfileName;
  /** Runs from start to finish. */
  run(duration: Duration, options?: RunOptions): Promise<Results>;
  /** Starts a run that the caller moves on. */
  start(options?: RunOptions): Simulation;
  /** Closes its runs and ends its workers. */
  close(): Promise<void>;
}
