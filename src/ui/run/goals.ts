/**
 * What "run until" waits for.
 *
 * @module
 */
import { EVENT_NAMES } from "../../core/names.ts";
import { InputError } from "../../support/errors.ts";
import { LONGEST_RUN, parsePeriod, periodAdvice } from "../../support/period.ts";
import { VIEW_EVENTS } from "./history.ts";
import type { Handler, LiveRun } from "./live_run.ts";
import type { Goal } from "../wire.ts";

const SLICE_MS = 20;

/** Runs for a short while, and says whether the goal has been met. */
export type Pursuit = () => Promise<boolean>;

export function checkTime(time: number): void {
  if (!(Number.isInteger(time) && time >= 0 && time <= LONGEST_RUN)) {
    throw new InputError("there is no such time");
  }
}

/** A bare number means seconds. */
export function timeGoalOf(typed: string): Goal {
  const text = typed.trim().replace(/^[\d.]+$/, "$&s");
  const time = parsePeriod(text)?.time;
  if (time === undefined) throw new InputError(`"${typed}" is no time: ${periodAdvice(text)}`);
  return { kind: "time", time };
}

/** Handlers are run singly, so that none runs beyond the goal. */
function singly(run: LiveRun, isMet: (handler?: Handler) => boolean): Pursuit {
  return async () => {
    const deadline = performance.now() + SLICE_MS;
    while (!run.idle && !run.reachedHorizon && performance.now() < deadline) {
      if (isMet(await run.nudge(undefined, false))) return true;
    }
    return false;
  };
}

/** Throws `InputError` if the goal makes no sense. */
export function pursue(goal: Goal, run: LiveRun): Pursuit {
  const checkNode = (node: number): void => {
    if (!run.scenario.network.nodes[node]?.links) throw new InputError("no such node");
  };
  switch (goal?.kind) {
    case "time":
      checkTime(goal.time);
      return () => run.runSlice(goal.time);
    case "loss": {
      const { losses } = run.history;
      return singly(run, () => run.history.losses > losses);
    }
    case "event": {
      const { node, event } = goal;
      if (node !== undefined) checkNode(node);
      if (event !== undefined && !EVENT_NAMES.includes(event)) break;
      return singly(
        run,
        (handler) =>
          handler !== undefined && (node ?? handler.node) === handler.node &&
          (event ? event === handler.event : !VIEW_EVENTS.includes(handler.event)),
      );
    }
    case "change": {
      const { node, path } = goal;
      checkNode(node);
      const value = run.variables.valueAt(node, String(path));
      if (value === undefined) throw new InputError("the node has no such variable");
      run.variables.expectComparable(node, path);
      return singly(
        run,
        (handler) => handler?.node === node && run.variables.valueAt(node, path) !== value,
      );
    }
  }
  throw new InputError("there is no such goal");
}
