/**
 * A source file as the transpiler's parser sees it.
 *
 * @module
 */
import type { Place } from "../../../support/errors.ts";

export interface Token {
  text: string;
  start: number;
  /** Whether the transpiler takes it for part of a type, and so drops it. */
  isType: boolean;
  /** Whether it names a variable that is being used. */
  isUse: boolean;
  /** How many functions it is inside. */
  functionDepth: number;
  /** The index of the bracket that it is inside, or -1. */
  opener: number;
}

/** What `sucrase/dist/parser` gives. */
export interface Parsed {
  tokens: { start: number; end: number; isType: boolean; identifierRole: number | null }[];
  scopes: { startTokenIndex: number; endTokenIndex: number; isFunctionScope: boolean }[];
}

/** Its roles `Access`, `ExportAccess` and `ObjectShorthand`. */
const USES: (number | null)[] = [0, 1, 8];

export function tokensOf(source: string, parsed: Parsed): Token[] {
  const open: number[] = [];
  const texts = parsed.tokens.map(({ start, end }) => source.slice(start, end));
  let inTemplate = false;
  const tokens = parsed.tokens.map(({ start, isType, identifierRole }, index): Token => {
    // The words of a template could pass for code.
    const text = inTemplate ? "" : texts[index];
    const closed = /^[)\]}]$/.test(text) ? open.pop() : undefined;
    const closesTemplate = text === "`" && texts[open.at(-1)!] === "`";
    if (closesTemplate) open.pop();
    const opener = open.at(-1) ?? -1;
    if (/^([([{`]|\$\{)$/.test(text) && !closesTemplate) open.push(index);
    inTemplate = (text === "`" && !closesTemplate) || texts[closed!] === "${";
    const isUse = !isType && USES.includes(identifierRole);
    return { text, start, isType, isUse, functionDepth: 0, opener };
  });
  // The last scope is the file's.
  for (const { startTokenIndex, endTokenIndex, isFunctionScope } of parsed.scopes.slice(0, -1)) {
    if (!isFunctionScope) continue;
    for (const token of tokens.slice(startTokenIndex, endTokenIndex)) token.functionDepth++;
  }
  return tokens;
}

/** Whether the tokens from `index` on have these texts. */
export function reads(tokens: Token[], index: number, ...texts: (string | RegExp)[]): boolean {
  return texts.every((wanted, offset) => {
    const text = tokens[index + offset]?.text;
    return typeof wanted === "string" ? text === wanted : text !== undefined && wanted.test(text);
  });
}

export const NAME = /^[\p{ID_Start}$_][\p{ID_Continue}$]*$/u;
export const STRING = /^["']/;

/** A stretch of a source file. */
export type Span = Pick<Token, "text" | "start">;

export function placeOf({ start, text }: Span, source: string, file: string): Place {
  const before = source.slice(0, start).split("\n");
  const [line, column] = [before.length, before.at(-1)!.length + 1];
  return { file, line, column, length: text.length, sourceLine: source.split("\n")[line - 1] };
}
