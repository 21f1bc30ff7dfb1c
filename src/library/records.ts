/**
 * The records that the library promises: fewer than the engine's, and with nodes given by name.
 *
 * @module
 */
import type { ErrorName, EventName } from "../core/names.ts";
import type * as engine from "../core/records.ts";
import type { FrameFate, NodeStateName } from "../core/records.ts";
import { explainRefusal } from "../diagnosis/refusal.ts";
import type { Network } from "../topology/mod.ts";

/** A family of records. */
export type RecordGroup =
  /** `generated`, `delivered` and `refused`. */
  | "messages"
  /** `sent` and `arrived`. */
  | "frames"
  /** `handler`. */
  | "handlers"
  /** `nodeState` and `linkState`. */
  | "states"
  /** `print`, `stdout` and `stderr`. */
  | "text"
  /** `measured`. */
  | "measurements";

/**
 * One thing that happened, at `time` and at the node named `node`. A `sequence` counts a sender's
 * messages to one destination from 0, and a `frame` counts a run's frames from 1.
 */
export type SimulationRecord =
  & { time: number; node: string }
  & (
    | { type: "generated"; destination: string; sequence: number; length: number }
    | { type: "delivered"; source: string; sequence: number; length: number; created: number }
    | { type: "refused"; error: ErrorName; explanation: string }
    | { type: "sent"; frame: number; link: number; bytes: Uint8Array; fate: FrameFate }
    | { type: "arrived"; frame: number; link: number; fate: FrameFate }
    | { type: "handler"; event: EventName }
    | { type: "nodeState"; state: NodeStateName }
    | { type: "linkState"; link: number; up: boolean }
    | { type: "print" | "stdout" | "stderr"; text: string }
    /** A counter's value is its running total. */
    | { type: "measured"; name: string; value: number; counter: boolean }
  );

export const RECORD_GROUPS: RecordGroup[] = [
  "messages",
  "frames",
  "handlers",
  "states",
  "text",
  "measurements",
];

const GROUP_OF: Partial<Record<engine.SimulationRecord["type"], RecordGroup>> = {
  ...{ generated: "messages", delivered: "messages", refused: "messages" },
  ...{ sent: "frames", arrived: "frames", handler: "handlers", measured: "measurements" },
  ...{ nodeState: "states", linkState: "states", print: "text", stdout: "text", stderr: "text" },
};

const decoder = new TextDecoder();

/** Undefined for a record that is not among `groups`. */
export function publish(
  record: engine.SimulationRecord,
  groups: RecordGroup[],
  network: Network,
): SimulationRecord | undefined {
  const nameOf = (number: number): string => network.nodes[number].name;
  const stamp = { time: record.time, node: nameOf(record.node) };
  // Others may have asked for more than the program did.
  if (!groups.includes(GROUP_OF[record.type]!)) return undefined;
  switch (record.type) {
    case "generated": {
      const { type, sequence, length } = record;
      return { type, ...stamp, destination: nameOf(record.destination), sequence, length };
    }
    case "delivered":
      return { ...record, ...stamp, source: nameOf(record.source) };
    case "refused": {
      const { type, error } = record;
      return { type, ...stamp, error, explanation: explainRefusal(record, network) };
    }
    case "sent": {
      const { type, frame, link, bytes, fate } = record;
      return { type, ...stamp, frame, link, bytes, fate };
    }
    case "handler":
      return { type: record.type, ...stamp, event: record.event };
    case "arrived":
    case "nodeState":
    case "linkState":
      return { ...record, ...stamp };
    case "measured":
      return { ...record, ...stamp };
    case "print":
    case "stdout":
    case "stderr":
      return { type: record.type, ...stamp, text: decoder.decode(record.bytes) };
  }
}
