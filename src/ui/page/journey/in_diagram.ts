/**
 * Fits a journey into the diagram, which otherwise has only some nodes and one page of events.
 *
 * @module
 */
import type { Entry, Excerpt, Followed, Journey, Mark } from "../../wire.ts";

const MOST_LANES = 12;

export function followedOf(entry: Entry): Followed | undefined {
  if (entry.kind !== "frame") return entry.message && { message: entry.message };
  const { number, node, time } = entry;
  return { frame: { number, node, time } };
}

/** If any must be added, the journey's come first, so that it is in sight and reads from the left. */
export function lanesWith(lanes: number[], visited: number[]): number[] {
  if (visited.every((node) => lanes.includes(node))) return lanes;
  return [...new Set([...visited.slice(0, MOST_LANES), ...lanes])];
}

function border({ time }: Entry, order: number, where: string): Mark {
  return { kind: "gap", order, time, node: 0, text: `${where}, only the journey is drawn` };
}

/** `before` is the order at which the page ends, if it is held. */
export function pageWith(
  { items, hasEarlier }: Excerpt<Entry>,
  { entries }: Journey,
  before = Infinity,
): Entry[] {
  const shown = new Set(items.map(({ order }) => order));
  const all = [...items, ...entries.filter(({ order }) => !shown.has(order))];
  const [first] = items, later = entries.find(({ order }) => order >= before);
  if (hasEarlier && entries[0].order < first.order) {
    all.push(border(first, first.order - 0.75, "Above"));
  }
  if (later) all.push(border(items.at(-1) ?? later, before - 0.25, "Below"));
  return all.sort((a, b) => a.order - b.order);
}
