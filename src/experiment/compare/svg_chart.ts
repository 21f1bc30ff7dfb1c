/**
 * Charts as SVG files that need no script or style sheet, and survive printing in grey.
 *
 * @module
 */
import { escapeMarkup } from "../../support/formats.ts";

export interface Point {
  /** An index into the chart's `ticks`. */
  tick: number;
  mean: number;
  /** Half the length of the error bar. */
  margin: number;
}

export interface Chart {
  title: string;
  xTitle: string;
  yTitle: string;
  /** Places along the x axis, from 0 to 1. With none, each series is one bar. */
  ticks: { label: string; at: number }[];
  series: { name: string; points: Point[] }[];
}

const WIDTH = 560;
const PLOT = { left: 68, right: WIDTH - 20, top: 40, bottom: 290 };
const INSET = 18;
const CHARACTER_WIDTH = 6.8;
const LEGEND_TOP = PLOT.bottom + 62;
const LEGEND_LINE = 19;
const LONGEST_NAME = 64;
/** Okabe and Ito's palette, which readers with colour blindness can tell apart. */
const COLOURS = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000"];
const DASHES = ["none", "7 3", "2 3", "9 3 2 3"];
const MARKERS = [
  "m-4 0a4 4 0 1 0 8 0a4 4 0 1 0 -8 0",
  "m-3.5 -3.5h7v7h-7z",
  "m0 -5l4.5 8.5h-9z",
  "m0 -5l5 5l-5 5l-5 -5z",
  "m0 5l4.5 -8.5h-9z",
];

type Attributes = Record<string, string | number>;

function round(value: number): number {
  return Math.round(value * 10) / 10;
}

function element(name: string, attributes: Attributes, text?: string): string {
  const list = Object.entries(attributes)
    .map(([key, value]) => ` ${key}="${typeof value === "number" ? round(value) : value}"`).join(
      "",
    );
  return text === undefined
    ? `<${name}${list}/>`
    : `<${name}${list}>${escapeMarkup(text)}</${name}>`;
}

function label(x: number, y: number, text: string, more: Attributes = {}): string {
  return element("text", { x, y, "text-anchor": "middle", ...more }, text);
}

function colourOf(series: number): string {
  return COLOURS[series % COLOURS.length];
}

function line(series: number, points: [number, number][]): string {
  return element("polyline", {
    points: points.map((point) => point.map(round)).join(" "),
    fill: "none",
    stroke: colourOf(series),
    "stroke-width": 1.8,
    "stroke-dasharray": DASHES[series % DASHES.length],
  });
}

function marker(series: number, x: number, y: number): string {
  const d = `M${round(x)} ${round(y)}${MARKERS[series % MARKERS.length]}`;
  return element("path", { d, fill: colourOf(series) });
}

/** Round values that reach from `least`, which is 0 or less, to `greatest`, which is 0 or more. */
function gridValues(least: number, greatest: number): number[] {
  if (least === greatest) greatest = 1;
  const rough = greatest / 6 - least / 6;
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * [1, 2, 5, 10].find((factor) => factor * power >= rough)!;
  const first = Math.floor(least / step);
  const length = Math.ceil(greatest / step) - first + 1;
  return Array.from({ length }, (_, index) => Number(((first + index) * step).toPrecision(10)));
}

function xOf(at: number): number {
  return PLOT.left + INSET + at * (PLOT.right - PLOT.left - 2 * INSET);
}

/** A label that would run into the one before is left out. */
function xAxis({ ticks, xTitle }: Chart): string[] {
  let free = -Infinity;
  const marks = ticks.toSorted((a, b) => a.at - b.at).flatMap(({ label: text, at }) => {
    const [x, half] = [xOf(at), text.length * CHARACTER_WIDTH / 2];
    const mark = element("path", { d: `M${round(x)} ${PLOT.bottom}v5`, stroke: "#444" });
    if (x - half < free) return [mark];
    free = x + half + CHARACTER_WIDTH / 2;
    return [mark, label(x, PLOT.bottom + 19, text)];
  });
  return [...marks, label((PLOT.left + PLOT.right) / 2, PLOT.bottom + 39, xTitle)];
}

function plot({ ticks, series }: Chart, yOf: (value: number) => number): string[] {
  const errorBar = (x: number, { mean, margin }: Point, stroke: string): string => {
    const [high, low] = [mean + margin, mean - margin].map((value) =>
      round(Math.min(yOf(value), PLOT.bottom))
    );
    return element("path", {
      d: `M${round(x - 4)} ${high}h8m-4 0V${low}m-4 0h8`,
      stroke,
      fill: "none",
    });
  };
  const slot = (PLOT.right - PLOT.left) / series.length;
  return series.flatMap(({ points }, index) => {
    if (ticks.length === 0) {
      const [x, width] = [PLOT.left + slot * (index + 0.5), Math.min(slot * 0.7, 90)];
      return [
        label(x, PLOT.bottom + 19, String(index + 1)),
        ...points.flatMap((point) => {
          const [y, foot] = [yOf(point.mean), yOf(0)].sort((a, b) => a - b);
          const bar = {
            x: x - width / 2,
            y,
            width,
            height: foot - y,
            fill: colourOf(index),
          };
          return [element("rect", bar), errorBar(x, point, "#222")];
        }),
      ];
    }
    const placed = points.map((point) => ({ point, x: xOf(ticks[point.tick].at) }))
      .sort((a, b) => a.x - b.x);
    return [
      line(index, placed.map(({ point, x }) => [x, yOf(point.mean)])),
      ...placed.flatMap(({ point, x }) => [
        errorBar(x, point, colourOf(index)),
        marker(index, x, yOf(point.mean)),
      ]),
    ];
  });
}

function legend({ ticks, series }: Chart, top: number): string[] {
  return series.flatMap(({ name }, index) => {
    const [x, y] = [PLOT.left, top + index * LEGEND_LINE];
    const short = name.length > LONGEST_NAME ? `…${name.slice(1 - LONGEST_NAME)}` : name;
    const key = ticks.length > 0
      ? [line(index, [[x, y - 4], [x + 30, y - 4]]), marker(index, x + 15, y - 4)]
      : [
        element("rect", { x, y: y - 10, width: 12, height: 12, fill: colourOf(index) }),
        label(x + 24, y, String(index + 1)),
      ];
    return [...key, element("text", { x: x + 38, y }, short)];
  });
}

export function drawChart(chart: Chart): string {
  const points = chart.series.flatMap(({ points }) => points);
  const grid = gridValues(
    points.reduce((least, p) => p.mean < 0 ? Math.min(least, p.mean - p.margin) : least, 0),
    points.reduce((most, p) => Math.max(most, p.mean + p.margin), 0),
  );
  const yOf = (value: number): number =>
    PLOT.bottom - (value - grid[0]) / (grid.at(-1)! - grid[0]) * (PLOT.bottom - PLOT.top);
  const legendTop = LEGEND_TOP - (chart.ticks.length > 0 ? 0 : LEGEND_LINE);
  const height = legendTop + chart.series.length * LEGEND_LINE;
  const parts = [
    element("title", {}, chart.title),
    element("rect", { width: WIDTH, height, fill: "#fff" }),
    label(WIDTH / 2, 22, chart.title, { "font-size": 15, "font-weight": "bold" }),
    label(-(PLOT.top + PLOT.bottom) / 2, 16, chart.yTitle, { transform: "rotate(-90)" }),
    ...grid.flatMap((value) => [
      element("path", {
        d: `M${PLOT.left} ${round(yOf(value))}H${PLOT.right}`,
        stroke: value === 0 ? "#444" : "#e2e2e2",
      }),
      label(PLOT.left - 7, yOf(value) + 4, String(value), { "text-anchor": "end" }),
    ]),
    ...xAxis(chart),
    ...plot(chart, yOf),
    ...legend(chart, legendTop),
  ];
  return `<svg xmlns="http://www.w3.org/2000/svg" role="img" width="${WIDTH}" height="${height}" ` +
    `viewBox="0 0 ${WIDTH} ${height}" font-family="Helvetica, Arial, sans-serif" font-size="12" ` +
    `fill="#222">\n${parts.join("\n")}\n</svg>\n`;
}
