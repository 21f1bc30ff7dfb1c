/**
 * `denet --help`, which fits a screen, and `denet help`, which has the rest.
 *
 * @module
 */
import { exists } from "../../support/files.ts";
import { didYouMean } from "../../support/suggest.ts";
import { describeOptions, UsageError } from "../settings/arguments.ts";
import { ALL_OPTIONS, OPTION_GROUPS } from "../settings/options.ts";
import type { Terminal } from "../terminal/terminal.ts";
import { COMMANDS } from "./table.ts";

export const USAGE = "Usage: denet [options] {TOPOLOGYFILE | - | -r nnodes} [args-to-reboot_node]";

const COMMON_OPTIONS = ["headless", "fast", "end", "statistics", "seed", "trace"];
const TOPICS = [...OPTION_GROUPS.map(({ topic }) => topic), "all"];

function listedCommands(): [string, string][] {
  return [...COMMANDS].flatMap(([name, { summary }]) => summary ? [[name, summary]] : []);
}

function commandHint(word: string): string {
  if (word === "run") return "; to run a topology, leave it out";
  if (word === "version") return '; did you mean "--version"?';
  return didYouMean(word, ["help", ...listedCommands().map(([name]) => name)]);
}

/** For a run that failed, whose first word may be a mistyped command and not a topology. */
export function suggestCommand(word: string | undefined, terminal: Terminal): void {
  const hint = word && /^[a-z]+$/.test(word) && !exists(word) && commandHint(word);
  if (hint) terminal.say(`denet: "${word}" is not a command either${hint}`);
}

export function helpText(): string {
  const common = COMMON_OPTIONS.flatMap((name) => ALL_OPTIONS.filter((one) => one.name === name));
  return `${USAGE}
Simulates a network whose nodes run your protocol, in TypeScript, C or Python.

Commands, as in "denet new lab1":
${listedCommands().map(([name, summary]) => `  ${name.padEnd(10)} ${summary}\n`).join("")}
Common options, as in "denet -W -T -s -e 10m TOPOLOGY":
${describeOptions(common)}
For a command's options:  denet help COMMAND
For the rest of a run's:  denet help ${TOPICS.join(" | ")}
`;
}

export async function run(words: string[], terminal: Terminal): Promise<number> {
  const [topic = "help", ...others] = words;
  if (others.length > 0) throw new UsageError("help takes one topic or command");
  if (["help", "-h", "--help"].includes(topic)) {
    terminal.out(helpText());
    return 0;
  }
  const commands = listedCommands().map(([name]) => name);
  if (commands.includes(topic)) {
    return await (await COMMANDS.get(topic)!.load()).run(["--help"], terminal);
  }
  const groups = OPTION_GROUPS.filter((group) => topic === "all" || group.topic === topic);
  if (groups.length === 0) {
    const hint = didYouMean(topic, [...TOPICS, ...commands]) ||
      `; the topics are ${TOPICS.join(", ")}, and each command`;
    throw new UsageError(`there is no help on "${topic}"${hint}`);
  }
  terminal.out(
    groups.map(({ title, options }) => `${title}:\n${describeOptions(options)}`).join("\n"),
  );
  return 0;
}
