/**
 * Where values go along an axis, and which are labelled.
 *
 * @module
 */
import { widthOf } from "../text.ts";
import type { Quantity, Result, Setting, Units } from "./model.ts";

export interface Tick {
  /** From 0 at the start of the axis to 1 at its end. */
  at: number;
  label: string;
}

export interface Scale {
  ticks: Tick[];
  at(value: number): number;
}

export const TIMES: Units = [[1, "µs"], [1e3, "ms"], [1e6, "s"], [60e6, "min"], [3600e6, "h"]];
/** Settings that span more than this factor look best on a logarithmic axis. */
const WIDE_RANGE = 50;
/** In pixels. Markers and slanted labels that are any closer touch. */
export const CLOSEST = 17;
const DIGITS = new Intl.NumberFormat("en", { maximumFractionDigits: 12 });

/** The least of 1, 2, 5, 10... that is at least `rough`. */
function roundStep(rough: number): number {
  const power = 10 ** Math.floor(Math.log10(Math.max(rough, 1e-300)));
  return power * ([1, 2, 5].find((factor) => factor * power >= rough * 0.999999) ?? 10);
}

/** The largest that `extent` fills. Nobody counts in tenths of a minute, so it must fill five. */
function unitFor(extent: number, units: Units): Units[number] {
  return units.findLast(([size]) => extent >= (size % 60 === 0 ? 5 : 1) * size) ?? units[0];
}

function labelOf(amount: number, unit: string): string {
  if (amount === 0) return "0";
  const size = Math.abs(amount), tidy = Number(amount.toPrecision(12));
  const digits = size >= 1e9 || size < 1e-4 ? tidy.toExponential() : DIGITS.format(tidy);
  return `${digits} ${unit}`.trim();
}

/** From zero to round values beyond all of `values`, in at most about `steps` steps of one unit. */
export function valueScale(values: number[], quantity: Quantity, steps: number): Scale {
  let [least, most] = [0, 0];
  for (const value of values) {
    if (Number.isFinite(value)) [least, most] = [Math.min(least, value), Math.max(most, value)];
  }
  if (least === most) most = 1;
  const [size, unit] = unitFor(Math.max(most, -least), quantity.units ?? [[1, ""]]);
  const rough = (most / steps - least / steps) / size;
  const step = roundStep(quantity.whole ? Math.max(rough, 1 / size) : rough);
  const first = Math.floor(least / size / step);
  const count = Math.max(1, Math.ceil(most / size / step - 1e-9) - first);
  return {
    at: (value) => (value / size / step - first) / count,
    ticks: Array.from({ length: count + 1 }, (_, index) => index)
      .filter((index) => Number.isFinite((first + index) * step))
      .map((index) => ({ at: index / count, label: labelOf((first + index) * step, unit) })),
  };
}

/** What a scale must take in. An error bar is cut at zero if its value is not below that. */
export function extentOf(results: Result[]): number[] {
  return results.flatMap(({ value, margin = 0 }) =>
    value === undefined ? [] : [value < 0 ? value - margin : 0, value + margin]
  );
}

/** From zero to `end` exactly, with round ticks in one unit that fit in `length` pixels. */
export function timeScale(end: number, length: number): Scale {
  end ||= 1000;
  const [size, unit] = unitFor(end, TIMES);
  const room = Math.max(52, widthOf(labelOf(Math.round(end / size), unit)) + 16);
  const step = roundStep(Math.max(1 / size, end / size / Math.max(2, length / room)));
  return {
    at: (time) => time / end,
    ticks: Array.from({ length: Math.floor(end / size / step + 1e-9) + 1 }, (_, index) => ({
      at: index * step * size / end,
      label: labelOf(index * step, unit),
    })),
  };
}

export interface SettingScale {
  /** One for each setting, in their order. */
  ticks: Tick[];
  /** What a reader must be told, if it is not linear. */
  remark?: string;
  /** Where the axis is broken, to set zero apart. */
  breakAt?: number;
}

function spread(settings: Setting[], places: number[]): Tick[] {
  const least = places.reduce((a, b) => Math.min(a, b));
  const range = places.reduce((a, b) => Math.max(a, b)) - least;
  return settings.map(({ label }, index) => ({
    label,
    at: range ? (places[index] - least) / range : 0.5,
  }));
}

function logarithmic(settings: Setting[], values: number[]): SettingScale | undefined {
  const logs = values.filter((value) => value > 0).map(Math.log).sort((a, b) => a - b);
  if (logs.length < 2 || values.some((value) => value < 0)) return undefined;
  const zero = logs[0] - (logs.at(-1)! - logs[0]) / Math.min(logs.length - 1, 6);
  const ticks = spread(settings, values.map((value) => value > 0 ? Math.log(value) : zero));
  const breakAt = (logs[0] - zero) / 2 / (logs.at(-1)! - zero);
  return { ticks, remark: "logarithmic", breakAt: values.includes(0) ? breakAt : undefined };
}

function neighbours(ticks: Tick[]): [Tick, Tick][] {
  const sorted = ticks.toSorted((a, b) => a.at - b.at);
  return sorted.slice(1).map((tick, index) => [sorted[index], tick]);
}

export function fitsUpright(ticks: Tick[], length: number): boolean {
  return neighbours(ticks).every(([a, b]) =>
    (b.at - a.at) * length >= Math.max(CLOSEST, (widthOf(a.label) + widthOf(b.label)) / 2 + 5)
  );
}

/** A linear or logarithmic scale if either separates the settings, and otherwise even spacing. */
export function settingScale(settings: Setting[], length: number): SettingScale {
  const values = settings.map(({ value }) => value ?? NaN);
  const indices = settings.map((_, index) => index);
  if (!values.every(Number.isFinite)) return { ticks: spread(settings, indices) };
  const [linear, log] = [{ ticks: spread(settings, values) }, logarithmic(settings, values)];
  const positive = values.filter((value) => value > 0).sort((a, b) => a - b);
  const scales = !log
    ? [linear]
    : positive.at(-1)! / positive[0] > WIDE_RANGE
    ? [log, linear]
    : [linear, log];
  const upright = scales.find(({ ticks }) => fitsUpright(ticks, length));
  if (upright) return upright;
  const gapOf = ({ ticks }: SettingScale): number =>
    length * neighbours(ticks).reduce((least, [a, b]) => Math.min(least, b.at - a.at), 1);
  const best = scales.reduce((a, b) => gapOf(b) > gapOf(a) ? b : a);
  const ranks: number[] = [];
  indices.sort((a, b) => values[a] - values[b]).forEach((index, rank) => ranks[index] = rank);
  const even = { ticks: spread(settings, ranks), remark: "not to scale" };
  return gapOf(best) < CLOSEST && gapOf(even) >= CLOSEST ? even : best;
}
