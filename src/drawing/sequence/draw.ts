/**
 * A sequence diagram as one picture, or as sheets that each fit on paper.
 *
 * @module
 */
import { type Block, EDGE, heading, legend, stacked } from "../captions.ts";
import { COLOURS } from "../palette.ts";
import { label, type Picture, picture, rounded, shape } from "../svg.ts";
import { BOLD, fitted, TEXT_SIZE, widthOf } from "../text.ts";
import { type Body, bodyOf } from "./body.ts";
import { type Columns, TIME_SIZE } from "./columns.ts";
import type { Diagram } from "./model.ts";
import { keysOf } from "./symbols.ts";

const WIDTH = 720;
/** A sheet's height for each unit of its width. It fits A4 and Letter with room to spare. */
const SHEET_SHAPE = 1.22;
const LONGEST_NAME = 200;
const NAME_SIZE = TEXT_SIZE * BOLD;

/** If any name is too wide for its lane, they all stand on end. */
function namesOf(lanes: string[], { xOf, left, nameRoom }: Columns): Block {
  const names = lanes.map((name) => fitted(name, Math.max(nameRoom, LONGEST_NAME), NAME_SIZE));
  const widest = names.reduce((most, name) => Math.max(most, widthOf(name, NAME_SIZE)), 0);
  const abreast = widest <= nameRoom, height = abreast ? 28 : widest + 14;
  const shapes = names.map((name, lane) =>
    label(0, 0, name, {
      class: "name",
      "font-weight": "bold",
      "text-anchor": abreast ? "middle" : "start",
      transform: abreast
        ? rounded`translate(${xOf(lane)} ${height - 6})`
        : rounded`translate(${xOf(lane) + 4} ${height - 4}) rotate(-90)`,
    })
  );
  const small = { "font-size": TIME_SIZE, "text-anchor": "end", fill: COLOURS.muted };
  return { shapes: [label(left - 6, height - 6, "seconds", small), ...shapes], height };
}

/** Words that begin above `cut` are kept whole, so neighbouring stretches overlap a little. */
function stretchOf(body: Body, top: number, cut: number): Block {
  const { width } = body.columns;
  const bottom = body.words.reduce(
    (lowest, words) => words.top < cut ? Math.max(lowest, words.bottom) : lowest,
    cut,
  );
  const height = bottom - top, viewBox = rounded`0 ${top} ${width} ${height}`;
  const shapes = [shape("svg", { width, height, viewBox }, body.draw(top, cut, bottom))];
  return { shapes, height: height + EDGE };
}

/** Each sheet has the title, the lanes' names and the legend. `tallness` is for each unit of width. */
export function drawSheets(diagram: Diagram, tallness = SHEET_SHAPE): Picture[] {
  const body = bodyOf(diagram, WIDTH), { width } = body.columns;
  const [names, keys] = [namesOf(diagram.lanes, body.columns), legend(keysOf(diagram), width)];
  const around = heading(diagram, width).height + names.height + keys.height;
  const count = Math.ceil(body.height / Math.max(width / 2, tallness * width - around)) || 1;
  const cutAt = (sheet: number): number => body.height * sheet / count;
  return Array.from({ length: count }, (_, sheet) => {
    const title = diagram.title + (count > 1 ? ` (${sheet + 1} of ${count})` : "");
    const stretch = count > 1
      ? stretchOf(body, cutAt(sheet), cutAt(sheet + 1))
      : { shapes: body.draw(), height: body.height + EDGE };
    const { shapes, height } = stacked(heading({ ...diagram, title }, width), names, stretch, keys);
    return picture(title, width, height, shapes);
  });
}

export function drawDiagram(diagram: Diagram): Picture {
  return drawSheets(diagram, Infinity)[0];
}
