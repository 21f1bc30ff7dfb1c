// The event queue: a hierarchical timing wheel. An event is filed by the highest 12-bit digit in
// which its time differs from the cursor, so adding and cancelling take constant time, and events
// with equal times always share a list, in the order they were added.
import { Event } from "./events";
import { QUEUE_BITMAPS, QUEUE_SLOTS } from "./layout";
import { sim } from "./state";

const DIGIT_BITS = 12;
const SLOTS = 1 << DIGIT_BITS;
const LEVELS = 5;
/** About as many events as stay in the cache by themselves. */
const CACHED_EVENTS = 4096;
const END_OF_TIME: u64 = (u64(1) << (DIGIT_BITS * LEVELS)) - 1;
/** A bit for each slot that is in use, then a bit for each non-zero word of those. */
const SUMMARIES: usize = QUEUE_BITMAPS + LEVELS * SLOTS / 8;

/** A slot is the `next` and `previous` fields of an event, heading a circular list. */
function slotAt(index: u32): Event {
  return changetype<Event>(QUEUE_SLOTS + index * 8);
}

export function clearQueue(): void {
  for (let index = 0; index < LEVELS * SLOTS; index++) {
    const slot = slotAt(index);
    slot.next = slot.previous = slot;
  }
}

function file(event: Event): void {
  const time = event.time;
  const level = u32(63 - clz((time ^ sim.cursor) | 1)) / DIGIT_BITS;
  const index = level * SLOTS + (u32(time >> (level * DIGIT_BITS)) & (SLOTS - 1));
  const slot = slotAt(index);
  const last = slot.previous;
  event.previous = last;
  event.next = slot;
  last.next = slot.previous = event;

  const bits = QUEUE_BITMAPS + (index >> 6) * 8;
  store<u64>(bits, load<u64>(bits) | (u64(1) << u64(index)));
  const summary = SUMMARIES + level * 8;
  store<u64>(summary, load<u64>(summary) | (u64(1) << u64(index >> 6)));
}

export function enqueue(event: Event, time: i64): void {
  event.time = i64(min(u64(time), END_OF_TIME));
  file(event);
}

function markEmpty(slot: Event): void {
  const index = u32(changetype<usize>(slot) - QUEUE_SLOTS) >> 3;
  const bits = QUEUE_BITMAPS + (index >> 6) * 8;
  const remaining = load<u64>(bits) & ~(u64(1) << u64(index));
  store<u64>(bits, remaining);
  const summary = SUMMARIES + (index >> DIGIT_BITS) * 8;
  store<u64>(summary, load<u64>(summary) & ~(u64(remaining == 0) << u64(index >> 6)));
}

export function unlink(event: Event): void {
  const next = event.next;
  const previous = event.previous;
  previous.next = next;
  next.previous = previous;
  if (next == previous) markEmpty(next);
}

/** The lowest level in use, or `LEVELS`. */
function firstLevel(): u32 {
  if (load<u64>(SUMMARIES)) return 0;
  let level: u32 = 1;
  while (level < u32(LEVELS) && !load<u64>(SUMMARIES + level * 8)) level++;
  return level;
}

function firstSlot(level: u32): Event {
  const group = level * 64 + u32(ctz(load<u64>(SUMMARIES + level * 8)));
  return slotAt(group * 64 + u32(ctz(load<u64>(QUEUE_BITMAPS + group * 8))));
}

/** No event in the slot is earlier than this. */
function slotStart(slot: Event, level: u32): i64 {
  const first = slot.next;
  return first.next == slot ? first.time : first.time & (i64(-1) << (level * DIGIT_BITS));
}

/**
 * Brings a slot's events and their nodes into the cache. Refiling would wait for each in turn;
 * walking in from both ends lets four of the waits overlap.
 */
function preload(slot: Event): void {
  let front = slot.next;
  let back = slot.previous;
  let sum = 0;
  while (front != back && front.next != back) {
    sum += front.node.number + back.node.number;
    front = front.next;
    back = back.previous;
  }
  sim.preloaded = sum;
}

/** Moves the cursor to the start of a slot and refiles its events, which all go lower. */
function cascade(slot: Event, start: i64): void {
  if (sim.pendingEvents > CACHED_EVENTS) preload(slot);
  let event = slot.next;
  slot.next = slot.previous = slot;
  markEmpty(slot);
  sim.cursor = start;
  while (event != slot) {
    const next = event.next;
    file(event);
    event = next;
  }
}

/** Removes the earliest event, unless it is after `limit`. */
export function dequeue(limit: i64): Event | null {
  while (true) {
    const level = firstLevel();
    if (level == LEVELS) return null;
    const slot = firstSlot(level);
    const first = slot.next;
    if (level == 0 || first.next == slot) {
      if (first.time > limit) return null;
      sim.cursor = first.time;
      unlink(first);
      return first;
    }
    const start = slotStart(slot, level);
    if (start > limit) return null;
    cascade(slot, start);
  }
}

export function earliestEvent(): f64 {
  const level = firstLevel();
  return level == LEVELS ? Infinity : f64(slotStart(firstSlot(level), level));
}
