/**
 * `denet new`: starts a project.
 *
 * @module
 */
import { DEFAULT_LANGUAGE, LANGUAGES } from "../../protocol/languages.ts";
import { readFolder } from "../../support/folders.ts";
import { editorSupport } from "../project/editor_support.ts";
import { writeProject } from "../project/project.ts";
import { describeOptions, type Option, parseArguments, UsageError } from "../settings/arguments.ts";
import type { Terminal } from "../terminal/terminal.ts";

const OTHERS = LANGUAGES.filter((language) => language !== DEFAULT_LANGUAGE);

const OPTIONS: Option[] = [
  ...OTHERS.map(({ id, name }) => (
    { name: id, help: `write the protocol in ${name}, not ${DEFAULT_LANGUAGE.name}` }
  )),
  { name: "help", letters: "h", help: "show this text" },
];

const HELP = `Usage: denet new [${OTHERS.map(({ id }) => `--${id}`).join(" | ")}] FOLDER

Writes a topology, a working protocol, a test and settings for editors. Nothing is overwritten.

${describeOptions(OPTIONS)}`;

export async function run(words: string[], terminal: Terminal): Promise<number> {
  const given = parseArguments(words, OPTIONS);
  if (given.has("help")) {
    terminal.out(HELP);
    return 0;
  }
  const [folder, ...others] = given.operands;
  if (!folder || others.length > 0) throw new UsageError("new needs one folder: denet new lab1");
  const [language = DEFAULT_LANGUAGE, second] = OTHERS.filter(({ id }) => given.has(id));
  if (second) throw new UsageError(`--${language.id} and --${second.id} cannot both be given`);
  const sources = readFolder(language.starter);
  writeProject(
    { sources, support: await editorSupport(sources), topology: "TOPOLOGY" },
    folder,
    terminal,
  );
  return 0;
}
