/**
 * Says how a run ended, and finishes its files.
 *
 * @module
 */
import { noticesOf } from "../../diagnosis/notices.ts";
import type { Failure } from "../../engine/failure.ts";
import type { Simulation } from "../../engine/simulation.ts";
import { OutputError, throwAll } from "../../report/sink.ts";
import { listOf, oneLine } from "../../support/formats.ts";
import { formatSeconds } from "../../support/period.ts";
import type { RunOutcome } from "../../ui/run/live_run.ts";
import type { Terminal } from "../terminal/terminal.ts";
import type { Ending, ObservedRun, Observer } from "./observer.ts";
import type { Outputs } from "./outputs.ts";
import type { ReportPage } from "./report_page.ts";

/** All that has followed a run. */
interface Audience {
  observed: ObservedRun;
  terminal: Terminal;
  outputs: Outputs;
  observers: Observer[];
  page?: ReportPage;
}

type Failed = Ending & { failure: Failure };

async function sayFailure({ observed, terminal }: Audience, ending: Failed): Promise<void> {
  const [{ formatFailure }, { commandToRepeat }] = await Promise.all([
    import("../../report/failure.ts"),
    import("./replay.ts"),
  ]);
  terminal.err(formatFailure(ending.failure, observed.scenario, commandToRepeat(observed, ending)));
}

async function sayMemoryMistake({ observed, terminal }: Audience, ending: Failed): Promise<void> {
  const { deservesMemoryReplay, replayWithMemoryChecked } = await import("./memory_replay.ts");
  if (!deservesMemoryReplay(observed, ending)) return;
  const mistake = await replayWithMemoryChecked(observed, ending);
  if (mistake) terminal.warn(mistake.trimEnd());
}

function sayCutShort({ observed, terminal, outputs }: Audience, now: number, cause: Error): void {
  const { pcap, dissector, csv, report } = observed.settings.output;
  const names = [pcap, dissector, csv, report, ...outputs.fileNames].flatMap((name) => name ?? []);
  if (names.length === 0) return;
  const line = oneLine(
    `denet: the run stopped at ${formatSeconds(now)}, which cut short ${listOf(names)}`,
  );
  // Whoever closes a pipe means to end the run, so only its report needs to tell of that.
  if (cause instanceof OutputError && cause.readerLeft) terminal.keepWarning(line);
  else terminal.warn(line);
}

/** Throws one `OutputError` for every output that failed, during the run or now. */
export async function conclude(
  audience: Audience,
  simulation: Simulation,
  { failure, abandoned, interruption, stoppedBy, byHand }: RunOutcome,
): Promise<void> {
  const { terminal, outputs, observers, page } = audience;
  const wasStopped = (abandoned && !failure) || interruption !== undefined;
  const ending = { simulation, failure, byHand, wasStopped };
  const errors: unknown[] = stoppedBy ? [stoppedBy] : [];
  // One that cannot write must not cost the others their files.
  const attempt = (step: () => unknown): Promise<unknown> =>
    Promise.try(step).catch((error) => errors.push(error));

  for (const observer of observers) await attempt(() => observer.flush?.());
  if (failure) {
    await attempt(() => outputs.close());
    if (interruption) await attempt(() => terminal.warn(interruption));
    await attempt(() => sayFailure(audience, { ...ending, failure }));
  }
  if (failure ? failure.kind === "hang" : !abandoned) {
    await attempt(() => outputs.printFigures(simulation));
  }
  for (const notice of failure || abandoned ? [] : noticesOf(simulation)) {
    await attempt(() => outputs.warn(notice));
  }
  await attempt(() => outputs.close());
  for (const observer of observers) await attempt(() => observer.finish?.(simulation));
  if (stoppedBy) await attempt(() => sayCutShort(audience, simulation.now, stoppedBy));
  if (failure) await attempt(() => sayMemoryMistake(audience, { ...ending, failure }));
  const unwritten = errors.flatMap((error) =>
    error instanceof OutputError && !error.readerLeft ? error.message.split("\n") : []
  );
  const warnings = new Set([...terminal.warnings, ...unwritten.map((line) => `denet: ${line}`)]);
  await attempt(() => page?.write(ending, [...warnings]));
  throwAll(errors);
}
