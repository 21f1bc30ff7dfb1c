/**
 * Finds the source that a failure points to.
 *
 * @module
 */
import type { SourceTexts } from "../engine/scenario/scenario.ts";
import type { StackFrame } from "../protocol/binding.ts";
import { excerpt } from "../support/errors.ts";
import { oneLine } from "../support/formats.ts";
import { decodeText } from "../support/text.ts";

/** The lines around one of them. */
export interface Listing {
  file: string;
  line: number;
  firstLine: number;
  lines: string[];
}

const LINES_AROUND = 4;

/** A protocol can name any file as its own, so only the files that it was built from are shown. */
function linesOf(file: string, texts: SourceTexts): string[] {
  const tail = file.replaceAll("\\", "/").replace(/^(\.\.?\/)+/, "").replace(/^\/?/, "/");
  const path = texts.keys().find((source) => `/${source.replaceAll("\\", "/")}`.endsWith(tail));
  try {
    return path ? decodeText(texts.get(path)!).split("\n") : [];
  } catch {
    return [];
  }
}

/** The text of the line that a frame points to. */
export function sourceLineOf(
  { file, line }: StackFrame,
  texts: SourceTexts,
): string | undefined {
  return line ? linesOf(file, texts)[line - 1] : undefined;
}

/** The source around the innermost frame that has any. */
export function listingOf(stack: StackFrame[], texts: SourceTexts): Listing | undefined {
  for (const { file, line } of stack) {
    const all = linesOf(file, texts);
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
export function quoted(frame: StackFrame, texts: SourceTexts): string {
  const { file, line = 0 } = frame;
  return lineOf(frame) + excerpt({ file, line, sourceLine: sourceLineOf(frame, texts) });
}
