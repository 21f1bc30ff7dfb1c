/**
 * The phrases that stories, timelines and notices have in common.
 *
 * @module
 */
import type { EventName } from "../core/names.ts";
import type { FrameFate } from "../core/records.ts";
import type { FailingCall } from "../engine/failing_calls.ts";
import { eventName } from "../engine/node_language.ts";
import type { Scenario } from "../engine/scenario/scenario.ts";
import { listOf, times } from "../support/formats.ts";
import { callName, explainCall } from "./calls.ts";
import { lineOf } from "./source.ts";

export const FATES: Record<Exclude<FrameFate, "intact">, string> = {
  lost: "lost",
  corrupted: "corrupted",
  collided: "destroyed by a collision",
  overflowed: "dropped by a full queue",
  dropped: "dropped by a link or node that was down",
};

export function unhandledTimer(
  scenario: Scenario,
  { node, event, count }: { node: number; event: EventName; count: number },
): string {
  const timer = `${scenario.network.nodes[node].name}'s ${eventName(scenario, node, event)}`;
  return `${timer} expired${count > 1 ? ` ${times(count)}` : ""} with no handler`;
}

function distinctLines(failing: FailingCall[]): FailingCall["lines"] {
  const lines = failing.flatMap(({ lines }) => lines);
  return [...new Map(lines.map((line) => [lineOf(line), line])).values()];
}

/** One tally for each node, call, error and reason, in whichever handlers it failed. */
export function byCall(failing: FailingCall[]): FailingCall[] {
  const groups = Map.groupBy(
    failing,
    ({ node, call, error, reason }) => `${node} ${call} ${error} ${reason}`,
  );
  return [...groups.values()].map((group) => ({
    ...group[0],
    count: group.reduce((sum, { count }) => sum + count, 0),
    lines: distinctLines(group),
  }));
}

/** One node's call and where it is, and for each of its tallies the count, error and cause. */
export function failingCall({ network }: Scenario, ...tallies: FailingCall[]): string {
  const [first] = tallies, lines = distinctLines(tallies), name = callName(first);
  const where = lines.length > 0 ? ` at ${listOf(lines.map(lineOf))}` : "";
  const counts = tallies.map((tally, index) => {
    // A refusal's cause says no more than its error does, so once is enough.
    const isNew = tallies.findIndex(({ reason }) => reason === tally.reason) === index;
    const cause = isNew && explainCall(tally, network)?.replace(name, "it");
    return `${times(tally.count)} with ${tally.error}${cause ? ` (${cause})` : ""}`;
  });
  return `${network.nodes[first.node].name}'s ${name}${where} failed ${listOf(counts)}`;
}
