/**
 * Drawings as trees of SVG elements. Their looks are all in attributes, so they need no style sheet.
 *
 * @module
 */
import { escapeMarkup } from "../support/formats.ts";
import { type Colour, COLOURS } from "./palette.ts";
import { FONT, TEXT_SIZE } from "./text.ts";

export type Attributes = Record<string, string | number | Colour | undefined>;

export interface Shape {
  tag: string;
  attributes: Attributes;
  children: (Shape | string)[];
}

export interface Picture extends Shape {
  width: number;
  height: number;
}

type Child = Shape | string | false | undefined | Child[];

/** Keeps text readable where lines cross it. */
export const HALO: Attributes = {
  stroke: COLOURS.surface,
  "stroke-width": 3.5,
  "stroke-linejoin": "round",
  "paint-order": "stroke",
};

export function round(value: number): number {
  return Math.round(value * 10) / 10;
}

/** A template whose numbers are rounded, for paths and transforms. */
export function rounded(parts: TemplateStringsArray, ...values: (number | string)[]): string {
  let text = parts[0];
  values.forEach((one, at) => text += (typeof one === "number" ? round(one) : one) + parts[at + 1]);
  return text;
}

function flattened(children: Child[], list: Shape["children"] = []): Shape["children"] {
  for (const child of children) {
    if (Array.isArray(child)) flattened(child, list);
    else if (child) list.push(child);
  }
  return list;
}

export function shape(tag: string, attributes: Attributes, ...children: Child[]): Shape {
  return { tag, attributes, children: flattened(children) };
}

export function label(x: number, y: number, words: Child, more: Attributes = {}): Shape {
  return shape("text", { x, y, ...more }, words);
}

export function stroke(d: string, colour: Colour, more: Attributes = {}): Shape {
  return shape("path", { d, fill: "none", stroke: colour, ...more });
}

export function lowered(by: number, ...children: Child[]): Shape {
  return shape("g", { transform: rounded`translate(0 ${by})` }, children);
}

export function picture(name: string, width: number, height: number, ...parts: Child[]): Picture {
  [width, height] = [Math.round(width), Math.ceil(height)];
  const attributes = {
    ...{ width, height, viewBox: `0 0 ${width} ${height}`, "aria-label": name },
    ...{ "font-family": FONT, "font-size": TEXT_SIZE, fill: COLOURS.text },
  };
  return { ...shape("svg", attributes, parts), width, height };
}

/** A shape's attributes as they are written. */
export function attributesOf({ attributes }: Shape, palette: keyof Colour): Record<string, string> {
  const written: Record<string, string> = {};
  for (const name in attributes) {
    const value = attributes[name];
    if (typeof value === "object") written[name] = value[palette];
    else if (value !== undefined) {
      written[name] = `${typeof value === "number" ? round(value) : value}`;
    }
  }
  return written;
}

function markupOf(part: Shape | string, palette: keyof Colour): string {
  if (typeof part === "string") return escapeMarkup(part);
  const { tag, children } = part;
  const list = Object.entries(attributesOf(part, palette))
    .map(([name, value]) => ` ${name}="${escapeMarkup(value)}"`).join("");
  const inside = children.map((child) => markupOf(child, palette)).join("");
  return `<${tag}${list}${inside ? `>${inside}</${tag}>` : "/>"}${tag === "g" ? "\n" : ""}`;
}

/** For a page that has `PALETTE_STYLE`. */
export function inlineSvg(drawing: Picture): string {
  return markupOf(drawing, "themed");
}

/** Some programs ignore `paint-order`, and would draw a halo over its text. */
function withHalosBehind(part: Shape | string): Shape["children"] {
  if (typeof part === "string") return [part];
  const { "paint-order": order, ...attributes } = part.attributes;
  if (!order) return [{ ...part, children: part.children.flatMap(withHalosBehind) }];
  return [{ ...part, attributes }, { ...part, attributes: { ...attributes, stroke: undefined } }];
}

/** A file that stands alone, in the light palette. */
export function svgFile({ attributes, children, width, height }: Picture): string {
  const file = shape(
    "svg",
    { xmlns: "http://www.w3.org/2000/svg", ...attributes },
    shape("title", {}, attributes["aria-label"] as string),
    shape("rect", { width, height, fill: COLOURS.surface }),
    children.flatMap(withHalosBehind),
  );
  return `${markupOf(file, "light")}\n`;
}
