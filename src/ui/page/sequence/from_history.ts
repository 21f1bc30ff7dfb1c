/**
 * A run's frames and marks as a diagram.
 *
 * @module
 */
import {
  type Diagram,
  isStopped,
  type Landing,
  type Note,
  type Transit,
} from "../../../drawing/sequence/model.ts";
import type { Arrival, Entry, Frame, Mark, Scene } from "../../wire.ts";
import { shortened } from "../format.ts";

/** A rank that comes after every entry's order. */
const LAST = 2 ** 50;

type Lanes = Map<number, number>;

function endsOf(
  frame: Frame,
  lanes: Lanes,
  now: number,
): (Omit<Arrival, "node"> & { node?: number })[] {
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

function transitOf(frame: Frame, { nodes }: Scene, lanes: Lanes, now: number): Transit {
  const { order, start } = frame, sender = lanes.get(frame.node);
  const landings = endsOf(frame, lanes, now).flatMap(({ node, time, fate }): Landing[] => {
    const lane = lanes.get(node ?? -1);
    if (sender === undefined && lane === undefined) return [];
    const stranger = sender === undefined
      ? `from ${nodes[frame.node].name}`
      : lane === undefined && node !== undefined
      ? `to ${nodes[node].name}`
      : undefined;
    // An end that has no lane has no place in time either, which keeps its arrow short.
    if (lane === undefined) {
      const end = { time: frame.time, rank: order + 0.5, untimed: true };
      return [{ ...end, stranger, fate: time > now ? "flying" : fate }];
    }
    if (time > now) {
      const share = 0.25 + 0.7 * Math.max(0, (now - start) / (time - start || 1));
      const rank = sender === undefined ? order : LAST;
      return [{ lane, stranger, fate: "flying", share, time: now, rank, untimed: true }];
    }
    // A landing comes before what it causes.
    const rank = time > frame.time ? -1 : order + 0.5;
    return [{ lane, stranger, fate, time, rank, untimed: isStopped(fate) }];
  });
  const [first] = landings.toSorted((a, b) => a.time - b.time);
  const sending = sender === undefined && first
    ? { time: first.time, rank: first.rank - 0.25, untimed: true }
    : { time: frame.time, rank: order };
  return {
    ...sending,
    id: order,
    lane: sender,
    label: frame.label || `${frame.length} B`,
    landings,
  };
}

function noteOf({ kind, order, time, node, text }: Mark, lanes: Lanes): Note[] {
  const common = { id: order, rank: order, time, kind };
  if (kind === "gap") {
    return [{
      ...common,
      lane: 0,
      untimed: true,
      texts: [text || "Events here were not recorded"],
    }];
  }
  const lane = lanes.get(node);
  if (lane === undefined) return [];
  if (kind !== "generated" && kind !== "delivered") {
    const texts = [shortened(text, 24), shortened(text, 10)];
    return [{ ...common, lane, texts, description: text }];
  }
  const message = text.split(" ", 2).join(" ");
  const texts = lanes.size > 2 ? [message] : [`${message} ${kind}`, message];
  return [{ ...common, lane, texts, description: `${text}, ${kind}` }];
}

/** Frames and notes have their entries' orders as ids. */
export function diagramOf(
  entries: Entry[],
  scene: Scene,
  nodes: number[],
  now: number,
  colourOf?: (frame: Frame) => Transit["colour"],
): Diagram {
  const lanes = new Map(nodes.map((node, lane) => [node, lane]));
  const frames = entries.filter((entry) => entry.kind === "frame")
    .map((frame) => ({ ...transitOf(frame, scene, lanes, now), colour: colourOf?.(frame) }));
  return {
    title: "Sequence diagram",
    lanes: nodes.map((node) => scene.nodes[node].name),
    frames: frames.filter(({ landings }) => landings.length > 0),
    notes: entries.flatMap((one) => one.kind === "frame" ? [] : noteOf(one, lanes)),
  };
}
