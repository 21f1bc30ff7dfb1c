import type { Playback } from "../playback.ts";
import { keyOf } from "../subject.ts";
import type { Theme } from "../theme.ts";
import type { Pen, Point, Space } from "./canvas.ts";
import type { Geometry } from "./geometry.ts";

/** All that one painting of the map is made from. */
export interface Picture {
  pen: Pen;
  width: number;
  height: number;
  theme: Theme;
  geometry: Geometry;
  playback: Playback;
  /** Where each node is on the screen. */
  spots: Point[];
  /** Where labels cannot go. */
  space: Space;
  /** The keys of the subjects that are open or under the pointer. */
  lit: Set<string>;
  /** Whether radio ranges and transmissions are drawn. */
  signals: boolean;
  image?: HTMLImageElement;
}

export function isLit({ lit }: Picture, node: number): boolean {
  return lit.size > 0 && lit.has(keyOf({ kind: "node", node }));
}

export function isInView({ width, height }: Picture, { x, y }: Point, margin: number): boolean {
  return x > -margin && y > -margin && x < width + margin && y < height + margin;
}
