// Things that are due to happen, and the pool they are drawn from.
import { EventType, Fate, MAX_PENDING_EVENTS, Resource } from "../../abi";
import { Frame } from "../memory/frames";
import { allocate } from "../memory/heap";
import { exhausted } from "../host";
import { FREE_EVENTS } from "../layout";
import { enqueue, unlink } from "./queue";
import { Link, Node, sim } from "../state";

/** A timer's kind is the `EventType` that it raises, so these stay below `EventType.Timer0`. */
export enum Kind {
  /** An arrival that set off undamaged along a WAN link. */
  WanArrival,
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
  /** Comes round for ever, to raise `type` in every node. */
  Housekeeping,
  /** A `WanArrival` whose frame has been abridged. */
  AbridgedArrival,
  /** A typed line reaches its node. */
  Line,
}

const KIND_MASK: usize = 63;

@unmanaged
export class Event {
  next: Event;
  previous: Event;
  time: i64;
  /** The kind is in the low bits of the node's address, which lets a timer fit in 32 bytes. */
  nodeAndKind: usize;

  @inline
  get node(): Node {
    return changetype<Node>(this.nodeAndKind & ~KIND_MASK);
  }

  @inline
  get kind(): Kind {
    return i32(this.nodeAndKind & KIND_MASK);
  }

  @inline
  set kind(kind: Kind) {
    this.nodeAndKind = (this.nodeAndKind & ~KIND_MASK) | usize(kind);
  }
}

@unmanaged
export class LinkEvent extends Event {
  link: Link;
  /** The `EventType` it raises, or `Null` for none. */
  type: u8;
}

/** What can stop a frame that is on its way. */
export enum Hardiness {
  /** A collision, or the failure of its link or receiver. */
  Ordinary,
  /** Only a failure. */
  Reliable,
  /** Only the receiver's failure. */
  Direct,
  /** Only a failure: it has already crossed the medium, and a control is holding it back. */
  Delayed,
  /** As `Ordinary` on a WAN link, but chance will hold it back for `Arrival.level`. */
  Straying,
}

/** A frame, or a collision, reaching `link`. */
@unmanaged
export class Arrival extends LinkEvent {
  fate: u8;
  hardiness: u8;
  /** For a `Signal`: whether it is strong enough to decode. */
  decodable: bool;
  frame: Frame | null;
  epoch: i32;
  /** Wireless only: the sender's offset in whole metres, and what gives the signal's strength. */
  dx: i32;
  dy: i32;
  distance: f64;
  /** In the backlog of a managed LAN, its place among its sender's frames instead. */
  level: f64;

  /** Sets `type`, `fate`, `hardiness` and `decodable` in one store. */
  @inline
  setIntact(hardiness: Hardiness): void {
    const fields = EventType.PhysicalReady | (Fate.Intact << 8) | (hardiness << 16);
    store<i32>(changetype<usize>(this), fields, offsetof<LinkEvent>("type"));
  }
}

const EVENT_SIZE = 64;

function freshEvent(size: i32): Event {
  if (sim.pendingEvents > MAX_PENDING_EVENTS) exhausted(Resource.Events);
  return changetype<Event>(allocate(size, size));
}

/** `pool` is the address of the head of the free list for this size. */
export function takeEvent(pool: usize, size: i32, kind: Kind, node: Node): Event {
  let event = load<Event>(pool);
  sim.pendingEvents++;
  if (changetype<usize>(event)) store<Event>(pool, event.next);
  else event = freshEvent(size);
  event.nodeAndKind = changetype<usize>(node) | usize(kind);
  return event;
}

export function returnEvent(pool: usize, event: Event): void {
  event.next = load<Event>(pool);
  store<Event>(pool, event);
  sim.pendingEvents--;
}

/** An event that is not yet queued. Fields other than its kind and node hold old values. */
export function createEvent(kind: Kind, node: Node): Event {
  return takeEvent(FREE_EVENTS, EVENT_SIZE, kind, node);
}

export function recycle(event: Event): void {
  returnEvent(FREE_EVENTS, event);
}

export function schedule(kind: Kind, node: Node, time: i64): Event {
  const event = createEvent(kind, node);
  enqueue(event, time);
  return event;
}

export function scheduleOn(kind: Kind, link: Link, time: i64): LinkEvent {
  const event = changetype<LinkEvent>(schedule(kind, link.node, time));
  event.link = link;
  return event;
}

export function cancel(event: Event | null): void {
  if (!event) return;
  unlink(event);
  recycle(event);
}
