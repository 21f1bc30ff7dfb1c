import type { InputError } from "../../support/errors.ts";
import { describe, mistake, quoted, type Source, type Warn } from "./source.ts";

/** `=` also stands for `:`, and `,` for `;`. */
export type TokenKind = "word" | "number" | "string" | "=" | "," | "{" | "}" | "other" | "end";

const PUNCTUATION = new Map<string, TokenKind>([
  ["=", "="],
  [":", "="],
  [",", ","],
  [";", ","],
  ["{", "{"],
  ["}", "}"],
]);

const WORD = /\p{L}[\p{L}\p{M}\d_.-]*/uy;
const NUMBER = /[-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?/y;
const CURLY_QUOTES = "“”„";

/** Whether `text` is one word, and so can name a node or a segment. */
export function isWord(text: string): boolean {
  return endOfMatch(WORD, text, 0) === text.length;
}

/** Whether a string may start with this character. */
export function isQuote(character: string): boolean {
  return character === '"' || CURLY_QUOTES.includes(character);
}

/**
 * The offset after the string that opens at `start`, or -1. Editors curl one quote or both, so a
 * curly quote closes a string unless a straight one does so on the same line. With `inLine`, a
 * string cannot span lines.
 */
export function endOfString(text: string, start: number, inLine: boolean = false): number {
  let curlyEnd = -1;
  for (let i = start + 1; i < text.length; i++) {
    const character = text[i];
    if (character === "\\") i++;
    else if (character === '"') return i + 1;
    else if (character === "\n" && (inLine || curlyEnd !== -1)) break;
    else if (CURLY_QUOTES.includes(character)) {
      if (text[start] !== '"') return i + 1;
      curlyEnd = i + 1;
    }
  }
  return curlyEnd;
}

/** The offset after the comment that opens at `start`; `start` itself if none does. */
export function endOfComment(source: Source, start: number): number {
  const { text } = source;
  if (text.startsWith("//", start)) {
    const end = text.indexOf("\n", start);
    return end === -1 ? text.length : end;
  }
  if (!text.startsWith("/*", start)) return start;
  const end = text.indexOf("*/", start + 2);
  if (end === -1) throw mistake(source, start, 'this comment is never closed with "*/"');
  return end + 2;
}

/** The offset after a match of the sticky `pattern` at `start`, or -1. */
export function endOfMatch(pattern: RegExp, text: string, start: number): number {
  pattern.lastIndex = start;
  return pattern.test(text) ? pattern.lastIndex : -1;
}

/** A cursor over a topology's tokens. Its fields describe the current one. */
export class Lexer {
  kind: TokenKind = "end";
  /** The token as written; for a string, its value. */
  text = "";
  start = 0;
  end = 0;
  /** Where the token before this one ended. */
  previousEnd = 0;
  /** The types declared so far, in lower case, which can be mistaken for units. */
  readonly typeNames: Set<string> = new Set();

  constructor(readonly source: Source, private readonly warn?: Warn) {
    this.next();
  }

  /** Whether the current token is of this kind. */
  at(kind: TokenKind): boolean {
    return this.kind === kind;
  }

  /** Steps over the current token if it is of this kind. */
  accept(kind: TokenKind): boolean {
    if (this.kind !== kind) return false;
    this.next();
    return true;
  }

  /** Takes a token that must be of this kind, and returns its text. */
  take(kind: TokenKind, what: string): string {
    if (this.kind !== kind) throw this.expected(what);
    const { text } = this;
    this.next();
    return text;
  }

  /** Takes the text that a sticky pattern matches here, whatever tokens it spans. */
  takeMatch(pattern: RegExp): string | undefined {
    const end = endOfMatch(pattern, this.source.text, this.start);
    if (end === -1) return undefined;
    const text = this.source.text.slice(this.start, end);
    this.end = end;
    this.next();
    return text;
  }

  /** The first character of the token after this one. */
  peek(): string {
    return this.source.text.charAt(this.#skipBlanks(this.end));
  }

  /** The error for a mistake at `offset`, by default at the current token. */
  error(problem: string, offset: number = this.start): InputError {
    return mistake(this.source, offset, problem);
  }

  /** Warns about the text at `offset`, and returns whether anyone takes warnings. */
  warning(problem: string, offset: number): boolean {
    this.warn?.(() => describe(this.source, offset, problem));
    return this.warn !== undefined;
  }

  /** The error for finding the current token where `what` belongs. */
  expected(what: string, advice: string = ""): InputError {
    return this.error(`expected ${what}, but found ${this.#found()}${advice}`);
  }

  /** Moves to the next token. */
  next(): void {
    const { text } = this.source;
    this.previousEnd = this.end;
    const start = this.start = this.#skipBlanks(this.end);
    if (start >= text.length) return this.#become("end", start);
    const first = text[start];
    const punctuation = PUNCTUATION.get(first);
    if (punctuation) return this.#become(punctuation, start + 1);
    let end = first > "9" ? endOfMatch(WORD, text, start) : endOfMatch(NUMBER, text, start);
    if (end !== -1) return this.#become(first > "9" ? "word" : "number", end);
    if (!isQuote(first)) {
      return this.#become("other", start + (text.codePointAt(start)! > 0xffff ? 2 : 1));
    }
    end = endOfString(text, start);
    if (end === -1) throw this.error("this string has no closing quote");
    this.#become("string", end);
    this.text = this.text.slice(1, -1).replace(/\\(.)/gs, (pair) => this.#unescape(pair));
  }

  #become(kind: TokenKind, end: number): void {
    this.kind = kind;
    this.end = end;
    this.text = this.source.text.slice(this.start, end);
  }

  #unescape(pair: string): string {
    const character = pair[1];
    if (character === "\\" || isQuote(character)) return character;
    if ("bfnrt".includes(character)) return pair;
    if (character !== "\n") {
      const problem = `"${pair}" is dropped from this string; write \\\\ for a backslash`;
      this.warn?.(() => describe(this.source, this.start, problem));
    }
    return "";
  }

  #skipBlanks(from: number): number {
    const { text } = this.source;
    let offset = from;
    while (offset < text.length) {
      const code = text.charCodeAt(offset);
      if (code === 32 || (code >= 9 && code <= 13)) offset++;
      else if (code === 92 && text[offset + 1] === "\n") offset += 2;
      else if (code === 47 && "/*".includes(text[offset + 1])) {
        offset = endOfComment(this.source, offset);
      } else break;
    }
    return offset;
  }

  #found(): string {
    if (this.kind === "end") return "nothing more";
    if (this.kind === "string") return `the string ${quoted(this.text)}`;
    if (this.kind !== "other" || /[ -~]/.test(this.text)) return quoted(this.text);
    const code = this.text.codePointAt(0)!.toString(16).toUpperCase().padStart(4, "0");
    return `the character ${quoted(this.text)} (U+${code})`;
  }
}
