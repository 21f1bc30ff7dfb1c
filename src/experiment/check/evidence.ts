/**
 * Makes a failing run into something to show: shrunk, explained, and with commands that repeat it.
 *
 * @module
 */
import { endingAt } from "../../diagnosis/finding.ts";
import type { Story } from "../../diagnosis/story/story.ts";
import { formatPeriod, parsePeriod } from "../../support/period.ts";
import type { Setting } from "../../support/words.ts";
import type { Limits, Rules } from "../runs/jobs.ts";
import { outcomeOf } from "../runs/pool.ts";
import { Died, type Runner } from "../runs/runner.ts";
import { commandOf, extend, replayCommand, type Setup, without } from "../runs/setup.ts";
import { type Case, shrink, type Shrunk } from "./shrink.ts";

/** The failure that came earliest in simulated time, shrunk to the faults that it needs. */
export interface Evidence extends Story {
  error: string;
  seed: number;
  time?: number;
  condition: string;
  /** What it takes to fail. */
  trigger?: string;
  replay: string;
  /** Opens the live view just before it. */
  debug?: string;
}

/** No fault has anything to do with these. */
const RULE_BREAKING = ["FORBIDDEN", "NEVER_CROSSED", "NEVER_SENDS", "UNSET_VALUE"];

async function storyOf(
  { setup, finding, minimal = false }: Case & Partial<Shrunk>,
  job: { limits: Limits; covers?: boolean },
  runner: Runner,
): Promise<Story> {
  const { focus, sentence } = finding;
  try {
    if (focus) {
      return await runner.run({ task: "explain", setup, ...job, finding, focus, shrunk: minimal });
    }
  } catch (error) {
    if (!(error instanceof Died)) throw error;
  }
  return { sentence, timeline: [] };
}

/** Leaves out the controls that come after the story has ended. */
function upTo(setup: Setup, until = Infinity): Setup {
  const isLater = ({ name, value = "" }: Setting): boolean =>
    name === "at" && !value.includes("\n") && (parsePeriod(value.split(" ")[0])?.time ?? 0) > until;
  return { ...setup, settings: setup.settings.filter((setting) => !isLater(setting)) };
}

/** Only `check` runs invariants, and it needs no --sanitize. */
function breachCommand(setup: Setup, { path, test }: Required<Rules>["module"]): string {
  const settings = [
    { name: "invariants", value: test === undefined ? path : `${path}#${test}` },
    { name: "no-stalls" },
    { name: "seeds", value: "1" },
    ...without(setup, "sanitize").settings,
  ];
  return commandOf("check", { ...setup, settings });
}

/** A stall is shown from its start, and a hang from just before the handler that never ends. */
function debugCommand({ setup, finding: { time, costly, replay } }: Case): string | undefined {
  if (time === undefined) return undefined;
  const pause = { name: "pause-at", value: formatPeriod(Math.max(costly ? time - 1 : time, 0)) };
  const fill = replay.filter(({ name }) => name === "fill");
  return commandOf("", { ...setup, settings: [pause, ...fill, ...without(setup, "end").settings] });
}

export async function evidenceOf(
  failing: Case,
  { limits, rules, covers }: { limits: Limits; rules: Rules; covers?: boolean },
  runner: Runner,
): Promise<Omit<Evidence, "seed" | "condition">> {
  const { costly, name, isBreach } = failing.finding;
  const shrunk: Case & Partial<Shrunk> = costly || (RULE_BREAKING.includes(name) && !isBreach)
    ? failing
    : await shrink(
      failing,
      (setup) =>
        outcomeOf(runner, { task: "judge", setup, limits, rules, covers, listHarms: true }),
    );
  const { finding, trigger } = shrunk;
  const story = await storyOf(shrunk, { limits, covers }, runner);
  if (finding.isDamaged) {
    const job = {
      task: "judge",
      setup: extend(shrunk.setup, { name: "sanitize" }),
      limits,
      rules,
    } as const;
    const { name, sentence, place } = (await outcomeOf(runner, job)).finding ?? {};
    if (name === "BAD_MEMORY") {
      story.remarks = [
        ...story.remarks ?? [],
        `it had overwritten memory that is not its own: with --sanitize, ${sentence}`,
      ];
      story.otherPlaces = [...story.otherPlaces ?? [], ...place ? [place] : []];
    }
  }
  const seed = shrunk.setup.settings.find(({ name }) => name === "seed")!;
  const setup = extend(upTo(shrunk.setup, finding.focus?.until), seed);
  return {
    error: name,
    time: finding.time,
    replay: isBreach
      ? breachCommand(extend(setup, endingAt(finding.time!), seed), rules.module!)
      : replayCommand(extend(setup, ...finding.replay, seed)),
    debug: debugCommand({ setup, finding }),
    // Collisions, failures and full queues are not taken away.
    trigger: story.timeline.some(({ frame }) => frame && frame.fate !== "intact")
      ? trigger?.replace("no loss or corruption at all", "no random loss or corruption")
      : trigger,
    ...story,
    place: story.place ?? finding.place,
  };
}
