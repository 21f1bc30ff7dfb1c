// Reads and writes nodes and links by field number, so that no other code knows their layout.
import {
  Flag,
  LinkField,
  LinkKind,
  MAX_MESSAGE_SIZE,
  MAX_STAGED_BYTES,
  MIN_MESSAGE_SIZE,
  NodeField,
  RADIO_SETTINGS,
  Setting,
} from "../abi";
import { setMessageRate } from "../application/application";
import { setTraffic } from "../application/flows";
import { updateTracedEvents } from "../kernel/handlers";
import { isSet } from "../kernel/layout";
import { chargeOf } from "../kernel/model/radio";
import { Link, nodeAt, sim } from "../kernel/state";
import { chanceValue, setChance } from "../links/chances";
import { busyTime, queueValue, setQueueLimit } from "../links/queues";
import { setPropagationDelay } from "../links/wan";
import { moveNode } from "../links/wireless/wireless_calls";

function clamp(content: f64, least: i32, most: i32): i32 {
  return min(max(i32(content), least), most);
}

export function nodeValue(number: i32, field: NodeField): f64 {
  if (u32(number) >= u32(sim.nodeCount)) return NaN;
  const node = nodeAt(number);
  // deno-fmt-ignore
  switch (field) {
    case NodeField.Kind: return node.kind;
    case NodeField.Address: return node.address;
    case NodeField.Thread: return node.thread;
    case NodeField.MessageRate: return f64(node.messageRate);
    case NodeField.MinMessageSize: return node.minMessageSize;
    case NodeField.MaxMessageSize: return node.maxMessageSize;
    case NodeField.Mtbf: return f64(node.mtbf);
    case NodeField.Mttr: return f64(node.mttr);
    case NodeField.Trace: return f64(node.traceAll);
    case NodeField.X: return node.x;
    case NodeField.Y: return node.y;
    case NodeField.Z: return node.z;
    case NodeField.LinkCount: return node.linkCount;
    case NodeField.State: return node.state;
    case NodeField.Volts: return node.volts;
    case NodeField.Charge: return chargeOf(node);
    case NodeField.Events: return f64(node.events);
    case NodeField.Errors: return f64(node.errors);
    case NodeField.MessagesGenerated: return f64(node.messagesGenerated);
    case NodeField.BytesGenerated: return f64(node.bytesGenerated);
    case NodeField.MessagesReceived: return f64(node.messagesReceived);
    case NodeField.BytesReceived: return f64(node.bytesReceived);
    case NodeField.Side: return node.side;
    case NodeField.Handlers: return node.handlers;
    default: return NaN;
  }
}

export function setNodeValue(number: i32, field: NodeField, content: f64): void {
  const node = nodeAt(number);
  const size = clamp(content, isSet(Setting.BareMessages) ? 1 : MIN_MESSAGE_SIZE, MAX_MESSAGE_SIZE);
  node.changed = u8(Flag.Changed);
  // deno-fmt-ignore
  switch (field) {
    case NodeField.Kind: node.kind = i32(content); break;
    case NodeField.Address: node.address = i32(content); break;
    case NodeField.Thread: node.thread = u16(content); break;
    case NodeField.MessageRate: setMessageRate(node, i64(content)); break;
    case NodeField.MinMessageSize: node.minMessageSize = size; break;
    case NodeField.MaxMessageSize: node.maxMessageSize = size; break;
    case NodeField.Mtbf: node.mtbf = i64(content); break;
    case NodeField.Mttr: node.mttr = i64(content); break;
    case NodeField.Trace: node.traceAll = content != 0; updateTracedEvents(node); break;
    case NodeField.SendStart:
    case NodeField.SendStop:
    case NodeField.Saturated:
    case NodeField.TargetCount: setTraffic(node, field, content); break;
  }
}

export function placeNode(number: i32, x: f64, y: f64, z: f64): void {
  moveNode(nodeAt(number), x, y, z);
}

function radioValue(link: Link, field: LinkField): f64 {
  if (link.kind != LinkKind.Wlan) return 0;
  const radio = link.radio;
  if (field == LinkField.DecodeRange) return radio.reach * radio.decoding;
  if (field == LinkField.SenseRange) return radio.reach * radio.hearing;
  const index = u32(field - LinkField.Radio);
  return index < u32(RADIO_SETTINGS) ? load<f64>(radio.settings + index * 8) : NaN;
}

export function linkValue(node: i32, number: i32, field: LinkField): f64 {
  if (u32(node) >= u32(sim.nodeCount) || !nodeAt(node).hasLink(number)) return NaN;
  const link = nodeAt(node).link(number);
  // deno-fmt-ignore
  switch (field) {
    case LinkField.Kind: return link.kind;
    case LinkField.Bandwidth: return f64(link.bandwidth);
    case LinkField.PropagationDelay: return f64(link.propagationDelay);
    case LinkField.Mtu: return link.mtu;
    case LinkField.Jitter: return f64(link.jitter);
    case LinkField.Buffered: return f64(link.buffered);
    case LinkField.Loss:
    case LinkField.Corruption:
    case LinkField.LossBurst:
    case LinkField.Duplication:
    case LinkField.Reordering:
    case LinkField.ReorderDelay: return chanceValue(link, field);
    case LinkField.QueueFrameLimit:
    case LinkField.QueueByteLimit:
    case LinkField.QueuedFrames:
    case LinkField.QueuedBytes:
    case LinkField.PeakQueue:
    case LinkField.QueueTime:
    case LinkField.QueueDrops: return queueValue(link, field);
    case LinkField.BusyTime: return f64(busyTime(link));
    case LinkField.BitErrorRate: return link.bitErrorRate;
    case LinkField.CostPerByte: return link.costPerByte;
    case LinkField.CostPerFrame: return link.costPerFrame;
    case LinkField.Mtbf: return f64(link.mtbf);
    case LinkField.Mttr: return f64(link.mttr);
    case LinkField.NicAddress: return f64(link.nicAddress);
    case LinkField.Up: return f64(link.up);
    case LinkField.Promiscuous: return f64(link.promiscuous);
    case LinkField.TxFrames: return f64(link.txFrames);
    case LinkField.TxBytes: return f64(link.txBytes);
    case LinkField.TxCost: return f64(link.txCost);
    case LinkField.RxFrames: return f64(link.rxFrames);
    case LinkField.RxBytes: return f64(link.rxBytes);
    case LinkField.RxCorrupted: return f64(link.rxCorrupted);
    case LinkField.RxCollisions: return f64(link.rxCollisions);
    default: return radioValue(link, field);
  }
}

/** Once an interface has joined a segment, its bandwidth is that of all the members. */
function setBandwidth(link: Link, bandwidth: i64): void {
  link.bandwidth = bandwidth;
  if (link.kind != LinkKind.Lan) return;
  link.segment.bandwidth = bandwidth;
  for (let member = link.segment.firstMember!; member; member = member.nextMember!) {
    member.bandwidth = bandwidth;
    member.node.changed = u8(Flag.Changed);
  }
}

export function setLinkValue(node: i32, number: i32, field: LinkField, content: f64): void {
  const link = nodeAt(node).link(number);
  link.node.changed = u8(Flag.Changed);
  // deno-fmt-ignore
  switch (field) {
    case LinkField.Bandwidth: setBandwidth(link, max(i64(content), 1)); break;
    case LinkField.PropagationDelay: setPropagationDelay(link, i64(content)); break;
    case LinkField.Mtu: link.mtu = clamp(content, 0, MAX_STAGED_BYTES); break;
    case LinkField.Jitter: link.jitter = i64(content); break;
    case LinkField.Buffered: link.buffered = content != 0; break;
    case LinkField.Loss:
    case LinkField.Corruption:
    case LinkField.LossBurst:
    case LinkField.Duplication:
    case LinkField.Reordering:
    case LinkField.ReorderDelay: setChance(link, field, content); break;
    case LinkField.QueueFrameLimit:
    case LinkField.QueueByteLimit: setQueueLimit(link, field, content); break;
    case LinkField.BitErrorRate: link.bitErrorRate = content; break;
    case LinkField.CostPerByte: link.costPerByte = i32(content); break;
    case LinkField.CostPerFrame: link.costPerFrame = i32(content); break;
    case LinkField.Mtbf: link.mtbf = i64(content); break;
    case LinkField.Mttr: link.mttr = i64(content); break;
    case LinkField.NicAddress: link.nicAddress = u64(content); break;
  }
  link.summarise();
}
