/**
 * Finds the pieces of messages that are only random bytes, as under the `labs` profile. A few such
 * bytes tell a message from all others, so a message is its own marks.
 *
 * @module
 */
import type { Content, Piece, PieceFinder } from "./marks.ts";

/** Fewer bytes than this match by chance. */
const KEY = 6;
const BLOCK = 8;
/** Up to twice as many blocks are known, and older ones are forgotten. */
const GENERATION = 2 ** 20;

function keyAt(bytes: Uint8Array, at: number): number {
  let key = 0;
  for (let index = at; index < at + KEY; index++) key = key * 256 + bytes[index];
  return key;
}

export class BareMarks<Message extends Content> implements PieceFinder<Message> {
  readonly isMarked = true;
  #blocks = new Map<number, [message: Message, offset: number]>();
  #older = this.#blocks;

  add(message: Message): void {
    if (this.#blocks.size > GENERATION) [this.#older, this.#blocks] = [this.#blocks, new Map()];
    for (let offset = 0; offset + KEY <= message.length; offset += BLOCK) {
      this.#blocks.set(keyAt(message.header, offset), [message, offset]);
    }
  }

  canFind({ length }: { length: number }): boolean {
    return length >= KEY;
  }

  readerOf({ header }: Content): (offset: number) => number {
    return (offset) => header[offset];
  }

  piecesIn(bytes: Uint8Array): Piece<Message>[] {
    const pieces: Piece<Message>[] = [];
    for (let at = 0, done = 0; at + KEY <= bytes.length; at++) {
      const key = keyAt(bytes, at), block = this.#blocks.get(key) ?? this.#older.get(key);
      if (!block) continue;
      const [message, offset] = block, whole = message.header, shift = at - offset;
      let [start, end] = [offset, offset + KEY];
      while (end < message.length && bytes[end + shift] === whole[end]) end++;
      while (start > 0 && start + shift > done && bytes[start + shift - 1] === whole[start - 1]) {
        start--;
      }
      pieces.push({ message, start, end, at: start + shift });
      at = (done = end + shift) - 1;
    }
    return pieces;
  }
}
