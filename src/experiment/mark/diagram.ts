/**
 * A timeline as a sequence diagram: a row for each entry, with its words beside it. It is a grid,
 * so that the words wrap to any width, and each arrow is stretched over the rows that it crosses.
 *
 * @module
 */
import type { Entry, Timeline } from "../../diagnosis/timeline/entries.ts";
import { escapeMarkup } from "../../support/formats.ts";
import { SECOND } from "../../support/period.ts";

/** With more lanes than this, their names stand on end. */
const MOST_ABREAST = 2;

export const DIAGRAM_STYLE = `
figure { display: grid; position: relative; margin: 1rem 0 1.5rem; font-size: 13px; line-height: 20px;
  grid-template-columns: min(calc(7rem + var(--lanes) * 2rem), 40%) 1fr; column-gap: .5rem;
  break-inside: avoid }
figure svg { position: absolute; grid-column: 1 / 2; top: 10px; width: 100%; height: 100%;
  overflow: visible; fill: currentColor }
figure p { grid-column: 2; margin: 0 0 8px }
figure time { color: var(--faint); white-space: nowrap; margin-right: .4rem }
.lanes { display: grid; grid-template-columns: repeat(var(--lanes), minmax(0, 1fr)); grid-area: 1 / 1;
  place-items: end center; font-weight: 600; padding-bottom: 4px }
.many b { writing-mode: vertical-rl; line-height: 1; white-space: nowrap }
.life { stroke: var(--rule); stroke-width: 2 }
.frame, marker { stroke: currentColor; stroke-width: 1.5 }
.corrupted { color: var(--odd) } .lost { color: var(--bad) } line.lost { stroke-dasharray: 4 3 }
`;

const HEAD = "M-11 -4L-3 0L-11 4z";
const TIPS = { intact: HEAD, corrupted: HEAD, lost: "M-4 -4L4 4M-4 4L4 -4" };

type Position = (node: string) => number;

/** Covers the timeline's rows from `first` up to `end`. */
function layer(first: number, end: number, shapes: string): string {
  return `<svg style="grid-row: ${first + 2} / ${end + 2}" aria-hidden="true">${shapes}</svg>`;
}

function line(from: number, to: number, drop: number, attributes: string): string {
  return `<line x1="${from.toFixed(1)}%" y1="0" x2="${
    to.toFixed(1)
  }%" y2="${drop}%" ${attributes}/>`;
}

/** An arrow to each row that receives it, or else one that stops short. */
function arrowsFrom(
  { node, frame }: Entry,
  row: number,
  timeline: Timeline,
  x: Position,
  id: string,
): string[] {
  if (!frame?.sent) return [];
  const from = x(node!);
  const arrow = (to: number, end: number, drop: number, fate: string): string => {
    const kind = fate === "intact" || fate === "corrupted" ? fate : "lost";
    const looks = `class="frame ${kind}" marker-end="url(#${id}-${kind})"`;
    return layer(row, end, line(from, to, drop, looks));
  };
  const arrivals = timeline.flatMap((entry, at) =>
    entry.frame?.number === frame.number && !entry.frame.sent
      ? arrow(x(entry.node!), at, 100, entry.frame.fate)
      : []
  );
  if (arrivals.length > 0) return arrivals;
  const towards = frame.to === undefined ? 100 : x(frame.to);
  return [arrow((from + towards) / 2, row + 1, 50, frame.fate)];
}

export function nodesIn(timeline: Timeline): string[] {
  return [...new Set(timeline.flatMap(({ node, frame }) => [node ?? [], frame?.to ?? []].flat()))];
}

/** Empty for an empty timeline. Lanes are in `order`, or else by name. `id` is unique in the page. */
export function drawDiagram(timeline: Timeline, id: string, order: string[] = []): string {
  const nodes = nodesIn(timeline).sort().sort((a, b) => order.indexOf(a) - order.indexOf(b));
  if (nodes.length === 0) return "";
  const x: Position = (node) => 100 * (nodes.indexOf(node) + 0.5) / nodes.length;
  const markers = Object.entries(TIPS).map(([kind, path]) =>
    `<marker id="${id}-${kind}" class="${kind}" orient="auto" markerUnits="userSpaceOnUse" ` +
    `overflow="visible"><path d="${path}"/></marker>`
  );
  const lives = nodes.map((node) => line(x(node), x(node), 100, 'class="life"'));
  const names = nodes.map((node) => `<b>${escapeMarkup(node)}</b>`).join("");
  const parts = [
    `<div class="lanes${nodes.length > MOST_ABREAST ? " many" : ""}">${names}</div>`,
    layer(0, timeline.length, [...markers, ...lives].join("")),
    ...timeline.flatMap((entry, row) => arrowsFrom(entry, row, timeline, x, id)),
    ...timeline.map(({ time, node, text }, row) =>
      (node === undefined
        ? ""
        : layer(row, row + 1, `<circle cx="${x(node).toFixed(1)}%" r="3"/>`)) +
      `<p style="grid-row: ${row + 2}">${
        time === undefined ? "" : `<time>${(time / SECOND).toFixed(6)} s</time> `
      }${escapeMarkup(text)}</p>`
    ),
  ];
  return `<figure style="--lanes: ${nodes.length}" aria-label="Sequence diagram">\n` +
    `${parts.join("\n")}\n</figure>\n`;
}
