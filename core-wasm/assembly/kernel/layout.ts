// Where things live. Every thread has its own instance over one memory, so no state may be kept in
// Wasm globals or data segments: it is all at these addresses, or on the heap.
import {
  Clock,
  CLOCKS,
  Counter,
  COUNTERS,
  RECORDS,
  RECORDS_SIZE,
  Setting,
  SETTINGS,
  VALUES,
  Word,
  WORDS,
} from "../abi";

// These share a page with the words and counters, so that they never compete for a cache set.
export const SIMULATION: usize = 0x8580;
export const FREE_FRAMES: usize = 0x8780;
export const FREE_BLOCKS: usize = 0x8800;
export const QUEUE_SUMMARIES: usize = 0x8880;
export const FREE_EVENTS: usize = 0x88b0;
export const FREE_TIMERS: usize = 0x88b4;
export const QUEUE_BITMAPS: usize = 0xa8c0;
export const AIR: usize = 0xc000;
export const QUEUE_SLOTS: usize = 0x10000;
export const HELD_FRAMES: usize = 0x38040;
export const POISSON_TABLES: usize = 0x40000;
/** Everything from here to the records survives a reset, except the ended timers. */
export const CRC_TABLES: usize = 0x60000;
export const PATTERN: usize = 0x70000;
/** A header may begin just before this. */
export const MESSAGES: usize = 0x80040;
export const DELIVERIES: usize = 0x90000;
export const ENDED_TIMERS: usize = 0xa0000;
export const HEAP: usize = RECORDS + RECORDS_SIZE;

export function word(index: Word): i32 {
  return load<i32>(WORDS + index * 4);
}

export function setWord(index: Word, value: i32): void {
  store<i32>(WORDS + index * 4, value);
}

/** Sets two words, low first. */
export function setWords(low: Word, value: i64): void {
  store<i64>(WORDS + low * 4, value);
}

export function setClock(index: Clock, time: i64): void {
  store<i64>(CLOCKS + index * 8, time);
}

export function value(index: i32): f64 {
  return load<f64>(VALUES + index * 8);
}

export function setValue(index: i32, value: f64): void {
  store<f64>(VALUES + index * 8, value);
}

export function setting(index: Setting): f64 {
  return load<f64>(SETTINGS + index * 8);
}

export function isSet(index: Setting): bool {
  return load<i64>(SETTINGS + index * 8) != 0;
}

export function counter(index: Counter): f64 {
  return load<f64>(COUNTERS + index * 8);
}

export function count(index: Counter, amount: f64 = 1): void {
  store<f64>(COUNTERS + index * 8, counter(index) + amount);
}
