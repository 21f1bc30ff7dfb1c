/**
 * Draws what lies under the lanes' names.
 *
 * @module
 */
import { EDGE, paragraph, TEXT_LINE } from "../captions.ts";
import { COLOURS } from "../palette.ts";
import { type Attributes, HALO, label, rounded, type Shape, shape, stroke } from "../svg.ts";
import { type Columns, columnsOf, courseOf, TIME_SIZE, timeText } from "./columns.ts";
import { type ArrowLabel, LIFT, NOTE_OFFSET, type NoteLabel, placeLabels } from "./labels.ts";
import { type Arrow, layOut, type PlacedNote, type Row } from "./layout.ts";
import { type Diagram, fateName, isHarmed } from "./model.ts";
import { colourOf, drawShaft, drawSign, SIGN_RADIUS, signDistance } from "./symbols.ts";

const LEAST_HEIGHT = 120;
const DIMMED = 0.2;

interface Extent {
  top: number;
  bottom: number;
}

interface Piece extends Extent {
  /** The part that must not be cut between two sheets. */
  words?: Extent;
  draw(withWords: boolean): Shape | undefined;
}

export interface Body {
  columns: Columns;
  height: number;
  /** The stretches that hold words. */
  words: Extent[];
  /**
   * What is to be seen from `top` down, with the words that begin above `cut`. Arrows and notes have
   * `data-id`, and times `data-time`.
   */
  draw(top?: number, cut?: number, bottom?: number): Shape[];
}

function drawArrow(arrow: Arrow, columns: Columns, more: Attributes, words?: ArrowLabel): Shape {
  const { frame, landing: { fate, stranger }, leads } = arrow;
  const { x, y, way, length, angle } = courseOf(arrow, columns);
  const colour = frame.colour ?? (way > 0 ? COLOURS.rightward : COLOURS.leftward);
  const harm = isHarmed(fate) ? `, ${fateName(fate)}` : "";
  // Drawn along its own axis, which for a leftward arrow runs backwards so that text stays upright.
  const turn = (way * angle).toFixed(3), signAt = way * signDistance(fate, length);
  return shape(
    "g",
    {
      class: `arrow ${fate}${leads ? " leading" : ""}`,
      transform: rounded`translate(${x} ${y}) rotate(${turn})`,
      ...more,
    },
    frame.label && shape("title", {}, `${frame.label}${stranger ? ` ${stranger}` : ""}${harm}`),
    shape("path", { class: "target", d: rounded`M0 0H${way * length}`, fill: "none" }),
    drawShaft(fate, length, way, colour),
    words && label(way * words.along, -LIFT, [
      words.text,
      words.fate &&
      shape("tspan", { dx: 5, fill: colourOf(fate), "font-weight": "normal" }, words.fate),
    ], { ...HALO, fill: colour, "font-weight": "bold", "text-anchor": way > 0 ? "start" : "end" }),
    isHarmed(fate) && shape(
      "g",
      { transform: rounded`translate(${signAt} 0) rotate(${-way * angle})` },
      drawSign(fate, 0, 0),
    ),
  );
}

function drawNote(
  { note, y }: PlacedNote,
  { xOf, width, left, right }: Columns,
  more: Attributes,
  words?: NoteLabel,
): Shape {
  const { kind, lane, texts, description, caption } = note;
  if (kind === "gap") {
    const band = caption
      ? { x: left, y: y - 5, width: right - left, height: 10 }
      : { y: y - 12, width, height: 24 };
    return shape(
      "g",
      { class: "gap" },
      shape("rect", { ...band, fill: COLOURS.hover }),
      texts[0] &&
        label(width / 2, y + 4, texts[0], { "text-anchor": "middle", fill: COLOURS.muted }),
    );
  }
  return shape(
    "g",
    { class: `mark ${kind}`, ...more },
    description && shape("title", {}, description),
    drawSign(kind, xOf(lane), y),
    words && label(xOf(lane) + words.side * NOTE_OFFSET, y + 4, words.text, {
      ...HALO,
      fill: colourOf(kind),
      "font-weight": kind === "fault" ? "bold" : undefined,
      "text-anchor": words.side > 0 ? "start" : "end",
    }),
  );
}

function drawRow({ y, time, lines }: Row, { left, right }: Columns): Shape {
  const small = { "font-size": TIME_SIZE, "text-anchor": "end", fill: COLOURS.muted };
  return shape(
    "g",
    { class: "time", "data-time": time },
    time !== undefined && [
      stroke(rounded`M${left} ${y}H${right - 4}`, COLOURS.wire, {
        "stroke-dasharray": "1 4",
        opacity: 0.5,
      }),
      label(left - 6, y + 4, timeText(time), small),
    ],
    paragraph(right, y, lines),
  );
}

/** It takes the width that is `offered`, unless its lanes need more. */
export function bodyOf(diagram: Diagram, offered: number): Body {
  const { lanes, highlight } = diagram;
  const columns = columnsOf(diagram, offered);
  const layout = layOut(diagram, columns.width - columns.right - EDGE);
  const isWanted = (id: number): boolean => highlight?.has(id) ?? true;
  const labels = placeLabels(layout, columns, lanes.length, isWanted);
  const height = Math.max(layout.height, LEAST_HEIGHT);
  const marking = (id: number): Attributes => ({
    "data-id": id,
    opacity: isWanted(id) ? undefined : DIMMED,
  });
  const whole = (top: number, bottom: number, draw: () => Shape): Piece => ({
    top,
    bottom,
    words: { top, bottom },
    draw: (withWords) => withWords ? draw() : undefined,
  });

  const rows = layout.rows.map((row) =>
    whole(row.y - 8, row.y - 8 + (row.lines.length || 1) * TEXT_LINE, () => drawRow(row, columns))
  );
  const arrows = layout.arrows.map((arrow): Piece => {
    const words = labels.arrows.get(arrow), more = marking(arrow.frame.id);
    return {
      top: Math.min(arrow.top, words?.top ?? Infinity),
      bottom: Math.max(arrow.bottom + SIGN_RADIUS, words?.bottom ?? 0),
      words,
      draw: (withWords) => drawArrow(arrow, columns, more, withWords ? words : undefined),
    };
  });
  const notes = layout.notes.map((placed) => {
    const { y, note } = placed, reach = note.kind === "gap" ? 12 : 8;
    const draw = (): Shape => drawNote(placed, columns, marking(note.id), labels.notes.get(placed));
    return whole(y - reach, y + reach, draw);
  });
  return {
    columns,
    height,
    words: [...rows, ...arrows, ...notes].flatMap(({ words }) => words ?? []),
    draw(top = 0, cut = height, bottom = height): Shape[] {
      const among = (pieces: Piece[]): Shape =>
        shape(
          "g",
          {},
          pieces.filter((piece) => piece.top < cut && piece.bottom > top)
            .map(({ words, draw }) => draw(!!words && words.top >= top && words.top < cut)),
        );
      const lives = lanes.map((_, lane) => rounded`M${columns.xOf(lane)} ${top}V${bottom}`);
      const lifelines = stroke(lives.join(""), COLOURS.wire, { "stroke-width": 2 });
      return [among(rows), lifelines, among(arrows), among(notes)];
    },
  };
}
