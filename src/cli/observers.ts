/**
 * Options that write a file from a run's records. Each is loaded only when it is given.
 *
 * @module
 */
import type { Failure } from "../engine/failure.ts";
import type { RunOptions } from "../engine/options.ts";
import type { RecordGroup, SimulationRecord } from "../engine/records.ts";
import type { Scenario } from "../engine/scenario.ts";
import type { Simulation } from "../engine/simulation.ts";
import type { Arguments } from "./arguments.ts";

/** Follows one run. */
export interface Observer {
  /** The records that it needs. It is also given those that others asked for. */
  readonly watch: readonly RecordGroup[];
  record(record: SimulationRecord): void;
  /** Called once, however the run ended. The simulation's figures can still be read. */
  finish(simulation: Simulation, failure?: Failure): void | Promise<void>;
}

/** The run that is about to start. */
export interface ObservedRun {
  given: Arguments;
  scenario: Scenario;
  run: RunOptions;
}

type ObserverModule = { observe(value: string, run: ObservedRun): Observer | Promise<Observer> };

/** By the name of the option, whose value `observe` is given. */
const OBSERVERS: Record<string, () => Promise<ObserverModule>> = {
  pcap: () => import("./capture.ts"),
  report: () => import("./report_page.ts"),
};

/** One observer that stands for all those on the command line. */
export async function observerOf(observed: ObservedRun): Promise<Observer> {
  const observers: Observer[] = [];
  for (const [name, load] of Object.entries(OBSERVERS)) {
    const value = observed.given.value(name);
    if (value !== undefined) observers.push(await (await load()).observe(value, observed));
  }
  return {
    watch: observers.flatMap(({ watch }) => watch),
    record(record): void {
      for (const observer of observers) observer.record(record);
    },
    async finish(simulation, failure): Promise<void> {
      const outcomes = await Promise.allSettled(
        observers.map(async (observer) => await observer.finish(simulation, failure)),
      );
      for (const outcome of outcomes) if (outcome.status === "rejected") throw outcome.reason;
    },
  };
}
