/**
 * Runs a command line, and turns whatever goes wrong into a message and an exit status.
 *
 * @module
 */
import { OutputError } from "../report/sink.ts";
import { expectSupportedDeno } from "../support/deno_version.ts";
import { InputError } from "../support/errors.ts";
import { isFile } from "../support/files.ts";
import { unescapeWord } from "../support/shell.ts";
import * as help from "./commands/help.ts";
import { simulate } from "./commands/simulate.ts";
import { type Command, COMMANDS } from "./commands/table.ts";
import { UsageError } from "./settings/arguments.ts";
import { complaintOf, Terminal } from "./terminal/terminal.ts";
import { sayUnwritten } from "./unwritten.ts";

function commandNamed(word: string): Command | undefined {
  // `help` reads the table of commands, and so is not in it.
  const command = word === "help" ? { load: () => Promise.resolve(help) } : COMMANDS.get(word);
  return command && !isFile(word) ? command : undefined;
}

function describe(error: unknown, commandName: string | undefined): string {
  if (error instanceof UsageError) {
    const command = commandName && commandName !== "help" ? `${commandName} ` : "";
    const advice = `Try denet ${command}--help for the options.`;
    return `denet: ${error.message}\n${commandName ? "" : `${help.USAGE}\n`}${advice}`;
  }
  if (error instanceof InputError) return complaintOf(error);
  if (error instanceof OutputError) return error.message.replace(/^/gm, "denet: ");
  if (error instanceof Deno.errors.NotCapable) return `denet: ${error.message}`;
  return `denet: internal error, please report it:\n${(error as Error)?.stack ?? error}`;
}

/** Returns the exit status. Workers may still be running, so the caller must end the process. */
export async function main(typed: string[]): Promise<number> {
  const terminal = new Terminal();
  const command = commandNamed(typed[0]);
  try {
    expectSupportedDeno();
    const words = typed.map(unescapeWord);
    const status = command
      ? await (await command.load()).run(words.slice(1), terminal)
      : await simulate(words, terminal);
    sayUnwritten(terminal);
    if (status !== 0 && !command) help.suggestCommand(typed[0], terminal);
    terminal.clearStatus();
    terminal.flush();
    return status;
  } catch (error) {
    if (error instanceof OutputError && error.readerLeft) return 0;
    try {
      terminal.say(describe(error, command && typed[0]));
      sayUnwritten(terminal);
      if (!command) help.suggestCommand(typed[0], terminal);
    } catch {
      // There is nowhere left to say it.
    }
    return command?.troubleStatus ?? 1;
  }
}
