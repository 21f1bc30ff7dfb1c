// The messages from one host to another: their sequence numbers, and their figures.
import { FlowField, MAX_FLOWS, NodeField } from "../abi";
import { Flow, Traffic } from "../kernel/model/flow_state";
import { Cells, create } from "../kernel/memory/heap";
import { Node, nodeAt, sim } from "../kernel/state";
import { Entry } from "../kernel/memory/table";

/** Sequence numbers from one node to another, which start again when either reboots. */
@unmanaged
export class Pair extends Entry {
  sourceSession: i32;
  destinationSession: i32;
  generated: i32;
  expected: i32;
  /** Null if too many pairs talked before it. */
  flow: Flow | null;
  hasTalked: bool;
}

export function pairOf(source: Node, destination: Node): Pair {
  const key = (u64(source.number + 1) << 32) | u64(destination.number);
  const pair = changetype<Pair>(sim.pairs.obtain(key));
  if (pair.sourceSession != source.session || pair.destinationSession != destination.session) {
    pair.sourceSession = source.session;
    pair.destinationSession = destination.session;
    pair.generated = pair.expected = 0;
  }
  return pair;
}

export function beginFlow(pair: Pair, source: Node, destination: Node, declared: bool): void {
  pair.hasTalked = true;
  if (!declared && ++sim.undeclaredFlows > MAX_FLOWS) return;
  const flow = create<Flow>();
  flow.source = source;
  flow.destination = destination;
  flow.declared = declared;
  flow.earlier = sim.newestFlow;
  sim.newestFlow = pair.flow = flow;
  noteChange(flow);
}

function noteChange(flow: Flow): void {
  flow.hasChanged = true;
  flow.nextChanged = sim.changedFlows;
  sim.changedFlows = flow;
}

export function takeChangedFlow(): Flow | null {
  const flow = sim.changedFlows;
  if (!flow) return null;
  sim.changedFlows = flow.nextChanged;
  flow.hasChanged = false;
  return flow;
}

export function countDelivery(flow: Flow, length: i32, delay: i64): void {
  flow.delivered++;
  flow.bytes += length;
  flow.deliveryTime += delay;
  flow.longestDelivery = max(flow.longestDelivery, delay);
  flow.lastDelivery = sim.now;
  if (!flow.hasChanged) noteChange(flow);
}

export function setTraffic(node: Node, field: NodeField, content: f64): void {
  if (!node.traffic) node.traffic = create<Traffic>();
  const traffic = node.traffic!;
  if (field == NodeField.SendStart) traffic.start = i64(content);
  else if (field == NodeField.SendStop) traffic.stop = i64(content);
  else if (field == NodeField.Saturated) traffic.saturated = content != 0;
  else traffic.targets = Cells.allocate<i32>(i32(content));
}

export function addTarget(number: i32, target: i32): void {
  const node = nodeAt(number);
  const traffic = node.traffic!;
  traffic.targets!.set(traffic.targetCount++, target);
  beginFlow(pairOf(node, nodeAt(target)), node, nodeAt(target), true);
}

export function nextFlow(flow: Flow | null): Flow | null {
  return flow ? flow.earlier : sim.newestFlow;
}

export function flowsOmitted(): i32 {
  return max(sim.undeclaredFlows - MAX_FLOWS, 0);
}

/** From its source's start to its stop, or to the last delivery if that came later. */
function activeTime(flow: Flow): i64 {
  const traffic = flow.source.traffic;
  if (!traffic) return sim.now;
  const end = traffic.stop ? min(max(traffic.stop, flow.lastDelivery), sim.now) : sim.now;
  return max(end - traffic.start, 0);
}

export function flowValue(flow: Flow, field: FlowField): f64 {
  // deno-fmt-ignore
  switch (field) {
    case FlowField.Source: return flow.source.number;
    case FlowField.Destination: return flow.destination.number;
    case FlowField.Declared: return f64(flow.declared);
    case FlowField.MessagesGenerated: return f64(flow.generated);
    case FlowField.MessagesDelivered: return f64(flow.delivered);
    case FlowField.BytesDelivered: return f64(flow.bytes);
    case FlowField.DeliveryTime: return f64(flow.deliveryTime);
    case FlowField.LongestDelivery: return f64(flow.longestDelivery);
    default: return f64(activeTime(flow));
  }
}
