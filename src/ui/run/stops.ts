/**
 * The words for why a run stands where it does.
 *
 * @module
 */
import { cnetEventName } from "../../core/names.ts";
import type { FrameFate } from "../../core/records.ts";
import type { Failure } from "../../engine/failure.ts";
import { grouped } from "../../support/digits.ts";
import { formatSeconds } from "../../support/period.ts";
import type { Stop } from "../wire.ts";
import type { Loss } from "./history.ts";
import type { Handler, LiveRun } from "./live_run.ts";

/** A handler that has run for this long is worth a word. */
const NOTICEABLE_MS = 500;
const FATES: Partial<Record<FrameFate, string>> = {
  lost: "was lost",
  collided: "collided",
  dropped: "was dropped",
  overflowed: "was dropped by a full queue",
};
const IDLE = "Nothing is left to happen: no timer is running and no frame is on its way.";

function nameOf({ scenario }: LiveRun, node: number): string {
  return scenario.network.nodes[node].name;
}

function handlerOf(run: LiveRun, { node, event }: Handler): string {
  return `${nameOf(run, node)}'s ${cnetEventName(event, run.scenario.programs.dialect)} handler`;
}

export function atTime({ simulation }: LiveRun): Stop {
  return { text: `Stopped at ${formatSeconds(simulation.now)}, as asked.` };
}

export function afterHandler(run: LiveRun, handler: Handler): Stop {
  return { text: `Stopped after ${handlerOf(run, handler)}.`, nodes: [handler.node] };
}

export function afterChange(run: LiveRun, handler: Handler, path: string): Stop {
  return {
    text: `Stopped because ${handlerOf(run, handler)} changed ${path}.`,
    nodes: [handler.node],
  };
}

export function atLoss(run: LiveRun, { fate, frame, receiver }: Loss): Stop {
  const name = !frame
    ? "a frame"
    : frame.label
    ? `the frame "${frame.label}"`
    : `a frame of ${grouped(frame.length)} bytes`;
  const from = frame ? ` from ${nameOf(run, frame.node)}` : "";
  const [to, at] = receiver === undefined
    ? ["", ""]
    : frame?.receiver === undefined
    ? ["", ` at ${nameOf(run, receiver)}`]
    : [` to ${nameOf(run, receiver)}`, ""];
  return {
    text: `Stopped because ${name}${from}${to} ${FATES[fate]}${at}.`,
    nodes: [frame?.node, receiver].filter((node) => node !== undefined),
    frame: frame?.order,
  };
}

export function whenIdle(): Stop {
  return { text: `Stopped short of the goal. ${IDLE}` };
}

/** `check` pauses a stall as the message that is never delivered is made. */
export function atPause(run: LiveRun): Stop {
  const { now } = run.simulation, { messages } = run.undelivered;
  const paused = `Paused at ${formatSeconds(now)} by --pause-at.`;
  const message = messages.find(({ time }) => time === now) ?? messages[0];
  if (!message) return { text: `${paused} ${run.idle ? IDLE : "Step or Run to go on."}` };
  const { node, destination, sequence, time } = message;
  const made = time === now
    ? "has just been made"
    : `has been undelivered since ${formatSeconds(time)}`;
  const next = run.idle ? IDLE : "Step to follow it, or Run to see whether it arrives.";
  return {
    text: `${paused} Message ${sequence} from ${nameOf(run, node)} to ${
      nameOf(run, destination)
    } ${made}. ${next}`,
    nodes: [node, destination],
  };
}

export function beforeFailure({ node }: Failure): Stop {
  return {
    text: "Paused by --pause-at just before the error. Step runs the handler that fails.",
    nodes: node && [node.number],
  };
}

export function atHorizon({ simulation, options: { horizon } }: LiveRun): Stop {
  const { time, events } = horizon;
  const limit = time !== undefined && simulation.now >= time
    ? `${formatSeconds(time)}, the end that -e set`
    : events !== undefined
    ? `${grouped(events)} events, the end that -e set`
    : "the longest time that can be simulated";
  return { text: `The run has reached ${limit}.` };
}

export function atExit(run: LiveRun, { node, event }: Failure): Stop {
  const who = node && event ? handlerOf(run, { node: node.number, event }) : "A protocol";
  return { text: `${who} ended the run, with status 0.`, nodes: node && [node.number] };
}

/** It can be asked while the run advances. */
export function slowHandlerOf(run: LiveRun): string | undefined {
  const { simulation: { handlerMs, lastHandler }, options } = run;
  if (handlerMs < NOTICEABLE_MS || !lastHandler) return undefined;
  const limit = options.handlerTimeout
    ? ` After ${options.handlerTimeout / 1000} s it counts as an endless loop.`
    : "";
  return `${handlerOf(run, lastHandler)} has been running for ${
    Math.ceil(handlerMs / 1000)
  } s.${limit}`;
}
