/**
 * The core's counters, with names.
 *
 * @module
 */
import { Counter, LinkField, NodeField } from "../../core-wasm/assembly/abi.ts";
import { SECOND } from "../support/period.ts";
import type { Core } from "./core.ts";
import { EVENT_NAMES, type EventName } from "./names.ts";

/** Figures for the whole network. Times are microseconds. */
export interface Statistics {
  /** Simulated time. */
  time: number;
  /** Handler calls. */
  events: number;
  /** Calls that failed. */
  apiErrors: number;
  /** Messages read from an application layer. */
  messagesGenerated: number;
  /** Messages that an application layer accepted. */
  messagesDelivered: number;
  /** Messages that an application layer refused. */
  messagesIncorrect: number;
  /** The bytes of the messages delivered. */
  bytesDelivered: number;
  /** The sum of their times from creation to delivery. */
  totalDeliveryTime: number;
  /** The mean of those times, rounded down. */
  averageDeliveryTime: number;
  /** Bits per second of a message in flight, which is not the throughput of the run. */
  messageBandwidth: number;
  /** Frames written to a link. */
  framesTransmitted: number;
  /** The bytes of those frames. */
  bytesTransmitted: number;
  /** Frames that a protocol read. */
  framesReceived: number;
  /** Those among them that had been corrupted. */
  framesCorrupted: number;
  /** Frames dropped by `probframeloss`. */
  framesLost: number;
  /** One for each colliding LAN write, and for each collision at a wireless receiver. */
  frameCollisions: number;
  /** Bytes delivered as a percentage of bytes transmitted. */
  efficiency: number;
  /** The sum of the frames' costs. */
  cost: number;
  /** Handler calls for each event. */
  eventCounts: Record<EventName, number>;
}

/** A node's figures since its last reboot. */
export interface NodeStats {
  /** Handler calls, the running one included. */
  events: number;
  /** Calls that failed. */
  errors: number;
  /** Messages read from its application layer. */
  messagesGenerated: number;
  /** Their bytes. */
  bytesGenerated: number;
  /** Messages that its application layer accepted. */
  messagesReceived: number;
  /** Their bytes. */
  bytesReceived: number;
}

/** The figures of one end of a link, which survive reboots. */
export interface LinkStats {
  /** Frames sent. */
  txFrames: number;
  /** Their bytes. */
  txBytes: number;
  /** Their cost. */
  txCost: number;
  /** Frames read. */
  rxFrames: number;
  /** Their bytes. */
  rxBytes: number;
  /** Those among them that had been corrupted. */
  rxCorrupted: number;
  /** Collisions that it suffered. */
  rxCollisions: number;
}

type Ratio = "averageDeliveryTime" | "messageBandwidth" | "efficiency";
type Totals = Omit<Statistics, Ratio | "eventCounts" | "time">;

const COUNTERS: Record<keyof Totals, Counter> = {
  events: Counter.Events,
  apiErrors: Counter.ApiErrors,
  messagesGenerated: Counter.MessagesGenerated,
  messagesDelivered: Counter.MessagesDelivered,
  messagesIncorrect: Counter.MessagesIncorrect,
  bytesDelivered: Counter.BytesDelivered,
  totalDeliveryTime: Counter.DeliveryTime,
  framesTransmitted: Counter.FramesTransmitted,
  bytesTransmitted: Counter.BytesTransmitted,
  framesReceived: Counter.FramesReceived,
  framesCorrupted: Counter.FramesCorrupted,
  framesLost: Counter.FramesLost,
  frameCollisions: Counter.Collisions,
  cost: Counter.Cost,
};

function assemble(
  time: number,
  totalOf: (name: keyof Totals) => number,
  countOf: (event: EventName, type: number) => number,
): Statistics {
  const totals = {} as Totals;
  for (const name of Object.keys(COUNTERS) as (keyof Totals)[]) totals[name] = totalOf(name);
  const eventCounts = {} as Statistics["eventCounts"];
  EVENT_NAMES.forEach((event, type) => {
    if (type > 0) eventCounts[event] = countOf(event, type);
  });
  const { bytesDelivered, bytesTransmitted, messagesDelivered, totalDeliveryTime } = totals;
  return {
    time,
    ...totals,
    averageDeliveryTime: messagesDelivered && Math.floor(totalDeliveryTime / messagesDelivered),
    messageBandwidth: totalDeliveryTime &&
      Number(8_000_000n * BigInt(bytesDelivered) / BigInt(totalDeliveryTime)),
    efficiency: bytesTransmitted && 100 * bytesDelivered / bytesTransmitted,
    eventCounts,
  };
}

export function statisticsFrom(time: number, counters: ArrayLike<number>): Statistics {
  return assemble(
    time,
    (name) => counters[COUNTERS[name]],
    (_, type) => counters[Counter.ByEvent + type],
  );
}

/** What happened between two moments, with the ratios worked out for that stretch alone. */
export function statisticsBetween(earlier: Statistics | undefined, later: Statistics): Statistics {
  if (!earlier) return later;
  return assemble(
    later.time - earlier.time,
    (name) => later[name] - earlier[name],
    (event) => later.eventCounts[event] - earlier.eventCounts[event],
  );
}

export function nodeStatsOf({ calls }: Core, node: number): NodeStats {
  return {
    events: calls.nodeValue(node, NodeField.Events),
    errors: calls.nodeValue(node, NodeField.Errors),
    messagesGenerated: calls.nodeValue(node, NodeField.MessagesGenerated),
    bytesGenerated: calls.nodeValue(node, NodeField.BytesGenerated),
    messagesReceived: calls.nodeValue(node, NodeField.MessagesReceived),
    bytesReceived: calls.nodeValue(node, NodeField.BytesReceived),
  };
}

export function linkStatsOf({ calls }: Core, node: number, link: number): LinkStats {
  return {
    txFrames: calls.linkValue(node, link, LinkField.TxFrames),
    txBytes: calls.linkValue(node, link, LinkField.TxBytes),
    txCost: calls.linkValue(node, link, LinkField.TxCost),
    rxFrames: calls.linkValue(node, link, LinkField.RxFrames),
    rxBytes: calls.linkValue(node, link, LinkField.RxBytes),
    rxCorrupted: calls.linkValue(node, link, LinkField.RxCorrupted),
    rxCollisions: calls.linkValue(node, link, LinkField.RxCollisions),
  };
}

/** Bits of delivered messages for each simulated second, over the whole network. */
export function goodputOf({ bytesDelivered, time }: Statistics): number {
  return time && bytesDelivered * 8 * SECOND / time;
}
