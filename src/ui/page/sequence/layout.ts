/**
 * Places arrows and marks down the page. As in a textbook, the order of events is true but the
 * distances are not to scale, so that a microsecond on a LAN and a timeout both stay readable.
 *
 * @module
 */
import type { FrameFate } from "../../../core/records.ts";
import type { Entry, Frame, Mark } from "../../wire.ts";
import { isStopped } from "../format.ts";

const LINE = 18;
/** The room that an arrow's head keeps for itself on a lane. */
const HEAD = 11;
/** The least drop of an arrow between neighbouring lanes, and what each further lane adds. */
const [SLOPE, FURTHER_SLOPE] = [30, 6];
/** How far, in lanes, an arrow goes towards a node that has no lane. */
const STUB = 0.6;

export interface Arrow {
  frame: Frame;
  /** Horizontal places are counted in lanes. */
  from: number;
  to: number;
  top: number;
  bottom: number;
  fate: FrameFate | "flying";
  /** A frame with several receivers is labelled once. */
  labelled: boolean;
  /** The node at the end that has no lane. */
  stranger?: number;
}

export interface PlacedMark {
  mark: Mark;
  lane: number;
  y: number;
  /** Where its text goes: -1 for the left, 1 for the right, and 0 if arrows leave no room. */
  side: number;
}

export interface Layout {
  arrows: Arrow[];
  marks: PlacedMark[];
  ticks: { time: number; y: number }[];
  height: number;
}

/** A moment that needs a place on the time axis. */
interface Stop {
  time: number;
  /** Decides between equal times. A landing comes before what it causes. */
  rank: number;
  /** Takes the first free place from `y` down, and returns it. */
  place(y: number): number;
  untimed?: boolean;
}

interface Landing {
  node?: number;
  time: number;
  fate: FrameFate;
}

function landingsOf(frame: Frame, lanes: Map<number, number>, now: number): Landing[] {
  const { receiver, due, end, fate, cut, arrivals } = frame;
  if (receiver === undefined) {
    const heard = arrivals.filter(({ node }) => lanes.has(node));
    if (heard.length > 0) return heard;
    // With no lane to reach, it gets a short arrow, which is finished once the frame has left.
    return [{ time: fate === "intact" && end > now ? end : frame.time, fate }];
  }
  if (fate === "overflowed") return [{ node: receiver, fate, time: frame.time }];
  const time = cut ?? (isStopped(fate) ? Math.floor((end + due!) / 2) : due!);
  // A link that duplicates a frame gives it a second arrival.
  return [{ node: receiver, fate, time }, ...arrivals.slice(1)];
}

/** Longer waits get more room, but only a little more. */
function gapFor(microseconds: number): number {
  return Math.min(16, 2 + 2 * Math.log10(1 + microseconds / 10));
}

function freeSideOf({ lane, y }: PlacedMark, arrows: Arrow[], laneCount: number): number {
  const isFree = (side: number): boolean =>
    !arrows.some(({ from, to, top, bottom }) => {
      const share = (lane + side * 0.25 - from) / (to - from);
      return share >= 0 && share <= 1 && Math.abs(top + (bottom - top) * share - 4 - y) < LINE - 2;
    });
  const sides = lane > 0 && lane === laneCount - 1 ? [1, -1] : [-1, 1];
  return sides.find(isFree) ?? 0;
}

export function layOut(entries: Entry[], nodes: number[], now: number): Layout {
  const lanes = new Map(nodes.map((node, lane) => [node, lane]));
  const layout: Layout = { arrows: [], marks: [], ticks: [], height: 0 };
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
  const beside = (lane: number): number =>
    lane + (lane > 0 && lane === nodes.length - 1 ? -STUB : STUB);

  const addFrame = (frame: Frame): void => {
    const sender = lanes.get(frame.node);
    const arrows = landingsOf(frame, lanes, now).flatMap(({ node, time, fate }): Arrow[] => {
      const receiver = lanes.get(node ?? -1);
      if (sender === undefined && receiver === undefined) return [];
      const from = sender ?? beside(receiver!);
      const target = receiver === undefined || receiver === from ? beside(from) : receiver;
      const stranger = sender === undefined
        ? frame.node
        : receiver === undefined
        ? node
        : undefined;
      const stopped = receiver !== undefined && isStopped(fate);
      const goal = stopped ? from + (target - from) * (fate === "overflowed" ? 0.45 : 0.6) : target;
      const flying = time > now;
      const share = flying
        ? 0.25 + 0.7 * Math.max(0, (now - frame.start) / (time - frame.start || 1))
        : 1;
      const to = from + (goal - from) * share;
      const arrow: Arrow = {
        frame,
        from,
        to,
        top: 0,
        bottom: 0,
        fate: flying ? "flying" : fate,
        labelled: false,
        stranger,
      };
      const span = Math.abs(to - from);
      const drop = Math.min(1, span) * SLOPE + Math.max(0, span - 1) * FURTHER_SLOPE;
      stops.push({
        time: Math.min(time, now),
        rank: flying ? 2 ** 53 : time > frame.time ? -1 : frame.order + 0.5,
        untimed: flying || stopped,
        place(y): number {
          arrow.bottom = Math.max(y, arrow.top + drop);
          heads.set(to, arrow.bottom + HEAD);
          return arrow.bottom;
        },
      });
      return [arrow];
    });
    if (arrows.length === 0) return;
    const span = ({ from, to }: Arrow): number => Math.abs(to - from);
    const lead = arrows.reduce((best, arrow) => span(arrow) > span(best) ? arrow : best);
    lead.labelled = true;
    layout.arrows.push(...arrows);
    stops.push({
      time: frame.time,
      rank: frame.order,
      place(y): number {
        const top = claim(lead.from, Math.sign(lead.to - lead.from), y);
        for (const arrow of arrows) arrow.top = top;
        return top;
      },
    });
  };

  for (const entry of entries) {
    if (entry.kind === "frame") {
      addFrame(entry);
      continue;
    }
    const isGap = entry.kind === "gap";
    const lane = isGap ? 0 : lanes.get(entry.node);
    if (lane === undefined) continue;
    stops.push({
      time: entry.time,
      rank: entry.order,
      untimed: isGap,
      place(y): number {
        // A timer that sends waits for the room that its arrow will need, so that the two stay together.
        const ways = entry.kind === "sendingTimer" ? [-1, 1] : [];
        const least = Math.max(y, ...ways.map((way) => free.get(`${lane} ${way}`) ?? 0));
        const place = isGap ? y + 1.5 * LINE : claim(lane, 0, least);
        layout.marks.push({ mark: entry, lane, y: place, side: 0 });
        return isGap ? place + 1.5 * LINE : place;
      },
    });
  }

  let [y, time] = [1.5 * LINE, -Infinity];
  for (const stop of stops.sort((a, b) => a.time - b.time || a.rank - b.rank)) {
    if (stop.time > time && time >= 0) y += gapFor(stop.time - time);
    y = stop.place(y);
    time = stop.time;
    const last = layout.ticks.at(-1);
    if (!stop.untimed && (!last || (time > last.time && y - last.y >= LINE - 2))) {
      layout.ticks.push({ time, y });
    }
  }
  for (const mark of layout.marks) mark.side = freeSideOf(mark, layout.arrows, nodes.length);
  layout.height = y + 2 * LINE;
  return layout;
}
