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

/** One tally for each node, call and reason, in whichever handlers it failed. */
export function byCall(failing: FailingCall[]): FailingCall[] {
  const groups = Map.groupBy(failing, ({ node, call, reason }) => `${node} ${call} ${reason}`);
  return [...groups.values()].map((group) => ({
    ...group[0],
    count: group.reduce((sum, { count }) => sum + count, 0),
    lines: [
      ...new Map(group.flatMap(({ lines }) => lines).map((line) => [lineOf(line), line])).values(),
    ],
  }));
}

/** The call, its error, how often and where, and the cause of its latest failure. */
export function failingCall({ network }: Scenario, call: FailingCall): string {
  const where = call.lines.length > 0 ? ` at ${listOf(call.lines.map(lineOf))}` : "";
  const name = callName(call);
  const cause = explainCall(call, network)?.replace(name, "it");
  return `${network.nodes[call.node].name}'s ${name}${where} failed ` +
    `${times(call.count)} with ${call.error}${cause ? ` (${cause})` : ""}`;
}
