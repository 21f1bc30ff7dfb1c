/**
 * `denet new`: starts a project.
 *
 * @module
 */
import { editorSupport } from "../project/editor_support.ts";
import { readFolder, writeProject } from "../project/project.ts";
import { describeOptions, type Option, parseArguments, UsageError } from "../settings/arguments.ts";
import type { Terminal } from "../terminal/terminal.ts";

const OPTIONS: Option[] = [
  { name: "c", help: "write the protocol in C, not TypeScript" },
  { name: "help", letters: "h", help: "show this text" },
];

const HELP = `Usage: denet new [--c] FOLDER

Writes a topology, a working protocol, a test and settings for editors. Nothing is overwritten.

${describeOptions(OPTIONS)}`;

export function run(words: string[], terminal: Terminal): number {
  const given = parseArguments(words, OPTIONS);
  if (given.has("help")) {
    terminal.out(HELP);
    return 0;
  }
  const [folder, ...others] = given.operands;
  if (!folder || others.length > 0) throw new UsageError("new needs one folder: denet new lab1");
  const language = given.has("c") ? "c" : "typescript";
  const sources = readFolder(new URL(`../../protocol/${language}/starter/`, import.meta.url));
  writeProject(
    { sources, support: editorSupport(sources), topology: "TOPOLOGY" },
    folder,
    terminal,
  );
  return 0;
}
