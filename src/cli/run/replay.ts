/**
 * The command that repeats a run, for the terminal, the live view and reports alike.
 *
 * @module
 */
import { endingAt } from "../../diagnosis/finding.ts";
import { formatControl } from "../../engine/controls/script.ts";
import type { Horizon } from "../../engine/simulation.ts";
import {
  commandOf,
  extend,
  replayCommand,
  type Setup,
  without,
  withSeed,
} from "../../experiment/runs/setup.ts";
import { formatPeriod, LONGEST_RUN, SECOND } from "../../support/period.ts";
import { pipeOf } from "../../support/shell.ts";
import type { Setting } from "../../support/words.ts";
import { HORIZON_OPTIONS } from "../settings/options.ts";
import type { RunSettings } from "../settings/simulation.ts";
import type { Ending, ObservedRun } from "./observer.ts";

/** Whether the command line's own end takes a replay as far as the run came, and no further. */
function keepsItsEnd({ time, events }: Horizon, { simulation, failure }: Ending): boolean {
  // An error ends the replay too, unless it was the end that brought it on.
  if (failure && failure.event !== "shutdown") return (time ?? events) !== undefined;
  return simulation.now >= (time ?? LONGEST_RUN) || simulation.ownEvents >= (events ?? Infinity);
}

export function horizonToRepeat({ horizon }: RunSettings, ending: Ending): Horizon {
  return keepsItsEnd(horizon, ending) ? horizon : { time: Math.max(1, ending.simulation.now) };
}

export function endedAt(setup: Setup, time: number): Setup {
  return extend(without(setup, ...HORIZON_OPTIONS), endingAt(time));
}

/** The command line's own description of the run, with all that has happened since. */
export function setupToRepeat({ settings, scenario, run }: ObservedRun, ending: Ending): Setup {
  const { simulation: { now }, byHand = [] } = ending;
  const controls = byHand.filter(({ time }) => time <= now)
    .map((control) => ({ name: "at", value: formatControl(control, scenario.network) }));
  const setup = extend(settings.setup, ...controls);
  return withSeed(
    keepsItsEnd(settings.horizon, ending) ? setup : endedAt(setup, now),
    run.seed ?? 0,
  );
}

function withInput({ source }: RunSettings, command: string): string {
  if (!("text" in source)) return command;
  const pipe = pipeOf(source.text);
  return pipe ? `${pipe} ${command}` : `${command} < TOPOLOGY`;
}

/** `more` is what a replay adds to the run's own options. */
export function commandToRepeat(observed: ObservedRun, ending: Ending, ...more: Setting[]): string {
  const { settings, run: { hasView, updatePeriod = SECOND } } = observed;
  const { failure, simulation } = ending;
  const { drawFrame, updateGui } = simulation.statistics().eventCounts;
  // Only the view raises these, and their handlers are a protocol's code like any other.
  if (hasView && (updateGui || failure?.event === "drawFrame")) {
    const update = { name: "update", value: formatPeriod(updatePeriod) };
    const setup = extend(setupToRepeat(observed, ending), update, ...more);
    return withInput(settings, commandOf("--ui -g -T", setup));
  }
  if (drawFrame && !hasView) more.push({ name: "report", value: settings.output.report });
  if (failure?.kind === "hang" && settings.timeLimit > 0) {
    more.push({ name: "time-limit", value: String(settings.timeLimit / 60_000) });
  }
  return withInput(settings, replayCommand(extend(setupToRepeat(observed, ending), ...more)));
}

/** For a script that holds every control of a run, up to `end` or else the command line's end. */
export function commandForScript(settings: RunSettings, end?: number): string {
  const script = { name: "script", value: `${settings.title}.script` };
  const setup = extend(without(settings.setup, "at", "script"), script);
  const ended = end === undefined ? setup : endedAt(setup, end);
  return withInput(settings, replayCommand(withSeed(ended, settings.run.seed ?? 0)));
}
