// The bytes of a message: a header, then printable characters in a cycle.
import { MAX_MESSAGE_SIZE, Setting } from "../abi";
import { isSet, MESSAGES, PATTERN } from "../kernel/layout";
import { Node } from "../kernel/state";

export const HEADER_SIZE = 40;
const FIRST_CHARACTER = 32;
const HASH_MULTIPLIER: u32 = 0x9e3779b1;
const CYCLE: u64 = 95;

/** Laid out as cnet's is, with the destination's session where that has padding. */
@unmanaged
export class Message {
  destination: i32;
  source: i32;
  /** Of the header, with this field zero. */
  checksum: u32;
  destinationSession: i32;
  payloadLength: u64;
  sourceSession: i32;
  sequence: i32;
  created: i64;

  @inline
  get payload(): usize {
    return changetype<usize>(this) + HEADER_SIZE;
  }

  /** What the payload should be. It depends on the header, so that spliced messages show. */
  @inline
  get expectedPayload(): usize {
    return PATTERN + phaseOf(this.created, this.sequence, this.source);
  }
}

function phaseOf(created: i64, sequence: i32, source: i32): usize {
  return usize(u64(created + sequence + source) % CYCLE);
}

export function buildPattern(): void {
  for (let index: u64 = 0; index < u64(MAX_MESSAGE_SIZE) + CYCLE; index++) {
    store<u8>(PATTERN + usize(index), FIRST_CHARACTER + u8(index % CYCLE));
  }
}

/** For each run, since the last may have written marks there. */
export function copyPattern(): void {
  memory.copy(MESSAGES, PATTERN, MAX_MESSAGE_SIZE + usize(CYCLE));
}

/** Any change within one word changes it, since the multiplier is odd. */
function hashOf(message: Message): u32 {
  let hash: u32 = 1;
  for (let at = 0; at < HEADER_SIZE; at += 4) {
    hash = rotl<u32>((hash ^ load<u32>(changetype<usize>(message) + at)) * HASH_MULTIPLIER, 15);
  }
  return hash;
}

/** One byte of a marked payload. `src/diagnosis/recording/marks.ts` reads them, and describes them. */
function markAt(checksum: u32, offset: u32): u8 {
  const block = offset >> 3, place = offset & 7;
  const mixed = checksum ^ (block + 1) * HASH_MULTIPLIER;
  if (place == 0) return u8(0x60 + (mixed & 15));
  const bits = u64(mixed >> 4) | u64(mixed & 3) << 28 | u64(block ^ mixed >> 8 & 0xfff) << 30;
  return u8(FIRST_CHARACTER) + u8(bits >> u64(6 * (place - 1)) & 63);
}

function writeMarks(message: Message): void {
  for (let at: u32 = 0; at < u32(message.payloadLength); at++) {
    store<u8>(message.payload + at, markAt(message.checksum, at));
  }
}

function hasMarks(message: Message, size: usize): bool {
  for (let at: u32 = 0; at < u32(size); at++) {
    if (load<u8>(message.payload + at) != markAt(message.checksum, at)) return false;
  }
  return true;
}

/**
 * Spells out the node's unread message. Its payload is part of a second copy of the pattern, over
 * which only the header need be written.
 */
export function composeMessage(node: Node): usize {
  const message = changetype<Message>(
    MESSAGES - HEADER_SIZE + phaseOf(node.messageTime, node.messageSequence, node.number),
  );
  // Undoes the last header, wherever that was.
  memory.copy(MESSAGES, PATTERN, usize(CYCLE));
  message.destination = node.messageDestination.number;
  message.source = node.number;
  message.checksum = 0;
  message.destinationSession = node.messageDestinationSession;
  message.payloadLength = node.messageLength - HEADER_SIZE;
  message.sourceSession = node.session;
  message.sequence = node.messageSequence;
  message.created = node.messageTime;
  message.checksum = hashOf(message);
  if (isSet(Setting.MarkedMessages)) writeMarks(message);
  return changetype<usize>(message);
}

export function headerIsIntact(message: Message): bool {
  const claimed = message.checksum;
  message.checksum = 0;
  const hash = hashOf(message);
  message.checksum = claimed;
  return hash == claimed && message.payloadLength - 1 < u64(MAX_MESSAGE_SIZE);
}

function difference(left: usize, right: usize): v128 {
  return v128.xor(v128.load(left), v128.load(right));
}

/** The pattern repeats in rows of this many bytes, which is a whole number of groups of 5 vectors. */
const ROW: usize = 1520;
const GROUP: usize = 80;

/** Each load costs a bounds check, so the pattern is loaded once for all the rows. */
function differencesInRows(actual: usize, expected: usize, size: usize): v128 {
  let differences = i32x4.splat(0);
  for (let column: usize = 0; column < ROW; column += GROUP) {
    const from = expected + column;
    const a = v128.load(from), b = v128.load(from, 16), c = v128.load(from, 32);
    const d = v128.load(from, 48), e = v128.load(from, 64);
    for (let at = actual + column; at < actual + size; at += ROW) {
      const ab = v128.or(v128.xor(a, v128.load(at)), v128.xor(b, v128.load(at, 16)));
      const cd = v128.or(v128.xor(c, v128.load(at, 32)), v128.xor(d, v128.load(at, 48)));
      differences = v128.or(v128.or(differences, v128.xor(e, v128.load(at, 64))), v128.or(ab, cd));
    }
  }
  return differences;
}

/** Checks as much of the payload as a message of `length` bytes holds. */
export function payloadIsIntact(message: Message, length: i32): bool {
  const size = min(usize(length - HEADER_SIZE), usize(message.payloadLength));
  if (isSet(Setting.MarkedMessages)) return hasMarks(message, size);
  return matchesPattern(message.payload, message.expectedPayload, size);
}

/** Where the pattern has this character, or 0 if it has none. */
export function placeInPattern(character: u8): usize {
  const phase = usize(character) - FIRST_CHARACTER;
  return phase < usize(CYCLE) ? PATTERN + phase : 0;
}

/** `expected` lies in the pattern's first cycle. */
export function matchesPattern(actual: usize, expected: usize, size: usize): bool {
  if (size < 16) return memory.compare(actual, expected, size) == 0;
  let differences = difference(actual + size - 16, expected + size - 16);
  let at: usize = 0;
  if (size >= 2 * ROW) {
    at = size - size % GROUP;
    differences = v128.or(differences, differencesInRows(actual, expected, at));
  }
  for (; at + 16 <= size; at += 16) {
    differences = v128.or(differences, difference(actual + at, expected + at));
  }
  return !v128.any_true(differences);
}
