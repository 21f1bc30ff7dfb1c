/**
 * A timeline as a sequence diagram: a row for each entry, with its words beside it.
 *
 * @module
 */
import type { Entry, Timeline } from "../../diagnosis/timeline/entries.ts";
import { escapeMarkup } from "../../support/formats.ts";
import { SECOND } from "../../support/period.ts";

const ROW = 28;
const TOP = 44;
const TIME_WIDTH = 130;
/** The lifelines share this width, within limits for each. */
const LANES = { all: 360, widest: 170, narrowest: 64 };
const CHARACTER_WIDTH = 7;

interface Layout {
  x(node: string): number;
  lane: number;
}

function y(row: number): number {
  return TOP + row * ROW;
}

function line(x1: number, y1: number, x2: number, y2: number, kind: string): string {
  return `<line class="${kind}" x1="${x1}" y1="${y1}" x2="${x2}" y2="${y2}"/>`;
}

function text(x: number, y: number, kind: string, words: string): string {
  return `<text class="${kind}" x="${x}" y="${y + 4}">${escapeMarkup(words)}</text>`;
}

function arrow(x1: number, y1: number, x2: number, y2: number, fate: string): string {
  const arrives = fate === "intact" || fate === "corrupted";
  const degrees = (Math.atan2(y2 - y1, x2 - x1) * 180 / Math.PI).toFixed(1);
  const kind = fate === "intact"
    ? "frame"
    : fate === "corrupted"
    ? "frame corrupted"
    : "frame lost";
  const tip = arrives ? "M-13 -4L-4 0L-13 4z" : "M-4 -4L4 4M-4 4L4 -4";
  return line(x1, y1, x2, y2, kind) +
    `<path class="${kind}" d="${tip}" transform="translate(${x2} ${y2}) rotate(${degrees})"/>`;
}

/** An arrow to each row that receives it, or else one that stops short. */
function arrowsFrom(
  { node, frame }: Entry,
  row: number,
  timeline: Timeline,
  { x, lane }: Layout,
): string[] {
  if (!frame?.sent) return [];
  const from = x(node!);
  const arrivals = timeline.flatMap((entry, at) =>
    entry.frame?.number === frame.number && !entry.frame.sent
      ? arrow(from, y(row), x(entry.node!), y(at), entry.frame.fate)
      : []
  );
  if (arrivals.length > 0) return arrivals;
  const towards = frame.to === undefined ? from + lane : x(frame.to);
  return [arrow(from, y(row), (from + towards) / 2, y(row + 0.5), frame.fate)];
}

/** Empty for an empty timeline. Its classes are styled by the page. */
export function drawDiagram(timeline: Timeline): string {
  const nodes = [
    ...new Set(timeline.flatMap(({ node, frame }) => [node ?? [], frame?.to ?? []].flat())),
  ];
  if (nodes.length === 0) return "";
  const lane = Math.max(LANES.narrowest, Math.min(LANES.widest, LANES.all / nodes.length));
  const x = (node: string): number => TIME_WIDTH + nodes.indexOf(node) * lane;
  const words = x(nodes.at(-1)!) + lane / 2 + 12;
  const width = words + CHARACTER_WIDTH * Math.max(...timeline.map(({ text }) => text.length));
  const height = y(timeline.length);
  const parts = [
    ...nodes.map((node) =>
      text(x(node), 12, "node", node) + line(x(node), 24, x(node), height, "life")
    ),
    ...timeline.flatMap((entry, row) => arrowsFrom(entry, row, timeline, { x, lane })),
    ...timeline.map(({ time, node, text: said }, row) =>
      (time === undefined ? "" : text(0, y(row), "time", `${(time / SECOND).toFixed(6)} s`)) +
      (node === undefined ? "" : `<circle cx="${x(node)}" cy="${y(row)}" r="3"/>`) +
      text(words, y(row), "", said)
    ),
  ];
  return `<svg width="${width}" height="${height}" role="img" aria-label="Sequence diagram">\n` +
    `${parts.join("\n")}\n</svg>`;
}
