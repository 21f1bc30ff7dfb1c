/**
 * Finds what multiplies in a run: copies of one message, and timers.
 *
 * @module
 */
import { grouped } from "../../support/digits.ts";
import { formatSeconds } from "../../support/period.ts";
import type { Clues } from "./clues.ts";
import { piecesOf } from "./pieces.ts";
import { Route } from "./route.ts";

/** No window or flood accounts for so many. */
const MANY_TIMERS = 200, MANY_COPIES = 50;

/** For timers that pile up at one of these nodes, or at any. */
export function remarkOnTimers(clues: Clues, nodes?: Set<number>): void {
  const pending = clues.recording.timers.filter(({ start, end }) =>
    !end && (nodes?.has(start.node) ?? true)
  );
  const [most = []] = [
    ...Map.groupBy(pending, ({ start }) => `${start.node} ${start.event}`).values(),
  ]
    .sort((a, b) => b.length - a.length);
  if (most.length < MANY_TIMERS) return;
  const { start, starter } = most.at(-1)!;
  clues.remarks.push(
    `timers pile up: at ${formatSeconds(clues.end)}, ${clues.name(start.node)} had ${
      grouped(most.length)
    } of ${clues.event(start)} pending${clues.citeLine(clues.code.siteOf(starter, start))}`,
  );
}

/** A message that goes round in circles, if one does. */
export function circling(clues: Clues): string {
  const [message] = clues.recording.messages.toSorted((a, b) => b.writes.length - a.writes.length);
  if (!message?.taking || message.writes.length < MANY_COPIES) return "";
  const route = new Route(clues, message, piecesOf(message, message.writes.slice(0, 1))[0].start);
  const { loop } = route;
  if (!loop) return "";
  clues.messages.add(message);
  clues.citeFrames(loop.lineage);
  return `by ${formatSeconds(clues.end)}, message ${message.sequence} from ${
    clues.name(message.source)
  } to ${clues.name(message.destination)} had been written ${
    grouped(route.writes.length)
  } times, and one copy had gone ${loop.words}`;
}
