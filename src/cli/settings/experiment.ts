/**
 * The options that `compare` and `check` have in common, as typed settings.
 *
 * @module
 */
import type { Limits } from "../../experiment/runs/jobs.ts";
import type { Setup } from "../../experiment/runs/setup.ts";
import { languageOfSource } from "../../protocol/languages.ts";
import { formatPeriod, MINUTE } from "../../support/period.ts";
import { Arguments, describeOptions, type Option, UsageError } from "./arguments.ts";
import { COURSE_OPTIONS, HORIZON_OPTIONS, NETWORK_OPTIONS } from "./options.ts";
import { matchesOf } from "./patterns.ts";
import { type Plan, planOf } from "./plan.ts";
import { horizonOf, megabytesOf, seedOf, timeLimitOf } from "./values.ts";

export type Format = "text" | "csv" | "json";

export interface ExperimentSettings {
  setup: Setup;
  protocols: string[];
  firstSeed: number;
  seeds: number;
  limits: Limits;
  jobs: number;
  sandbox: boolean;
  quiet: boolean;
}

export const MAX_RUNS = 1_000_000;
export const DEFAULT_HORIZON = 5 * MINUTE;
const DEFAULT_HANG_SECONDS = 5;
const MAX_JOBS = 1024;

/** An experiment gives these meanings of its own. */
const REDEFINED = ["protocol", "seed"];
const PASSED_ON = [...NETWORK_OPTIONS, ...COURSE_OPTIONS]
  .filter(({ name }) => !REDEFINED.includes(name));

// deno-fmt-ignore
export const SHARED_OPTIONS: Option[] = [
  { name: "protocol", value: "STRING", help: "a protocol for every node; repeat it for more" },
  { name: "protocols", value: "PATTERN", help: "one protocol for each match, as in 'work/*/arq.c'" },
  { name: "seed", letters: "S", value: "N", help: "the first seed (default 0)" },
  { name: "hang-after", value: "SECONDS", help: "the real time that one handler may take (default 5)" },
  { name: "jobs", letters: "j", value: "N", help: "runs at a time (default: one for each core)" },
  { name: "quiet", letters: "q", help: "hide progress and warnings" },
  { name: "help", letters: "h", help: "show this text" },
];

/** A command's own options replace any of the same name. */
function inherited(own: Option[]): Option[] {
  return PASSED_ON.filter(({ name }) => !own.some((option) => option.name === name));
}

export function experimentOptions(own: Option[]): Option[] {
  return [...own, ...SHARED_OPTIONS, ...inherited(own)];
}

export function experimentHelp(introduction: string, own: Option[]): string {
  return `${introduction}\n\n${describeOptions([...own, ...SHARED_OPTIONS])}\n` +
    `As in a single run, except that -e is 5m unless given:\n${describeOptions(inherited(own))}`;
}

/** The part of the command line that every run is given. */
function setupOf(given: Arguments): Setup {
  if (given.operands[0] === "-" && !given.has("random")) {
    throw new UsageError("the topology must be a file, since it is read for many runs");
  }
  if (given.has("protocol") && !given.has("random") && languageOfSource(given.operands[0] ?? "")) {
    throw new UsageError(
      `--protocol takes one protocol, so ${given.operands[0]} is left over; ` +
        "for many, quote a pattern, as in --protocols 'work/*/arq.c'",
    );
  }
  const { time = DEFAULT_HORIZON, events } = horizonOf(given);
  const settings = given.uses.filter(({ name }) =>
    !HORIZON_OPTIONS.includes(name) && PASSED_ON.some((option) => option.name === name)
  );
  settings.push({ name: "end", value: events ? `${events}e` : formatPeriod(time) });
  return { settings, operands: given.operands };
}

function protocolsOf(given: Arguments): string[] {
  const protocols = given.uses.flatMap(({ name, value = "" }) =>
    name === "protocol" ? [value] : name === "protocols" ? matchesOf(value) : []
  );
  return [...new Set(protocols)];
}

export function limitsOf(given: Arguments, usual: Omit<Limits, "handler">): Limits {
  return {
    run: given.has("time-limit") ? Math.round(timeLimitOf(given)) : usual.run,
    memory: megabytesOf(given, "max-memory") ?? usual.memory,
    handler: 1000 * (given.number("hang-after", { whole: false }) ?? DEFAULT_HANG_SECONDS),
  };
}

export function jobsOf(given: Arguments): number {
  return given.number("jobs", { least: 1, most: MAX_JOBS }) ?? navigator.hardwareConcurrency;
}

export function formatOf(given: Arguments): Format {
  if (given.has("csv") && given.has("json")) {
    throw new UsageError("--csv and --json both use standard output; choose one");
  }
  return given.has("csv") ? "csv" : given.has("json") ? "json" : "text";
}

export function experimentOf(
  given: Arguments,
  usual: { seeds: number; limits: Omit<Limits, "handler"> },
): ExperimentSettings {
  return {
    setup: setupOf(given),
    protocols: protocolsOf(given),
    seeds: given.number("seeds", { least: 1, most: MAX_RUNS }) ?? usual.seeds,
    firstSeed: seedOf(given),
    limits: limitsOf(given, usual.limits),
    jobs: jobsOf(given),
    sandbox: given.has("sandbox"),
    quiet: given.has("quiet"),
  };
}

/** One run of an experiment, read as the command line that replays it would be. */
export function planOfSetup({ settings, operands }: Setup): Plan {
  return planOf(new Arguments(settings, operands));
}
