/**
 * Means and their intervals, against a setting.
 *
 * @module
 */
import { type Block, type Key, paragraph, SAMPLE, TEXT_LINE } from "../captions.ts";
import { COLOURS } from "../palette.ts";
import { label, rounded, type Shape, shape, stroke } from "../svg.ts";
import { fitted, widthOf, wrapped } from "../text.ts";
import { failuresIn, type Result, type Series, type SweepChart } from "./model.ts";
import { type Area, CENTRED, cross, lineOf, type Plot, type Size, valueAxis } from "./parts.ts";
import {
  CLOSEST,
  extentOf,
  fitsUpright,
  type SettingScale,
  settingScale,
  type Tick,
} from "./scales.ts";

const INSET = 22;
const LONGEST_SLANTED = 110;
/** The height of a row of the crosses that stand for settings at which no run finished. */
const CROSS_ROW = 13;
const MARKERS = [
  "m-4 0a4 4 0 1 0 8 0a4 4 0 1 0 -8 0",
  "m-3.5 -3.5h7v7h-7z",
  "m0 -5l4.5 8.5h-9z",
  "m0 -5l5 5l-5 5l-5 -5z",
  "m0 5l4.5 -8.5h-9z",
];

function marker({ colour, variant }: Series<Result>, x: number, y: number, hollow = false): Shape {
  const d = rounded`M${x} ${y}${MARKERS[variant % MARKERS.length]}`;
  return shape("path", { d, fill: hollow ? COLOURS.surface : colour, stroke: colour });
}

function ring(cx: number, cy: number): Shape {
  return shape("circle", { cx, cy, r: 8, fill: "none", stroke: COLOURS.bad, "stroke-width": 1.8 });
}

/** Labels that do not fit side by side are slanted, and only then are any left out. */
function settingAxis(
  { ticks, remark, breakAt }: SettingScale,
  varied: string,
  { left, right }: Area,
  y: number,
  xAt: (share: number) => number,
): Block {
  const overhangs = ({ at, label }: Tick): boolean => xAt(at) + widthOf(label) / 2 > right + INSET;
  const upright = fitsUpright(ticks, xAt(1) - xAt(0)) && !ticks.some(overhangs);
  let [free, depth] = [-Infinity, 22];
  const marks = ticks.toSorted((a, b) => a.at - b.at).map((tick) => {
    const x = xAt(tick.at), mark = stroke(rounded`M${x} ${y}v5`, COLOURS.wire);
    if (upright) return [mark, label(x, y + 18, tick.label, CENTRED)];
    if (x < free) return mark;
    free = x + CLOSEST - 0.01;
    const text = fitted(tick.label, LONGEST_SLANTED);
    depth = Math.max(depth, 20 + widthOf(text) * Math.SQRT1_2);
    const transform = rounded`translate(${x + 3} ${y + 14}) rotate(-45)`;
    return [mark, label(0, 0, text, { ...CENTRED, "text-anchor": "end", transform })];
  });
  const gap = breakAt !== undefined &&
    stroke(rounded`M${xAt(breakAt) - 5} ${y + 5}l5 -10m5 0l-5 10`, COLOURS.muted);
  const title = wrapped(remark ? `${varied}, ${remark}` : varied, right - left);
  return {
    shapes: [
      shape("g", { class: "x-axis" }, marks, gap),
      ...paragraph((left + right) / 2, y + depth + 10, title, CENTRED),
    ],
    height: y + depth + 8 + title.length * TEXT_LINE,
  };
}

function keysOf(series: Series<Result>[]): Key[] {
  const failed = series.flatMap(({ points }) => points).filter(({ runs }) => runs?.failed);
  const keys: Key[] = series.map((one) => {
    const failures = failuresIn(one.points);
    return {
      text: failures ? `${one.name} (${failures})` : one.name,
      sample: [lineOf(one, `M0 0H${SAMPLE}`), marker(one, SAMPLE / 2, 0)],
    };
  });
  if (failed.some(({ value }) => value !== undefined)) {
    keys.push({ text: "Some runs failed, and are left out", sample: [ring(SAMPLE / 2, 0)] });
  }
  if (failed.some(({ value }) => value === undefined)) {
    keys.push({ text: "Runs failed, and left no value", sample: [cross(SAMPLE / 2, 0)] });
  }
  return keys;
}

export function plotSweep({ series, settings, varied, quantity }: SweepChart, size: Size): Plot {
  const extent = extentOf(series.flatMap(({ points }) => points));
  const { area, shapes, yOf } = valueAxis(extent, quantity, size);
  const length = area.right - area.left - 2 * INSET;
  const scale = settingScale(settings, length);
  const xAt = (share: number): number => area.left + INSET + share * length;
  // Crosses go under the plot, where none can be read as a value.
  const crossed = series.filter(({ points }) =>
    points.some(({ value, runs }) => value === undefined && runs?.failed)
  );
  const foot = area.bottom + crossed.length * CROSS_ROW + (crossed.length && 6);

  const drawn = series.map((one) => {
    const placed = one.points.map((point, at) => ({ ...point, at, x: xAt(scale.ticks[at].at) }))
      .sort((a, b) => a.x - b.x);
    let [sound, doubtful] = ["", ""];
    placed.forEach(({ x, value, runs }, index) => {
      const before = placed[index - 1];
      if (value === undefined || before?.value === undefined) return;
      const part = rounded`M${before.x} ${yOf(before.value)}L${x} ${yOf(value)}`;
      if (runs?.failed || before.runs?.failed) doubtful += part;
      else sound += part;
    });
    const points = placed.map((point) => {
      const { x, value, margin, at } = point, failures = failuresIn([point]);
      const failed = (...parts: Shape[]): Shape => {
        const title = shape("title", {}, `${one.name} at ${settings[at].label}: ${failures}`);
        return shape("g", { class: "failed" }, title, parts);
      };
      if (value === undefined) {
        const y = area.bottom + (crossed.indexOf(one) + 1) * CROSS_ROW - 2;
        return failures && failed(cross(x, y), marker(one, x + 11, y, true));
      }
      const bar = !!margin && stroke(
        rounded`M${x - 4} ${yOf(value + margin)}h8m-4 0V${yOf(value - margin)}m-4 0h8`,
        one.colour,
      );
      const y = yOf(value);
      return [bar, failures ? failed(marker(one, x, y, true), ring(x, y)) : marker(one, x, y)];
    });
    return shape(
      "g",
      { class: "series" },
      sound && lineOf(one, sound),
      doubtful && lineOf(one, doubtful, { opacity: 0.4 }),
      points,
    );
  });
  const axis = settingAxis(scale, varied, area, foot, xAt);
  const base = stroke(rounded`M${area.left} ${foot}H${area.right}`, COLOURS.wire);
  return {
    area,
    height: axis.height,
    shapes: [...shapes, base, ...axis.shapes, ...drawn],
    keys: keysOf(series),
  };
}
