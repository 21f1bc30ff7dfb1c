/**
 * One run of an experiment, under its limits.
 *
 * @module
 */
import { type Finding, findingOf, overtime } from "../../diagnosis/finding.ts";
import { type Failure, ProtocolError } from "../../engine/failure.ts";
import type { SimulationOptions } from "../../engine/options.ts";
import type { Scenario } from "../../engine/scenario/scenario.ts";
import { type Horizon, Simulation } from "../../engine/simulation.ts";
import { countdown } from "./countdown.ts";

export interface Trial {
  scenario: Scenario;
  options: SimulationOptions;
  horizon: Horizon;
  /** In real milliseconds; 0 for none. */
  timeLimit: number;
}

/** How a run ended: with neither field if all went well. */
export interface Ending {
  finding?: Finding;
  failure?: Failure;
  /** Closed, but its figures can be read. */
  simulation: Simulation;
}

class Interrupted extends Error {}

/** Runs on. If the run is interrupted instead, this ends the `drive` that called it. */
export async function proceed(simulation: Simulation, horizon: Horizon): Promise<void> {
  if (await simulation.advance(horizon) === "interrupted") throw new Interrupted();
}

/** Starts a simulation, lets `drive` run it, and closes it. */
export async function conduct(
  { scenario, options, timeLimit }: Trial,
  listener: Pick<SimulationOptions, "watch" | "onRecord" | "borrowsBytes">,
  drive: (simulation: Simulation) => Promise<void>,
): Promise<Ending> {
  const started = performance.now();
  const simulation = new Simulation(scenario, { ...options, ...listener });
  let late = false;
  const stop = (): void => {
    late = true;
    simulation.interrupt();
  };
  const cancel = timeLimit > 0 ? countdown(timeLimit, stop) : undefined;
  try {
    await drive(simulation);
    return { simulation };
  } catch (error) {
    if (error instanceof Interrupted) {
      return { simulation, finding: late ? overtime(timeLimit) : undefined };
    }
    if (!(error instanceof ProtocolError)) throw error;
    const { failure } = error;
    const progress = { elapsed: performance.now() - started, events: simulation.events };
    return { simulation, failure, finding: findingOf(failure, { scenario, options }, progress) };
  } finally {
    cancel?.();
    await simulation.close();
  }
}
