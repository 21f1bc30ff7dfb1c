/**
 * The pieces of one message, and how to speak of them.
 *
 * @module
 */
import { deedsOf } from "../recording/episodes.ts";
import { type Range, rangeWords } from "../recording/ranges.ts";
import {
  type Episode,
  isIntact,
  type Message,
  type Piece,
  type Write,
} from "../recording/recording.ts";
import type { Clues } from "./clues.ts";

/** A range of a message as the subject of a clause. */
export class Subject {
  readonly name: string;
  readonly it: string;
  readonly they: string;
  readonly was: string;

  constructor(range: Range, { length }: Message) {
    const isWhole = range.end - range.start >= length,
      isPlural = !isWhole && range.end - range.start > 1;
    this.name = isWhole ? "it" : rangeWords(range);
    [this.it, this.they, this.was] = isPlural ? ["them", "they", "were"] : ["it", "it", "was"];
  }

  /** Makes a predicate about one frame agree with it. */
  agreeing(predicate: string): string {
    return this.was === "was"
      ? predicate
      : predicate.replace(/^was/, "were").replace("its way", "their way");
  }
}

export function piecesOf(message: Message, writes: (Write | undefined)[]): Piece[] {
  return writes.flatMap((write) =>
    write?.pieces.filter((piece) => piece.message === message) ?? []
  );
}

/** The intact arrivals of any of a message's bytes at a node, in order. */
export function arrivalsAt(message: Message, node: number): Episode[] {
  return message.writes.flatMap(({ arrivals }) => arrivals).filter((one) =>
    one.node === node && isIntact(one)
  )
    .sort((a, b) => a.order - b.order);
}

/** Whether any frame of the run was seen to hold any message. If none was, they are sent in disguise. */
export function areVisible({ recording }: Clues, message: Message): boolean {
  if (message.writes.length > 0 && !recording.marks.isMarked) {
    return piecesOf(message, message.writes).some(({ start, end }) =>
      end - start >= message.length
    );
  }
  if (recording.messages.some(({ writes }) => writes.length > 0)) return true;
  // What was written as it was taken may well be the message.
  const later = deedsOf(recording.at(message.source, message.time), "sent");
  const atOnce = deedsOf([message.taking!], "sent");
  return atOnce.length === 0 &&
    (later.length === 0 || later.every(({ length }) => length < Math.min(message.length, 48)));
}
