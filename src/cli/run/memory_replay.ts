/**
 * Replays a C run that has just failed with its memory checked, since the mistake behind a crash or
 * a damaged message is seldom where it shows.
 *
 * @module
 */
import { explainFailure } from "../../diagnosis/explanation.ts";
import type { Failure } from "../../engine/failure.ts";
import { Machine } from "../../engine/workers/machine.ts";
import { loadScenario } from "../../engine/scenario/scenario.ts";
import { conduct, proceed } from "../../experiment/runs/trial.ts";
import { formatFailure } from "../../report/failure.ts";
import { InputError } from "../../support/errors.ts";
import { compilerCommand } from "../../support/self.ts";
import type { Ending, ObservedRun } from "./observer.ts";
import { commandToRepeat } from "./replay.ts";
import { isHarmless, optionsToRepeat } from "./second_run.ts";

const TIME_LIMIT_MS = 3000;
const MOST_EVENTS_REPLAYED = 1_000_000;
/** A duplicate or a gap is a mistake of logic, but these often come from memory. */
const DAMAGE = ["ER_CORRUPTFRAME", "ER_BADSIZE", "ER_BADSENDER"];

/** Whether a replay with memory checked would be quick, harmless, and likely to help. */
export function deservesMemoryReplay(
  observed: ObservedRun,
  ending: Ending & { failure: Failure },
): boolean {
  const { scenario, run } = observed, { simulation, failure } = ending;
  const isSuspect = failure.kind === "signal" || failure.isDamaged ||
    DAMAGE.includes(failure.refusal?.error ?? "");
  return isSuspect && explainFailure(failure, scenario).advice !== undefined && !run.hasView &&
    simulation.events <= MOST_EVENTS_REPLAYED && isHarmless(observed, ending);
}

/** The report of the first memory mistake; empty if none is found soon. It has no side effects. */
export async function replayWithMemoryChecked(
  observed: ObservedRun,
  ending: Ending & { failure: Failure },
): Promise<string> {
  const { settings } = observed;
  const machine = new Machine({ workerPermissions: true });
  try {
    const scenario = await loadScenario(settings.source, {
      ...settings.scenario,
      sanitize: true,
      compilerProcess: compilerCommand(),
    });
    const options = optionsToRepeat(observed, ending, machine);
    const horizon = { time: ending.failure.time };
    const { failure } = await conduct(
      { scenario, options, horizon, timeLimit: TIME_LIMIT_MS },
      {},
      (simulation) => proceed(simulation, horizon),
    );
    if (failure?.kind !== "memory") return "";
    return `\ndenet: a replay with --sanitize found this memory mistake:\n${
      formatFailure(failure, scenario, commandToRepeat(observed, ending, { name: "sanitize" }))
    }`;
  } catch (error) {
    // Not all that runs can be checked.
    if (error instanceof InputError) return "";
    throw error;
  } finally {
    machine.close();
  }
}
