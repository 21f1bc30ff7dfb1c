/**
 * Texts, and the way back from an offset in one to a place in the user's file.
 *
 * @module
 */

import { describeAt, InputError, type Place } from "../../support/errors.ts";
import { LIMITS } from "../limits.ts";

/** Where a character came from. */
export interface Origin {
  place?: Place;
  /** The macro whose expansion produced it. */
  macro?: string;
}

/** Text to be lexed. */
export interface Source {
  readonly text: string;
  originOf(offset: number): Origin;
}

/** No-break, typographic and zero-width spaces, which come with text pasted from a handout. */
const ODD_SPACES = /[\u00a0\u2000-\u200b\u202f\u205f\u2060\u3000\ufeff]/g;
const UNDERLINED = /"[^"\n]*"|#?[\p{L}\d_.-]+/uy;

/** `text` with plain spaces and line ends. */
function tidy(text: string): string {
  return text.replace(/^\ufeff/, "").replace(/\r\n?/g, "\n").replace(ODD_SPACES, " ");
}

/** A user's file. */
export class SourceFile implements Source {
  readonly text: string;

  constructor(readonly name: string, text: string) {
    this.text = tidy(text);
  }

  originOf(wanted: number): Origin {
    const { text } = this;
    // The end of the file is shown after its last word, not on an empty line.
    const offset = wanted < text.length ? wanted : text.trimEnd().length;
    let line = 1;
    let start = 0;
    let end = text.indexOf("\n");
    while (end !== -1 && end < offset) {
      line++;
      start = end + 1;
      end = text.indexOf("\n", start);
    }
    const sourceLine = text.slice(start, end === -1 ? text.length : end);
    const column = offset - start + 1;
    UNDERLINED.lastIndex = 0;
    const length = UNDERLINED.exec(sourceLine.slice(column - 1, column + 99))?.[0].length ?? 1;
    return { place: { file: this.name, line, column, sourceLine, length } };
  }
}

/** Text that is in no file, such as a value from the command line. */
export function looseText(text: string): Source {
  return { text: tidy(text), originOf: () => ({}) };
}

/** `problem` with its place and source line, when `source` knows them. */
export function describe(source: Source, offset: number, problem: string): string {
  const { place, macro } = source.originOf(offset);
  return place ? describeAt(place, withMacro(problem, macro)) : problem;
}

/** The error for a mistake at `offset`. */
export function mistake(source: Source, offset: number, problem: string): InputError {
  const { place, macro } = source.originOf(offset);
  return new InputError(withMacro(problem, macro), place);
}

function withMacro(problem: string, macro: string | undefined): string {
  return macro === undefined ? problem : `in macro ${macro}: ${problem}`;
}

/** A piece of the user's text in quotes, cut short enough for a message. */
export function quoted(text: string): string {
  return JSON.stringify(text.length > 60 ? `${text.slice(0, 57)}...` : text);
}

/** Reports a warning. The message is worked out only if it will be shown. */
export type Warn = (message: () => string) => void;

/** Passes the first few warnings to `onWarning`, so that a huge file cannot flood it. */
export function warner(onWarning?: (message: string) => void): Warn {
  let count = 0;
  return (message) => {
    if (++count <= LIMITS.warnings) onWarning?.(message());
    else if (count === LIMITS.warnings + 1) onWarning?.("further warnings are not shown");
  };
}
