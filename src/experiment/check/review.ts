/**
 * What `check` makes of one run that has already been made, by making it again.
 *
 * @module
 */
import type { Statistics } from "../../core/statistics.ts";
import type { Finding } from "../../diagnosis/finding.ts";
import type { Story } from "../../diagnosis/story/story.ts";
import type { Scenario } from "../../engine/scenario/scenario.ts";
import type { Horizon } from "../../engine/simulation.ts";
import { conduct, proceed, type Trial } from "../runs/trial.ts";
import { explain } from "./explain.ts";
import { judge } from "./judge.ts";

export type Review =
  | { finding: Finding; story: Story }
  /** Each has no capital and no full stop. */
  | { notes: string[] }
  /** Why there is nothing to say. */
  | { obstacle: string };

export interface Original {
  statistics: Statistics;
  /** Where to judge it from, if its horizon is not the place. */
  end?: Horizon;
  /** Whether the trial is already known to repeat it, with no failure. */
  isRepeated?: boolean;
  /** Its scenario, built to report its paths. */
  reveal(): Promise<Scenario>;
}

/** Not the count of events, which drawings add to. */
const TRAFFIC = [
  "time",
  "messagesGenerated",
  "messagesDelivered",
  "totalDeliveryTime",
  "framesTransmitted",
  "bytesTransmitted",
] as const;
const TOO_COSTLY = "that would take too much time or memory";
/** Recording a stretch for a story is far slower than the run was. */
const STORY_MS = 30_000;
/** A protocol need not carry messages at all. */
const RULES = { stalls: { finite: false, mayBeIdle: true } };

export function hasSameTraffic(a: Statistics, b: Statistics): boolean {
  return TRAFFIC.every((name) => a[name] === b[name]);
}

/** An explanation of some other run would mislead, so the trial must first be seen to repeat it. */
export async function review(trial: Trial, original: Original): Promise<Review> {
  const rehearsal = original.isRepeated
    ? undefined
    : await conduct(trial, {}, async (simulation) => {
      await proceed(simulation, trial.horizon);
      await simulation.shutDown();
    });
  if (rehearsal?.finding?.costly) return { obstacle: TOO_COSTLY };
  if (rehearsal && !hasSameTraffic(rehearsal.simulation.statistics(), original.statistics)) {
    return { obstacle: "it went differently when it was run again" };
  }
  const horizon = original.end ?? trial.horizon;
  const strict = { ...trial, horizon, options: { ...trial.options, strict: true } };
  const { finding, notes: { poor, idle, overtime } = {} } = await judge(strict, RULES);
  if (!finding) {
    return {
      notes: [original.statistics.messagesGenerated > 0 ? poor : undefined, idle, overtime].flatMap(
        (note) => note ?? [],
      ),
    };
  }
  if (finding.costly) return { obstacle: TOO_COSTLY };
  if (finding.name === "FORBIDDEN" && rehearsal?.finding?.name !== "FORBIDDEN") {
    return { obstacle: "if it goes on, it takes a short cut that is not allowed here" };
  }
  const { focus, sentence } = finding;
  const patient = { ...strict, timeLimit: Math.max(trial.timeLimit, STORY_MS) };
  const story = focus
    ? await explain(patient, await original.reveal(), { finding, focus, shrunk: false })
    : { sentence, timeline: [] };
  return { finding, story };
}
