/**
 * Picks what to show from a history. The server does this for the live view, and a report page does
 * it for itself.
 *
 * @module
 */
import type { Entry, Excerpt, HandlerCall, SequenceQuery, TraceQuery } from "./wire.ts";

const PAGE_LENGTH = 120;

function latest<Item extends { order: number }>(
  all: readonly Item[],
  before: number | undefined,
  wanted: (item: Item) => boolean,
): Excerpt<Item> {
  const items: Item[] = [];
  for (let index = all.length - 1; index >= 0; index--) {
    const item = all[index];
    if (item.order >= (before ?? Infinity) || !wanted(item)) continue;
    if (items.length === PAGE_LENGTH) return { items: items.reverse(), hasEarlier: true };
    items.push(item);
  }
  return { items: items.reverse(), hasEarlier: false };
}

export function selectSequence(entries: readonly Entry[], query: SequenceQuery): Excerpt<Entry> {
  const chosen = new Set(query.nodes);
  return latest(entries, query.before, (entry) => {
    if (entry.kind === "gap") return true;
    const here = chosen.has(entry.node);
    if (entry.kind === "timer") return here && query.allTimers;
    if (entry.kind === "generated" || entry.kind === "delivered") return here && query.messages;
    if (entry.kind !== "frame") return here;
    if (entry.receiver === undefined) {
      return here || (query.otherNodes && entry.arrivals.some(({ node }) => chosen.has(node)));
    }
    const there = chosen.has(entry.receiver);
    return query.otherNodes ? here || there : here && there;
  });
}

export function selectTrace(
  calls: readonly HandlerCall[],
  { node, event, tracedOnly, before }: TraceQuery,
): Excerpt<HandlerCall> {
  return latest(
    calls,
    before,
    (call) =>
      (node ?? call.node) === call.node && (event ?? call.event) === call.event &&
      (call.traced || !tracedOnly),
  );
}
