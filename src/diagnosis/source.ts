/**
 * Finds the source that a failure points to.
 *
 * @module
 */
import type { StackFrame } from "../protocol/binding.ts";
import { excerpt } from "../support/errors.ts";
import { oneLine } from "../support/formats.ts";
import { readText } from "../support/text.ts";

/** The lines around one of them. */
export interface Listing {
  file: string;
  line: number;
  firstLine: number;
  lines: string[];
}

const LINES_AROUND = 4;

/** A protocol can name any file as its own, so only the files that it was built from are read. */
function linesOf(file: string, sources: readonly string[]): string[] {
  const tail = file.replaceAll("\\", "/").replace(/^(\.\.?\/)+/, "").replace(/^\/?/, "/");
  const path = sources.find((source) => `/${source.replaceAll("\\", "/")}`.endsWith(tail));
  try {
    return path ? readText(path).split("\n") : [];
  } catch {
    return [];
  }
}

/** The text of the line that a frame points to. */
export function sourceLineOf(
  { file, line }: StackFrame,
  sources: readonly string[],
): string | undefined {
  return line ? linesOf(file, sources)[line - 1] : undefined;
}

/** The source around the innermost frame that has any. */
export function listingOf(stack: StackFrame[], sources: readonly string[]): Listing | undefined {
  for (const { file, line } of stack) {
    const all = linesOf(file, sources);
    if (!line || line > all.length) continue;
    const firstLine = Math.max(1, line - LINES_AROUND);
    const lines = all.slice(firstLine - 1, line + LINES_AROUND).map((text) => text.trimEnd());
    return { file, line, firstLine, lines };
  }
}

/** `FILE:LINE`. */
export function lineOf({ file, line }: StackFrame): string {
  return oneLine(line ? `${file}:${line}` : file);
}

/** `FILE:LINE`, and then that line of the source. */
export function quoted(frame: StackFrame, sources: readonly string[]): string {
  const { file, line = 0 } = frame;
  return lineOf(frame) + excerpt({ file, line, sourceLine: sourceLineOf(frame, sources) });
}
