/**
 * Names the files that a command was asked for and did not write, since any that are there from an
 * earlier command would pass for its results.
 *
 * @module
 */
import { listOf, oneLine } from "../support/formats.ts";
import type { Terminal } from "./terminal/terminal.ts";

/** A process does one command. */
const owed = new Set<string>();

export function owe(...paths: (string | undefined)[]): void {
  for (const path of paths) if (path !== undefined) owed.add(path);
}

/** The file has been written, or has an error of its own. */
export function settle(path: string | undefined): void {
  owed.delete(path!);
}

/** Names what is still owed, once. */
export function sayUnwritten(terminal: Terminal): void {
  if (owed.size > 0) terminal.say(oneLine(`denet: nothing was written to ${listOf([...owed])}`));
  owed.clear();
}
