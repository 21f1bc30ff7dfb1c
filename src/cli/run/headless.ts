/**
 * Runs a simulation without the live view.
 *
 * @module
 */
import { type Failure, handlerName, ProtocolError, signalLine } from "../../engine/failure.ts";
import { Simulation } from "../../engine/simulation.ts";
import { OutputError } from "../../report/sink.ts";
import { LONGEST_RUN } from "../../support/period.ts";
import { progressLine } from "../terminal/progress.ts";
import { onInterrupt } from "../terminal/signals.ts";
import type { Terminal } from "../terminal/terminal.ts";
import { listenTo } from "./listener.ts";
import type { ObservedRun } from "./observer.ts";
import { advanceInRealTime } from "./pacing.ts";

const PROGRESS_DELAY_MS = 1000;
const SIGINT = 2;

function lastHandlerName({ lastHandler, scenario }: Simulation): string | undefined {
  if (!lastHandler) return undefined;
  const { node: number, event } = lastHandler;
  const node = { number, name: scenario.network.nodes[number].name };
  return handlerName({ node, event, dialect: scenario.programs.dialect });
}

/** Returns the exit status. */
export async function runHeadless(observed: ObservedRun, terminal: Terminal): Promise<number> {
  const { settings: { horizon, timeLimit, fast, quiet, output }, scenario, run } = observed;
  const listener = await listenTo(observed, terminal);
  const showsProgressFrom = quiet ? Infinity : performance.now() + PROGRESS_DELAY_MS;
  const onProgress = (): void => {
    listener.flush();
    if (performance.now() > showsProgressFrom) terminal.status(progressLine(simulation, horizon));
  };
  const simulation: Simulation = new Simulation(scenario, {
    ...run,
    watch: listener.watch,
    samplers: listener.samplers,
    onRecord(record): void {
      listener.record(record);
      if (record.type === "shortCut" && record.shortCut === "files") {
        simulation.watch(listener.watch);
      }
    },
    listensBehind: true,
    borrowsBytes: output.report === undefined && !listener.watch.includes("frames"),
    onRedirect(stream, node, name): boolean {
      const done = listener.redirect(stream, node, name);
      simulation.watch(listener.watch);
      return done;
    },
    onProgress,
    onSlowHandler: () =>
      terminal.warn(
        `*** warning: ${lastHandlerName(simulation)} is still running; Ctrl-C stops it`,
      ),
  });

  /** Said once the output from before the interruption has been shown, and then empty. */
  let interruption: string | undefined;
  const interrupt = (line: string): void => {
    interruption ||= line;
    simulation.interrupt();
  };
  const timer = timeLimit > 0
    ? setTimeout(() => interrupt("cnet: time limit exceeded"), timeLimit)
    : undefined;
  const stopListening = onInterrupt(() =>
    interrupt(signalLine(SIGINT, lastHandlerName(simulation)))
  );

  let failure: Failure | undefined;
  let stoppedBy: OutputError | undefined;
  let abandoned = true;
  try {
    if (fast) await simulation.advance(horizon);
    else await advanceInRealTime(simulation, horizon, onProgress);
    if (interruption) {
      terminal.warn(interruption);
      interruption = "";
    }
    if (simulation.now >= LONGEST_RUN && horizon.time === undefined && !simulation.idle) {
      terminal.warn("denet: the run reached 1,000,000 hours of simulated time, which is the limit");
    }
    await simulation.shutDown();
    abandoned = false;
    return 0;
  } catch (error) {
    if (error instanceof OutputError) stoppedBy = error;
    if (!(error instanceof ProtocolError)) throw error;
    failure = error.failure;
    return failure.kind === "hang" ? 0 : failure.status;
  } finally {
    if (timer !== undefined) clearTimeout(timer);
    stopListening();
    await listener.finish(simulation, { failure, abandoned, interruption, stoppedBy });
  }
}
