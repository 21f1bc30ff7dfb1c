/**
 * Finds messages by their headers, in the bytes that a history has kept. It needs no replay, so a
 * report does it in the page.
 *
 * @module
 */
import { isAcknowledgement } from "../../diagnosis/recording/acknowledgement.ts";
import { BareMarks } from "../../diagnosis/recording/bare_marks.ts";
import { type Content, Marks, type PieceFinder } from "../../diagnosis/recording/marks.ts";
import type { Entry, Frame, FrameContents } from "../wire.ts";
import type { Cargo, Carried } from "./cargo.ts";

interface Header extends Content {
  message: Carried["message"];
}

function bytesOf(hex: string): Uint8Array {
  const bytes = new Uint8Array(hex.length / 2);
  for (let at = 0; at < bytes.length; at++) bytes[at] = parseInt(hex.slice(2 * at, 2 * at + 2), 16);
  return bytes;
}

export class Headers {
  readonly #finder: PieceFinder<Header>;
  readonly #found = new WeakMap<Frame, Carried[]>();
  #learnt = -1;

  constructor(
    profile: string,
    readonly contentsOf: (frame: Frame) => Pick<FrameContents, "hex" | "fields">,
  ) {
    this.#finder = profile === "labs" ? new BareMarks() : new Marks(false);
  }

  cargoOf(entries: readonly Entry[], whyOnlyHeaders: string): Cargo {
    this.#learn(entries);
    return { piecesIn: (frame) => this.#piecesIn(frame), whyOnlyHeaders };
  }

  #learn(entries: readonly Entry[]): void {
    for (const entry of entries) {
      if (entry.kind !== "generated" || entry.order <= this.#learnt) continue;
      const { hex, length } = entry.content!, header = bytesOf(hex);
      this.#finder.add({ header, length: header.length, message: { ...entry.message!, length } });
      this.#learnt = entry.order;
    }
  }

  #piecesIn(frame: Frame): Carried[] {
    if (!this.#found.has(frame)) this.#found.set(frame, this.#search(frame));
    return this.#found.get(frame)!;
  }

  #search(frame: Frame): Carried[] {
    const { hex, fields } = this.contentsOf(frame);
    if (isAcknowledgement(fields)) return [];
    return this.#finder.piecesIn(bytesOf(hex))
      .map(({ message: { message }, start, end }) => ({ message, start, end }))
      // What a destination sends straight back is an answer, whatever is left in its buffer.
      .filter(({ message }) =>
        frame.node !== message.destination || frame.link !== frame.cause?.link
      );
  }
}
