/**
 * The recent past of a run, in bounded memory: frames, marks and handler calls.
 *
 * @module
 */
import type {
  FrameFate,
  FrameField,
  HarmedFrame,
  RecordGroup,
  SentFrame,
  SimulationRecord,
  TraceRecord,
} from "../../core/records.ts";
import type { MessageId } from "../../diagnosis/finding.ts";
import { labelOf } from "../../diagnosis/timeline/labels.ts";
import type { Scenario } from "../../engine/scenario/scenario.ts";
import { isTraceRecord, TraceFormatter } from "../../report/trace.ts";
import { oneLine } from "../../support/formats.ts";
import type { Network } from "../../topology/mod.ts";
import { Ring } from "./ring.ts";
import type { Damage, Entry, Frame, FrameContents, HandlerCall, Mark } from "../wire.ts";

/** The records that a history is made from. */
export const HISTORY_GROUPS: RecordGroup[] = [
  "calls",
  "frames",
  "messages",
  "drawings",
  "fields",
  "states",
];

const LONGEST_TRACE = 8192;
const LONGEST_LABEL = 40;
/** Enough of a message to know it by. */
const HEADER_BYTES = 40;
const FIELD_WEIGHT = 60;
const ITEM_WEIGHT = 200;
const ARRIVAL_WEIGHT = 50;
/** How many entries back to look for frames that a failing link carries. */
const CUT_SEARCH = 2000;
const STATE_WORDS = { paused: "paused", underRepair: "failed", crashed: "crashed" };
/** Events that are raised for the view's sake. */
export const VIEW_EVENTS: readonly string[] = ["drawFrame", "updateGui"];

export interface HistoryLimits {
  /** Roughly how many bytes the frames and marks may hold. */
  budget: number;
  /** How much of each frame to keep. */
  frameBytes: number;
}

export interface Loss {
  fate: FrameFate;
  /** Absent if it was sent in a gap. */
  frame?: Frame;
  /** The node that it did not reach, unless it reached none on a shared medium. */
  receiver?: number;
}

interface Kept {
  id: number;
  bytes: Uint8Array;
  call?: HandlerCall;
  fields?: FrameField[];
  harms: HarmedFrame[];
}

function labelFrom(fields: FrameField[]): string | undefined {
  const label = oneLine(labelOf(fields)).trim();
  return label.length > LONGEST_LABEL
    ? `${label.slice(0, LONGEST_LABEL - 1)}…`
    : label || undefined;
}

/** The core inverts two bytes, or one at a frame's end or where the IP checksum would miss two. */
function damageOf({ byte = 0, receiver }: HarmedFrame, bytes: Uint8Array): Damage {
  const [first, second] = bytes.subarray(byte);
  const single = second === undefined || (first === second && first % 255 === 0);
  return { byte, size: single ? 1 : 2, receiver };
}

function keyOf({ source, destination, sequence }: MessageId): string {
  return `${source} ${destination} ${sequence}`;
}

function isLoss(fate: FrameFate): boolean {
  return fate !== "intact" && fate !== "corrupted";
}

export class History {
  readonly entries: Ring<Entry>;
  readonly calls: Ring<HandlerCall>;
  /** The last time that a frame was seen not to reach a receiver. */
  lastLoss?: Loss;
  readonly #network: Network;
  readonly #trace: TraceFormatter;
  readonly #frameBytes: number;
  readonly #frames = new Map<number, Frame>();
  readonly #kept = new Map<Entry, Kept>();
  /** When each message that has a mark was taken. */
  readonly #taken = new Map<string, number>();
  readonly #paused = new Set<number>();
  #order = 0;
  /** Handler calls so far; absent in a gap. */
  #events?: number = 0;
  #call?: HandlerCall;
  /** What is known of a frame before it is sent. */
  #next: Pick<Kept, "fields" | "harms"> = { harms: [] };
  /** The mark of the timer whose handler is running. */
  #timer?: Mark;
  /** The frame that the running handler has read. */
  #read?: Frame["cause"];

  constructor({ network, programs }: Scenario, args: string[], limits: HistoryLimits) {
    this.#network = network;
    this.#trace = new TraceFormatter(network, args, programs.dialect);
    this.#frameBytes = limits.frameBytes;
    this.calls = new Ring(limits.budget / 4);
    this.entries = new Ring(limits.budget, (entry) => {
      this.#frames.delete(this.#kept.get(entry)?.id ?? 0);
      this.#kept.delete(entry);
      const key = entry.kind === "generated" && keyOf(entry.message!);
      if (key && this.#taken.get(key) === entry.time) this.#taken.delete(key);
    });
  }

  record(record: SimulationRecord): void {
    if (isTraceRecord(record)) return this.#traced(record);
    switch (record.type) {
      case "sent":
        return this.#sent(record);
      case "fields":
        this.#next.fields = record.fields;
        return;
      case "harmed": {
        if (record.byte === undefined) return;
        const frame = this.#frames.get(record.frame);
        (frame ? this.#kept.get(frame)! : this.#next).harms.push(record);
        return;
      }
      case "arrived": {
        const frame = this.#frames.get(record.frame);
        if (isLoss(record.fate)) {
          this.lastLoss = { fate: record.fate, frame, receiver: record.node };
        }
        if (!frame) return;
        frame.arrivals.push({ node: record.node, time: record.time, fate: record.fate });
        if (frame.receiver !== undefined) frame.fate = record.fate;
        return this.entries.charge(ARRIVAL_WEIGHT);
      }
      case "drawing": {
        const frame = this.#frames.get(record.frame);
        if (frame) {
          Object.assign(frame, { label: record.text || frame.label, fields: record.fields });
        }
        return;
      }
      case "read":
        this.#read = { number: record.frame, link: record.link };
        return;
      case "generated":
      case "delivered":
      case "refused":
        return this.#message(record);
      case "linkState":
        if (!record.up) this.#cut(record.node, record.link, record.time);
        this.mark("notice", record, `link ${record.link} ${record.up ? "up" : "down"}`);
        return;
      case "nodeState": {
        const { state, node, time } = record;
        const awake = this.#paused.delete(node) ? "resumed" : "rebooted";
        if (state === "paused") this.#paused.add(node);
        if (state === "unbooted" || (state === "running" && time === node)) return;
        this.mark("notice", record, state === "running" ? awake : STATE_WORDS[state]);
      }
    }
  }

  beginGap(time: number): void {
    this.#events = undefined;
    this.#taken.clear();
    this.mark("gap", { time, node: 0 }, "");
  }

  endGap(events: number): void {
    this.#events = events;
  }

  mark(kind: Mark["kind"], { time, node }: { time: number; node: number }, text: string): Mark {
    const mark = { kind, order: this.#order++, time, node, text, events: this.#call?.events };
    this.entries.push(mark, ITEM_WEIGHT);
    return mark;
  }

  contentsOf(frame: Frame): FrameContents {
    const { id, bytes, call, fields, harms } = this.#kept.get(frame)!;
    return {
      frame,
      hex: bytes.toHex(),
      trace: call?.text,
      fields,
      damage: harms.filter(({ frame }) => frame === id).map((harm) => damageOf(harm, bytes)),
    };
  }

  #message(
    record: Extract<SimulationRecord, { type: "generated" | "delivered" | "refused" }>,
  ): void {
    const { nodes } = this.#network, { node, time, sequence } = record;
    if (record.type === "generated") {
      const { destination, length, header } = record;
      const mark = this.mark("generated", record, `msg ${sequence} to ${nodes[destination]?.name}`);
      mark.message = { source: node, destination, sequence: record.sequence, time };
      mark.content = { length, hex: Buffer.from(header.subarray(0, HEADER_BYTES)).toString("hex") };
      this.#taken.set(keyOf(mark.message), time);
      return;
    }
    const { source } = record, destination = record.type === "refused" ? record.destination : node;
    const mark = record.type === "refused"
      ? this.mark("fault", record, record.error)
      : this.mark("delivered", record, `msg ${sequence} from ${nodes[record.source]?.name}`);
    if (source === undefined || destination === undefined || sequence === undefined) return;
    const id = { source, destination, sequence };
    mark.message = { ...id, time: this.#taken.get(keyOf(id)) };
  }

  #traced(record: TraceRecord): void {
    const text = this.#trace.format(record);
    const { time, node, traced } = record;
    if (record.type === "enter" && this.#events !== undefined) this.#events++;
    if (record.type === "enter" || record.type === "leave") this.#read = undefined;
    // The fields were those of a write that failed.
    if (record.type === "call" || record.type === "leave") this.#next.fields = undefined;
    if (record.type === "enter" || (record.type === "midway" && !this.#call)) {
      const { event } = record;
      if (VIEW_EVENTS.includes(event) && !traced) return;
      this.#call = {
        order: this.#order++,
        time,
        node,
        event,
        traced,
        text: "",
        events: this.#events,
      };
      this.calls.push(this.#call, ITEM_WEIGHT);
      if (event.startsWith("timer")) this.#timer = this.mark("timer", record, event);
      else if (event === "frameCollision") this.mark("fault", record, "collision");
      else if (event === "keyboardReady") this.mark("notice", record, "keyboard");
      else if (event.startsWith("debug")) this.mark("notice", record, `button ${event.at(-1)}`);
    }
    const call = this.#call;
    if (!call) return;
    call.traced ||= traced;
    if (record.type === "leave") {
      this.#call = this.#timer = undefined;
    } else if (call.text.length < LONGEST_TRACE) {
      const kept = text.slice(0, LONGEST_TRACE);
      call.text += kept;
      if (call.text.length >= LONGEST_TRACE) call.text += "\n\t(the rest was not kept)\n";
      this.calls.charge(kept.length);
    }
  }

  #sent({ frame: id, bytes: all, type: _, ...sent }: SentFrame): void {
    const { fields, harms } = this.#next;
    const frame: Frame = {
      kind: "frame",
      order: this.#order++,
      number: id,
      cause: this.#read,
      ...sent,
      arrivals: [],
      events: this.#call?.events,
    };
    const bytes = all.length > this.#frameBytes ? all.slice(0, this.#frameBytes) : all;
    this.#next = { harms: [] };
    if (fields) frame.label = labelFrom(fields);
    if (isLoss(sent.fate)) this.lastLoss = { fate: sent.fate, frame, receiver: sent.receiver };
    if (this.#timer) this.#timer.kind = "sendingTimer";
    this.#frames.set(id, frame);
    this.#kept.set(frame, { id, bytes, call: this.#call, fields, harms });
    const text = (this.#call?.text.length ?? 0) + FIELD_WEIGHT * (fields?.length ?? 0);
    this.entries.push(frame, 3 * ITEM_WEIGHT + bytes.length + text);
  }

  #cut(node: number, link: number, time: number): void {
    for (const entry of this.entries.items.slice(-CUT_SEARCH)) {
      if (entry.kind !== "frame" || entry.node !== node || entry.link !== link) continue;
      if (
        (entry.due ?? 0) < time || ["lost", "overflowed"].includes(entry.fate) ||
        entry.cut !== undefined
      ) continue;
      entry.fate = "dropped";
      entry.cut = time;
    }
  }
}
