import type { Origin, Source } from "../text/source.ts";
import { wouldMerge } from "./scanner.ts";

/** A run of output that is a copy of a file's text, or the expansion of one macro call. */
interface Piece {
  /** Its offset in the output. */
  start: number;
  source: Source;
  /** The offset in `source` of the copied text, or of the call. */
  from: number;
  macro?: string;
}

/** Preprocessed text, which remembers where each part came from. */
export class Output {
  length = 0;
  readonly #texts: string[] = [];
  readonly #pieces: Piece[] = [];

  /** Adds `text`, which is at offset `from` of `source` or replaces the `macro` called there. */
  add(text: string, source: Source, from: number, macro?: string): void {
    if (text === "") return;
    if (wouldMerge(this.#texts.at(-1) ?? "", text)) this.separate();
    this.#pieces.push({ start: this.length, source, from, macro });
    this.#texts.push(text);
    this.length += text.length;
  }

  /** Ends the current token, and a `//` comment that ends its file. */
  separate(): void {
    this.#texts.push("\n");
    this.length++;
  }

  /** The whole text. Its end is the end of the `main` file. */
  finish(main: Source): Source {
    const pieces = this.#pieces;
    const text = this.#texts.join("");
    const originOf = (offset: number): Origin => {
      const piece = pieces.findLast(({ start }) => start <= offset);
      if (!piece || offset >= text.length) return main.originOf(main.text.length);
      const { source, from, start, macro } = piece;
      return { ...source.originOf(macro === undefined ? from + offset - start : from), macro };
    };
    return { text, originOf };
  }
}
