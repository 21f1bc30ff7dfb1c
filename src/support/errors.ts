/** A place in a user's file. Lines and columns count from 1. */
export interface Place {
  /** As the user named it. */
  file: string;
  /** The line's number. */
  line: number;
  /** Absent if the whole line is meant. */
  column?: number;
  /** The text of that line, to be shown under the message. */
  sourceLine?: string;
  /** How many characters to underline from the column. */
  length?: number;
}

/** A mistake in what the user gave us. Its message is complete, so it is shown with no stack. */
export class InputError extends Error {
  /** Always `"InputError"`. */
  override name = "InputError";

  /** Describes `problem`, prefixed with its place and followed by the source line when known. */
  constructor(problem: string, readonly place?: Place) {
    super(place ? describeAt(place, problem) : problem);
  }
}

/** `FILE:LINE:COLUMN: problem`, then the source line with the place underlined. */
export function describeAt(place: Place, problem: string): string {
  const column = place.column === undefined ? "" : `:${place.column}`;
  return `${place.file}:${place.line}${column}: ${problem}${excerpt(place)}`;
}

const EXCERPT_WIDTH = 160;

/** The numbered source line and its underline, each after a newline; empty without the line. */
export function excerpt({ line, column, sourceLine, length = 1 }: Place): string {
  if (sourceLine === undefined) return "";
  const start = Math.max(0, (column ?? 0) - EXCERPT_WIDTH / 2);
  // deno-lint-ignore no-control-regex
  const text = sourceLine.slice(start, start + EXCERPT_WIDTH).replace(/[\0-\x1f\x7f]/g, " ");
  const number = String(line).padStart(5);
  const shown = `\n${number} | ${text}`;
  if (column === undefined) return shown;
  const carets = "^".repeat(Math.max(1, Math.min(length, EXCERPT_WIDTH / 2)));
  return `${shown}\n${" ".repeat(number.length)} | ${" ".repeat(column - 1 - start)}${carets}`;
}

/** The cause of a failed file operation in a few words, without Deno's restating of the call. */
export function reason(error: unknown): string {
  const message = error instanceof Error ? error.message : String(error);
  // Windows has several wordings for this one.
  if (/^[^:]* \(os error [23]\)/.test(message) && (error as Error).name === "NotFound") {
    return "no such file or directory";
  }
  const cause = message.replace(/ \(os error \d+\).*$/s, "");
  return cause.charAt(0).toLowerCase() + cause.slice(1);
}
