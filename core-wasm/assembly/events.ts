// Things that are due to happen, and the pool they are drawn from.
import { MAX_PENDING_EVENTS, Resource } from "./abi";
import { Frame } from "./frames";
import { allocate } from "./heap";
import { exhausted } from "./host";
import { enqueue, unlink } from "./queue";
import { Link, Node, sim } from "./state";

export enum Kind {
  Timer,
  Arrival,
  MessageTick,
  /** Raises `type` in a node that is alive. */
  Raise,
  Drawing,
  /** A queued wireless frame begins to reach a receiver. */
  Signal,
  LanAttempt,
  LanSlotEnd,
  Boot,
  NodeFailure,
  Resume,
  LinkFailure,
  LinkRepair,
  Period,
  Update,
}

@unmanaged
export class Event {
  next: Event;
  previous: Event;
  time: i64;
  kind: u8;
  /** The `EventType` it raises, or `Null` for none. */
  type: u8;
  node: Node;
  link: Link;
}

@unmanaged
export class Timer extends Event {
  id: i32;
  data: i64;
  /** The next timer in its node's hash bucket. */
  chain: Timer | null;
  /** The address of the pointer to it, in its bucket or in the timer before. */
  holder: usize;
}

/** What can stop a frame that is on its way. */
export enum Hardiness {
  /** A collision, or the failure of its link or receiver. */
  Ordinary,
  /** Only a failure. */
  Reliable,
  /** Only the receiver's failure. */
  Direct,
}

/** A frame, or a collision, reaching `link`. */
@unmanaged
export class Arrival extends Event {
  frame: Frame | null;
  epoch: i32;
  fate: u8;
  hardiness: u8;
  /** For a `Signal`: whether it is strong enough to decode. */
  decodable: bool;
  /** Wireless only: the sender's offset in whole metres, and what gives the signal's strength. */
  dx: i32;
  dy: i32;
  distance: f64;
  level: f64;
}

const EVENT_SIZE = 64;

function freshEvent(): Event {
  if (sim.pendingEvents > MAX_PENDING_EVENTS) exhausted(Resource.Events);
  return changetype<Event>(allocate(EVENT_SIZE, EVENT_SIZE));
}

/** An event that is not yet queued. Fields other than its kind and node hold old values. */
export function createEvent(kind: Kind, node: Node): Event {
  let event = changetype<Event>(sim.freeEvents);
  sim.pendingEvents++;
  if (changetype<usize>(event)) sim.freeEvents = event.next;
  else event = freshEvent();
  event.kind = u8(kind);
  event.node = node;
  return event;
}

export function recycle(event: Event): void {
  event.next = changetype<Event>(sim.freeEvents);
  sim.freeEvents = event;
  sim.pendingEvents--;
}

export function schedule(kind: Kind, node: Node, time: i64): Event {
  const event = createEvent(kind, node);
  enqueue(event, time);
  return event;
}

export function scheduleOn(kind: Kind, link: Link, time: i64): Event {
  const event = schedule(kind, link.node, time);
  event.link = link;
  return event;
}

export function cancel(event: Event | null): void {
  if (!event) return;
  unlink(event);
  recycle(event);
}
