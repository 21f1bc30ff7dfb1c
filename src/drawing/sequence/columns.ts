/**
 * Shares a diagram's width among its times, lanes and captions.
 *
 * @module
 */
import { EDGE } from "../captions.ts";
import { widthOf } from "../text.ts";
import { type Arrow, STUB } from "./layout.ts";
import type { Diagram, Moment } from "./model.ts";

export const TIME_SIZE = 11;
const [NARROWEST_LANE, WIDEST_LANE] = [92, 420];
/** Beside captions, arrows have no labels and so need less room. */
const [NARROWEST_CAPTIONED, WIDEST_CAPTIONED] = [34, 120];
const NARROWEST_CAPTION = 330;

export interface Columns {
  /** It is more than was offered if the lanes need it. */
  width: number;
  /** Where the times end, and where the captions begin. */
  left: number;
  right: number;
  /** The width that a lane's name may have. */
  nameRoom: number;
  xOf(lane: number): number;
}

/** An arrow in pixels. `angle` is in degrees below the horizontal, and `way` is -1 for leftward. */
export interface Course {
  x: number;
  y: number;
  way: number;
  length: number;
  angle: number;
  cos: number;
  sin: number;
}

export function timeText(microseconds: number): string {
  return (microseconds / 1e6).toFixed(6);
}

export function columnsOf({ lanes, frames, notes }: Diagram, offered: number): Columns {
  const moments: Moment[] = [...frames, ...frames.flatMap(({ landings }) => landings), ...notes];
  const latest = moments.reduce((most, { time }) => Math.max(most, time), 0);
  const left = EDGE + widthOf(timeText(latest), TIME_SIZE) + 6;
  const gaps = Math.max(1, lanes.length - 1), spare = offered - left;
  const clamp = (value: number, least: number, most: number): number =>
    Math.max(least, Math.min(most, value));
  let lane: number, margin: number, captions = 0;
  if (moments.some(({ caption }) => caption)) {
    lane = clamp((spare - NARROWEST_CAPTION) / (gaps + 0.8), NARROWEST_CAPTIONED, WIDEST_CAPTIONED);
    margin = 0.4 * lane;
    captions = Math.max(NARROWEST_CAPTION, spare - lane * gaps - 2 * margin);
  } else {
    const least = lanes.length > 2 || offered < 520 ? 86 : 130;
    lane = clamp((spare - 2 * least) / gaps, NARROWEST_LANE, WIDEST_LANE);
    margin = Math.max(least, (spare - lane * gaps) / 2);
  }
  const right = left + 2 * margin + lane * (captions && lanes.length === 1 ? STUB : gaps);
  return {
    width: Math.round(right + captions),
    left,
    right,
    nameRoom: Math.min(lane, 2 * margin) - 4,
    xOf: (place) => left + margin + place * lane,
  };
}

export function courseOf({ from, to, top, bottom }: Arrow, { xOf }: Columns): Course {
  const across = xOf(to) - xOf(from), slope = Math.atan2(bottom - top, Math.abs(across));
  return {
    x: xOf(from),
    y: top,
    way: across >= 0 ? 1 : -1,
    length: Math.hypot(across, bottom - top),
    angle: slope * 180 / Math.PI,
    cos: Math.cos(slope),
    sin: Math.sin(slope),
  };
}

/** The point that is `along` an arrow from its tail, and `below` its line. */
export function pointOn(
  { x, y, way, cos, sin }: Course,
  along: number,
  below = 0,
): [number, number] {
  return [x + way * (along * cos - below * sin), y + along * sin + below * cos];
}
