/**
 * Shortens a timeline without leaving any frame arriving that was never sent.
 *
 * @module
 */
import { grouped } from "../../support/digits.ts";
import { formatSeconds } from "../../support/period.ts";
import type { Entry, Timeline } from "./entries.ts";

export interface Line extends Entry {
  /** The same for lines that differ only in their numbers. */
  likeness: string;
  /** Whether it must stay. */
  isCause?: boolean;
}

const FIRST_SHOWN = 16, LAST_SHOWN = 10;
/** Episodes that are alike are folded once there are this many. */
const REPEATED = 4;

/** Each episode's lines are folded by their kind, since several repetitions may be going on at once. */
export function folded(episodes: Line[][]): Timeline {
  const alike = Map.groupBy(episodes, (lines) => lines.map(({ likeness }) => likeness).join());
  const repeats = new Set(
    alike.values().flatMap((all) => all.length >= REPEATED ? all.slice(1).flat() : []),
  );
  const lines = episodes.flat(), fresh = lines.filter((line) => !repeats.has(line));
  const kept = new Set([
    ...fresh.slice(0, FIRST_SHOWN),
    ...fresh.slice(-LAST_SHOWN),
    ...lines.filter(({ isCause }) => isCause),
  ]);
  const frames = new Set(kept.values().flatMap(({ frame }) => frame ? [frame.number] : []));
  for (const line of lines) if (line.frame && frames.has(line.frame.number)) kept.add(line);

  const timeline: Timeline = [];
  let omitted = 0;
  for (const line of lines.filter((line) => kept.has(line) || !repeats.has(line))) {
    if (!kept.has(line)) omitted++;
    else {
      if (omitted > 0) timeline.push({ text: `(${omitted} more)` });
      const { likeness: _, isCause: __, ...entry } = line;
      timeline.push(entry);
      omitted = 0;
    }
  }
  const hidden = [...repeats].filter((line) => !kept.has(line));
  if (hidden.length === 0) return timeline;
  const [from, to] = [hidden[0].time!, hidden.at(-1)!.time!];
  const text = `(and ${grouped(hidden.length)} more like these, from ${formatSeconds(from)} to ${
    formatSeconds(to)
  })`;
  const next = timeline.findIndex(({ time = 0 }) => time > to);
  return timeline.toSpliced(next < 0 ? timeline.length : next, 0, { text });
}
