/**
 * Lines through one run's time.
 *
 * @module
 */
import { SAMPLE } from "../captions.ts";
import { COLOURS } from "../palette.ts";
import { label, round, rounded, type Shape, shape, stroke } from "../svg.ts";
import type { Reading, Series, TimeChart } from "./model.ts";
import { CENTRED, cross, lineOf, type Plot, type Size, valueAxis } from "./parts.ts";
import { timeScale } from "./scales.ts";

/** A reading with no neighbour is given a little length, so that it shows. */
function pathOf(
  points: Reading[],
  { stepped, end }: TimeChart,
  xOf: (time: number) => number,
  yOf: (value: number) => number,
): string {
  const has = (index: number): boolean => Number.isFinite(points[index]?.[1]);
  let [path, last] = ["", ""];
  points.forEach(([time, value], index) => {
    if (!has(index)) return;
    const [x, y] = [round(xOf(time)), round(yOf(value))];
    const step = !has(index - 1)
      ? `M${x} ${y}${has(index + 1) ? "" : "m-2 0h2"}`
      : stepped
      ? `H${x}V${y}`
      : `L${x} ${y}`;
    if (step !== last) path += last = step;
  });
  return stepped && path ? path + rounded`H${xOf(end)}` : path;
}

export function plotTimes(chart: TimeChart, size: Size): Plot {
  const { series, quantity, end, failedAt, stepped } = chart;
  const shown = series.filter(({ hidden }) => !hidden);
  const values = shown.flatMap(({ points }) => points.map(([, value]) => value));
  const { area, shapes, yOf } = valueAxis(values, quantity, size);
  const { left, right, top, bottom } = area;
  const { ticks, at } = timeScale(end, right - left);
  const xAt = (share: number): number => left + share * (right - left);
  const xOf = (time: number): number => xAt(at(time));
  const line = (one: Series<Reading>, d: string): Shape =>
    lineOf(one, d, { class: "line", "stroke-width": stepped ? 1.4 : 1.8 });
  const axis = ticks.map((tick) => [
    stroke(rounded`M${xAt(tick.at)} ${top}V${bottom + 4}`, COLOURS.line),
    label(xAt(tick.at), bottom + 17, tick.label, CENTRED),
  ]);
  const failure = failedAt === undefined ? [] : [shape(
    "g",
    { class: "failed" },
    stroke(rounded`M${xOf(failedAt)} ${top}V${bottom}`, COLOURS.bad, { "stroke-width": 1.5 }),
    cross(xOf(failedAt), top),
  )];
  return {
    area,
    height: bottom + 26,
    shapes: [
      shape("g", { class: "x-axis" }, axis),
      ...shapes,
      ...shown.map((one) => line(one, pathOf(one.points, chart, xOf, yOf))),
      ...failure,
    ],
    keys: [
      ...series.map((one, index) => ({
        text: one.name,
        sample: [lineOf(one, `M0 0H${SAMPLE}`)],
        attributes: { "data-series": index, opacity: one.hidden ? 0.4 : undefined },
      })),
      ...failure.map(() => ({ text: "The run failed", sample: [cross(SAMPLE / 2, 0)] })),
    ],
  };
}
