/**
 * What the kinds of chart have in common.
 *
 * @module
 */
import { type Block, EDGE, type Key } from "../captions.ts";
import { COLOURS } from "../palette.ts";
import { type Attributes, label, rounded, type Shape, shape, stroke } from "../svg.ts";
import { widthOf } from "../text.ts";
import type { Quantity, Series } from "./model.ts";
import { valueScale } from "./scales.ts";

const DASHES = [undefined, "7 3", "2 3", "9 3 2 3", "14 4", "7 2 2 2 2 2"];
const TOP = 14;
const GRID_SPACING = 30;

export interface Size {
  width: number;
  /** Of the area inside the axes. */
  plotHeight: number;
}

/** The area inside the axes. */
export interface Area {
  left: number;
  right: number;
  top: number;
  bottom: number;
}

/** All of a chart that lies between its heading and its legend. */
export interface Plot extends Block {
  area: Area;
  keys: Key[];
}

export const CENTRED: Attributes = { "text-anchor": "middle", fill: COLOURS.muted };

export function lineOf({ colour, variant }: Series<unknown>, d: string, more?: Attributes): Shape {
  return stroke(d, colour, {
    "stroke-width": 1.7,
    "stroke-linejoin": "round",
    "stroke-dasharray": DASHES[variant % DASHES.length],
    ...more,
  });
}

export function cross(x: number, y: number, colour = COLOURS.bad): Shape {
  return stroke(rounded`M${x - 4} ${y - 4}l8 8m0 -8l-8 8`, colour, { "stroke-width": 2 });
}

/** The vertical axis and its grid, with room for its labels. */
export function valueAxis(
  values: number[],
  quantity: Quantity,
  { width, plotHeight }: Size,
): { area: Area; shapes: Shape[]; yOf(value: number): number } {
  const { ticks, at } = valueScale(values, quantity, Math.min(7, plotHeight / GRID_SPACING + 1));
  const widest = Math.max(30, ...ticks.map((tick) => widthOf(tick.label)));
  const left = EDGE + (quantity.title ? 18 : 0) + widest + 6;
  const area = { left, right: width - 24, top: TOP, bottom: TOP + plotHeight };
  const shapes = ticks.flatMap((tick) => {
    const y = area.bottom - tick.at * plotHeight;
    const colour = tick.label === "0" ? COLOURS.wire : COLOURS.line;
    return [
      stroke(rounded`M${left} ${y}H${area.right}`, colour),
      label(left - 6, y + 4, tick.label, { "text-anchor": "end", fill: COLOURS.muted }),
    ];
  });
  if (quantity.title) {
    const turned = { ...CENTRED, transform: "rotate(-90)" };
    shapes.push(label(-TOP - plotHeight / 2, EDGE + 9, quantity.title, turned));
  }
  return {
    area,
    shapes: [shape("g", { class: "y-axis" }, shapes)],
    yOf: (value) => area.bottom - Math.max(0, at(value)) * plotHeight,
  };
}
