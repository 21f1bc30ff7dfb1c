import assert from "node:assert/strict";
import { FIGURE_SCRIPT } from "../../src/drawing/embedding.ts";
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

/** A page without the one script that is ours, which saves figures as PNG. */
export function withoutOurScript(page: string) {
  return page.replace(FIGURE_SCRIPT, "");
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

/** Every frame that arrives in a timeline was sent in it, and it is short enough to read. */
export function assertClosed(timeline) {
  const sent = new Set();
  for (const { frame, text } of timeline) {
    if (frame?.sent) sent.add(frame.number);
    else if (frame) assert.ok(sent.has(frame.number), `never sent: ${text}`);
  }
  assert.ok(timeline.length > 0 && timeline.length <= 45, `${timeline.length} lines`);
}
