/**
 * Finds each label a place where it touches no other. One that has none is left to its tooltip.
 *
 * @module
 */
import { BOLD, fitted, TEXT_SIZE, widthOf } from "../text.ts";
import { type Columns, type Course, courseOf, pointOn } from "./columns.ts";
import type { Arrow, Layout, PlacedNote } from "./layout.ts";
import { fateName, isHarmed } from "./model.ts";
import { SIGN_RADIUS, signDistance } from "./symbols.ts";

/** In degrees. Among steeper arrows, nobody could tell whose label is whose. */
const STEEPEST = 70;
/** A label may be this long even if its arrow is not. */
const LEAST_ROOM = 96;
/** How far a label's baseline is above its arrow. */
export const LIFT = 5;
export const NOTE_OFFSET = 12;
const LABEL_SIZE = TEXT_SIZE * BOLD;

type Point = [x: number, y: number];

/** A rectangle at any angle. */
interface Box {
  corners: Point[];
  top: number;
  bottom: number;
}

export interface ArrowLabel extends Box {
  text: string;
  fate?: string;
  /** From the arrow's tail. */
  along: number;
}

export interface NoteLabel extends Box {
  text: string;
  /** -1 for the left of its lane, and 1 for the right. */
  side: number;
}

export interface Labels {
  arrows: Map<Arrow, ArrowLabel>;
  notes: Map<PlacedNote, NoteLabel>;
}

function boxOn(course: Course, from: number, to: number, above: number, below: number): Box {
  const corners = [[from, above], [to, above], [to, below], [from, below]]
    .map(([along, across]) => pointOn(course, along, across));
  const ys = corners.map(([, y]) => y);
  return { corners, top: Math.min(...ys), bottom: Math.max(...ys) };
}

function level([x, y]: Point, way = 1): Course {
  return { x, y, way, length: 0, angle: 0, cos: 1, sin: 0 };
}

/** Whether the shadows of two sets of points overlap, along the direction from `start` to `end`. */
function shadowsMeet(start: Point, end: Point, some: Point[], others: Point[]): boolean {
  const shadow = (point: Point): number =>
    point[0] * (end[0] - start[0]) + point[1] * (end[1] - start[1]);
  const p = some.map(shadow), q = others.map(shadow);
  return Math.max(...p) > Math.min(...q) && Math.max(...q) > Math.min(...p);
}

/** Two rectangles are apart if their shadows are, along the direction of some edge. */
function touch({ corners: a, top, bottom }: Box, other: Box): boolean {
  const b = other.corners;
  return top < other.bottom && other.top < bottom &&
    shadowsMeet(a[0], a[1], a, b) && shadowsMeet(a[1], a[2], a, b) &&
    shadowsMeet(b[0], b[1], a, b) && shadowsMeet(b[1], b[2], a, b);
}

/** The ways to label an arrow, best first. */
function* arrowChoices({ frame, landing }: Arrow, course: Course): Generator<ArrowLabel> {
  const { length, angle } = course;
  if (!frame.label || angle >= STEEPEST) return;
  const room = Math.max(LEAST_ROOM, length - 22);
  const name = fitted(frame.label, room, LABEL_SIZE);
  const full = landing.stranger ? `${name} ${landing.stranger}` : name;
  const wordings: [string, string?][] = [...new Set([full, landing.stranger ?? name])].map((
    text,
  ) => [text]);
  if (isHarmed(landing.fate) && length > 120) wordings.unshift([full, fateName(landing.fate)]);
  for (const [text, fate] of wordings) {
    const width = widthOf(text, LABEL_SIZE) + (fate ? 5 + widthOf(fate) : 0);
    const last = Math.max(10, length - 10 - width);
    const first = Math.min(36, 8 + length * 0.1, last);
    for (let along = first; along <= Math.min(last, 400); along += 14) {
      yield {
        text,
        fate,
        along,
        ...boxOn(course, along, along + width + 2, -LIFT - 10, -LIFT + 2),
      };
    }
  }
}

/** The ways to label a note, best first. The outer lanes prefer the margins. */
function* noteChoices({ note, y }: PlacedNote, x: number, isLast: boolean): Generator<NoteLabel> {
  for (const text of note.texts) {
    const end = NOTE_OFFSET + widthOf(text, note.kind === "fault" ? LABEL_SIZE : TEXT_SIZE) + 2;
    for (const side of isLast ? [1, -1] : [-1, 1]) {
      yield { text, side, ...boxOn(level([x, y], side), NOTE_OFFSET, end, -6.5, 6.5) };
    }
  }
}

/** `isWanted` says whether a frame or a note, by its id, should be served before the rest. */
export function placeLabels(
  { arrows, notes, height }: Layout,
  columns: Columns,
  laneCount: number,
  isWanted: (id: number) => boolean,
): Labels {
  const labels: Labels = { arrows: new Map(), notes: new Map() };
  const signAt = (point: Point): Box =>
    boxOn(level(point), -SIGN_RADIUS + 1, SIGN_RADIUS - 1, -SIGN_RADIUS + 1, SIGN_RADIUS - 1);
  const taken = notes.map(({ note, y }) =>
    note.kind === "gap"
      ? boxOn(level([0, y]), 0, columns.width, -12, 12)
      : signAt([columns.xOf(note.lane), y])
  );
  const shafts = arrows.map((arrow) => {
    const course = courseOf(arrow, columns), { fate } = arrow.landing;
    if (isHarmed(fate)) taken.push(signAt(pointOn(course, signDistance(fate, course.length))));
    return boxOn(course, 0, course.length, -0.5, 0.5);
  });
  const take = <Label extends Box>(choices: Iterable<Label>, avoid: Box[]): Label | undefined => {
    for (const choice of choices) {
      const inside = choice.top >= 0 && choice.bottom <= height &&
        choice.corners.every(([x]) => x >= columns.left && x <= columns.right);
      const isClear = (boxes: Box[]): boolean => !boxes.some((box) => touch(box, choice));
      if (!inside || !isClear(taken) || !isClear(avoid)) continue;
      taken.push(choice);
      return choice;
    }
  };

  const jobs: { id: number; urgency: number; run(): void }[] = [
    ...arrows.filter(({ leads }) => leads).map((arrow) => ({
      id: arrow.frame.id,
      urgency: isHarmed(arrow.landing.fate) ? 2 : 1,
      run(): void {
        const label = take(arrowChoices(arrow, courseOf(arrow, columns)), []);
        if (label) labels.arrows.set(arrow, label);
      },
    })),
    ...notes.filter(({ note }) => note.kind !== "gap").map((placed) => {
      const { id, kind, lane } = placed.note, isLast = lane > 0 && lane === laneCount - 1;
      const choices = (): Iterable<NoteLabel> => noteChoices(placed, columns.xOf(lane), isLast);
      return {
        id,
        urgency: kind === "fault" ? 3 : 0,
        run(): void {
          // A fault is named even if that hides a piece of an arrow.
          const label = take(choices(), shafts) ?? (kind === "fault" && take(choices(), []));
          if (label) labels.notes.set(placed, label);
        },
      };
    }),
  ];
  jobs.sort((a, b) => Number(isWanted(b.id)) - Number(isWanted(a.id)) || b.urgency - a.urgency);
  for (const { run } of jobs) run();
  return labels;
}
