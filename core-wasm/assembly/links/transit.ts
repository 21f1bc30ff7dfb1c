// What every medium does to a frame: timing, charging, and the arrival at the far end.
import { Counter, EventType, Fate, LinkKind, RecordKind, Watch } from "../abi";
import { Arrival, createEvent, Hardiness, Kind, recycle } from "../kernel/scheduling/events";
import { Frame, release, retain } from "../kernel/memory/frames";
import { raise } from "../kernel/handlers";
import { count } from "../kernel/layout";
import { enqueue } from "../kernel/scheduling/queue";
import { clusteredInterval } from "../kernel/random";
import { begin, commit, put, watching } from "../kernel/reporting/records";
import { Link, Mark, Node, sim, tally } from "../kernel/state";
import { tallyUnhandled } from "../kernel/reporting/tallies";
import { delayOf } from "./staging";

export function sendingTime(length: i32, bandwidth: i64): i64 {
  return i64(u64(length) * 8000000 / u64(bandwidth));
}

export function jitterOf(link: Link, mean: i64): i64 {
  return mean ? clusteredInterval(link.stream, mean) : 0;
}

export function countTransmission(link: Link, length: i32): void {
  tally(link, offsetof<Link>("txFrames"), length);
  count(Counter.FramesTransmitted);
  count(Counter.BytesTransmitted, length);
}

/** Counts a transmission and its cost. */
export function charge(link: Link, length: i32): void {
  countTransmission(link, length);
  if (!link.hasExtras) return;
  const cost = i64(link.costPerFrame) + i64(link.costPerByte) * length;
  link.txCost += cost;
  count(Counter.Cost, f64(cost));
}

/** An arrival, not yet queued, that holds its own reference to the frame. */
export function createArrival(receiver: Link, frame: Frame | null, hardiness: Hardiness): Arrival {
  const arrival = changetype<Arrival>(createEvent(Kind.Arrival, receiver.node));
  arrival.link = receiver;
  arrival.setIntact(hardiness);
  arrival.frame = frame ? retain(frame) : null;
  arrival.epoch = receiver.epoch;
  return arrival;
}

/** Sends a frame down a wire, to arrive at `time`. */
export function sendTo(
  receiver: Link,
  frame: Frame | null,
  hardiness: Hardiness,
  time: i64,
): Arrival {
  const arrival = createArrival(receiver, frame, hardiness);
  receiver.node.framesDue++;
  enqueue(arrival, time);
  return arrival;
}

export function markCollision(arrival: Arrival): void {
  arrival.fate = u8(Fate.Collided);
  arrival.type = u8(EventType.FrameCollision);
}

/** `receiver` is -1, and `due` meaningless, on a shared medium. */
export function recordSent(
  link: Link,
  frame: Frame,
  start: i64,
  end: i64,
  fate: Fate,
  receiver: i32 = -1,
  due: i64 = 0,
): void {
  begin(RecordKind.Sent, link.node);
  put(frame.id);
  put(link.number);
  put(frame.length);
  put(f64(start));
  put(f64(end));
  put(fate);
  put(receiver);
  put(f64(due));
  put(sim.nth);
  commit(frame.bytes, frame.length);
}

function recordArrival(link: Link, frame: Frame, fate: Fate): void {
  begin(RecordKind.Arrived, link.node);
  put(frame.id);
  put(link.number);
  put(fate);
  commit();
}

/** `Intact` if nothing has happened since it was sent to stop it arriving. */
function mishapOf(arrival: Arrival, wireless: bool): Fate {
  const link = arrival.link;
  if (!arrival.node.isAlive || (wireless && link.radio.asleep)) return Fate.Dropped;
  if (arrival.hardiness == Hardiness.Direct) {
    return arrival.epoch == arrival.node.epoch ? Fate.Intact : Fate.Dropped;
  }
  if (arrival.epoch == link.epoch && link.up) return Fate.Intact;
  if (arrival.epoch - link.resetEpoch < 0 || !link.up) return Fate.Dropped;
  return arrival.hardiness == Hardiness.Ordinary ? Fate.Collided : Fate.Intact;
}

/** Hands a frame, and the reference to it, to the node that it has reached. */
export function present(node: Node, link: Link, frame: Frame | null, marks: i32): bool {
  release(node.frame);
  node.frame = frame;
  node.frameLink = link;
  node.frameMarks = u8(marks);
  if (raise(node, EventType.PhysicalReady)) return true;
  return tallyUnhandled(node, EventType.PhysicalReady);
}

/** Counts a frame that is being delivered although another signal overlapped it. */
function countOverlap(arrival: Arrival): void {
  const end = sim.now - 1;
  const start = end - changetype<Frame>(arrival.frame).duration;
  if (arrival.hardiness != Hardiness.Ordinary) return;
  if (arrival.link.radio.hadOverlap(start, end)) sim.sparedOverlaps++;
}

export function sparedOverlaps(): f64 {
  return sim.sparedOverlaps;
}

/** Puts off an arrival that a control or chance delays, and says whether it did. */
function holdBack(arrival: Arrival): bool {
  if (arrival.type != EventType.PhysicalReady || arrival.hardiness == Hardiness.Delayed) {
    return false;
  }
  const delay = arrival.hardiness == Hardiness.Straying
    ? i64(arrival.level)
    : delayOf(changetype<Frame>(arrival.frame), arrival.node);
  if (!delay) return false;
  if (arrival.link.kind == LinkKind.Wlan) countOverlap(arrival);
  arrival.hardiness = u8(Hardiness.Delayed);
  enqueue(arrival, sim.now + delay);
  return true;
}

function marksOf(arrival: Arrival, watched: bool): i32 {
  return (arrival.fate == Fate.Corrupted ? Mark.Corrupted : 0) |
    (arrival.hardiness == Hardiness.Direct ? Mark.Direct : 0) |
    (watched ? Mark.Watched : 0);
}

export function arrive(arrival: Arrival): bool {
  const node = arrival.node;
  const link = arrival.link;
  const frame = arrival.frame;
  const wireless = link.kind == LinkKind.Wlan && arrival.hardiness != Hardiness.Direct;
  const mishap = mishapOf(arrival, wireless);
  const mayBeLate = sim.isStaged || arrival.hardiness == Hardiness.Straying;
  if (mayBeLate && !mishap && holdBack(arrival)) return false;
  if (!wireless) node.framesDue--;
  const watched = watching(Watch.Frames);
  if (watched && frame) recordArrival(link, frame, mishap ? mishap : arrival.fate);
  recycle(arrival);

  if (mishap || arrival.type != EventType.PhysicalReady) {
    release(frame);
    if (mishap || arrival.type == EventType.Null) return false;
    if (wireless) {
      link.rxCollisions++;
      count(Counter.Collisions);
    }
    return raise(node, EventType.FrameCollision, 0, link.number);
  }
  if (wireless) {
    link.radio.remember(arrival);
    if (link.radio.overlapEnd) countOverlap(arrival);
  }
  return present(node, link, frame, marksOf(arrival, watched));
}
