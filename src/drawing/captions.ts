/**
 * The words around a drawing, which let it be understood away from its page.
 *
 * @module
 */
import { COLOURS } from "./palette.ts";
import { type Attributes, label, lowered, rounded, type Shape, shape } from "./svg.ts";
import { BOLD, TEXT_SIZE, widthOf, wrapped } from "./text.ts";

export const EDGE = 8;
export const TEXT_LINE = 16;
const TITLE_SIZE = 14;
/** Kept clear beside a title, for a page's button. */
const CORNER = 44;
/** The width of the sample in a legend's key. */
export const SAMPLE = 28;

export interface Titled {
  title: string;
  /** Where it comes from. */
  subtitle?: string;
  /** What went wrong in the run. */
  warning?: string;
}

/** Shapes that reach from 0 down to `height`. */
export interface Block {
  shapes: Shape[];
  height: number;
}

export interface Key {
  /** Drawn from x = 0 to `SAMPLE`, about y = 0. */
  sample: Shape[];
  text: string;
  attributes?: Attributes;
}

export function stacked(...blocks: Block[]): Block {
  let height = 0;
  const shapes = blocks.map((block) => {
    height += block.height;
    return lowered(height - block.height, block.shapes);
  });
  return { shapes, height };
}

/** Lines of text, the first of which is centred on `y`. */
export function paragraph(x: number, y: number, lines: string[], more: Attributes = {}): Shape[] {
  return lines.map((line, at) => label(x, y + 4 + at * TEXT_LINE, line, more));
}

export function heading({ title, subtitle = "", warning = "" }: Titled, width: number): Block {
  const block = (lines: string[], more: Attributes, above = 0): Block => ({
    shapes: paragraph(EDGE, above + TEXT_LINE / 2, lines, more),
    height: above + lines.length * TEXT_LINE,
  });
  const room = width - 2 * EDGE;
  const big = { "font-size": TITLE_SIZE, "font-weight": "bold" };
  return stacked(
    block(wrapped(title, room - CORNER, TITLE_SIZE * BOLD), big, 6),
    block(wrapped(subtitle, room), { fill: COLOURS.muted }),
    block(wrapped(warning, room), { fill: COLOURS.bad }),
  );
}

/** The keys run on like words. */
export function legend(keys: Key[], width: number): Block {
  const indent = SAMPLE + 6;
  let [x, y, height] = [EDGE, 0, 0];
  const shapes = keys.map(({ sample, text, attributes }) => {
    const lines = wrapped(text, width - 2 * EDGE - indent);
    const span = indent + Math.max(0, ...lines.map((line) => widthOf(line)));
    if (x + span > width - EDGE || lines.length > 1) [x, y] = [EDGE, height];
    const transform = rounded`translate(${x} ${y + TEXT_LINE / 2})`;
    height = Math.max(height, y + lines.length * TEXT_LINE + 2);
    x = lines.length > 1 ? width : x + span + TEXT_SIZE;
    return shape(
      "g",
      { class: "key", transform, ...attributes },
      sample,
      paragraph(indent, 0, lines),
    );
  });
  return { shapes, height: height + 4 };
}
