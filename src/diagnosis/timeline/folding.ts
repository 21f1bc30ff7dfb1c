/**
 * Shortens a timeline without leaving any frame arriving that was never sent.
 *
 * @module
 */
import { grouped } from "../../support/digits.ts";
import { counted } from "../../support/formats.ts";
import { formatSeconds } from "../../support/period.ts";
import type { Entry, Timeline } from "./entries.ts";

export interface Line extends Entry {
  /** The same for lines that differ only in their numbers. */
  likeness: string;
  /** Whether it must stay. */
  isCause?: boolean;
}

const FIRST_SHOWN = 18, LAST_SHOWN = 12;
/** How often a line is shown before its like are folded. */
const TURNS_SHOWN = 2;

/** Lines are folded by kind, and not by period, since several repetitions may be going on at once. */
export function folded(lines: Line[]): Timeline {
  const counts = new Map<string, number>();
  const totals = Map.groupBy(lines, ({ likeness }) => likeness);
  const repeats = new Set(lines.filter(({ likeness }) => {
    counts.set(likeness, (counts.get(likeness) ?? 0) + 1);
    return counts.get(likeness)! > TURNS_SHOWN && totals.get(likeness)!.length > TURNS_SHOWN + 1;
  }));
  const fresh = lines.filter((line) => !repeats.has(line));
  const kept = new Set([
    ...fresh.slice(0, FIRST_SHOWN),
    ...fresh.slice(-LAST_SHOWN),
    ...lines.filter(({ isCause }) => isCause),
  ]);
  const arrived = new Set(
    kept.values().flatMap(({ frame }) => frame && !frame.sent ? [frame.number] : []),
  );
  for (const line of lines) if (line.frame?.sent && arrived.has(line.frame.number)) kept.add(line);

  const timeline: Timeline = [];
  let omitted: Line[] = [];
  const note = (): void => {
    if (omitted.length === 0) return;
    const text = omitted.every((line) => repeats.has(line))
      ? `(${
        counted(omitted.length, "more line").replace(/^\d+/, grouped(omitted.length))
      } like those above, up to ${formatSeconds(omitted.at(-1)!.time!)})`
      : `(${omitted.length} more)`;
    timeline.push({ text });
    omitted = [];
  };
  for (const line of lines) {
    if (!kept.has(line)) omitted.push(line);
    else {
      note();
      const { likeness: _, isCause: __, ...entry } = line;
      timeline.push(entry);
    }
  }
  note();
  return timeline;
}
