/**
 * Picks a journey out of a history, and says what it rests on. The server does this for the live
 * view, and a report page does it for itself.
 *
 * @module
 */
import { LEAST_PIECE } from "../../diagnosis/recording/marks.ts";
import { gapsIn, rangeWords } from "../../diagnosis/recording/ranges.ts";
import { timeText } from "../../drawing/sequence/columns.ts";
import { counted, listOf } from "../../support/formats.ts";
import type { Entry, Followed, Frame, Journey, Mark, MessageName } from "../wire.ts";
import { type Cargo, isSameMessage } from "./cargo.ts";
import { chainOf, effectsOf } from "./causes.ts";
import { hasComeToHarm, hopsOf } from "./hops.ts";

const MOST_ENTRIES = 400, MOST_NAMED = 3;
const BY_CAUSE =
  "Followed by cause: each frame was sent by the handler that read the one before. " +
  "What waited in a queue or for a timer is left out.";
const SLIGHT = "One fragment is too short to be sure of all its copies.";

export interface Past {
  entries: readonly Entry[];
  /** Of the nodes. */
  names: string[];
  now: number;
  cargo: Cargo;
}

interface Found extends Pick<Journey, "title" | "caveats"> {
  frames: Frame[];
  marks: Mark[];
  /** Those of its messages. */
  destinations?: number[];
  /** What became of those. */
  outcome?: string;
}

export function noJourney(of: Followed, title: string): Journey {
  return { of, title, summary: "", caveats: [], entries: [], nodes: [], hops: [] };
}

/** When it was sent or taken. */
export function timeOf(followed: Followed): number {
  return "frame" in followed ? followed.frame.time : followed.message.time ?? 0;
}

export function absent(followed: Followed, now: number): Journey {
  const where = timeOf(followed) >= now ? "lies ahead" : "is not among the events that are kept";
  return noJourney(followed, `The selected ${"frame" in followed ? "frame" : "message"} ${where}.`);
}

function framesIn({ entries }: Past): Frame[] {
  return entries.filter((entry) => entry.kind === "frame");
}

/** Those that were looked into, and had no message. */
function emptyFrames(past: Past): Frame[] {
  const { cargo, cargo: { since = -1, until = Infinity } } = past;
  return framesIn(past).filter((frame) =>
    frame.time > since && frame.time < until && cargo.piecesIn(frame).length === 0
  );
}

function titleOf(messages: MessageName[], { names }: Past): string {
  if (messages.length > MOST_NAMED) return counted(messages.length, "message");
  return listOf(
    messages.map(({ sequence, source, destination }, index) =>
      `${index ? "message" : "Message"} ${sequence} from ${names[source]} to ${names[destination]}`
    ),
  );
}

function outcomeOf(marks: Mark[], { names }: Past): string {
  const [delivery, refusal] = ["delivered", "fault"].map((wanted) =>
    marks.find(({ kind }) => kind === wanted)
  );
  return [
    delivery && `Delivered at ${timeText(delivery.time)} s.`,
    refusal &&
    `Refused by ${names[refusal.node]} at ${timeText(refusal.time)} s: ${refusal.text}.`,
  ].filter((words) => words).join(" ") || "No delivery is recorded.";
}

/** How the frames that hold a message were found, and which of its bytes were not. */
function meansOf(messages: MessageName[], frames: Frame[], { cargo }: Past): string[] {
  if (cargo.whyOnlyHeaders) {
    return [
      `Followed by its header alone, since ${cargo.whyOnlyHeaders}. ` +
      "Later fragments and acknowledgements are left out.",
    ];
  }
  const means = "Followed by its bytes, in a replay with marked messages. " +
    "Acknowledgements hold none, and are left out.";
  if (messages.length > 1) return [means];
  const pieces = frames.flatMap((frame) => cargo.piecesIn(frame))
    .filter(({ message }) => isSameMessage(message, messages[0]));
  const unseen = gapsIn({ start: 0, end: pieces[0].message.length }, pieces);
  const isSlight = pieces.some(({ start, end }) => end - start < LEAST_PIECE);
  if (unseen.length === 0) return isSlight ? [means, SLIGHT] : [means];
  const ranges = unseen.length > MOST_NAMED ? "some of it" : listOf(unseen.map(rangeWords));
  return [means, `No frame has been seen to hold ${ranges}.`];
}

function ofMessages(messages: MessageName[], past: Past): Found {
  const { entries, cargo } = past;
  const isOurs = ({ message }: { message?: MessageName }): boolean =>
    message !== undefined && messages.some((ours) => isSameMessage(ours, message));
  const marks = entries.filter((entry) => entry.kind !== "frame").filter(isOurs);
  const frames = framesIn(past).filter((frame) => cargo.piecesIn(frame).some(isOurs));
  const taking = marks.find(({ kind }) => kind === "generated");
  const found = {
    title: titleOf(messages, past),
    marks,
    destinations: messages.map(({ destination }) => destination),
    outcome: messages.length > 1 ? undefined : outcomeOf(marks, past),
  };
  const early = taking
    ? []
    : ["It was taken before the events that are kept, which may miss some."];
  if (frames.length > 0) {
    return { ...found, frames, caveats: [...meansOf(messages, frames, past), ...early] };
  }
  // A protocol may disguise it.
  const empty = emptyFrames(past);
  const atOnce = empty.filter(({ events }) => events !== undefined && events === taking?.events);
  const unseen = `No frame has been seen to hold its ${cargo.whyOnlyHeaders ? "header" : "bytes"}`;
  const caveats = atOnce.length > 0
    ? [`${unseen}, so these start from the handler that took it.`, BY_CAUSE]
    : [`${unseen}.`, ...early];
  return { ...found, frames: effectsOf(atOnce, empty), caveats };
}

function ofFrame(frame: Frame, past: Past): Found {
  const { cargo, cargo: { whyOnlyHeaders }, names } = past;
  const messages = [...new Set(cargo.piecesIn(frame).map(({ message }) => message))];
  if (messages.length > 0) return ofMessages(messages, past);
  const title = `${frame.label ? `The frame "${frame.label}"` : "A frame"} from ${
    names[frame.node]
  }`;
  const empty = emptyFrames(past);
  if (!empty.includes(frame)) return { title, frames: [frame], marks: [], caveats: [] };
  const lack = whyOnlyHeaders
    ? `No message's header was found in it. Only headers are looked for, since ${whyOnlyHeaders}.`
    : "No message was found in it.";
  return { title, frames: chainOf(frame, empty), marks: [], caveats: [lack, BY_CAUSE] };
}

/** What may be missing, from the time of its first entry on. */
function limitsFrom({ time, order }: Entry, { entries, cargo: { since, until } }: Past): string[] {
  return [
    since !== undefined && time <= since &&
    `The replay began at ${timeText(since)} s; go to an earlier time to follow it before that.`,
    until !== undefined && `It was followed only up to ${timeText(until)} s.`,
    entries.some((entry) => entry.kind === "gap" && entry.order > order) &&
    "Some events since then were not recorded, and are left out.",
  ].flatMap((words) => words || []);
}

export function journeyOf(followed: Followed, past: Past): Journey {
  const { entries, now } = past;
  const wanted = "frame" in followed ? followed.frame : undefined;
  const frame = framesIn(past).find(({ number, node, time }) =>
    number === wanted?.number && node === wanted.node && time === wanted.time
  );
  const found = "message" in followed
    ? ofMessages([followed.message], past)
    : frame && ofFrame(frame, past);
  if (!found || found.frames.length + found.marks.length === 0) return absent(followed, now);
  const { title, frames, marks, destinations, outcome } = found;
  const senders = new Set(frames.flatMap(({ events }) => events ?? []));
  const timers = entries.filter(({ kind, events = 0 }) =>
    kind === "sendingTimer" && senders.has(events)
  );
  const all = [...frames, ...marks, ...timers].sort((a, b) => a.order - b.order);
  const hops = hopsOf(frames, now, destinations);
  const harmed = frames.filter((frame) => hasComeToHarm(frame, now)).length;
  const traffic = counted(frames.length, "frame") +
    (harmed > 0 ? `, ${harmed} lost or damaged` : "");
  return {
    of: followed,
    title,
    summary: [`${traffic}.`, outcome ?? []].flat().join(" "),
    caveats: [
      ...found.caveats,
      ...limitsFrom(all[0], past),
      ...all.length > MOST_ENTRIES ? [`The diagram marks its first ${MOST_ENTRIES} events.`] : [],
    ],
    entries: all.slice(0, MOST_ENTRIES),
    nodes: [
      ...new Set([
        all[0].node,
        ...hops.flatMap(({ from, to }) => [from, to]),
        ...all.map(({ node }) => node),
      ]),
    ],
    hops,
  };
}
