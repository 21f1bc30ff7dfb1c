/**
 * The recent past of a run, in bounded memory: frames, marks and handler calls.
 *
 * @module
 */
import { Buffer } from "node:buffer";
import type { RecordGroup, SentFrame, SimulationRecord, TraceRecord } from "../core/records.ts";
import type { Scenario } from "../engine/scenario.ts";
import { isTraceRecord, TraceFormatter } from "../report/trace.ts";
import type { Network } from "../topology/mod.ts";
import { Ring } from "./ring.ts";
import type { Entry, Frame, FrameContents, HandlerCall, Mark } from "./wire.ts";

/** The records that a history is made from. */
export const HISTORY_GROUPS: RecordGroup[] = ["calls", "frames", "messages", "drawings", "states"];

const LONGEST_TRACE = 8192;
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

interface Kept {
  id: number;
  bytes: Uint8Array;
  call?: HandlerCall;
}

export class History {
  readonly entries: Ring<Entry>;
  readonly calls: Ring<HandlerCall>;
  readonly #network: Network;
  readonly #trace: TraceFormatter;
  readonly #frameBytes: number;
  readonly #frames = new Map<number, Frame>();
  readonly #kept = new Map<Entry, Kept>();
  readonly #paused = new Set<number>();
  #order = 0;
  #call?: HandlerCall;
  /** The mark of the timer whose handler is running. */
  #timer?: Mark;

  constructor({ network, programs }: Scenario, args: string[], limits: HistoryLimits) {
    this.#network = network;
    this.#trace = new TraceFormatter(network, args, programs.dialect);
    this.#frameBytes = limits.frameBytes;
    this.calls = new Ring(limits.budget / 4);
    this.entries = new Ring(limits.budget, (entry) => {
      this.#frames.delete(this.#kept.get(entry)?.id ?? 0);
      this.#kept.delete(entry);
    });
  }

  record(record: SimulationRecord): void {
    if (isTraceRecord(record)) return this.#traced(record);
    const { nodes } = this.#network;
    switch (record.type) {
      case "sent":
        return this.#sent(record);
      case "arrived": {
        const frame = this.#frames.get(record.frame);
        if (!frame) return;
        frame.arrivals.push({ node: record.node, time: record.time, fate: record.fate });
        if (frame.receiver !== undefined) frame.fate = record.fate;
        return this.entries.charge(ARRIVAL_WEIGHT);
      }
      case "drawing": {
        const frame = this.#frames.get(record.frame);
        if (frame) Object.assign(frame, { label: record.text, fields: record.fields });
        return;
      }
      case "generated":
        this.mark(
          "generated",
          record,
          `msg ${record.sequence} to ${nodes[record.destination]?.name}`,
        );
        return;
      case "delivered":
        this.mark("delivered", record, `msg ${record.sequence} from ${nodes[record.source]?.name}`);
        return;
      case "refused":
        this.mark("fault", record, record.error);
        return;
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

  mark(kind: Mark["kind"], { time, node }: { time: number; node: number }, text: string): Mark {
    const mark = { kind, order: this.#order++, time, node, text };
    this.entries.push(mark, ITEM_WEIGHT);
    return mark;
  }

  contentsOf(frame: Frame): FrameContents {
    const { bytes, call } = this.#kept.get(frame)!;
    return { frame, hex: Buffer.from(bytes).toString("hex"), trace: call?.text };
  }

  #traced(record: TraceRecord): void {
    const text = this.#trace.format(record);
    const { time, node, traced } = record;
    if (record.type === "enter" || (record.type === "midway" && !this.#call)) {
      const { event } = record;
      if (VIEW_EVENTS.includes(event) && !traced) return;
      this.#call = { order: this.#order++, time, node, event, traced, text: "" };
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
    const frame: Frame = { kind: "frame", order: this.#order++, ...sent, arrivals: [] };
    const bytes = all.length > this.#frameBytes ? all.slice(0, this.#frameBytes) : all;
    if (this.#timer) this.#timer.kind = "timeout";
    this.#frames.set(id, frame);
    this.#kept.set(frame, { id, bytes, call: this.#call });
    this.entries.push(frame, 3 * ITEM_WEIGHT + bytes.length + (this.#call?.text.length ?? 0));
  }

  #cut(node: number, link: number, time: number): void {
    for (const entry of this.entries.items.slice(-CUT_SEARCH)) {
      if (entry.kind !== "frame" || entry.node !== node || entry.link !== link) continue;
      if ((entry.due ?? 0) < time || entry.fate === "lost" || entry.cut !== undefined) continue;
      entry.fate = "dropped";
      entry.cut = time;
    }
  }
}
