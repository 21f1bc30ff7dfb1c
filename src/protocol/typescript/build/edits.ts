/**
 * Changes to a source file that leave every line with its number.
 *
 * @module
 */
import { blanked, depthOf, fieldOf, isCalled, type Node, parentOf } from "./tree.ts";

interface Edit {
  start: number;
  end: number;
  text: string;
  /** Orders the edits at one place: what closes, from the inside, then what opens, from outside. */
  rank: number;
}

export class Edits {
  readonly #edits: Edit[] = [];

  constructor(readonly text: string) {}

  /** No two stretches may overlap. */
  replace(start: number, end: number, text = ""): void {
    const gap = blanked(this.text.slice(start, end));
    const padding = gap.replace(/^ +/, (spaces) => spaces.slice(text.length));
    this.#edits.push({ start, end, text: text + padding, rank: Number.MAX_SAFE_INTEGER });
  }

  remove(node: Node, text = ""): void {
    this.replace(node.start!, node.end!, text);
  }

  insert(place: number, text: string): void {
    this.#edits.push({ start: place, end: place, text, rank: 0 });
  }

  before(node: Node, text: string): void {
    this.#edits.push({ start: node.start!, end: node.start!, text, rank: 1 + depthOf(node) });
  }

  after(node: Node, text: string): void {
    this.#edits.push({ start: node.end!, end: node.end!, text, rank: -1 - depthOf(node) });
  }

  /** Outside whatever else is put before and after `node`. */
  around(node: Node, before: string, after: string): void {
    const [start, end, rank] = [node.start!, node.end!, depthOf(node) + 0.5];
    this.#edits.push({ start, end: start, text: before, rank });
    // Of two around one node, the first to open is the last to close.
    this.#edits.unshift({ start: end, end, text: after, rank: -rank });
  }

  /** Puts a property of some object in the place of a variable's name. */
  redirect(use: Node, property: string): void {
    const value = parentOf(use).type === "AssignmentPattern" && fieldOf(use) === "left"
      ? parentOf(use)
      : use;
    const holder = parentOf(value);
    if (holder.type === "ObjectProperty" && holder.shorthand) {
      this.remove(use, `${this.text.slice(use.start!, use.end!)}: ${property}`);
    } else this.remove(use, isCalled(use) ? `(0, ${property})` : property);
  }

  /** The place of the first of `characters` from `start` on, which must be outside any string. */
  find(characters: string, start: number): number {
    while (!characters.includes(this.text[start])) start++;
    return start;
  }

  /** The place of the last character before `end` that is not a space. */
  lastBefore(end: number): number {
    while (/\s/.test(this.text[end - 1])) end--;
    return end - 1;
  }

  toString(): string {
    let result = "";
    let done = 0;
    const edits = this.#edits.toSorted((a, b) => a.start - b.start || a.rank - b.rank);
    for (const { start, end, text } of edits) {
      if (start < done) throw new Error(`two edits overlap at character ${start}`);
      result += this.text.slice(done, start) + text;
      done = end;
    }
    return result + this.text.slice(done);
  }
}

/** The code that reads a property. */
export function property(object: string, name: string): string {
  return /^[a-z_$][\w$]*$/i.test(name) ? `${object}.${name}` : `${object}[${literal(name)}]`;
}

/** A string as code, on one line. */
export function literal(text: string): string {
  return JSON.stringify(text).replaceAll("\u2028", "\\u2028").replaceAll("\u2029", "\\u2029");
}
