/**
 * The figures of each flow and each link. Times are microseconds, and nodes are given by number.
 *
 * @module
 */
import { Clock, FlowField, LinkField, NodeField } from "../../core-wasm/assembly/abi.ts";
import { SECOND } from "../support/period.ts";
import type { Core } from "./core.ts";

/** The messages from one host to another, over the whole run. */
export interface FlowStatistics {
  /** The node that generates them. */
  source: number;
  /** The node that they are for. */
  destination: number;
  /** Whether the source's `sendto` names the destination. */
  declared: boolean;
  /** Messages read from the source's application layer. */
  messagesGenerated: number;
  /** Messages that the destination's accepted. */
  messagesDelivered: number;
  /** Their bytes. */
  bytesDelivered: number;
  /** The sum of their times from creation to delivery. */
  totalDeliveryTime: number;
  /** The mean of those times, rounded down. */
  averageDeliveryTime: number;
  /** The longest of them. */
  maxDeliveryTime: number;
  /** From the source's `sendstart` to its `sendstop` or a later delivery, or else until now. */
  activeTime: number;
  /** Bits delivered for each second of that time. */
  goodput: number;
}

/** What one end of a link has had to send, over the whole run. Only WAN links have queues. */
export interface LinkLoad {
  /** The sender. */
  node: number;
  /** Its number for the link. */
  link: number;
  /** Frames sent, or waiting to be. */
  frames: number;
  /** Their bytes. */
  bytes: number;
  /** How long it has spent sending. */
  busyTime: number;
  /** That as a share of the run, from 0 to 1. */
  utilisation: number;
  /** The sum of the times that frames have waited. */
  queueTime: number;
  /** The mean, over time, of the number of frames waiting. */
  meanQueue: number;
  /** The most that have waited at once. */
  peakQueue: number;
  /** The frames waiting now, which the one being sent is not. */
  queuedFrames: number;
  /** Their bytes. */
  queuedBytes: number;
  /** Frames that found the queue full. */
  drops: number;
}

/** The queue of one end of a WAN link. The frame being sent is not in it. */
export interface QueueInfo {
  /** Frames waiting. */
  frames: number;
  /** Their bytes. */
  bytes: number;
  /** Its `queuelimit` if that is in frames, else Infinity. */
  maxFrames: number;
  /** Its `queuelimit` if that is in bytes, else Infinity. */
  maxBytes: number;
  /** Frames that have found it full since the run began. */
  drops: number;
}

function flowAt({ calls }: Core, flow: number): FlowStatistics {
  const value = (field: FlowField): number => calls.flowValue(flow, field);
  const messagesDelivered = value(FlowField.MessagesDelivered);
  const bytesDelivered = value(FlowField.BytesDelivered);
  const totalDeliveryTime = value(FlowField.DeliveryTime);
  const activeTime = value(FlowField.ActiveTime);
  return {
    source: value(FlowField.Source),
    destination: value(FlowField.Destination),
    declared: value(FlowField.Declared) !== 0,
    messagesGenerated: value(FlowField.MessagesGenerated),
    messagesDelivered,
    bytesDelivered,
    totalDeliveryTime,
    averageDeliveryTime: messagesDelivered && Math.floor(totalDeliveryTime / messagesDelivered),
    maxDeliveryTime: value(FlowField.LongestDelivery),
    activeTime,
    goodput: activeTime && bytesDelivered * 8 * SECOND / activeTime,
  };
}

/** Every declared flow, and the first `MAX_FLOWS` others, by source and then destination. */
export function flowsOf(core: Core): FlowStatistics[] {
  const flows: FlowStatistics[] = [];
  for (let flow = core.calls.nextFlow(0); flow; flow = core.calls.nextFlow(flow)) {
    flows.push(flowAt(core, flow));
  }
  return flows.sort((a, b) => a.source - b.source || a.destination - b.destination);
}

/** By their keys, those that have begun or had a delivery since this was last asked. */
export function takeChangedFlows(core: Core): [number, FlowStatistics][] {
  const flows: [number, FlowStatistics][] = [];
  for (let key; (key = core.calls.takeChangedFlow());) flows.push([key, flowAt(core, key)]);
  return flows;
}

/** How many pairs have talked that {@link flowsOf} leaves out. */
export function flowsOmitted({ calls }: Core): number {
  return calls.flowsOmitted();
}

export function linkLoadOf(core: Core, node: number, link: number): LinkLoad {
  const value = (field: LinkField): number => core.calls.linkValue(node, link, field);
  const now = core.clock(Clock.Now);
  const busyTime = value(LinkField.BusyTime);
  const queueTime = value(LinkField.QueueTime);
  return {
    node,
    link,
    frames: value(LinkField.TxFrames),
    bytes: value(LinkField.TxBytes),
    busyTime,
    utilisation: now && Math.min(busyTime / now, 1),
    queueTime,
    meanQueue: now && queueTime / now,
    peakQueue: value(LinkField.PeakQueue),
    queuedFrames: value(LinkField.QueuedFrames),
    queuedBytes: value(LinkField.QueuedBytes),
    drops: value(LinkField.QueueDrops),
  };
}

/** Every end of every link, one at a time, since a large network has many. */
export function* linkLoadsOf(core: Core): Generator<LinkLoad> {
  for (let node = 0;; node++) {
    const linkCount = core.calls.nodeValue(node, NodeField.LinkCount);
    if (Number.isNaN(linkCount)) return;
    for (let link = 1; link <= linkCount; link++) yield linkLoadOf(core, node, link);
  }
}

export function queueInfoOf({ calls }: Core, node: number, link: number): QueueInfo {
  return {
    frames: calls.linkValue(node, link, LinkField.QueuedFrames),
    bytes: calls.linkValue(node, link, LinkField.QueuedBytes),
    maxFrames: calls.linkValue(node, link, LinkField.QueueFrameLimit),
    maxBytes: calls.linkValue(node, link, LinkField.QueueByteLimit),
    drops: calls.linkValue(node, link, LinkField.QueueDrops),
  };
}
