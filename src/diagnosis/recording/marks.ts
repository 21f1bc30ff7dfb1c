/**
 * Finds the pieces of messages in a frame.
 *
 * An ordinary payload repeats every 95 bytes, so only its header tells one message from another. In a
 * replay with marked messages, each 8 bytes spell the header's checksum and their own place: the
 * first is one of 16 characters that the rest never are, and they give 6 bits each.
 *
 * @module
 */
import type { Range } from "./ranges.ts";

/** What is needed to know all of a message's bytes. */
export interface Content {
  /** All of a message that has none. */
  header: Uint8Array;
  length: number;
}

export interface Piece<Message = Content> extends Range {
  message: Message;
  /** Where it starts in the frame. */
  at: number;
}

export interface PieceFinder<Message extends Content> {
  /** Whether any stretch of a payload tells which message it is from. */
  readonly isMarked: boolean;
  add(message: Message): void;
  /** False for a message so short that frames may hold it unseen. */
  canFind(message: { length: number }): boolean;
  /** Gives each byte of a message. */
  readerOf(message: Content): (offset: number) => number;
  piecesIn(bytes: Uint8Array): Piece<Message>[];
}

// These follow core-wasm/assembly/application/messages.ts.
const HEADER = 40, CHECKSUM_AT = 8, MULTIPLIER = 0x9e3779b1, FIRST = 32, LEADER = 0x60, CYCLE = 95;
const BLOCK = 8;
/** A shorter piece may hold no whole block. */
export const LEAST_PIECE = 2 * BLOCK - 1;

function wordAt(bytes: Uint8Array, at: number): number {
  return bytes[at] | bytes[at + 1] << 8 | bytes[at + 2] << 16 | bytes[at + 3] << 24;
}

function markAt(checksum: number, offset: number): number {
  const block = offset >> 3, place = offset & 7;
  const mixed = checksum ^ Math.imul(block + 1, MULTIPLIER);
  if (place === 0) return LEADER + (mixed & 15);
  const bits = place <= 5 ? mixed >>> 4 | (mixed & 3) << 28 : block ^ mixed >>> 8 & 0xfff;
  return FIRST + (bits >> 6 * ((place - 1) % 5) & 63);
}

/** As `markAt` for a whole block, but with nothing worked out twice. */
function isBlock(bytes: Uint8Array, at: number, checksum: number, block: number): boolean {
  const mixed = checksum ^ Math.imul(block + 1, MULTIPLIER);
  const bits = mixed >>> 4 | (mixed & 3) << 28, place = block ^ mixed >>> 8 & 0xfff;
  let differs = bytes[at] ^ LEADER + (mixed & 15);
  for (let digit = 0; digit < 5; digit++) {
    differs |= bytes[at + 1 + digit] ^ FIRST + (bits >> 6 * digit & 63);
  }
  differs |= bytes[at + 6] ^ FIRST + (place & 63) | bytes[at + 7] ^ FIRST + (place >> 6 & 63);
  return differs === 0;
}

/** The checksum and the block's number, if a block starts at `at`. */
function blockAt(bytes: Uint8Array, at: number): [number, number] | undefined {
  const digit = (place: number): number => bytes[at + place] - FIRST;
  for (let place = 1; place < BLOCK; place++) if (!(digit(place) >= 0 && digit(place) < 64)) return;
  const bits = digit(1) | digit(2) << 6 | digit(3) << 12 | digit(4) << 18 | digit(5) << 24;
  const mixed = bits << 4 | bytes[at] - LEADER;
  const block = (digit(6) | digit(7) << 6) ^ mixed >>> 8 & 0xfff;
  return [mixed ^ Math.imul(block + 1, MULTIPLIER), block];
}

export class Marks<Message extends Content> implements PieceFinder<Message> {
  readonly #messages = new Map<number, Message>();
  /** By the low half of a checksum, so that most bytes cost no look-up. */
  readonly #likely = new Uint8Array(2 ** 16);

  constructor(readonly isMarked: boolean) {}

  add(message: Message): void {
    const checksum = wordAt(message.header, CHECKSUM_AT);
    this.#messages.set(checksum, message);
    this.#likely[checksum & 0xffff] = 1;
  }

  canFind(): boolean {
    return true;
  }

  readerOf({ header }: Content): (offset: number) => number {
    const checksum = wordAt(header, CHECKSUM_AT);
    const created = (wordAt(header, 32) >>> 0) + wordAt(header, 36) * 2 ** 32;
    const phase = created + wordAt(header, 28) + wordAt(header, 4) - HEADER;
    return (offset) =>
      offset < HEADER
        ? header[offset]
        : this.isMarked
        ? markAt(checksum, offset - HEADER)
        : FIRST + (phase + offset) % CYCLE;
  }

  piecesIn(bytes: Uint8Array): Piece<Message>[] {
    const pieces: Piece<Message>[] = [];
    for (let at = 0, done = 0; at + 4 <= bytes.length; at++) {
      const isLeader = this.isMarked && bytes[at] >> 4 === LEADER >> 4;
      const mayBeHeader = this.#likely[bytes[at] | bytes[at + 1] << 8];
      if (!isLeader && !mayBeHeader) continue;
      const [checksum, block] = isLeader && blockAt(bytes, at) || [];
      const piece = this.#around(bytes, at, done, checksum, HEADER + BLOCK * block!, BLOCK) ??
        this.#around(bytes, at, done, wordAt(bytes, at), CHECKSUM_AT, CHECKSUM_AT + 4);
      if (!piece) continue;
      pieces.push(piece);
      at = (done = piece.at + piece.end - piece.start) - 1;
    }
    return pieces;
  }

  /** The most of a message that surrounds `at`, where its byte `offset` seems to be. */
  #around(
    bytes: Uint8Array,
    at: number,
    floor: number,
    checksum: number | undefined,
    offset: number,
    least: number,
  ): Piece<Message> | undefined {
    const message = checksum === undefined ? undefined : this.#messages.get(checksum);
    if (!message) return undefined;
    const byteAt = this.readerOf(message), shift = at - offset;
    let [start, end] = [offset, offset];
    const limit = Math.min(message.length, bytes.length - shift);
    while (end < limit) {
      const place = end - HEADER;
      const mayBeBlock = this.isMarked && place >= 0 && place % BLOCK === 0 && end + BLOCK <= limit;
      if (mayBeBlock && isBlock(bytes, end + shift, checksum!, place / BLOCK)) end += BLOCK;
      else if (bytes[end + shift] === byteAt(end)) end++;
      else break;
    }
    while (start > 0 && start + shift > floor && bytes[start + shift - 1] === byteAt(start - 1)) {
      start--;
    }
    return end > offset && end - start >= least
      ? { message, start, end, at: start + shift }
      : undefined;
  }
}
