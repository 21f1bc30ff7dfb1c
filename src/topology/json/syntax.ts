/**
 * Reads JSON into values that know their places, which `JSON.parse` does not give.
 *
 * @module
 */

import { LIMITS } from "../limits.ts";
import { mistake, quoted, type Source } from "../text/source.ts";

/** A value, and its offset in the source. */
export type Json =
  & { at: number }
  & (
    | { kind: "object"; members: Member[] }
    | { kind: "list"; items: Json[] }
    | { kind: "scalar"; value: string | number | boolean | null }
  );

/** One `"key": value`, and the offset of its key. */
export interface Member {
  key: string;
  at: number;
  value: Json;
}

const SPACE = /[ \t\n]*/y;
const STRING_STOP = /["\\\n]/g;
const WORD = /[\p{L}\d_.+-]+/uy;
const SCALAR = /^(true|false|null|-?(0|[1-9]\d*)(\.\d+)?([eE][+-]?\d+)?)$/;

/** Whether `text` is meant as a JSON object. No topology in cnet's language starts this way. */
export function startsAsJson(text: string): boolean {
  return /^(\s*\/\/.*\r?\n){0,50}\s*\{/.test(text);
}

/** The one value that `source` holds. */
export function parseJson(source: Source): Json {
  return new Reader(source).document();
}

class Reader {
  #at = 0;

  constructor(private readonly source: Source) {}

  document(): Json {
    const value = this.#value(0);
    if (this.#peek() !== undefined) throw this.#expected('nothing after the closing "}"');
    return value;
  }

  /** The next character that is no space. */
  #peek(): string | undefined {
    SPACE.lastIndex = this.#at;
    SPACE.test(this.source.text);
    return this.source.text[this.#at = SPACE.lastIndex];
  }

  #accept(character: string): boolean {
    const isThere = this.#peek() === character;
    if (isThere) this.#at++;
    return isThere;
  }

  #word(): string | undefined {
    WORD.lastIndex = this.#at;
    return WORD.exec(this.source.text)?.[0];
  }

  #expected(what: string): Error {
    const next = this.#peek();
    const found = next === undefined
      ? "the end of the file"
      : next === '"'
      ? "a string"
      : quoted(this.#word() ?? next);
    const advice = /[/#]/.test(next ?? "")
      ? "; JSON has no comments"
      : /['‘’“”„]/.test(next ?? "")
      ? '; JSON needs plain double quotes (")'
      : "";
    return mistake(this.source, this.#at, `expected ${what}, but found ${found}${advice}`);
  }

  #value(depth: number): Json {
    const next = this.#peek(), at = this.#at;
    if (depth > LIMITS.nesting) throw mistake(this.source, at, "this is nested too deeply");
    if (next === "{") {
      return { kind: "object", at, members: this.#sequence("}", () => this.#member(depth)) };
    }
    if (next === "[") {
      return { kind: "list", at, items: this.#sequence("]", () => this.#value(depth + 1)) };
    }
    if (next === '"') return { kind: "scalar", at, value: this.#string() };
    const word = this.#word() ?? "";
    if (!SCALAR.test(word)) throw this.#expected("a value, such as text in double quotes");
    this.#at += word.length;
    return { kind: "scalar", at, value: JSON.parse(word) };
  }

  #sequence<Item>(closer: string, read: () => Item): Item[] {
    const opening = this.#at++, items: Item[] = [];
    if (this.#accept(closer)) return items;
    while (true) {
      items.push(read());
      if (this.#accept(closer)) return items;
      if (this.#peek() === undefined) {
        const problem = `this "${this.source.text[opening]}" is never closed with "${closer}"`;
        throw mistake(this.source, opening, problem);
      }
      const comma = this.#at;
      if (!this.#accept(",")) throw this.#expected(`"," or "${closer}"`);
      if (this.#peek() === closer) {
        throw mistake(this.source, comma, `JSON allows no comma before "${closer}"`);
      }
    }
  }

  #member(depth: number): Member {
    if (this.#peek() !== '"') throw this.#expected("a key in double quotes");
    const at = this.#at, key = this.#string();
    if (!this.#accept(":")) throw this.#expected(`":" after ${quoted(key)}`);
    return { key, at, value: this.#value(depth + 1) };
  }

  #string(): string {
    const { source } = this, start = this.#at;
    STRING_STOP.lastIndex = start + 1;
    let stop: string | undefined;
    while ((stop = STRING_STOP.exec(source.text)?.[0]) === "\\") STRING_STOP.lastIndex++;
    if (stop !== '"') throw mistake(source, start, "this string is not closed on its line");
    this.#at = STRING_STOP.lastIndex;
    try {
      return JSON.parse(source.text.slice(start, this.#at));
    } catch {
      throw mistake(source, start, "this string holds a tab, or a \\ that starts no escape");
    }
  }
}
