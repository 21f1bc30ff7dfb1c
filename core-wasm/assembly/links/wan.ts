// Point-to-point links.
import { EventType, Fate, NodeState, Setting, Watch } from "../abi";
import {
  Arrival,
  createEvent,
  Hardiness,
  Kind,
  recycle,
  scheduleOn,
} from "../kernel/scheduling/events";
import {
  CACHED_FRAME_MEMORY,
  claimToSend,
  Frame,
  offer,
  release,
  retain,
} from "../kernel/memory/frames";
import { mayTransmit, raise } from "../kernel/handlers";
import { isSet } from "../kernel/layout";
import { enqueue } from "../kernel/scheduling/queue";
import { watching } from "../kernel/reporting/records";
import { Link, Node, sim } from "../kernel/state";
import { saveRoom } from "./abridged_frames";
import { conditionsOf } from "./chances";
import { perhapsDisorder } from "./disorder";
import { isLost, perhapsCorrupt } from "./harm";
import { overflows, queueOf } from "./queues";
import { delayOf } from "./staging";
import {
  arrive,
  charge,
  countTransmission,
  jitterOf,
  present,
  recordSent,
  sendingTime,
  sendTo,
} from "./transit";

export const MAX_FRAMES_DUE = 10000;

/** Frames that are already written keep their times, and later ones do not overtake them. */
export function setPropagationDelay(link: Link, delay: i64): void {
  const lastArrival = link.busyUntil + link.propagationDelay;
  if (link.txFrames && max(sim.now, link.busyUntil) + delay < lastArrival) {
    const conditions = conditionsOf(link);
    conditions.earliestArrival = max(conditions.earliestArrival, lastArrival);
  }
  link.propagationDelay = delay;
}

function arrivalTime(link: Link, end: i64): i64 {
  const conditions = link.conditions;
  return max(end + link.propagationDelay, conditions ? conditions.earliestArrival : 0);
}

function occupy(link: Link, start: i64, end: i64, length: i32): void {
  link.busyUntil = end;
  link.sendingTime += end - start;
  const now = sim.now;
  if (start > now) queueOf(link).add(now, start, length);
}

/** Frames that do not queue may overlap, and the link is busy while any is being sent. */
function overlay(link: Link, end: i64): void {
  link.sendingTime += max(end - max(sim.now, link.busyUntil), 0);
  link.busyUntil = max(end, link.busyUntil);
}

function observe(link: Link, frame: Frame, start: i64, end: i64, fate: Fate, delay: i64): void {
  if (watching(Watch.Frames)) {
    const due = arrivalTime(link, end) + delay + delayOf(frame, link.peerNode);
    recordSent(link, frame, start, end, fate, link.peerNode.number, due);
  }
  if (fate == Fate.Overflowed) return;
  if (watching(Watch.Drawings) && (link.node.handlers >> EventType.DrawFrame) & 1) {
    // A run may stop at a loss, and the frame should have its label by then.
    const time = fate == Fate.Lost || fate == Fate.Dropped ? sim.now : end;
    changetype<Arrival>(scheduleOn(Kind.Drawing, link, time)).frame = retain(frame);
  }
}

export function sendOnWan(link: Link, frame: Frame, hardiness: Hardiness): void {
  const fragile = hardiness == Hardiness.Ordinary;
  const queues = !isSet(Setting.UnqueuedWan);
  if (link.hasExtras && fragile && queues && overflows(link, frame.length)) {
    if (watching(Watch.Frames)) observe(link, frame, sim.now, sim.now, Fate.Overflowed, 0);
    return;
  }
  const start = queues ? max(sim.now, link.busyUntil) : sim.now;
  let delay: i64 = 0;
  let end = start + sendingTime(frame.length, link.bandwidth);
  let fate = Fate.Intact;
  if (!link.peerNode.acceptsFrames) fate = Fate.Dropped;
  else if (fragile && isLost(link, frame, link.peerNode)) fate = Fate.Lost;

  if (fate == Fate.Intact || isSet(Setting.ChargeLostFrames)) {
    if (link.hasExtras) end += jitterOf(link, link.jitter);
    if (queues) occupy(link, start, end, frame.length);
    else overlay(link, end);
    charge(link, frame.length);
    link.node.extraWrites--;
  }
  if (fate == Fate.Intact) {
    const arrival = sendTo(link.peer, frame, hardiness, arrivalTime(link, end));
    if (fragile) perhapsCorrupt(arrival, link, frame.length);
    if (fragile && (link.conditions || sim.isStaged)) delay = perhapsDisorder(arrival, link);
    fate = arrival.fate;
  }
  if (watching(Watch.Frames | Watch.Drawings)) observe(link, frame, start, end, fate, delay);
}

/** Whether the next frame is neither lost nor corrupted. If it is, the draws are put back. */
function drawIntact(link: Link): bool {
  if (!(link.loss | link.corruption)) return true;
  const before = link.randomState;
  if (!link.stream.oneIn(link.loss) && !link.stream.oneIn(link.corruption)) return true;
  link.randomState = before;
  return false;
}

/**
 * The quick way to send a frame that is not yet claimed, when nothing unusual happens to it and no
 * one is watching. Otherwise it changes nothing, and returns false.
 */
export function sendPlainly(link: Link, frame: Frame, length: i32, hardiness: Hardiness): bool {
  if (u32(length - 1) >= u32(link.plainMtu)) return false;
  if (!mayTransmit() || watching(Watch.Frames | Watch.Drawings)) return false;
  const receiver = link.peerNode;
  const framesDue = receiver.framesDue;
  if (framesDue > MAX_FRAMES_DUE || receiver.state != NodeState.Running) return false;
  if (hardiness == Hardiness.Ordinary && !drawIntact(link)) return false;

  const arrival = changetype<Arrival>(createEvent(Kind.WanArrival, receiver));
  const peer = link.peer;
  const start = max(sim.now, link.busyUntil);
  const end = start + sendingTime(length, link.bandwidth);
  receiver.framesDue = framesDue + 1;
  countTransmission(link, length);
  arrival.link = peer;
  arrival.setIntact(hardiness);
  arrival.frame = claimToSend(frame, length);
  arrival.epoch = peer.epoch;
  enqueue(arrival, end + link.propagationDelay);
  occupy(link, start, end, length);
  if (sim.frameMemory > CACHED_FRAME_MEMORY) saveRoom(arrival);
  return true;
}

/** The link was up when the frame was sent, so it still is if its epoch has not changed. */
export function arriveFromWan(arrival: Arrival, node: Node): bool {
  const link = arrival.link;
  const isRoutine = arrival.epoch == link.epoch && node.state == NodeState.Running;
  if (!isRoutine || watching(Watch.Frames)) return arrive(arrival);
  node.framesDue--;
  recycle(arrival);
  return present(node, link, arrival.frame, 0);
}

export function raiseDrawing(drawing: Arrival): bool {
  release(sim.drawn);
  sim.drawn = drawing.frame;
  recycle(drawing);
  return drawing.node.isAlive && raise(drawing.node, EventType.DrawFrame, 0, drawing.link.number);
}

export function drawnFrame(): f64 {
  const frame = sim.drawn;
  offer(frame ? frame.bytes : 0, frame ? frame.length : 0);
  return frame ? frame.id : 0;
}
