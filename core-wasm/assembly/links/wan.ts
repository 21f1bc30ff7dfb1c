// Point-to-point links.
import { EventType, Fate, NodeState, Setting, Watch } from "../abi";
import { Arrival, createEvent, Hardiness, Kind, recycle, scheduleOn } from "../kernel/events";
import { claimToSend, Frame, offer, release, retain } from "../kernel/frames";
import { mayTransmit, raise } from "../kernel/handlers";
import { isSet } from "../kernel/layout";
import { enqueue } from "../kernel/queue";
import { watching } from "../kernel/records";
import { Link, Node, sim } from "../kernel/state";
import { isLost, perhapsCorrupt } from "./harm";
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

function observe(link: Link, frame: Frame, start: i64, end: i64, fate: Fate): void {
  if (watching(Watch.Frames)) {
    const due = end + link.propagationDelay + delayOf(frame, link.peerNode);
    recordSent(link, frame, start, end, fate, link.peerNode.number, due);
  }
  if (watching(Watch.Drawings) && (link.node.handlers >> EventType.DrawFrame) & 1) {
    changetype<Arrival>(scheduleOn(Kind.Drawing, link, end)).frame = retain(frame);
  }
}

export function sendOnWan(link: Link, frame: Frame, hardiness: Hardiness): void {
  const fragile = hardiness == Hardiness.Ordinary;
  const start = max(sim.now, link.busyUntil);
  let end = start + sendingTime(frame.length, link.bandwidth);
  let fate = Fate.Intact;
  if (!link.peerNode.acceptsFrames) fate = Fate.Dropped;
  else if (fragile && isLost(link, frame, link.peerNode)) fate = Fate.Lost;

  if (fate == Fate.Intact || isSet(Setting.ChargeLostFrames)) {
    if (link.hasExtras) end += jitterOf(link, link.jitter);
    link.busyUntil = end;
    charge(link, frame.length);
    link.node.extraWrites--;
  }
  if (fate == Fate.Intact) {
    const arrival = sendTo(link.peer, frame, hardiness, end + link.propagationDelay);
    if (fragile) perhapsCorrupt(arrival, link, frame.length);
    fate = arrival.fate;
  }
  if (watching(Watch.Frames | Watch.Drawings)) observe(link, frame, start, end, fate);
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
  const end = max(sim.now, link.busyUntil) + sendingTime(length, link.bandwidth);
  receiver.framesDue = framesDue + 1;
  link.busyUntil = end;
  countTransmission(link, length);
  arrival.link = peer;
  arrival.setIntact(hardiness);
  arrival.frame = claimToSend(frame, length);
  arrival.epoch = peer.epoch;
  enqueue(arrival, end + link.propagationDelay);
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
