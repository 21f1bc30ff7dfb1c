import { grouped } from "../../support/digits.ts";
import { endOfComment, endOfMatch, endOfString, isQuote } from "../text/lexer.ts";
import { LIMITS } from "../limits.ts";
import { mistake, type Source } from "../text/source.ts";

/** A token as the C preprocessor sees them: `wan-mtu` is three, and `56Kbps` is one. */
export interface Token {
  readonly text: string;
  readonly isName: boolean;
  /** Whether blanks come before it. */
  readonly spaced: boolean;
  /** A macro's name that appeared within its own expansion, and so is never expanded. */
  readonly frozen?: boolean;
}

const NAME = /[\p{L}_$][\p{L}\p{M}\d_$]*/uy;
const NUMBER_OR_OPERATOR = /\.?\d(?:[eEpP][-+]|[\w.])*|\.\.\.|##|&&|\|\||<<|>>|[<>=!]=|'\\?.'/y;
const CONTINUATION = /\\[ \t]*\n/y;

/** Whether `text` is one C identifier. */
export function isName(text: string): boolean {
  return endOfMatch(NAME, text, 0) === text.length;
}

/** Splits a text into preprocessing tokens. */
export class Scanner {
  /** Where the last token started. */
  start = 0;
  /** Where the last token ended; set it to go back. */
  offset = 0;
  /** Whether the last token was the first of its line. */
  firstOnLine = false;

  constructor(readonly source: Source) {}

  /** The next token. With `inLine`, as in a directive, nothing reaches past the end of the line. */
  next(inLine: boolean): Token | undefined {
    const { text } = this.source;
    const from = this.offset;
    const start = this.start = this.#skipBlanks(inLine);
    this.offset = start;
    if (start >= text.length || text[start] === "\n") return undefined;
    const nameEnd = endOfMatch(NAME, text, start);
    this.offset = nameEnd === -1 ? this.#endOfOther(inLine) : nameEnd;
    return { text: text.slice(start, this.offset), isName: nameEnd !== -1, spaced: start > from };
  }

  /** The tokens up to the end of the line. */
  restOfLine(): Token[] {
    const tokens: Token[] = [];
    for (let token = this.next(true); token; token = this.next(true)) {
      if (tokens.push(token) <= LIMITS.directiveTokens) continue;
      const problem = `this directive is too long: the limit is ${
        grouped(LIMITS.directiveTokens)
      } tokens`;
      throw mistake(this.source, this.start, problem);
    }
    return tokens;
  }

  #skipBlanks(inLine: boolean): number {
    const { text } = this.source;
    let offset = this.offset;
    this.firstOnLine = offset === 0;
    while (offset < text.length) {
      const character = text[offset];
      if (character === "\n") {
        if (inLine) break;
        this.firstOnLine = true;
        offset++;
      } else if (character === " " || (character >= "\t" && character <= "\r")) {
        offset++;
      } else {
        const end = character === "\\"
          ? endOfMatch(CONTINUATION, text, offset)
          : character === "/"
          ? endOfComment(this.source, offset)
          : -1;
        if (end <= offset) break;
        offset = end;
      }
    }
    return offset;
  }

  #endOfOther(inLine: boolean): number {
    const { start, source: { text } } = this;
    if (!isQuote(text[start])) {
      return Math.max(start + 1, endOfMatch(NUMBER_OR_OPERATOR, text, start));
    }
    const end = endOfString(text, start, inLine);
    if (end !== -1) return end;
    // The lexer reports an unclosed string if it ever sees it.
    const lineEnd = inLine ? text.indexOf("\n", start) : -1;
    return lineEnd === -1 ? text.length : lineEnd;
  }
}

/** The tokens as text, with a space where there was one or two tokens would run together. */
export function spell(tokens: readonly Token[]): string {
  let previous = "";
  return tokens.map(({ text, spaced }) => {
    const gap = previous !== "" && (spaced || wouldMerge(previous, text));
    previous = text;
    return gap ? ` ${text}` : text;
  }).join("");
}

/** Whether the end of `left` and the start of `right` would read as one token, or open a comment. */
export function wouldMerge(left: string, right: string): boolean {
  return /^(?:\w\w|\/[/*])$/.test(left.slice(-1) + right.slice(0, 1));
}
