/**
 * Decodes the core's binary records.
 *
 * @module
 */
import {
  Flag,
  Harm,
  RecordKind,
  RECORDS,
  RECORDS_SIZE,
  RecordWord,
  Watch,
  Word,
} from "../../core-wasm/assembly/abi.ts";
import type { Core } from "./core.ts";
import { failureFrom } from "./failed_calls.ts";
import { ERROR_NAMES, EVENT_NAMES, SHORT_CUTS } from "./names.ts";
import type {
  FrameFate,
  FrameField,
  NodeStateName,
  RecordGroup,
  SentFrame,
  SimulationRecord,
  SourceLine,
  Stamp,
} from "./records.ts";
import { statisticsFrom } from "./statistics.ts";

const WATCH_BITS: Record<RecordGroup, Watch> = {
  text: Watch.Text,
  periods: Watch.Periods,
  handlers: Watch.Handlers,
  calls: Watch.Calls,
  frames: Watch.Frames,
  messages: Watch.Messages,
  states: Watch.States,
  display: Watch.Display,
  drawings: Watch.Drawings,
  fields: Watch.Fields,
  measurements: Watch.Measurements,
  paths: Watch.Paths,
};

const NODE_STATES: NodeStateName[] = [
  "unbooted",
  "running",
  "paused",
  "underRepair",
  "crashed",
];
const FATES: FrameFate[] = ["intact", "corrupted", "lost", "collided", "dropped", "overflowed"];
const HARMS = ["lose", "corrupt", "delay", "duplicate"] as const;
const ENCODINGS = ["unsigned", "signed", "hex", "named", "float", "text", "bytes", "address"];
const MOST_FIELDS = 64;
const LONGEST_TEXT = 200;
const NO_BYTES = new Uint8Array();
const decoder = new TextDecoder();
let spare: Uint8Array<ArrayBuffer> | undefined;

/** A protocol's request for a file, which the supervisor must answer. */
export interface Redirection extends Stamp {
  type: "redirect";
  stream: "output" | "trace";
  name?: string;
}

/** The line at which one of a tally's failures was seen. */
export interface Sighting {
  type: "failedAt";
  tally: number;
  place?: SourceLine;
}

type AnyRecord = SimulationRecord | Redirection | Sighting;

export function setWatch(core: Core, groups: readonly RecordGroup[]): void {
  core.words[Word.Watch] = groups.reduce((bits, group) => bits | WATCH_BITS[group], 0);
}

function known(value: number): number | undefined {
  return value < 0 ? undefined : value;
}

function textOf(bytes: Uint8Array): string {
  return bytes.length === 0 ? "" : decoder.decode(bytes);
}

/** A protocol has a hand in these bytes, so they may hold anything. */
function parsed(bytes: Uint8Array): unknown {
  try {
    return JSON.parse(textOf(bytes));
  } catch {
    return undefined;
  }
}

function fieldsIn(bytes: Uint8Array): FrameField[] {
  const list = parsed(bytes);
  if (!Array.isArray(list)) return [];
  const isCount = (value: number): boolean => Number.isInteger(value) && value >= 0;
  return list.slice(0, MOST_FIELDS).flatMap((field) => {
    const { name, offset, size, text, encoding, bits } = field ?? {};
    const isSound = typeof name === "string" && typeof text === "string" &&
      isCount(offset) && isCount(size);
    if (!isSound) return [];
    const hasBits = Array.isArray(bits) && bits.length === 2 && bits.every(isCount) &&
      bits[0] + bits[1] <= size * 8;
    const sound: FrameField = {
      name: name.slice(0, LONGEST_TEXT),
      offset,
      size,
      text: text.slice(0, LONGEST_TEXT),
    };
    if (ENCODINGS.includes(encoding)) sound.encoding = encoding;
    if (hasBits) sound.bits = bits as [number, number];
    return sound;
  });
}

function placeIn(bytes: Uint8Array): SourceLine | undefined {
  const { file, line, function: within } = (parsed(bytes) ?? {}) as Record<string, unknown>;
  if (typeof file !== "string" || typeof line !== "number") return undefined;
  return { file, line, function: typeof within === "string" ? within : undefined };
}

const copied = (bytes: Uint8Array): Uint8Array => bytes.slice();
const borrowed = (bytes: Uint8Array): Uint8Array => bytes;

/** `bytes` is a view of a buffer that will be reused. */
function decode(
  kind: RecordKind,
  time: number,
  node: number,
  traced: boolean,
  values: number[],
  bytes: Uint8Array,
  own: typeof copied,
): AnyRecord {
  const [a, b, c, d, e, f, g, h, nth] = values;
  switch (kind) {
    case RecordKind.Print:
      return { type: "print", time, node, bytes: own(bytes) };
    case RecordKind.Stdout:
      return { type: "stdout", time, node, bytes: own(bytes) };
    case RecordKind.Stderr:
      return { type: "stderr", time, node, bytes: own(bytes) };
    case RecordKind.Clear:
      return { type: "clear", time, node };
    case RecordKind.Handler:
      return { type: "handler", time, node, event: EVENT_NAMES[a], timer: b, data: c };
    case RecordKind.Enter:
      return { type: "enter", time, node, traced, event: EVENT_NAMES[a], timer: b, data: c };
    case RecordKind.Leave:
      return { type: "leave", time, node, traced, event: EVENT_NAMES[a] };
    case RecordKind.Midway:
      return { type: "midway", time, node, traced, event: EVENT_NAMES[a] };
    case RecordKind.Call: {
      const text = textOf(bytes);
      return {
        type: "call",
        time,
        node,
        traced,
        call: a,
        status: b,
        values: values.slice(2),
        text,
      };
    }
    case RecordKind.TraceText:
      return { type: "traceText", time, node, traced, text: textOf(bytes) };
    case RecordKind.TraceName:
      return { type: "traceName", time, node, traced, address: a, text: textOf(bytes) };
    case RecordKind.Commas:
      return { type: "commas", time, node, traced, on: a !== 0 };
    case RecordKind.OutputFile:
    case RecordKind.TraceFile: {
      const stream = kind === RecordKind.OutputFile ? "output" : "trace";
      return { type: "redirect", time, node, stream, name: textOf(bytes) || undefined };
    }
    case RecordKind.Statistics:
      return { type: "statistics", time, node, statistics: statisticsFrom(time, values) };
    case RecordKind.Idle:
      return { type: "idle", time, node };
    case RecordKind.Sent: {
      const sent: SentFrame = {
        type: "sent",
        time,
        node,
        frame: a,
        link: b,
        length: c,
        bytes: own(bytes),
        start: d,
        end: e,
        fate: FATES[f],
        nth: nth || undefined,
      };
      if (g >= 0) [sent.receiver, sent.due] = [g, h];
      return sent;
    }
    case RecordKind.Arrived:
      return { type: "arrived", time, node, frame: a, link: b, fate: FATES[c] };
    case RecordKind.Drawing: {
      const [text, ...colours] = textOf(bytes).split("\0");
      const fields = values.slice(1).map((width, index) => ({ colour: colours[index], width }));
      return { type: "drawing", time, node, frame: a, text, fields };
    }
    case RecordKind.Generated:
      return {
        type: "generated",
        time,
        node,
        destination: a,
        sequence: b,
        length: c,
        header: own(bytes),
      };
    case RecordKind.Delivered:
      return { type: "delivered", time, node, source: a, sequence: b, length: c, created: d };
    case RecordKind.Refused:
      return {
        type: "refused",
        time,
        node,
        error: ERROR_NAMES[a],
        length: b,
        source: known(c),
        destination: known(d),
        sequence: known(e),
        expected: known(f),
        firstDelivered: known(g),
      };
    case RecordKind.NodeState:
      return { type: "nodeState", time, node, state: NODE_STATES[a] };
    case RecordKind.LinkState:
      return { type: "linkState", time, node, link: a, up: b !== 0 };
    case RecordKind.Moved:
      return { type: "moved", time, node, x: a, y: b, z: c };
    case RecordKind.Led:
      return { type: "led", time, node, led: a, colour: textOf(bytes) };
    case RecordKind.DebugString:
      return { type: "debugString", time, node, button: a, text: textOf(bytes) };
    case RecordKind.WlanColour:
      return { type: "wlanColour", time, node, link: a, colour: textOf(bytes) };
    case RecordKind.Fields:
      return { type: "fields", time, node, fields: fieldsIn(bytes) };
    case RecordKind.Leak:
      return { type: "leak", time, node, bytes: a, blocks: b, place: textOf(bytes) };
    case RecordKind.Read:
      return { type: "read", time, node, frame: a, link: b };
    case RecordKind.Harmed: {
      const [action, receiver] = [HARMS[c], known(d)];
      const amount = c === Harm.Delay ? { duration: e } : { byte: known(e) };
      return { type: "harmed", time, node, frame: a, nth: b, action, receiver, ...amount };
    }
    case RecordKind.Measured:
      return { type: "measured", time, node, name: textOf(bytes), value: a, counter: b !== 0 };
    case RecordKind.Path:
      return { type: "path", time, node, sites: values };
    case RecordKind.Offered:
      return { type: "offered", time, node, bytes: own(bytes) };
    case RecordKind.Unhandled:
      return { type: "unhandled", time, node, event: EVENT_NAMES[a] };
    case RecordKind.Failed:
      return { type: "failed", ...failureFrom(values) };
    case RecordKind.FailedAt:
      return { type: "failedAt", tally: a, place: placeIn(bytes) };
    case RecordKind.ShortCut:
      return { type: "shortCut", time, node, shortCut: SHORT_CUTS[a] };
    case RecordKind.Overdrawn:
      return { type: "overdrawn", time, node, delivered: a, read: b, place: placeIn(bytes) };
  }
}

function endsInRequest(words: Int32Array, used: number): boolean {
  let last = 0;
  for (let at = 0; at < used / 4; at += words[at + RecordWord.Size] / 4) last = at;
  const kind = words[last + RecordWord.Kind];
  return [RecordKind.OutputFile, RecordKind.TraceFile, RecordKind.ShortCut].includes(kind);
}

interface DrainOptions {
  /** Leaves the buffer as it is. */
  keep?: boolean;
  /** The records' bytes are good only during the listener's call. */
  borrows?: boolean;
  /** Called before the listener, once the core is no longer needed, unless it awaits an answer. */
  onTaken?(): void;
}

/** Takes the records out of the core's buffer, oldest first. The caller must hold the baton. */
export function drainRecords(
  core: Core,
  listener: (record: AnyRecord) => void,
  { keep, borrows, onTaken }: DrainOptions = {},
): void {
  const used = Atomics.load(core.words, Word.RecordsUsed);
  if (used === 0) return;
  // One buffer serves every drain, since a long trace would otherwise outrun the collector.
  const copy = spare ?? new Uint8Array(RECORDS_SIZE);
  spare = undefined;
  copy.set(core.port.view(RECORDS, used));
  if (!keep) core.words[Word.RecordsUsed] = 0;
  const { buffer } = copy;
  const words = new Int32Array(buffer);
  const doubles = new Float64Array(buffer);
  if (onTaken && !endsInRequest(words, used)) onTaken();
  for (let offset = 0; offset < used; offset += words[offset / 4 + RecordWord.Size]) {
    const header = offset / 4;
    const timeIndex = (header + RecordWord.Count) / 2;
    const valuesEnd = timeIndex + 1 + words[header + RecordWord.ValueCount];
    const values: number[] = [];
    for (let index = timeIndex + 1; index < valuesEnd; index++) values.push(doubles[index]);
    const byteCount = words[header + RecordWord.ByteCount];
    listener(decode(
      words[header + RecordWord.Kind],
      doubles[timeIndex],
      words[header + RecordWord.Node],
      (words[header + RecordWord.Flags] & Flag.Traced) !== 0,
      values,
      byteCount === 0 ? NO_BYTES : new Uint8Array(buffer, valuesEnd * 8, byteCount),
      borrows ? borrowed : copied,
    ));
  }
  spare = copy;
}
