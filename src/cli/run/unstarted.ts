/**
 * What is said and done when a run cannot start.
 *
 * @module
 */
import { replayCommand } from "../../experiment/runs/setup.ts";
import { type InputError, reason } from "../../support/errors.ts";
import { oneLine } from "../../support/formats.ts";
import { markOutdated } from "../../ui/outdated.ts";
import type { RunSettings } from "../settings/simulation.ts";
import { complaintOf, type Terminal } from "../terminal/terminal.ts";
import { owe, sayUnwritten } from "../unwritten.ts";
import { outputsOf } from "./files.ts";

export function sayUnstarted(error: InputError, settings: RunSettings, terminal: Terminal): void {
  const { report, traceFile, pattern } = settings.output;
  terminal.say(complaintOf(error));
  owe(...Object.values(outputsOf(settings)), traceFile, pattern && `the files of -o ${pattern}`);
  sayUnwritten(terminal);
  if (report === undefined) return;
  const say = (words: string): void =>
    terminal.say(oneLine(`denet: ${report} is the report of an earlier run, ${words}`));
  try {
    if (markOutdated(report, replayCommand(settings.setup), error.message)) say("and now says so");
  } catch (trouble) {
    say(`and cannot be marked as that: ${reason(trouble)}`);
  }
}
