import type { ScenarioOptions } from "../../engine/scenario/scenario.ts";
import type { Voice } from "../settings/simulation.ts";
import type { Terminal } from "../terminal/terminal.ts";

/** The options of a build that tells the terminal what it is doing. */
export function narrated(
  { scenario, quiet, verbose }: { scenario: ScenarioOptions } & Voice,
  terminal: Terminal,
): ScenarioOptions {
  const say = (line: string): void => terminal.say(line.trimEnd());
  return {
    ...scenario,
    onWarning: (text) => terminal.warn(text.trimEnd()),
    onProgress: quiet ? undefined : say,
    onDetail: verbose ? say : undefined,
  };
}
