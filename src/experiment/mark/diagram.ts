/**
 * A story's timeline as a sequence diagram, with each entry's words beside it.
 *
 * @module
 */
import type { Timeline } from "../../diagnosis/timeline/entries.ts";
import type { Titled } from "../../drawing/captions.ts";
import { embed } from "../../drawing/embedding.ts";
import { drawDiagram, drawSheets } from "../../drawing/sequence/draw.ts";
import { type Diagram, isStopped, type Transit } from "../../drawing/sequence/model.ts";
import { inlineSvg } from "../../drawing/svg.ts";

export function nodesIn(timeline: Timeline): string[] {
  return [...new Set(timeline.flatMap(({ node, frame }) => [node ?? [], frame?.to ?? []].flat()))];
}

/** Lanes are in `order`, or else by name. */
export function diagramOf(timeline: Timeline, titles: Titled, order: string[] = []): Diagram {
  const lanes = nodesIn(timeline).sort().sort((a, b) => order.indexOf(a) - order.indexOf(b));
  const diagram: Diagram = { ...titles, lanes, frames: [], notes: [] };
  const sent = new Map<number, Transit>();
  let time = 0;
  timeline.forEach(({ time: own, text, node, frame }, id) => {
    time = own ?? time;
    const moment = { time, rank: id, untimed: own === undefined, caption: text };
    const lane = node === undefined ? 0 : lanes.indexOf(node);
    if (frame?.sent) {
      diagram.frames.push({ ...moment, id, lane, label: "", landings: [] });
      sent.set(frame.number, diagram.frames.at(-1)!);
    } else if (frame && sent.has(frame.number)) {
      sent.get(frame.number)!.landings.push({ ...moment, lane, fate: frame.fate });
    } else {
      const kind = node === undefined ? "gap" : "step";
      diagram.notes.push({ ...moment, id, lane, kind, texts: [] });
    }
  });
  // A frame whose arrival is not in the story gets an arrow that stops short.
  for (const { id, time, landings } of diagram.frames) {
    if (landings.length > 0) continue;
    const { to, fate } = timeline[id].frame!;
    const lane = to === undefined ? undefined : lanes.indexOf(to);
    const share = lane === undefined || isStopped(fate) ? 1 : 0.5;
    landings.push({ time, rank: id + 0.5, untimed: true, lane, fate, share });
  }
  return diagram;
}

/** Empty for an empty timeline. */
export function storyFigure(timeline: Timeline, titles: Titled, order?: string[]): string {
  const diagram = diagramOf(timeline, titles, order);
  if (diagram.lanes.length === 0) return "";
  return embed(titles.title, drawSheets(diagram).map(inlineSvg).join("\n"), drawDiagram(diagram));
}
