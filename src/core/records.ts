/**
 * What a running simulation tells its listeners.
 *
 * @module
 */
import type { Call, Reason } from "../../core-wasm/assembly/abi.ts";
import type { ErrorName, EventName, ShortCut } from "./names.ts";
import type { Statistics } from "./statistics.ts";

/** Records that are made only on request. */
export type RecordGroup =
  /** `print` and `clear`. */
  | "text"
  /** `statistics`, at each period. */
  | "periods"
  /** `handler`, for every handler called, `unhandled` and `failed`. */
  | "handlers"
  /** The records of the trace, for every handler, traced or not. */
  | "calls"
  /** `sent`, `harmed`, `arrived` and `read`. */
  | "frames"
  /** `generated`, `delivered` and `overdrawn`. */
  | "messages"
  /** `nodeState` and `linkState`. */
  | "states"
  /** `moved`, `led`, `debugString` and `wlanColour`. */
  | "display"
  /** `drawing`. Asking for these raises `drawFrame` events. */
  | "drawings"
  /** `fields`. */
  | "fields"
  /** `measured`. */
  | "measurements"
  /** `path` and `offered`. */
  | "paths";

/** Whether a node is handling events. */
export type NodeStateName = "unbooted" | "running" | "paused" | "underRepair" | "crashed";

/**
 * What became of a frame. A dropped one met a failed link, a partition, or a receiver that was down
 * or asleep. An overflowed one found its link's queue full, and was never sent.
 */
export type FrameFate = "intact" | "corrupted" | "lost" | "collided" | "dropped" | "overflowed";

/** When and where a record was made. */
export interface Stamp {
  /** Microseconds since the simulation began. */
  time: number;
  /** The node's number. */
  node: number;
}

/** The pieces from which a trace is written. Their details may grow or change between releases. */
export type TraceRecord =
  & Stamp
  & {
    /** False if it was made only because `"calls"` is watched. */
    traced: boolean;
  }
  & (
    | { type: "enter"; event: EventName; timer: number; data: number }
    | { type: "leave" | "midway"; event: EventName }
    | { type: "call"; call: number; status: number; values: number[]; text: string }
    | { type: "traceText"; text: string }
    | { type: "traceName"; address: number; text: string }
    | { type: "commas"; on: boolean }
  );

/** A message that an application layer refused. What a damaged message hides is left out. */
export interface Refusal extends Stamp {
  /** Always `"refused"`. */
  type: "refused";
  /** Why. */
  error: ErrorName;
  /** The number of bytes offered. */
  length: number;
  /** The number of the node that generated it. */
  source?: number;
  /** The number of the node that it was for. */
  destination?: number;
  /** Its place, from 0, among the messages from its source to its destination. */
  sequence?: number;
  /** The place of the one that was due. */
  expected?: number;
  /** For a duplicate, when it was accepted, if that was among the last 1,024 deliveries. */
  firstDelivered?: number;
}

/** A frame written to a link. */
export interface SentFrame extends Stamp {
  /** Always `"sent"`. */
  type: "sent";
  /** Numbers the frames of a run from 1. */
  frame: number;
  /** Its place, from 1, among the sender's frames. Direct and loopback frames have none. */
  nth?: number;
  /** The sender's link. */
  link: number;
  /** Its length in bytes. */
  length: number;
  /** What was written, before any damage, cut to 256 KB. */
  bytes: Uint8Array;
  /** When its first bit leaves, which is later than `time` if it has to queue. */
  start: number;
  /** When its last bit leaves. */
  end: number;
  /** What is known when it is sent. Each receiver's `arrived` record has the last word. */
  fate: FrameFate;
  /** The node that it is sent to; absent on a LAN or WLAN. */
  receiver?: number;
  /** When it should reach that node. */
  due?: number;
}

/** A call of the API that failed. */
export interface CallFailure extends Stamp {
  /** The event whose handler made it. */
  event: EventName;
  call: Call;
  error: ErrorName;
  reason: Reason;
  /** The values that go with the reason. */
  values: number[];
}

/** A line of a protocol. */
export interface SourceLine {
  function?: string;
  file: string;
  line?: number;
}

/**
 * A frame was lost, corrupted or duplicated, by chance or as planned, or delayed by chance. The node
 * is its sender.
 */
export interface HarmedFrame extends Stamp {
  type: "harmed";
  frame: number;
  /** Its place, from 1, among the sender's frames. */
  nth: number;
  action: "lose" | "corrupt" | "delay" | "duplicate";
  /** On a LAN or WLAN, the one node that this is true for. */
  receiver?: number;
  /** Where the damage begins. */
  byte?: number;
  /** How long it is delayed. */
  duration?: number;
}

/** A protocol has recorded a value of a series, or added to a counter. */
export interface Measurement extends Stamp {
  /** Always `"measured"`. */
  type: "measured";
  /** The protocol's own text. */
  name: string;
  /** The value; for a counter, the node's total since the run began. */
  value: number;
  /** Whether it came from `count`, and not from `measure`. */
  counter: boolean;
}

/** One field of a frame that was built with `defineFrame`. */
export interface FrameField {
  name: string;
  offset: number;
  size: number;
  /** Its value. Like the name, it is the protocol's own text. */
  text: string;
  /** How its bytes are read, little-endian. A `named` one is a number whose text is a name for it. */
  encoding?: "unsigned" | "signed" | "hex" | "named" | "float" | "text" | "bytes" | "address";
  /** For a C bit-field: its lowest bit within those bytes, and how many it has. */
  bits?: [first: number, count: number];
}

/** One thing that happened. Nodes are given by number. */
export type SimulationRecord =
  | TraceRecord
  | Refusal
  | SentFrame
  | HarmedFrame
  | Measurement
  | ({ type: "failed" } & CallFailure)
  | (
    & Stamp
    & (
      | { type: "print" | "stdout" | "stderr"; bytes: Uint8Array }
      | { type: "clear" | "idle" }
      /** The sites that a handler has reached since the last record, in order of first visit. */
      | { type: "path"; sites: number[] }
      /** What the next record refuses. */
      | { type: "offered"; bytes: Uint8Array }
      | { type: "handler"; event: EventName; timer: number; data: number }
      | { type: "statistics"; statistics: Statistics }
      | { type: "arrived"; frame: number; link: number; fate: FrameFate }
      | { type: "read"; frame: number; link: number }
      /** The first use of this short cut in the run. */
      | { type: "shortCut"; shortCut: ShortCut }
      /** A timer expired, a frame arrived or a message was ready, and there was no handler. */
      | { type: "unhandled"; event: EventName }
      /** The first time in a run that a node has delivered more bytes than it has read from links. */
      | { type: "overdrawn"; delivered: number; read: number; place?: SourceLine }
      | {
        type: "drawing";
        frame: number;
        text: string;
        fields: { colour: string; width: number }[];
      }
      /** Describes the frame of the node's next write, which may yet fail. */
      | { type: "fields"; fields: FrameField[] }
      /** Memory that was allocated at `place` and never freed. */
      | { type: "leak"; bytes: number; blocks: number; place: string }
      | {
        type: "generated";
        destination: number;
        sequence: number;
        length: number;
        /** Under the `labs` profile, all of the message. */
        header: Uint8Array;
      }
      | { type: "delivered"; source: number; sequence: number; length: number; created: number }
      | { type: "nodeState"; state: NodeStateName }
      | { type: "linkState"; link: number; up: boolean }
      | { type: "moved"; x: number; y: number; z: number }
      | { type: "led"; led: number; colour: string }
      | { type: "debugString"; button: number; text: string }
      | { type: "wlanColour"; link: number; colour: string }
    )
  );
