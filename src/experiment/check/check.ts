/**
 * Looks for a seed on which a protocol fails.
 *
 * @module
 */
import type { Finding } from "../../diagnosis/finding.ts";
import type { Story } from "../../diagnosis/story.ts";
import { InputError } from "../../support/errors.ts";
import type { Limits, Outcome, StallRules } from "../runs/jobs.ts";
import { inLanes, outcomeOf } from "../runs/pool.ts";
import { Died, type Runner } from "../runs/runner.ts";
import { extend, replayCommand, type Setup, withSeed } from "../runs/setup.ts";
import type { Condition } from "./stress.ts";

/** What every protocol is put through. */
export interface Examination {
  seeds: number[];
  conditions: Condition[];
  limits: Limits;
  stalls?: StallRules;
  onRun(): void;
  onWarning(text: string): void;
}

/** The failure that came earliest in simulated time. */
export interface Evidence extends Story {
  error: string;
  seed: number;
  time?: number;
  condition: string;
  place?: string;
  replay: string;
}

export interface Verdict {
  protocol: string;
  /** `error` means that it could not be run, and `detail` says why. */
  result: "pass" | "fail" | "error";
  profile?: string;
  /** How many runs count, and how many of them failed. */
  runs: number;
  failures: number;
  /** Means of the runs that passed on the topology as it is written. */
  messages?: number;
  goodput?: number;
  evidence?: Evidence;
  /** For a pass, anything odd. */
  detail?: string;
  seconds: number;
}

/** In order of seed, up to the first that is costly to repeat, whichever finished first. */
async function trySeeds(setup: Setup, exam: Examination, runners: Runner[]): Promise<Outcome[]> {
  const { seeds, limits, stalls } = exam;
  const outcomes: Outcome[] = [];
  let count = seeds.length;
  await inLanes(runners, seeds.entries(), async ([index, seed], runner) => {
    if (index >= count) return;
    const job = { task: "judge", setup: withSeed(setup, seed), limits, stalls } as const;
    outcomes[index] = await outcomeOf(runner, job);
    if (outcomes[index].finding?.costly) count = Math.min(count, index + 1);
    exam.onRun();
  });
  return outcomes.slice(0, count);
}

async function storyOf(
  finding: Finding,
  setup: Setup,
  limits: Limits,
  runner: Runner,
): Promise<Story> {
  const { focus, sentence } = finding;
  try {
    if (focus) return await runner.run({ task: "explain", setup, limits, finding, focus });
  } catch (error) {
    if (!(error instanceof Died)) throw error;
  }
  return { sentence, timeline: [] };
}

function meanOf(outcomes: Outcome[], metric: "messages" | "goodput"): number | undefined {
  const values = outcomes.flatMap(({ figures }) => figures?.[metric] ?? []);
  return values.length > 0 ? values.reduce((a, b) => a + b) / values.length : undefined;
}

async function examine(
  verdict: Verdict,
  base: Setup,
  exam: Examination,
  runners: Runner[],
): Promise<void> {
  const { seeds, conditions, limits } = exam;
  const built = await runners[0].run({ task: "build", setup: withSeed(base, seeds[0]), limits });
  verdict.profile = built.profile;
  built.warnings.forEach(exam.onWarning);
  for (const condition of conditions) {
    const setup = extend(base, ...condition.settings);
    const outcomes = await trySeeds(setup, exam, runners);
    const failures = outcomes.flatMap(({ finding }, index) =>
      finding ? [{ finding, seed: seeds[index], order: finding.time ?? Number.MAX_VALUE }] : []
    );
    verdict.runs += outcomes.length;
    verdict.failures = failures.length;
    if (condition === conditions[0]) {
      verdict.messages = meanOf(outcomes, "messages");
      verdict.goodput = meanOf(outcomes, "goodput");
    }
    const noted = outcomes.findIndex(({ note }) => note);
    if (noted >= 0) verdict.detail ??= `on seed ${seeds[noted]}, ${outcomes[noted].note}`;
    if (failures.length === 0) continue;

    const [{ finding, seed }] = failures.sort((a, b) => a.order - b.order);
    const failing = withSeed(setup, seed);
    verdict.result = "fail";
    verdict.detail = undefined;
    verdict.evidence = {
      error: finding.name,
      seed,
      time: finding.time,
      condition: condition.name,
      place: finding.place,
      replay: replayCommand(withSeed(extend(failing, ...finding.replay), seed)),
      ...await storyOf(finding, failing, limits, runners[0]),
    };
    return;
  }
}

/** Tries each condition in turn, until one brings a failure. `protocol` names the verdict. */
export async function checkProtocol(
  protocol: string,
  setup: Setup,
  exam: Examination,
  runners: Runner[],
): Promise<Verdict> {
  const started = performance.now();
  const verdict: Verdict = { protocol, result: "pass", runs: 0, failures: 0, seconds: 0 };
  try {
    await examine(verdict, setup, exam, runners);
  } catch (error) {
    if (!(error instanceof InputError || error instanceof Died)) throw error;
    verdict.result = "error";
    verdict.detail = error.message;
  }
  verdict.seconds = Math.round(performance.now() - started) / 1000;
  return verdict;
}
