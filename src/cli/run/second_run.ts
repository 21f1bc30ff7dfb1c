/**
 * Running a run again in this process, to learn more about it, with no effect outside.
 *
 * @module
 */
import type { SimulationOptions } from "../../engine/options.ts";
import type { Machine } from "../../engine/workers/machine.ts";
import type { Ending, ObservedRun } from "./observer.ts";

const HANDLER_TIMEOUT_MS = 5000;
/** An overloaded network grows for as long as it is waited for. */
const SPARE_BYTES = 2 ** 29;

/** Whether it used no files, and had no permission to do anything else twice. */
export function isHarmless({ scenario }: ObservedRun, { simulation }: Ending): boolean {
  return !simulation.shortCuts().includes("files") &&
    Object.keys(scenario.policy.granted).length === 0;
}

/** As much again as the process holds, and some to spare. */
export function memoryToRepeat({ run }: ObservedRun): number {
  const { rss } = Deno.memoryUsage();
  return Math.min(2 * rss + SPARE_BYTES, rss + (run.processMemoryLimit ?? Infinity));
}

export function optionsToRepeat(
  { run }: ObservedRun,
  { byHand = [] }: Ending,
  machine: Machine,
): SimulationOptions {
  return {
    ...run,
    machine,
    controls: [...run.controls ?? [], ...byHand].filter(({ action }) => action !== "show"),
    forbid: [...run.forbid ?? [], "files"],
    emptyInput: true,
    hasView: false,
    updatePeriod: undefined,
    debugging: false,
    handlerTimeout: HANDLER_TIMEOUT_MS,
  };
}
