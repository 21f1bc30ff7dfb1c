/**
 * What "run until" waits for.
 *
 * @module
 */
import { EVENT_NAMES } from "../../core/names.ts";
import { InputError } from "../../support/errors.ts";
import { LONGEST_RUN, parsePeriod, periodAdvice } from "../../support/period.ts";
import { type Loss, VIEW_EVENTS } from "./history.ts";
import type { Handler, LiveRun } from "./live_run.ts";
import { afterChange, afterHandler, atLoss, atTime } from "./stops.ts";
import type { Goal, Stop } from "../wire.ts";

const SLICE_MS = 20;

/** Runs for a short while, and says how the goal was met if it has been. */
export type Pursuit = () => Promise<Stop | undefined>;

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
function singly(
  run: LiveRun,
  stopAfter: (handler?: Handler) => Stop | undefined | Promise<Stop | undefined>,
): Pursuit {
  return async () => {
    const deadline = performance.now() + SLICE_MS;
    while (!run.idle && !run.reachedHorizon && performance.now() < deadline) {
      const stop = await stopAfter(await run.nudge(undefined, false));
      if (stop) return stop;
    }
  };
}

/** A frame that is lost as it is written is drawn at the same instant, but by a later handler. */
async function awaitLabel(run: LiveRun, { frame }: Loss): Promise<void> {
  const { simulation } = run, { now } = simulation;
  if (frame?.time !== now || frame.receiver === undefined || frame.fate === "overflowed") return;
  if (!simulation.hasHandler(frame.node, "drawFrame")) return;
  while (!frame.fields && await run.nudge(now, false));
}

/** Throws `InputError` if the goal makes no sense. */
export function pursue(goal: Goal, run: LiveRun): Pursuit {
  const checkNode = (node: number): void => {
    if (!run.scenario.network.nodes[node]?.links) throw new InputError("no such node");
  };
  switch (goal?.kind) {
    case "time":
      checkTime(goal.time);
      return async () => await run.runSlice(goal.time) ? atTime(run) : undefined;
    case "loss": {
      const earlier = run.history.lastLoss;
      return singly(run, async () => {
        const loss = run.history.lastLoss;
        if (!loss || loss === earlier) return undefined;
        await awaitLabel(run, loss);
        return atLoss(run, loss);
      });
    }
    case "event": {
      const { node, event } = goal;
      if (node !== undefined) checkNode(node);
      if (event !== undefined && !EVENT_NAMES.includes(event)) break;
      return singly(
        run,
        (handler) =>
          handler !== undefined && (node ?? handler.node) === handler.node &&
            (event ? event === handler.event : !VIEW_EVENTS.includes(handler.event))
            ? afterHandler(run, handler)
            : undefined,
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
        (handler) =>
          handler?.node === node && run.variables.valueAt(node, path) !== value
            ? afterChange(run, handler, path)
            : undefined,
      );
    }
  }
  throw new InputError("there is no such goal");
}
