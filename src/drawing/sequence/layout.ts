/**
 * Places arrows and notes down the page. As in a textbook, the order of events is true but the
 * distances are not to scale, so that a microsecond on a LAN and a timeout both stay readable.
 *
 * @module
 */
import { TEXT_LINE } from "../captions.ts";
import { wrapped } from "../text.ts";
import {
  type Diagram,
  isStopped,
  type Landing,
  type Moment,
  type Note,
  type Transit,
} from "./model.ts";

const LINE = 18;
/** The room that an arrow's head keeps for itself on a lane. */
const HEAD = 11;
/** The least drop of an arrow between neighbouring lanes, and what each further lane adds. */
const [SLOPE, FURTHER_SLOPE] = [30, 6];
/** How far, in lanes, an arrow goes towards a node that has no lane. */
export const STUB = 0.6;

export interface Arrow {
  frame: Transit;
  landing: Landing;
  /** Horizontal places are counted in lanes. */
  from: number;
  to: number;
  top: number;
  bottom: number;
  /** A frame with several receivers is labelled once, on this arrow. */
  leads: boolean;
}

export interface PlacedNote {
  note: Note;
  y: number;
}

/** A time in the margin, a caption, or both. */
export interface Row {
  y: number;
  time?: number;
  lines: string[];
}

export interface Layout {
  arrows: Arrow[];
  notes: PlacedNote[];
  rows: Row[];
  height: number;
}

/** A moment that needs a place on the time axis. */
interface Stop {
  moment: Moment;
  /** Takes the first free place from `y` down, and returns it. */
  place(y: number): number;
}

/** Longer waits get more room, but only a little more. */
function gapFor(microseconds: number): number {
  return Math.min(16, 2 + 2 * Math.log10(1 + microseconds / 10));
}

function arrowTo(landing: Landing, frame: Transit, laneCount: number): Arrow {
  const { lane, fate, share = 1 } = landing;
  const beside = (near: number): number =>
    near + (near > 0 && near === laneCount - 1 ? -STUB : STUB);
  const from = frame.lane ?? beside(lane!);
  const target = lane === undefined || lane === from ? beside(from) : lane;
  const reach = lane === undefined || !isStopped(fate) ? 1 : fate === "overflowed" ? 0.45 : 0.6;
  const to = from + (target - from) * reach * share;
  return { frame, landing, from, to, top: 0, bottom: 0, leads: false };
}

function spanOf({ from, to }: Arrow): number {
  return Math.abs(to - from);
}

export function layOut({ lanes, frames, notes }: Diagram, captionWidth: number): Layout {
  const layout: Layout = { arrows: [], notes: [], rows: [], height: 0 };
  const stops: Stop[] = [];
  /** For each column of text, where the next line can go. */
  const free = new Map<string, number>();
  /** For each lane, where its latest arrowhead ends. */
  const heads = new Map<number, number>();
  const claim = (lane: number, way: number, y: number): number => {
    const column = `${lane} ${way}`;
    const place = Math.max(y, free.get(column) ?? 0, heads.get(lane) ?? 0);
    free.set(column, place + LINE);
    return place;
  };

  for (const frame of frames) {
    const arrows = frame.landings.map((landing) => arrowTo(landing, frame, lanes.length));
    const lead = arrows.reduce((best, arrow) => spanOf(arrow) > spanOf(best) ? arrow : best);
    lead.leads = true;
    layout.arrows.push(...arrows);
    stops.push({
      moment: frame,
      place(y): number {
        const top = claim(lead.from, Math.sign(lead.to - lead.from), y);
        for (const arrow of arrows) arrow.top = top;
        return top;
      },
    });
    for (const arrow of arrows) {
      const span = spanOf(arrow);
      const drop = Math.min(1, span) * SLOPE + Math.max(0, span - 1) * FURTHER_SLOPE;
      stops.push({
        moment: arrow.landing,
        place(y): number {
          arrow.bottom = Math.max(y, arrow.top + drop);
          heads.set(arrow.to, arrow.bottom + HEAD);
          return arrow.bottom;
        },
      });
    }
  }

  for (const note of notes) {
    stops.push({
      moment: note,
      place(y): number {
        // A timer that sends waits for the room that its arrow will need, so that the two stay together.
        const ways = note.kind === "sendingTimer" ? [-1, 1] : [];
        const least = Math.max(y, ...ways.map((way) => free.get(`${note.lane} ${way}`) ?? 0));
        const clearance = note.kind === "gap" && !note.caption ? 1.5 * LINE : 0;
        const place = note.kind === "gap" ? y + clearance : claim(note.lane, 0, least);
        layout.notes.push({ note, y: place });
        return place + clearance;
      },
    });
  }

  stops.sort(({ moment: a }, { moment: b }) => a.time - b.time || a.rank - b.rank);
  let [y, before, captionsEnd] = [1.5 * LINE, -Infinity, 0];
  for (const { moment: { time, untimed, caption }, place } of stops) {
    if (time > before && before >= 0) y += gapFor(time - before);
    y = place(caption ? Math.max(y, captionsEnd) : y);
    before = time;
    const last = layout.rows.at(-1);
    if (caption) {
      const lines = wrapped(caption, captionWidth);
      layout.rows.push({ y, time: untimed ? undefined : time, lines });
      captionsEnd = y + lines.length * TEXT_LINE + 5;
    } else if (!untimed && (!last || (time !== last.time && y - last.y >= LINE - 2))) {
      layout.rows.push({ y, time, lines: [] });
    }
  }
  layout.height = Math.max(y + 2 * LINE, captionsEnd);
  return layout;
}
