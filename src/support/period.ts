/**
 * Lengths of time as people type and read them.
 *
 * @module
 */
import { didYouMean } from "./suggest.ts";

/** A stretch of simulated time in microseconds, or a number of handler calls. */
export type Period = { time: number; events?: undefined } | { events: number; time?: undefined };

export const SECOND = 1_000_000;
export const MINUTE = 60 * SECOND;
const HOUR = 60 * MINUTE;
/** Where a run with no other limit ends. */
export const LONGEST_RUN = 1_000_000 * HOUR;

function spelt(scale: number, spellings: string): [string, number][] {
  return spellings.split(" ").map((spelling) => [spelling, scale]);
}

/** Microseconds by unit, in lower case, for options, controls and topologies alike. */
export const TIME_UNITS: ReadonlyMap<string, number> = new Map([
  ...["u", "µ", "μ"].flatMap((u) => spelt(1, `${u}sec ${u}secs ${u}s ${u} ${u}second ${u}seconds`)),
  ...spelt(1, "micro micros microsec microsecs microsecond microseconds"),
  ...spelt(1000, "ms msec msecs msecond mseconds"),
  ...spelt(1000, "milli millis millisec millisecs millisecond milliseconds"),
  ...spelt(SECOND, "s sec secs second seconds"),
  ...spelt(MINUTE, "m mn min mins minute minutes"),
  ...spelt(HOUR, "h hr hrs hour hours"),
]);

const EVENT_UNITS = ["e", "ev", "evs", "evt", "evts", "event", "events"];
const PERIOD = /^(\d+(?:\.\d+)?|\.\d+)\s*(\p{L}+)$/u;

/** Whether `word` is a unit of time or of events, in any letter case. */
export function isPeriodUnit(word: string): boolean {
  return TIME_UNITS.has(word.toLowerCase()) || EVENT_UNITS.includes(word.toLowerCase());
}

/** Reads `250ms`, `1.5s`, `2 hours` or `100events`; undefined if it is none of those. */
export function parsePeriod(text: string): Period | undefined {
  const [, digits, unit] = PERIOD.exec(text.trim().toLowerCase()) ?? [];
  const amount = Number(digits);
  if (EVENT_UNITS.includes(unit)) {
    return Number.isSafeInteger(amount) ? { events: amount } : undefined;
  }
  const scale = TIME_UNITS.get(unit);
  return scale === undefined ? undefined : { time: Math.round(amount * scale) };
}

/** Says what is wrong with text that {@link parsePeriod} refused. */
export function periodAdvice(text: string): string {
  if (/^\d+,\d/.test(text)) return "write fractions with a point, as in 1.5s, and no commas";
  if (/^[\d.]+$/.test(text)) return `it needs a unit, as in ${text}s`;
  const [, , unit] = PERIOD.exec(text.trim()) ?? [];
  if (!unit || isPeriodUnit(unit)) return "write a number and a unit: us, ms, s, m or h";
  // A short word is near too many.
  const hint = unit.length > 3 ? didYouMean(unit, TIME_UNITS.keys()) : "";
  return `unknown unit "${unit}": the units are us, ms, s, m and h${hint}`;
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
