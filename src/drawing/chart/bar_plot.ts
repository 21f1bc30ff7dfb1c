/**
 * Bars that lie on their sides, so that each has room for its name.
 *
 * @module
 */
import { EDGE, paragraph, TEXT_LINE } from "../captions.ts";
import { COLOURS } from "../palette.ts";
import { label, rounded, shape, stroke } from "../svg.ts";
import { widthOf, wrapped } from "../text.ts";
import { type BarChart, failuresIn } from "./model.ts";
import { CENTRED, type Plot, type Size } from "./parts.ts";
import { extentOf, valueScale } from "./scales.ts";

const THICKNESS = 14;
const TOP = 10;

export function plotBars({ bars, quantity, full = 0 }: BarChart, { width }: Size): Plot {
  const widest = (texts: string[]): number =>
    texts.reduce((most, text) => Math.max(most, widthOf(text)), 0);
  const names = bars.map(({ name }) => wrapped(name, 0.35 * width));
  const remarks = bars.map((bar) => failuresIn([bar]) ?? bar.text ?? "");
  const left = EDGE + widest(names.flat()) + 8;
  const right = width - EDGE - Math.max(24, widest(remarks) + 6);
  const { ticks, at } = valueScale([full, ...extentOf(bars)], quantity, (right - left) / 70);
  const xOf = (value: number): number => left + Math.max(0, at(value)) * (right - left);

  let bottom = TOP;
  const rows = bars.map(({ value, margin = 0, colour, runs }, index) => {
    const lines = names[index], height = Math.max(1, lines.length) * TEXT_LINE + 6;
    const y = (bottom += height) - height / 2, failed = !!runs?.failed;
    const [from, to] = [xOf(0), xOf(value ?? 0)].sort((a, b) => a - b);
    const [low, high] = [-margin, margin].map((change) => xOf((value ?? 0) + change));
    return shape(
      "g",
      { class: failed ? "series failed" : "series" },
      paragraph(left - 8, y - (lines.length - 1) * TEXT_LINE / 2, lines, { "text-anchor": "end" }),
      value !== undefined && shape("rect", {
        ...{ x: from, y: y - THICKNESS / 2, width: to - from, height: THICKNESS },
        ...failed
          ? { fill: "none", stroke: COLOURS.bad, "stroke-width": 1.5, "stroke-dasharray": "4 2" }
          : { fill: colour },
      }),
      margin > 0 && stroke(rounded`M${low} ${y - 4}v8m0 -4H${high}m0 -4v8`, COLOURS.text),
      remarks[index] &&
        label(Math.max(to, high) + 6, y + 4, remarks[index], failed ? { fill: COLOURS.bad } : {}),
    );
  });
  const axis = ticks.map((tick) => {
    const x = left + tick.at * (right - left);
    return [
      stroke(rounded`M${x} ${TOP}V${bottom + 4}`, tick.label === "0" ? COLOURS.wire : COLOURS.line),
      label(x, bottom + 17, tick.label, CENTRED),
    ];
  });
  const title = wrapped(quantity.title ?? "", right - left);
  return {
    area: { left, right, top: TOP, bottom },
    height: bottom + 26 + title.length * TEXT_LINE,
    shapes: [
      shape("g", { class: "x-axis" }, axis),
      ...paragraph((left + right) / 2, bottom + 32, title, CENTRED),
      ...rows,
    ],
    keys: [],
  };
}
