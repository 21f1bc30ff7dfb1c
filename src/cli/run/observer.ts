import type { RecordGroup, SimulationRecord } from "../../core/records.ts";
import type { TimedControl } from "../../engine/controls/control.ts";
import type { Failure } from "../../engine/failure.ts";
import type { Sampler, SimulationOptions } from "../../engine/options.ts";
import type { Scenario } from "../../engine/scenario/scenario.ts";
import type { Simulation } from "../../engine/simulation.ts";
import type { RunSettings } from "../settings/simulation.ts";

/** Follows one run. */
export interface Observer {
  /** The records that it needs. It is also given those that others asked for. */
  readonly watch: readonly RecordGroup[];
  readonly sampler?: Sampler;
  record(record: SimulationRecord): void;
  /** Called before the end of the run is reported. */
  flush?(): void;
  /** Called once, however the run ended. The simulation's figures can still be read. */
  finish?(simulation: Simulation): void;
}

/** The run that is about to start. */
export interface ObservedRun {
  settings: RunSettings;
  scenario: Scenario;
  run: SimulationOptions;
}

/** How far a run came, and what was done to it. */
export interface Ending {
  simulation: Simulation;
  /** The controls made in the live view. */
  byHand?: TimedControl[];
  failure?: Failure;
  /** By Ctrl-C, `-m`, a restart or a failure of output. */
  wasStopped?: boolean;
}
