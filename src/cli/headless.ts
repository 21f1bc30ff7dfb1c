/**
 * Runs a simulation without the live view.
 *
 * @module
 */
import { type Failure, handlerName, ProtocolError } from "../engine/failure.ts";
import type { Machine } from "../engine/machine.ts";
import type { RunOptions } from "../engine/options.ts";
import type { Scenario } from "../engine/scenario.ts";
import { type Horizon, Simulation } from "../engine/simulation.ts";
import { formatFailure, signalLine } from "../report/failure.ts";
import type { Arguments } from "./arguments.ts";
import { observerOf } from "./observers.ts";
import { Outputs } from "./outputs.ts";
import { advanceInRealTime } from "./pacing.ts";
import { progressLine } from "./progress.ts";
import { horizonOf, isOn } from "./settings.ts";
import { onInterrupt } from "./signals.ts";
import type { Terminal } from "./terminal.ts";

const DEFAULT_MINUTES = 5;
const LONGEST_TIMEOUT_MS = 2 ** 31 - 1;
const PROGRESS_DELAY_MS = 1000;
const SIGINT = 2;

/** In milliseconds; 0 for none. */
export function timeLimitOf(given: Arguments, horizon: Horizon): number {
  const bounded = horizon.time !== undefined || horizon.events !== undefined;
  const minutes = given.number("time-limit", { whole: false }) || (bounded ? 0 : DEFAULT_MINUTES);
  return Math.min(minutes * 60_000, LONGEST_TIMEOUT_MS);
}

function lastHandlerName({ lastHandler, scenario }: Simulation): string | undefined {
  if (!lastHandler) return undefined;
  const { node: number, event } = lastHandler;
  const node = { number, name: scenario.network.nodes[number].name };
  return handlerName({ node, event, dialect: scenario.programs.dialect });
}

/** Returns the exit status. */
export async function runHeadless(
  given: Arguments,
  scenario: Scenario,
  run: RunOptions & { machine: Machine },
  terminal: Terminal,
): Promise<number> {
  const horizon = horizonOf(given);
  const timeLimit = timeLimitOf(given, horizon);
  const outputs = new Outputs(given, scenario, run, terminal);
  const observer = await observerOf({ given, scenario, run });
  const showsProgressFrom = isOn(given, "quiet") ? Infinity : performance.now() + PROGRESS_DELAY_MS;
  const onProgress = (): void => {
    outputs.flush();
    if (performance.now() > showsProgressFrom) terminal.status(progressLine(simulation, horizon));
  };
  const simulation: Simulation = new Simulation(scenario, {
    ...run,
    watch: [...outputs.watch, ...observer.watch],
    onRecord(record): void {
      outputs.record(record);
      observer.record(record);
    },
    onRedirect(stream, node, name): boolean {
      const done = outputs.redirect(stream, node, name);
      simulation.watch([...outputs.watch, ...observer.watch]);
      return done;
    },
    onProgress,
    onSlowHandler: () =>
      terminal.say(`*** warning: ${lastHandlerName(simulation)} is still running; Ctrl-C stops it`),
  });

  /** Said once the output from before the interruption has been shown. */
  let interruption = "";
  const interrupt = (line: string): void => {
    interruption ||= `${line}\n`;
    simulation.interrupt();
  };
  const announceInterruption = (): void => {
    terminal.err(interruption);
    interruption = "";
  };
  const timer = timeLimit > 0
    ? setTimeout(() => interrupt("cnet: time limit exceeded"), timeLimit)
    : undefined;
  const stopListening = onInterrupt(() =>
    interrupt(signalLine(SIGINT, lastHandlerName(simulation)))
  );

  let failure: Failure | undefined;
  try {
    if (isOn(given, "fast")) await simulation.advance(horizon);
    else await advanceInRealTime(simulation, horizon, onProgress);
    announceInterruption();
    await simulation.shutDown();
    outputs.printStatistics(simulation.statistics());
    return 0;
  } catch (error) {
    if (!(error instanceof ProtocolError)) throw error;
    failure = error.failure;
    outputs.close();
    announceInterruption();
    terminal.err(formatFailure(failure, scenario));
    if (failure.kind !== "hang") return failure.status;
    outputs.printStatistics(simulation.statistics());
    return 0;
  } finally {
    clearTimeout(timer);
    stopListening();
    try {
      outputs.close();
    } finally {
      await observer.finish(simulation, failure);
    }
  }
}
