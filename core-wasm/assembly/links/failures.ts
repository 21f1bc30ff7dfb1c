// How nodes and links start, stop and come back, by chance or on the supervisor's word.
import {
  Action,
  ApplicationRequest,
  EventType,
  Flag,
  LinkKind,
  NodeState,
  RecordKind,
  Setting,
  Watch,
} from "../abi";
import { consultLayer, stopApplication } from "../application/application";
import { Arrival, cancel, Kind, recycle, schedule, scheduleOn } from "../kernel/scheduling/events";
import { claim, Frame, release } from "../kernel/memory/frames";
import { raise, raiseSoon } from "../kernel/handlers";
import { isSet } from "../kernel/layout";
import { clusteredInterval } from "../kernel/random";
import { begin, commit, note, put, watching } from "../kernel/reporting/records";
import { Link, Node, nodeAt, Purpose, sim } from "../kernel/state";
import { cancelTimers } from "../kernel/scheduling/timers";

function setState(node: Node, state: NodeState): void {
  node.state = u8(state);
  if (watching(Watch.States)) note(RecordKind.NodeState, node, state);
}

/** Replaces the node's next boot or failure. */
function planTransition(node: Node, kind: Kind, time: i64): void {
  cancel(node.nextTransition);
  node.nextTransition = schedule(kind, node, time);
}

/** A mean of 0 means never. */
function planByChance(node: Node, kind: Kind, mean: i64): void {
  if (!mean) return;
  const interval = clusteredInterval(node.stream(Purpose.Failures), mean);
  planTransition(node, kind, sim.now + max(interval, 1));
}

export function planFirstBoot(node: Node): void {
  planTransition(node, Kind.Boot, isSet(Setting.ReadyAtBoot) ? 0 : node.number);
}

/** Forgets everything that the node was waiting for. */
function halt(node: Node): void {
  cancelTimers(node);
  stopApplication(node);
  cancel(node.nextTransition);
  release(node.frame);
  release(node.line);
  node.nextTransition = null;
  node.frame = node.line = null;
  // Frames sent to a node before its first boot still reach it.
  if (node.state == NodeState.Unbooted) return;
  node.epoch++;
  for (let number = 0; number <= node.linkCount; number++) node.link(number).dropIncoming();
}

export function boot(node: Node): bool {
  halt(node);
  if (node.hasBooted) node.session++;
  node.hasBooted = true;
  node.uptimeOffset = i64(isSet(Setting.ReadyAtBoot)) - sim.now;
  node.handlers = 1 << EventType.Reboot;
  node.changed = u8(Flag.Changed);
  node.randIndex = 0;
  node.events = node.errors = 0;
  node.messagesGenerated =
    node.bytesGenerated =
    node.messagesReceived =
    node.bytesReceived =
      0;
  setState(node, NodeState.Running);
  planByChance(node, Kind.NodeFailure, node.mtbf);
  if (isSet(Setting.CustomApplication) && node.hasApplication) {
    consultLayer(node, ApplicationRequest.Reboot);
  }
  return raise(node, EventType.Reboot);
}

export function failNode(node: Node): void {
  halt(node);
  setState(node, NodeState.UnderRepair);
  planByChance(node, Kind.Boot, node.mttr);
}

export function resumeNode(node: Node): void {
  if (node.state == NodeState.Paused && node.resumeTime == sim.now) {
    setState(node, NodeState.Running);
  }
}

/** The end that stands for a whole link. */
export function leadingEnd(link: Link): Link {
  return link.kind == LinkKind.Wan && link.peerNode.number < link.node.number ? link.peer : link;
}

/** Plans a WAN link's next failure, or its repair if it is broken. */
export function planLinkTransition(link: Link): void {
  const peer = link.peer;
  const bothFail = link.mtbf > 0 && peer.mtbf > 0;
  const mtbf = bothFail ? min(link.mtbf, peer.mtbf) : max(link.mtbf, peer.mtbf);
  const mean = link.broken ? max(link.mttr, peer.mttr) : mtbf;
  if (!mean) return;
  const time = sim.now + max(clusteredInterval(link.failureStream, mean), 1);
  link.nextTransition = scheduleOn(link.broken ? Kind.LinkRepair : Kind.LinkFailure, link, time);
}

function setEndUp(link: Link, up: bool): void {
  link.up = up;
  link.summarise();
  link.dropIncoming();
  link.node.changed = u8(Flag.Changed);
  raiseSoon(link, EventType.LinkState);
  if (!watching(Watch.States)) return;
  begin(RecordKind.LinkState, link.node);
  put(link.number);
  put(i32(up));
  commit();
}

/** Takes the leading end. A link is up unless it is broken or a partition cuts it. */
function updateLink(link: Link): void {
  const isWan = link.kind == LinkKind.Wan;
  const up = !link.broken && !(isWan && link.node.side != link.peerNode.side);
  if (up == link.up) return;
  setEndUp(link, up);
  if (isWan) setEndUp(link.peer, up);
}

export function setSide(node: i32, side: i32): void {
  nodeAt(node).side = side;
}

export function partition(): void {
  sim.isPartitioned = false;
  for (let number = 0; number < sim.nodeCount; number++) {
    const node = nodeAt(number);
    if (node.side) sim.isPartitioned = true;
    for (let index = 1; index <= node.linkCount; index++) {
      const link = node.link(index);
      if (leadingEnd(link) == link) updateLink(link);
    }
  }
}

/** Takes the leading end. With `byChance`, a failure is followed by a repair. */
export function setLinkUp(link: Link, up: bool, byChance: bool): void {
  if (up && !link.broken) return;
  cancel(link.nextTransition);
  link.nextTransition = null;
  if (!up && link.broken) return;
  link.broken = !up;
  updateLink(link);
  if (link.kind == LinkKind.Wan && (up || byChance)) planLinkTransition(link);
}

function replaceLine(node: Node, line: Frame | null): void {
  release(node.line);
  node.line = line;
}

/** Each line comes with its own event, so that two at one instant are both read. */
function typeLine(node: Node, line: Frame): void {
  const event = changetype<Arrival>(scheduleOn(Kind.Line, node.link(0), sim.now));
  const isAwaited = ((node.handlers >> EventType.KeyboardReady) & 1) != 0;
  event.frame = isAwaited ? line : null;
  // A protocol that polls its keyboard may do so before that event.
  if (!isAwaited) replaceLine(node, line);
}

export function raiseLine(event: Arrival): bool {
  const node = event.node;
  const line = event.frame;
  recycle(event);
  if (!node.isAlive) {
    release(line);
    return false;
  }
  if (line) replaceLine(node, line);
  return node.line != null && raise(node, EventType.KeyboardReady);
}

export function control(action: Action, number: i32, argument: f64): void {
  const node = nodeAt(number);
  const loopback = node.link(0);
  if (action == Action.Sever || action == Action.Repair) {
    setLinkUp(leadingEnd(node.link(i32(argument))), action == Action.Repair, false);
  } else if (action == Action.Crash) {
    halt(node);
    setState(node, NodeState.Crashed);
  } else if (action == Action.Reboot || action == Action.Restart) {
    if (action == Action.Restart) raiseSoon(loopback, EventType.Shutdown);
    planTransition(node, Kind.Boot, sim.now);
  } else if (!node.isAlive) {
    return;
  } else if (action == Action.Pause) {
    node.resumeTime = sim.now + i64(argument);
    schedule(Kind.Resume, node, node.resumeTime);
    setState(node, NodeState.Paused);
  } else if (action == Action.Type) {
    typeLine(node, claim(sim.staged, i32(argument)));
  } else {
    raiseSoon(loopback, EventType.Debug0 + i32(argument));
  }
}
