/**
 * `denet licences`: shows the notices of the software that denet holds.
 *
 * @module
 */
import { readFolder } from "../../support/folders.ts";
import { parseArguments, UsageError } from "../settings/arguments.ts";
import type { Terminal } from "../terminal/terminal.ts";

const HELP = `Usage: denet licences

Shows the licence notices of the software that denet and its executables hold.
`;

export function noticesText(): string {
  const notices = readFolder(new URL("../../../licences/", import.meta.url)).values();
  return [...notices].join(`\n${"=".repeat(80)}\n\n`);
}

export function run(words: string[], terminal: Terminal): number {
  const given = parseArguments(words, [{ name: "help", letters: "h" }]);
  if (given.operands.length > 0) throw new UsageError("licences takes no arguments");
  terminal.out(given.has("help") ? HELP : noticesText());
  return 0;
}
