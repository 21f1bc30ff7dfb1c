/**
 * Puts a report's run through `check`, since a run that stalls or is refused ends like any other.
 *
 * @module
 */
import { loadScenario, type Scenario } from "../../engine/scenario/scenario.ts";
import { Machine } from "../../engine/workers/machine.ts";
import { type Review, review } from "../../experiment/check/review.ts";
import { sentenceOf } from "../../experiment/check/verdict_text.ts";
import { commandOf, type Setup, without } from "../../experiment/runs/setup.ts";
import { InputError } from "../../support/errors.ts";
import { formatSeconds, LONGEST_RUN } from "../../support/period.ts";
import { compilerCommand } from "../../support/self.ts";
import type { Account } from "../../ui/account.ts";
import { SINGLE_RUN_OPTIONS } from "../settings/description.ts";
import { onInterrupt } from "../terminal/signals.ts";
import { diagnosisOf } from "./diagnosis.ts";
import type { Ending, ObservedRun } from "./observer.ts";
import { endedAt, horizonToRepeat, setupToRepeat } from "./replay.ts";
import { isHarmless, memoryToRepeat, optionsToRepeat } from "./second_run.ts";

/** Each further run may take as long as the first did, within these bounds. */
const LEAST_MS = 5000, MOST_MS = 60_000;

/** What the report saw of the run. */
export interface Seen {
  /** In real milliseconds. */
  elapsed: number;
  /** When it last ran out of events. */
  idleAt?: number;
  /** The one on which it has already been seen to go the same way again. */
  repeatedOn?: Machine;
}

function obstacleTo(observed: ObservedRun, ending: Ending): string | undefined {
  if (ending.failure?.kind === "hang" || ending.failure?.kind === "limit") return "it met a limit";
  if (ending.wasStopped) return "it was stopped before its end";
  if (isHarmless(observed, ending)) return undefined;
  return "that means running it again, and its protocols use files or have other permissions";
}

/** The run's own build serves if this one fails, or if the sources have been edited since. */
async function withPaths({ settings, scenario }: ObservedRun, built: number): Promise<Scenario> {
  try {
    if (scenario.sources.some((path) => Number(Deno.statSync(path).mtime) > built)) return scenario;
    return await loadScenario(settings.source, {
      ...settings.scenario,
      // As the run's own was, though the view's settings do not say so. C's frames need it for fields.
      inspect: true,
      paths: true,
      compilerProcess: compilerCommand(),
    });
  } catch (error) {
    if (error instanceof InputError || error instanceof Deno.errors.NotFound) return scenario;
    throw error;
  }
}

async function reviewOf(
  observed: ObservedRun,
  ending: Ending,
  { elapsed, idleAt, repeatedOn }: Seen,
): Promise<Review> {
  const obstacle = obstacleTo(observed, ending);
  if (obstacle) return { obstacle };
  // The view may have built long before this run began.
  const built = observed.run.hasView ? performance.timeOrigin : Date.now() - elapsed;
  const processMemoryLimit = memoryToRepeat(observed);
  const machine = repeatedOn ?? new Machine({ workerPermissions: true });
  const interrupted = Promise.withResolvers<Review>();
  const stopListening = onInterrupt(() => interrupted.resolve({ obstacle: "it was interrupted" }));
  try {
    const reviewing = review({
      scenario: observed.scenario,
      options: { ...optionsToRepeat(observed, ending, machine), processMemoryLimit },
      horizon: horizonToRepeat(observed.settings, ending),
      timeLimit: Math.round(Math.min(Math.max(elapsed, LEAST_MS), MOST_MS)),
    }, {
      statistics: ending.simulation.statistics(),
      end: idleAt === undefined ? undefined : { time: idleAt },
      isRepeated: repeatedOn !== undefined,
      reveal: () => withPaths(observed, built),
    });
    return await Promise.race([reviewing, interrupted.promise]);
  } finally {
    stopListening();
    machine.close();
  }
}

function checkCommandOf(setup: Setup): string {
  return commandOf("check --seeds 1", without(setup, ...SINGLE_RUN_OPTIONS));
}

export async function checkForReport(
  observed: ObservedRun,
  ending: Ending,
  seen: Seen,
): Promise<Pick<Account, "diagnosis" | "notes" | "checkCommand">> {
  const { simulation: { now }, failure } = ending;
  if (failure?.kind === "exit") return { notes: [] };
  // With no end given, the clock of a run that has nothing left to do leaps to its limit.
  const idleAt = now >= LONGEST_RUN ? seen.idleAt : undefined;
  const result = await reviewOf(observed, ending, { ...seen, idleAt });
  if ("notes" in result) return { notes: result.notes.map(sentenceOf) };
  // `check` has an end of its own for a command that gives none.
  const setup = setupToRepeat(observed, ending);
  const checkCommand = "text" in observed.settings.source
    ? undefined
    : checkCommandOf(idleAt === undefined ? setup : endedAt(setup, idleAt));
  if ("obstacle" in result) {
    const note = `This run was not checked for stalls and wrong deliveries: ${result.obstacle}.`;
    return { notes: [note], checkCommand };
  }
  const { name, time = 0, focus } = result.finding;
  const wentOn = Math.max(time, focus?.until ?? 0) > now;
  return {
    diagnosis: diagnosisOf(result.finding, result.story),
    notes: [
      wentOn && `The run ended at ${formatSeconds(now)}. Later times are from letting it go on, ` +
        "to see whether its messages would be delivered.",
      name === "SILENCE" && "That is no mistake in a protocol that is meant to stop sending.",
    ].flatMap((note) => note || []),
    checkCommand,
  };
}
