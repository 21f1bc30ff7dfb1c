/**
 * Finds the line of a rubric that a mistake is on, by the words that it was written with.
 *
 * @module
 */
import type { Place } from "../../support/errors.ts";
import { readText } from "../../support/text.ts";

export class RubricText {
  readonly #text: string;

  constructor(readonly path: string) {
    // Comments often use the same words.
    this.#text = readText(path).replace(
      /^\s*(\/\/.*|\/\*[^]*?\*\/)/gm,
      (text) => text.replace(/./g, " "),
    );
  }

  /**
   * Where the last of `words` stands, each being sought after the one before. One that is not
   * there, as when a test inherits it, is sought from the top.
   */
  placeOf(...words: unknown[]): Place {
    const text = this.#text;
    let [at, length] = [Math.max(text.indexOf("export default"), 0), 0];
    for (const word of words.filter((word) => typeof word === "string" && word !== "")) {
      const pattern = new RegExp(`(?<![\\w$])${RegExp.escape(word as string)}(?![\\w$])`, "g");
      pattern.lastIndex = at + length;
      const found = pattern.exec(text) ?? pattern.exec(text);
      if (found) [at, length] = [found.index, found[0].length];
    }
    const before = text.slice(0, at).split("\n");
    const sourceLine = readText(this.path).split("\n")[before.length - 1];
    return {
      file: this.path,
      line: before.length,
      column: before.at(-1)!.length + 1,
      length,
      sourceLine,
    };
  }
}
