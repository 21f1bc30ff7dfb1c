/**
 * Draws frames on their way, and how far radios carry.
 *
 * @module
 */
import { isStopped } from "../format.ts";
import type { Flight } from "../playback.ts";
import { cssColour, type Theme } from "../theme.ts";
import {
  between,
  colourOf,
  drawBadge,
  drawLine,
  Labeller,
  type Pen,
  type Point,
} from "./canvas.ts";
import { isInView, isLit, type Picture } from "./picture.ts";

/** With more radios than this, only the ranges of the chosen ones are drawn. */
const FEW_RADIOS = 6;
const ROOM_FOR_LABELS = 140;
const ROOM_FOR_BANDS = 30;
const DROP_SHARE = 0.3;
/** In a crowd, a transmission reaches this many node radii from its sender. */
const PULSE_RADII = 2.5;

/**
 * How a frame on a WAN link looks. A mishap strikes halfway, and a lost frame goes no further; one
 * that meets a full queue never leaves.
 */
export function stageOf({ frame: { fate }, progress, head }: Flight): {
  tail: number;
  head: number;
  opacity: number;
  mishap?: "lost" | "corrupted" | "overflowed";
} {
  if (fate === "overflowed") {
    return { tail: 0, head: 0, opacity: Math.min(1, 4 * (1 - progress)), mishap: fate };
  }
  const lost = isStopped(fate);
  const reach = lost ? 0.5 : 1;
  const struck = progress >= 0.5 && fate !== "intact";
  return {
    tail: Math.min(progress, reach),
    head: Math.min(head, reach),
    opacity: lost && struck ? Math.min(1, 4 * (1 - progress)) : 1,
    mishap: !struck ? undefined : lost ? "lost" : "corrupted",
  };
}

export function drawMishap(
  pen: Pen,
  theme: Theme,
  mishap: string,
  at: Point,
  radius: number,
): void {
  const corrupted = mishap === "corrupted";
  drawBadge(
    pen,
    theme,
    corrupted ? "bolt" : mishap === "overflowed" ? "full" : "cross",
    at,
    radius,
    corrupted ? theme.warn : theme.bad,
  );
}

function drawOnWire(picture: Picture, flight: Flight, receiver: number, labeller: Labeller): void {
  const { pen, theme, geometry: { nodeRadius, room }, spots } = picture;
  const { frame } = flight;
  const [near, far] = [spots[frame.node], spots[receiver]];
  if (!isInView(picture, near, 300) && !isInView(picture, far, 300)) return;
  const length = Math.hypot(far.x - near.x, far.y - near.y) || 1;
  const size = Math.max(2, nodeRadius * 0.34);
  // Each direction keeps to its own side of the link.
  const aside = (point: Point, by: number): Point => ({
    x: point.x + (far.y - near.y) / length * by,
    y: point.y - (far.x - near.x) / length * by,
  });
  const inset = Math.min(0.4, (nodeRadius + size * 2) / length);
  const at = (share: number): Point =>
    aside(between(near, far, inset + share * (1 - 2 * inset)), size * 1.5);
  const { tail, head, opacity, mishap } = stageOf(flight);
  const colour = colourOf(frame, theme);
  if (flight.shownAt === undefined) {
    const roomy = room > ROOM_FOR_BANDS;
    pen.globalAlpha = roomy ? 0.35 : 0.8;
    if (roomy) drawLine(pen, at(0), at(head), colour, size);
    else drawLine(pen, near, between(near, far, head), theme.warn, 1.5);
    return;
  }
  pen.globalAlpha = opacity;
  const step = size * 0.9 / length;
  if (mishap) drawMishap(pen, theme, mishap, at(tail), size * 1.5);
  else if (room > ROOM_FOR_BANDS) {
    drawLine(pen, at(tail - step), at(tail + step), colour, size * 1.7);
  } else {
    const { x, y } = at(tail);
    pen.fillStyle = frame.fields?.length ? colour : theme.warn;
    pen.fillRect(x - size, y - size, 2 * size, 2 * size);
  }
  if (room > ROOM_FOR_LABELS && frame.label) {
    // Beside a steep link, the label's width is what must clear the frame.
    const clearance = labeller.widthOf(frame.label) / 2 * Math.abs(far.y - near.y) / length;
    labeller.draw(frame.label, aside(at(tail), size + 11 + clearance));
  }
}

/** Returns where to mark a collision, if there is one. */
function drawOnCable(
  { pen, theme, geometry, spots }: Picture,
  { frame, progress }: Flight,
  segment: number,
): Point | undefined {
  const [left, right] = geometry.cableOf(segment, spots);
  const tap = { x: spots[frame.node].x, y: left.y };
  const failed = frame.fate !== "intact" || frame.arrivals.some(({ fate }) => fate === "collided");
  const colour = failed ? theme.bad : theme.accent;
  const weight = Math.max(3, geometry.nodeRadius * 0.42);
  const pulse = (from: Point, to: Point, share: number): void => {
    const length = 12 / (Math.hypot(to.x - from.x, to.y - from.y) || 1);
    drawLine(
      pen,
      between(from, to, Math.max(0, share - length)),
      between(from, to, share),
      colour,
      weight,
    );
  };
  pen.globalAlpha = Math.min(1, 5 * (1 - progress));
  // It goes down to the cable, then both ways along it.
  if (progress < DROP_SHARE) return void pulse(spots[frame.node], tap, progress / DROP_SHARE);
  for (const end of [left, right]) pulse(tap, end, (progress - DROP_SHARE) / (1 - DROP_SHARE));
  return failed ? tap : undefined;
}

function traceCircle(pen: Pen, { x, y }: Point, radius: number): void {
  pen.beginPath();
  pen.arc(x, y, radius, 0, 2 * Math.PI);
}

function drawSignal(picture: Picture, { frame, progress, extra }: Flight): void {
  const { pen, theme, geometry, playback, spots } = picture;
  const { signalColour } = playback.looks[frame.node];
  const range = (playback.ranges[frame.node] ?? 0) * geometry.scale;
  const brief = extra && !isLit(picture, frame.node);
  const reach = brief ? Math.min(range, geometry.nodeRadius * PULSE_RADII) : range;
  const radius = reach * Math.max(0.08, Math.sqrt(progress));
  if (!isInView(picture, spots[frame.node], radius)) return;
  pen.strokeStyle = pen.fillStyle = signalColour ? cssColour(signalColour) : theme.accent;
  traceCircle(pen, spots[frame.node], radius);
  const crowded = playback.flights.size > FEW_RADIOS;
  pen.globalAlpha = 0.1 * (1 - progress);
  if (!crowded) pen.fill();
  pen.globalAlpha = (crowded && !brief ? 0.5 : 0.9) * (1 - progress ** 2);
  pen.lineWidth = crowded ? 1 : 2;
  pen.stroke();
}

export function drawRanges(picture: Picture): void {
  const { pen, theme, geometry, playback } = picture;
  const ranges = Object.entries(playback.ranges);
  const few = geometry.scene.nodes.length <= FEW_RADIOS;
  pen.setLineDash([3, 5]);
  pen.lineWidth = 1;
  for (const [key, range] of ranges) {
    const node = Number(key);
    const chosen = isLit(picture, node);
    if (!chosen && !few && geometry.scene.nodes[node].type !== "accesspoint") continue;
    traceCircle(pen, geometry.toScreen(playback.places[node]), range * geometry.scale);
    pen.strokeStyle = pen.fillStyle = chosen ? theme.accent : theme.wire;
    pen.globalAlpha = 0.06;
    if (chosen) pen.fill();
    pen.globalAlpha = chosen ? 1 : 0.6;
    pen.stroke();
  }
  pen.globalAlpha = 1;
  pen.setLineDash([]);
}

/** Lightning, since a cross on a node means that it has crashed. */
function drawGarbled(picture: Picture, node: number): void {
  const { pen, theme, geometry: { nodeRadius: radius, room, scene }, spots } = picture;
  const matters = scene.nodes[node].type === "accesspoint" || isLit(picture, node);
  if (room <= ROOM_FOR_BANDS && !matters) return;
  const corner = { x: spots[node].x - radius * 1.1, y: spots[node].y - radius };
  drawMishap(pen, theme, "corrupted", corner, Math.max(5, radius * 0.45));
}

/** `only` has the orders of frames. */
export function drawTraffic(picture: Picture, only?: ReadonlySet<number>): void {
  const { pen, theme, geometry, playback: { flights }, signals } = picture;
  const labeller = new Labeller(pen, theme, 11, picture.space);
  // Many frames can share one mark, which goes on top of them all.
  const collisions = new Map<string, Point>();
  const garbled = new Set<number>();
  for (const flight of flights.values()) {
    if (flight.head < 0 || flight.progress >= 1 || only?.has(flight.frame.order) === false) {
      continue;
    }
    const { node, link, receiver, arrivals } = flight.frame;
    const end = geometry.scene.nodes[node].links[link - 1];
    if (receiver !== undefined) {
      if (receiver !== node) drawOnWire(picture, flight, receiver, labeller);
    } else if (end?.type === "lan") {
      const tap = drawOnCable(picture, flight, end.segment);
      if (tap) collisions.set(`${node} ${link}`, tap);
    } else {
      if (signals) drawSignal(picture, flight);
      for (const { node, fate } of arrivals) if (fate !== "dropped") garbled.add(node);
    }
  }
  pen.globalAlpha = 1;
  const size = Math.max(3, geometry.nodeRadius * 0.46);
  for (const tap of collisions.values()) drawMishap(pen, theme, "collided", tap, size);
  for (const node of garbled) drawGarbled(picture, node);
}
