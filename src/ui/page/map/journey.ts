/**
 * Dims the map, and draws a journey over it.
 *
 * @module
 */
import type { Hop, Journey } from "../../wire.ts";
import { between, drawLabel, drawLine, type Point } from "./canvas.ts";
import { drawNodes } from "./network.ts";
import type { Picture } from "./picture.ts";
import { drawMishap, drawTraffic } from "./traffic.ts";

/** How much of the background's colour is laid over the rest. */
const VEIL = 0.75;
/** A shorter arrow than this, in pixels, has no room for its figures. */
const ROOM_FOR_FIGURES = 36;

function drawHop(picture: Picture, { from, to, frames, harmed }: Hop): void {
  const { pen, theme, spots, geometry: { nodeRadius } } = picture;
  const [near, far] = [spots[from], spots[to]];
  const length = Math.hypot(far.x - near.x, far.y - near.y) || 1;
  const inset = Math.min(0.4, (nodeRadius + 4) / length), size = Math.max(1.5, nodeRadius * 0.18);
  // Each direction keeps to its own side of the link, as frames do.
  const at = (share: number, aside: number): Point => {
    const { x, y } = between(near, far, share);
    return { x: x + (far.y - near.y) / length * aside, y: y - (far.x - near.x) / length * aside };
  };
  const side = 1.5 * size, tip = at(1 - inset, side);
  const colour = harmed === frames ? theme.bad : theme.accent;
  drawLine(pen, at(inset, side), tip, colour, size);
  for (const barb of [-2 * size, 2 * size]) {
    drawLine(pen, at(1 - inset - 3 * size / length, side + barb), tip, colour, size);
  }
  if (length * (1 - 2 * inset) < ROOM_FOR_FIGURES) return;
  if (frames > 1) drawLabel(pen, theme, `×${frames}`, at(0.5, side + 18), 12, colour);
  if (harmed > 0) drawMishap(pen, theme, "lost", at(0.45, side), Math.max(4, 2 * size));
}

export function drawJourney(picture: Picture, { entries, hops, nodes }: Journey): void {
  const { pen, theme, width, height, geometry } = picture;
  pen.globalAlpha = VEIL;
  pen.fillStyle = theme.canvas;
  pen.fillRect(0, 0, width, height);
  pen.globalAlpha = 1;
  for (const hop of hops) drawHop(picture, hop);
  drawTraffic(picture, new Set(entries.map(({ order }) => order)));
  if (geometry.scene.map.drawNodes) drawNodes(picture, nodes);
}
