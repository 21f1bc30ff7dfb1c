/**
 * Looks for a seed on which a protocol fails.
 *
 * @module
 */
import { SHORT_CUTS, type ShortCut } from "../../core/names.ts";
import { Coverage } from "../../diagnosis/coverage.ts";
import { InputError } from "../../support/errors.ts";
import { counted, listOf } from "../../support/formats.ts";
import { valueOf } from "../runs/detail_metrics.ts";
import { type Limits, type Outcome, RubricError, type Rules } from "../runs/jobs.ts";
import { inLanes, outcomeOf } from "../runs/pool.ts";
import { Died, type Runner } from "../runs/runner.ts";
import { extend, type Setup, without, withSeed } from "../runs/setup.ts";
import { type Evidence, evidenceOf } from "./evidence.ts";
import { search } from "./search.ts";
import type { Condition } from "./stress.ts";
import { faultsMissing } from "./untested.ts";

/** What every protocol is put through. */
export interface CheckOptions {
  seeds: number[];
  conditions: Condition[];
  limits: Limits;
  rules: Rules;
  /** Whether to find out what of the code the runs reach. */
  covers?: boolean;
  /** No more seeds are tried once those that stalled have taken this many handler calls. */
  mostStalledEvents?: number;
  onCoverage?(coverage: Coverage): void;
  onRun(): void;
  onWarning(text: string): void;
  /** Told of the files that it was built from, and of the runs on the topology as it is written. */
  onBuilt?(sources: string[]): void;
  onOutcomes?(outcomes: Outcome[]): void;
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
  /** Those used in any run. */
  shortCuts: ShortCut[];
  evidence?: Evidence;
  /** For a pass, anything odd: one by one, and all in a line. */
  notes?: string[];
  detail?: string;
  /** For a pass: what the search tried, the code that never ran, and the faults that never came. */
  searched?: string;
  unreached?: string;
  unmet?: string;
  /** The error is in the lecturer's module. */
  isRubricError?: boolean;
  seconds?: number;
}

const HOSTS_NAMED = 3;
/** The condition under which C that has passed is run again as a student would run it. */
export const UNCHECKED = "an ordinary build";
const UNCHECKED_SEEDS = 3, FILLED_SEEDS = 2;
/** The condition of a failure that no seed brought. */
export const SEARCHED = "faults that the search staged";

/** How many of these runs count: none after one that is costly to repeat, or after long stalls. */
function countOf(
  outcomes: Outcome[],
  { seeds, mostStalledEvents = Infinity }: CheckOptions,
): number {
  let events = 0;
  const last = outcomes.findIndex((outcome) =>
    outcome?.finding?.costly || (events += outcome?.stalledEvents ?? 0) > mostStalledEvents
  );
  return last < 0 ? seeds.length : last + 1;
}

/** In order of seed, whichever finished first. */
async function trySeeds(
  setup: Setup,
  options: CheckOptions,
  runners: Runner[],
): Promise<Outcome[]> {
  const { seeds, limits, rules, covers } = options;
  const outcomes: Outcome[] = [];
  let count = seeds.length;
  await inLanes(runners, seeds.entries(), async ([index, seed], runner) => {
    if (index >= count) return;
    const job = { task: "judge", setup: withSeed(setup, seed), limits, rules, covers } as const;
    outcomes[index] = await outcomeOf(runner, job);
    if (outcomes[index].finding) count = countOf(outcomes, options);
    options.onRun();
  });
  return outcomes.slice(0, count);
}

/** Each kind of note, from the first seed that has one. */
function notesOf(outcomes: Outcome[], seeds: number[]): Map<string, string> {
  const notes = new Map<string, string>();
  outcomes.forEach((outcome, index) => {
    for (const [kind, note] of Object.entries(outcome.notes ?? {})) {
      if (note) notes.getOrInsert(kind, `on seed ${seeds[index]}, ${note}`);
    }
  });
  const mute = outcomes.map(({ mute }) => new Set(mute)).reduce((a, b) => a.intersection(b));
  const names = [...mute].slice(0, HOSTS_NAMED);
  if (mute.size > HOSTS_NAMED) names.push(counted(mute.size - HOSTS_NAMED, "other host"));
  if (mute.size > 0) notes.set("mute", `${listOf(names)} never took a message to send`);
  return notes;
}

export function meanOf(outcomes: Outcome[], metric: string): number | undefined {
  const values = outcomes.flatMap(({ figures }) => (figures && valueOf(figures, metric)) ?? []);
  return values.length > 0 ? values.reduce((a, b) => a + b) / values.length : undefined;
}

/** Fails the verdict if any of these runs failed, with the one that did so earliest as evidence. */
async function recordFailure(
  verdict: Verdict,
  { setup, condition, outcomes }: { setup: Setup; condition: string; outcomes: Outcome[] },
  options: CheckOptions,
  runner: Runner,
): Promise<boolean> {
  const failures = outcomes.flatMap(({ finding }, index) =>
    finding
      ? [{ finding, seed: options.seeds[index], order: finding.time ?? Number.MAX_VALUE }]
      : []
  );
  if (failures.length === 0) return false;
  const [{ finding, seed }] = failures.sort((a, b) => a.order - b.order);
  const evidence = await evidenceOf({ setup: withSeed(setup, seed), finding }, options, runner);
  fail(verdict, { ...evidence, seed, condition }, outcomes.length, failures.length);
  return true;
}

function fail(
  verdict: Verdict,
  { error, seed, time, condition, ...rest }: Evidence,
  runs = 1,
  failures = 1,
): void {
  verdict.result = "fail";
  verdict.runs += runs;
  verdict.failures = failures;
  verdict.evidence = { error, seed, time, condition, ...rest };
}

/** Gives the outcomes that have a say in coverage. */
async function trySearch(
  verdict: Verdict,
  setup: Setup,
  sampled: Outcome[],
  options: CheckOptions,
  runners: Runner[],
): Promise<Outcome[]> {
  const { seeds: [seed], limits, rules, covers } = options;
  const outcomes: Outcome[] = [];
  const run = async (
    setup: Setup,
    events: number | undefined,
    runner: Runner,
  ): Promise<Outcome> => {
    // What concerns a whole run cannot be asked of its start.
    const asked = events ? { stalls: rules.stalls && { ...rules.stalls, mayBeIdle: true } } : rules;
    const outcome = await outcomeOf(runner, {
      task: "judge",
      setup,
      limits,
      rules: asked,
      covers,
      events,
      listHarms: true,
    });
    outcomes.push(outcome);
    return outcome;
  };
  const frames = sampled.length * (meanOf(sampled, "frames") ?? 0);
  const { failing, covered } = await search(withSeed(setup, seed), runners, run, frames);
  if (failing) {
    fail(verdict, { ...await evidenceOf(failing, options, runners[0]), seed, condition: SEARCHED });
  }
  verdict.searched = covered;
  return outcomes;
}

/** Checked C starts its memory as zeros, and lays it out in its own way, which can each hide a mistake. */
async function tryOtherMemory(
  verdict: Verdict,
  checked: Setup,
  options: CheckOptions,
  runners: Runner[],
): Promise<string[]> {
  const { seeds, limits, rules } = options;
  const filled: Outcome[] = [];
  await inLanes(
    runners,
    seeds.slice(0, rules.search ? FILLED_SEEDS : 0).entries(),
    async ([index, seed], runner) => {
      filled[index] = await outcomeOf(runner, {
        task: "findUnset",
        setup: withSeed(checked, seed),
        limits,
        covers: true,
      });
    },
  );
  if (
    await recordFailure(
      verdict,
      { setup: checked, condition: "", outcomes: filled },
      options,
      runners[0],
    )
  ) return [];
  const setup = without(checked, "sanitize");
  // By one runner, whose compiler is warm, rather than by all at once.
  await runners[0].run({ task: "build", setup: withSeed(setup, seeds[0]), limits });
  const few = {
    ...options,
    seeds: seeds.slice(0, UNCHECKED_SEEDS),
    covers: false,
    onRun(): void {},
  };
  const outcomes = await trySeeds(setup, few, runners);
  await recordFailure(verdict, { setup, condition: UNCHECKED, outcomes }, few, runners[0]);
  return filled.flatMap(({ notes }) => notes?.unset ?? []).slice(0, 1);
}

async function tryConditions(
  verdict: Verdict,
  base: Setup,
  options: CheckOptions,
  runners: Runner[],
): Promise<void> {
  const { seeds, conditions, limits, rules, covers } = options;
  const built = await runners[0].run({
    task: "build",
    setup: withSeed(base, seeds[0]),
    limits,
    covers,
  });
  verdict.profile = built.profile;
  // A plain run of a lab shares its globals, so a replay must keep the nodes apart as these runs do.
  if (built.profile === "labs") base = extend(without(base, "sandbox"), { name: "sandbox" });
  options.onBuilt?.(built.sources);
  built.warnings.forEach(options.onWarning);
  // A replay needs --sanitize only if it does something.
  const ordinary = without(base, "sanitize");
  const checked = built.sanitized ? base : ordinary;
  const notes = new Map<string, string>();
  let all: Outcome[] = [];
  for (const condition of conditions) {
    const setup = extend(checked, ...condition.settings);
    const outcomes = await trySeeds(setup, options, runners);
    all = all.concat(outcomes);
    if (condition === conditions[0]) {
      options.onOutcomes?.(outcomes);
      verdict.messages = meanOf(outcomes, "messages");
      verdict.goodput = meanOf(outcomes, "goodput");
    }
    const used = [...verdict.shortCuts, ...outcomes.flatMap(({ shortCuts = [] }) => shortCuts)];
    verdict.shortCuts = SHORT_CUTS.filter((shortCut) => used.includes(shortCut));
    for (const [kind, note] of notesOf(outcomes, seeds)) {
      notes.getOrInsert(kind, condition.name ? `under ${condition.name}, ${note}` : note);
    }
    if (
      await recordFailure(
        verdict,
        { setup, condition: condition.name, outcomes },
        options,
        runners[0],
      )
    ) break;
    verdict.runs += outcomes.length;
  }
  if (!verdict.evidence && rules.search && built.isLossy) {
    all = all.concat(await trySearch(verdict, checked, all, options, runners));
  }
  const coverage = new Coverage(built.sites, all.flatMap(({ visits }) => visits ? [visits] : []));
  options.onCoverage?.(coverage);
  const isChecked = checked.settings.length > ordinary.settings.length;
  const unset = isChecked && !verdict.evidence
    ? await tryOtherMemory(verdict, checked, options, runners)
    : [];
  if (verdict.evidence) return void delete verdict.searched;
  verdict.notes = [...notes.values(), ...unset];
  verdict.detail = verdict.notes.join("; ") || undefined;
  if (!covers) return;
  verdict.unreached = coverage.unreached || undefined;
  verdict.unmet = faultsMissing(new Set(all.flatMap(({ faults = [] }) => faults))) || undefined;
}

/** Tries each condition in turn, until one brings a failure. `protocol` names the verdict. */
export async function checkProtocol(
  protocol: string,
  setup: Setup,
  options: CheckOptions,
  runners: Runner[],
): Promise<Verdict> {
  const started = performance.now();
  const verdict: Verdict = {
    protocol,
    result: "pass",
    runs: 0,
    failures: 0,
    shortCuts: [],
  };
  try {
    await tryConditions(verdict, setup, options, runners);
  } catch (error) {
    if (!(error instanceof InputError || error instanceof Died)) throw error;
    verdict.result = "error";
    verdict.detail = error.message;
    if (error instanceof RubricError) verdict.isRubricError = true;
  }
  verdict.seconds = Math.round(performance.now() - started) / 1000;
  return verdict;
}
