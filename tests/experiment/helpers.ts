import { splitWords } from "../../src/support/words.ts";
import { denet, folderWith } from "../support.ts";
import { shipped, STOP_AND_WAIT } from "./mistakes.ts";

/** A folder with the stop-and-wait example, whose topology is NET. */
export function project(files: Record<string, string> = {}) {
  return folderWith({
    "NET": shipped("stopandwait/STOPANDWAIT"),
    "stopandwait.ts": shipped(STOP_AND_WAIT),
    ...files,
  });
}

/** Runs a command line whose words may be quoted, with or without its first word. */
export function command(line: string, cwd?: string) {
  return denet(splitWords(line.replace(/^denet /, "")), { cwd });
}

/** Says so when a test has to be skipped. */
export function lacks(program: string) {
  try {
    new Deno.Command(program, { args: ["--version"] }).outputSync();
    return false;
  } catch {
    console.warn(`${program} is not installed, so the tests that need it are SKIPPED`);
    return true;
  }
}
