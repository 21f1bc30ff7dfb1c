/**
 * The first line of a saved topology, which says where it belongs.
 *
 * @module
 */
import { oneLine } from "../support/formats.ts";

const NOTE = /^\/\/ Put this file in (.*) so that it finds its protocols\.$/m;

export function homeNote(folder: string): string {
  return `// Put this file in ${oneLine(folder)} so that it finds its protocols.\n`;
}

/** The folder that a topology's note names, if it has one. */
export function homeIn(text: string): string | undefined {
  const folder = NOTE.exec(text)?.[1];
  return folder && oneLine(folder);
}
