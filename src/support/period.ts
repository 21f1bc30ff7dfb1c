/**
 * Lengths of time as people type and read them.
 *
 * @module
 */

/** A stretch of simulated time in microseconds, or a number of handler calls. */
export type Period = { time: number; events?: undefined } | { events: number; time?: undefined };

export const SECOND = 1_000_000;
export const MINUTE = 60 * SECOND;
const HOUR = 60 * MINUTE;
/** Where a run with no other limit ends. */
export const LONGEST_RUN = 1_000_000 * HOUR;

/** As in cnet, only the start of a unit counts. */
const UNITS: [RegExp, number][] = [[/^[uµμ]/, 1], [/^ms/, 1000], [/^s/, SECOND], [/^m/, MINUTE], [
  /^h/,
  HOUR,
]];

/** Reads `250ms`, `1.5s`, `2 hours` or `100events`; undefined if it is none of those. */
export function parsePeriod(text: string): Period | undefined {
  const [, digits, unit] = /^(\d+(?:\.\d+)?)\s*([a-zµμ]+)$/.exec(text.trim().toLowerCase()) ?? [];
  if (digits === undefined) return undefined;
  const amount = Number(digits);
  if (unit.startsWith("e")) return Number.isSafeInteger(amount) ? { events: amount } : undefined;
  const scale = UNITS.find(([start]) => start.test(unit))?.[1];
  return scale === undefined ? undefined : { time: Math.round(amount * scale) };
}

/** Says what is wrong with text that {@link parsePeriod} refused. */
export function periodAdvice(text: string): string {
  if (/^\d+,\d/.test(text)) return "write fractions with a point, as in 1.5s, and no commas";
  if (/^[\d.]+$/.test(text)) return `it needs a unit, as in ${text}s`;
  return "write a number and a unit: us, ms, s, m or h";
}

/** A time that {@link parsePeriod} reads back exactly, in the largest unit that keeps it whole. */
export function formatPeriod(time: number): string {
  for (const [unit, scale] of [["h", HOUR], ["m", MINUTE], ["s", SECOND], ["ms", 1000]] as const) {
    if (time > 0 && time % scale === 0) return `${time / scale}${unit}`;
  }
  return `${time}us`;
}

/** A simulated time for a sentence, such as `3.21 s`. */
export function formatSeconds(time: number): string {
  const decimals = time < 10_000 ? 6 : 3;
  return `${Number((time / SECOND).toFixed(decimals))} s`;
}
