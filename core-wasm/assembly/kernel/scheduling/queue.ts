// The event queue: a hierarchical timing wheel. An event is filed by the highest 12-bit digit in
// which its time differs from the cursor, so adding and cancelling take constant time, and events
// with equal times always share a list, in the order they were added. The bitmaps have a bit
// for each slot that is in use, and the summaries a bit for each non-zero word of those.
import { Event } from "./events";
import { QUEUE_BITMAPS, QUEUE_SLOTS, QUEUE_SUMMARIES } from "../layout";
import { sim } from "../state";

const DIGIT_BITS = 12;
const SLOTS = 1 << DIGIT_BITS;
const LEVELS = 5;
/** About as many events as stay in the cache by themselves. */
const CACHED_EVENTS = 4096;
const END_OF_TIME: u64 = (u64(1) << (DIGIT_BITS * LEVELS)) - 1;
export const SLOT_COUNT = LEVELS * SLOTS;

/** A slot is the `next` and `previous` fields of an event, heading a circular list. */
export function slotAt(index: u32): Event {
  return changetype<Event>(QUEUE_SLOTS + index * 8);
}

export function clearQueue(): void {
  for (let index = 0; index < SLOT_COUNT; index++) {
    const slot = slotAt(index);
    slot.next = slot.previous = slot;
  }
}

function digitOf(time: i64, level: u32): u32 {
  return u32(time >> (level * DIGIT_BITS)) & (SLOTS - 1);
}

function append(event: Event, level: u32, digit: u32): void {
  const index = level * SLOTS + digit;
  const slot = slotAt(index);
  const last = slot.previous;
  // Both of the event's links at once.
  const links = (u64(changetype<usize>(last)) << 32) | changetype<usize>(slot);
  store<u64>(changetype<usize>(event), links);
  last.next = slot.previous = event;
  if (last != slot) return;

  const bits = QUEUE_BITMAPS + (index >> 6) * 8;
  store<u64>(bits, load<u64>(bits) | (u64(1) << u64(digit)));
  const summary = QUEUE_SUMMARIES + level * 8;
  store<u64>(summary, load<u64>(summary) | (u64(1) << u64(digit >> 6)));
}

function file(event: Event, time: i64): void {
  const level = u32(63 - clz((time ^ sim.cursor) | 1)) / DIGIT_BITS;
  append(event, level, digitOf(time, level));
}

export function enqueue(event: Event, time: i64): void {
  const due = i64(min(u64(time), END_OF_TIME));
  event.time = due;
  // Nearly every event is due within a few seconds.
  const difference = u64(due ^ sim.cursor);
  if (difference >> (2 * DIGIT_BITS)) file(event, due);
  else if (difference >> DIGIT_BITS) append(event, 1, digitOf(due, 1));
  else append(event, 0, digitOf(due, 0));
}

function markEmpty(slot: Event): void {
  const index = u32(changetype<usize>(slot) - QUEUE_SLOTS) >> 3;
  const bits = QUEUE_BITMAPS + (index >> 6) * 8;
  const remaining = load<u64>(bits) & ~(u64(1) << u64(index));
  store<u64>(bits, remaining);
  const summary = QUEUE_SUMMARIES + (index >> DIGIT_BITS) * 8;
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
  let level: u32 = 0;
  while (level < u32(LEVELS) && !load<u64>(QUEUE_SUMMARIES + level * 8)) level++;
  return level;
}

function firstSlot(level: u32): Event {
  const group = level * 64 + u32(ctz(load<u64>(QUEUE_SUMMARIES + level * 8)));
  return slotAt(group * 64 + u32(ctz(load<u64>(QUEUE_BITMAPS + group * 8))));
}

/** No event in the slot is earlier than this. */
function slotStart(slot: Event, level: u32): i64 {
  const first = slot.next;
  return first.next == slot ? first.time : first.time & (i64(-1) << (level * DIGIT_BITS));
}

/**
 * Brings one more event of the next slot to be refiled into the cache, and the node of the one
 * before. The waits then overlap with those of a handler, where refiling would sit through each.
 */
function scoutAhead(): void {
  // It may have been cancelled since, but its links are still addresses, or 0.
  const seen = sim.scout;
  const next = seen.next;
  sim.scout = next;
  sim.preloaded = seen.node.number + i32(next.nodeAndKind);
}

/** Moves the cursor to the start of a slot and refiles its events, which all go lower. */
function cascade(slot: Event, level: u32, start: i64): void {
  let event = slot.next;
  slot.next = slot.previous = slot;
  markEmpty(slot);
  sim.cursor = start;
  while (event != slot) {
    const next = event.next;
    if (level == 1) append(event, 0, digitOf(event.time, 0));
    else file(event, event.time);
    event = next;
  }
}

/** Refiles events until the lowest level holds the earliest, unless that is after `limit`. */
function refill(limit: i64): bool {
  for (let level = firstLevel(); level > 0; level = firstLevel()) {
    if (level == LEVELS) return false;
    const slot = firstSlot(level);
    const start = slotStart(slot, level);
    if (start > limit) return false;
    cascade(slot, level, start);
  }
  if (load<u64>(QUEUE_SUMMARIES + 8)) sim.scout = firstSlot(1).next;
  return true;
}

/** Removes the earliest event and moves the clock to it, unless it is after `limit`. */
export function dequeue(limit: i64): Event | null {
  if (!load<u64>(QUEUE_SUMMARIES) && !refill(limit)) return null;
  const summary = load<u64>(QUEUE_SUMMARIES);
  const group = u32(ctz(summary));
  const bits = load<u64>(QUEUE_BITMAPS + group * 8);
  const digit = group * 64 + u32(ctz(bits));
  // Worked out, not read from the event, so that nothing waits for that to reach the cache.
  const time = (sim.cursor & ~i64(SLOTS - 1)) | i64(digit);
  if (time > limit) return null;
  sim.now = sim.cursor = time;

  if (sim.pendingEvents > CACHED_EVENTS) scoutAhead();
  const slot = slotAt(digit);
  const first = slot.next;
  const second = first.next;
  slot.next = second;
  second.previous = slot;
  const remaining = bits & (bits - u64(second == slot));
  store<u64>(QUEUE_BITMAPS + group * 8, remaining);
  store<u64>(QUEUE_SUMMARIES, summary & (summary - u64(remaining == 0)));
  return first;
}

export function earliestEvent(): f64 {
  const level = firstLevel();
  return level == LEVELS ? Infinity : f64(slotStart(firstSlot(level), level));
}
