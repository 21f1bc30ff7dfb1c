/**
 * Draws the links and nodes.
 *
 * @module
 */
import type { NodeStateName } from "../../../core/records.ts";
import type { NodeType } from "../../../topology/network.ts";
import { shortened } from "../format.ts";
import type { IconName } from "../icons.tsx";
import { keyOf } from "../subject.ts";
import { cssColour } from "../theme.ts";
import {
  between,
  drawBadge,
  drawIcon,
  drawLabel,
  drawLine,
  Labeller,
  type Pen,
  type Point,
} from "./canvas.ts";
import { TITLE_SIDES, type Wire } from "./geometry.ts";
import { isInView, isLit, type Picture } from "./picture.ts";

/** The room between nodes, in pixels, that each kind of detail needs. */
const ROOM = { icons: 30, titles: 44, linkLabels: 85 };
/** With a smaller radius than this, in pixels, corners cannot be seen and are slow to draw. */
const LEAST_ROUNDED = 4;
const NODE_COLOURS = {
  host: "accent",
  router: "violet",
  mobile: "good",
  accesspoint: "warn",
} as const;
const STATE_ICONS: Partial<Record<NodeStateName, IconName>> = {
  crashed: "cross",
  paused: "pause",
  underRepair: "repair",
};

function drawLit({ pen, theme }: Picture, from: Point, to: Point): void {
  drawLine(pen, from, to, theme.accent, 3);
}

function drawBroken({ pen, theme, geometry }: Picture, from: Point, to: Point): void {
  pen.setLineDash([5, 6]);
  drawLine(pen, from, to, theme.bad, 2);
  pen.setLineDash([]);
  drawBadge(
    pen,
    theme,
    "cross",
    between(from, to, 0.5),
    Math.max(4, geometry.nodeRadius * 0.45),
    theme.bad,
  );
}

function labelWire(
  { pen, theme, geometry, spots }: Picture,
  { node, link, peer, peerLink }: Wire,
): void {
  const [from, to] = [spots[node], spots[peer]];
  const share = (geometry.nodeRadius + 12 * theme.unit) / Math.hypot(to.x - from.x, to.y - from.y);
  drawLabel(pen, theme, String(link), between(from, to, share), 10, theme.muted);
  drawLabel(pen, theme, String(peerLink), between(to, from, share), 10, theme.muted);
  const costs = [[node, link], [peer, peerLink]].map(([node, link]) => {
    const end = geometry.scene.nodes[node].links[link - 1];
    return end.type === "wan" ? end.cost : undefined;
  });
  if (costs[0] !== undefined) {
    drawLabel(pen, theme, [...new Set(costs)].join("/"), between(from, to, 0.5), 12);
  }
}

function drawWires(picture: Picture): void {
  const { pen, theme, geometry, playback: { looks }, spots, lit } = picture;
  const isDown = ({ node, link }: Wire): boolean => looks[node].down.includes(link);
  const sound = new Path2D();
  for (const wire of geometry.wires) {
    const [from, to] = [spots[wire.node], spots[wire.peer]];
    if (isDown(wire)) continue;
    if (lit.size > 0 && lit.has(keyOf({ kind: "link", ...wire }))) {
      drawLit(picture, from, to);
      continue;
    }
    sound.moveTo(from.x, from.y);
    sound.lineTo(to.x, to.y);
  }
  pen.strokeStyle = theme.wire;
  pen.lineWidth = geometry.room > ROOM.icons ? 2 : 1;
  pen.stroke(sound);
  for (const wire of geometry.wires) {
    const [from, to] = [spots[wire.node], spots[wire.peer]];
    const inView = isInView(picture, from, 50) || isInView(picture, to, 50);
    if (inView && geometry.room > ROOM.linkLabels) labelWire(picture, wire);
    if (isDown(wire)) drawBroken(picture, from, to);
  }
}

function drawSegment(picture: Picture, segment: number): void {
  const { pen, theme, geometry, playback: { looks }, spots, lit } = picture;
  const [left, right] = geometry.cableOf(segment, spots);
  const weight = geometry.room > ROOM.icons ? 2 : 1;
  for (const { node, link } of geometry.members[segment]) {
    const tap = { x: spots[node].x, y: left.y };
    if (looks[node].down.includes(link)) drawBroken(picture, spots[node], tap);
    else if (lit.has(keyOf({ kind: "link", node, link }))) drawLit(picture, spots[node], tap);
    else drawLine(pen, spots[node], tap, theme.wire, weight);
  }
  const colour = lit.has(keyOf({ kind: "segment", segment })) ? theme.accent : theme.wire;
  drawLine(pen, left, right, colour, 2 * weight);
  for (const { x, y } of [left, right]) {
    drawLine(pen, { x, y: y - 3 * weight }, { x, y: y + 3 * weight }, colour, 1.5 * weight);
  }
  if (geometry.room < ROOM.titles) return;
  const name = shortened(geometry.scene.segments[segment].name, 24);
  pen.textAlign = "right";
  drawLabel(pen, theme, name, { x: left.x - 8, y: left.y }, 12, theme.muted);
  pen.textAlign = "center";
}

export function drawLinks(picture: Picture): void {
  drawWires(picture);
  picture.geometry.members.forEach((_, segment) => drawSegment(picture, segment));
}

function halfWidthOf(type: NodeType, radius: number): number {
  return type === "mobile" ? radius * 0.72 : radius;
}

/** Each kind has its own outline, which tells it apart when it is too small for an icon. */
function traceOutline(pen: Pen, type: NodeType, { x, y }: Point, radius: number): void {
  pen.beginPath();
  if (type === "router") pen.arc(x, y, radius, 0, 2 * Math.PI);
  else if (type === "accesspoint") {
    pen.roundRect(x - radius, y - radius, 2 * radius, 2 * radius, [radius, radius, 2, 2]);
  } else {
    const half = halfWidthOf(type, radius);
    pen.roundRect(x - half, y - radius, 2 * half, 2 * radius, radius * 0.35);
  }
}

function drawLeds({ pen, theme }: Picture, leds: string[], { x, y }: Point, radius: number): void {
  const size = Math.max(2, radius * 0.2);
  const lit = leds.filter((colour) => colour);
  lit.forEach((colour, index) => {
    pen.beginPath();
    pen.arc(x + (index - (lit.length - 1) / 2) * size * 2.3, y, size, 0, 2 * Math.PI);
    pen.fillStyle = cssColour(colour);
    pen.strokeStyle = theme.text;
    pen.lineWidth = 0.75;
    pen.fill();
    pen.stroke();
  });
}

function drawNode(picture: Picture, number: number): void {
  const { pen, theme, geometry, playback, spots } = picture;
  const { room, nodeRadius: radius, scene } = geometry;
  const { type } = scene.nodes[number];
  const { state, leds } = playback.looks[number];
  const spot = spots[number];
  const stateIcon = STATE_ICONS[state];
  const colour = stateIcon ? theme.muted : theme[NODE_COLOURS[type]];
  if (isLit(picture, number)) {
    traceOutline(pen, type, spot, radius + 5);
    pen.globalAlpha = 0.22;
    pen.fillStyle = colour;
    pen.fill();
    pen.globalAlpha = 1;
  }
  const detailed = room > ROOM.icons;
  const glow = leds.find((led) => led);
  pen.fillStyle = detailed ? theme.surface : glow ? cssColour(glow) : colour;
  if (radius < LEAST_ROUNDED && (type === "mobile" || type === "host")) {
    const half = halfWidthOf(type, radius);
    pen.fillRect(spot.x - half, spot.y - radius, 2 * half, 2 * radius);
  } else {
    traceOutline(pen, type, spot, radius);
    pen.fill();
  }
  if (detailed) {
    pen.strokeStyle = colour;
    pen.lineWidth = 1.5;
    pen.stroke();
    drawIcon(pen, type, spot, radius * 1.35, colour);
    const side = geometry.titleSideOf(number).y || 1;
    if (glow) drawLeds(picture, leds, { x: spot.x, y: spot.y - side * radius }, radius);
  }
  if (stateIcon) {
    const corner = detailed ? { x: spot.x + radius * 0.85, y: spot.y - radius * 0.7 } : spot;
    drawBadge(
      pen,
      theme,
      stateIcon,
      corner,
      Math.max(4, radius * 0.5),
      state === "crashed" ? theme.bad : theme.warn,
    );
  }
}

function nodesInView(picture: Picture): number[] {
  return [...picture.spots.keys()].filter((node) => isInView(picture, picture.spots[node], 80));
}

/**
 * Finds room for the titles, clear of the nodes, and returns a way to draw them. Chosen nodes come
 * first, so that theirs are the last to be left out.
 */
export function placeTitles(picture: Picture): (only?: number[]) => void {
  const { pen, theme, geometry, spots, space, width, height } = picture;
  const { room, nodeRadius, scene } = geometry;
  const nodes = nodesInView(picture);
  const labeller = new Labeller(pen, theme, room > ROOM.linkLabels ? 13 : 11, space);
  // Where nodes are mere dots, only the chosen have titles, and those may cover some.
  const titled = room > ROOM.titles ? nodes : [];
  for (const node of titled) {
    space.take(spots[node], 2 * halfWidthOf(scene.nodes[node].type, nodeRadius), 2 * nodeRadius);
  }
  const chosen = nodes.filter((node) => isLit(picture, node));
  const titles = [...new Set([...chosen, ...titled])].map((node) => {
    const title = shortened(scene.nodes[node].title, 32);
    const half = labeller.widthOf(title) / 2, across = nodeRadius + 8 + half;
    const all = [geometry.titleSideOf(node), ...TITLE_SIDES].map((side) => ({
      x: spots[node].x + side.x * across,
      y: spots[node].y + side.y * (nodeRadius + 12 * theme.unit),
    }));
    const whole = all.filter(({ x, y }) =>
      x >= half && x <= width - half && y >= labeller.size && y <= height - labeller.size
    );
    const places = whole.length > 0 ? whole : all;
    const place = labeller.place(title, places) ?? (chosen.includes(node) ? places[0] : undefined);
    return { node, title, place };
  });
  return (only) => {
    for (const { node, title, place } of titles) {
      if (place && (only?.includes(node) ?? true)) {
        drawLabel(pen, theme, title, place, labeller.size);
      }
    }
  };
}

export function drawNodes(picture: Picture, nodes = nodesInView(picture)): void {
  for (const node of nodes) drawNode(picture, node);
}
