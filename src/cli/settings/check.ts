/**
 * The words of `denet check`, as typed settings.
 *
 * @module
 */
import type { Rules, StallRules } from "../../experiment/runs/jobs.ts";
import { extend } from "../../experiment/runs/setup.ts";
import { type Arguments, type Option, parseArguments, UsageError } from "./arguments.ts";
import { withFixedStart } from "./description.ts";
import {
  experimentHelp,
  experimentOf,
  experimentOptions,
  type ExperimentSettings,
  type Format,
  formatOf,
} from "./experiment.ts";
import { periodOf } from "./values.ts";

export interface CheckSettings extends ExperimentSettings {
  /** Whether each protocol gets a row. */
  several: boolean;
  /** Whether to try the usual harsher conditions, and whether those of real links too. */
  stress: boolean;
  stressAll: boolean;
  watch: boolean;
  rules: Rules;
  format: Format;
  junit?: string;
  lcov?: string;
  /** Whether to find out what of the code the runs reach. */
  covers: boolean;
  /** What `--protocols` was given. */
  patterns: string[];
}

export const CHECK_LIMITS = { run: 60_000, memory: 2 ** 30 };
const USUAL = { seeds: 100, limits: CHECK_LIMITS };

const INTRODUCTION = `Usage: denet check [options] TOPOLOGY

Looks for a seed on which a protocol delivers a wrong message, crashes, hangs or stalls.
For example: denet check --seeds 100 -e 5m TOPOLOGY
Several protocols get a row each, and run under --sandbox.
The exit status is 0 for a pass, 1 for a failure, and 2 if it could not run.`;

// deno-fmt-ignore
export const CHECK_OPTIONS: Option[] = [
  { name: "seeds", value: "N", help: "how many seeds to try (default 100)" },
  { name: "stress", help: "also try heavy loss, corruption and traffic" },
  { name: "stress-all", help: "and then bursts of loss, duplication and reordering" },
  { name: "invariants", value: "FILE", help: "a module of your own rules that every run must keep" },
  { name: "patience", value: "PERIOD", help: "how long after -e a message may wait (default 5m or more)" },
  { name: "finite", help: "let a sender stop for good once its messages are delivered" },
  { name: "no-stalls", help: "do not insist that messages are delivered" },
  { name: "all-send", help: "insist that every host takes messages to send" },
  { name: "no-search", help: "try only the seeds, with no early faults staged" },
  { name: "no-sanitize", help: "do not look for memory mistakes in C" },
  { name: "watch", help: "check again whenever a source is saved" },
  { name: "csv", help: "print a row of CSV for each protocol" },
  { name: "json", help: "print the results as JSON" },
  { name: "junit", value: "FILE", help: "also write them as JUnit XML" },
  { name: "lcov", value: "FILE", help: "also write which lines and branches ran, as LCOV" },
  { name: "time-limit", letters: "m", value: "MINUTES", help: "the real time that one run may take (default 1)" },
  { name: "max-memory", value: "MB", help: "the memory that one run may hold (default 1024)" },
];

function stallRulesOf(given: Arguments): StallRules | undefined {
  const period = periodOf(given, "patience", "--patience");
  if (period?.events) throw new UsageError("--patience needs a time, such as 10m");
  return given.has("no-stalls")
    ? undefined
    : { patience: period?.time, finite: given.has("finite") };
}

/** `FILE`, or `FILE#TEST` for the invariants of a rubric's test. */
function moduleOf(given: Arguments): Rules["module"] {
  const text = given.value("invariants");
  const [, path, test] = /^(.*?\.m?[jt]s)#(.+)$/s.exec(text ?? "") ?? [];
  return test === undefined ? text === undefined ? undefined : { path: text } : { path, test };
}

export function readCheck(words: string[]): CheckSettings | { help: string } {
  const given = withFixedStart(parseArguments(words, experimentOptions(CHECK_OPTIONS)));
  if (given.has("help")) return { help: experimentHelp(INTRODUCTION, CHECK_OPTIONS) };
  const format = formatOf(given);
  const several = given.has("protocols") || given.count("protocol") > 1;
  const { setup, sandbox, ...shared } = experimentOf(given, USUAL);
  const implied = [several ? "sandbox" : "", given.has("no-sanitize") ? "" : "sanitize"];
  return {
    ...shared,
    setup: extend(
      setup,
      ...implied.filter((name) => name && !given.has(name)).map((name) => ({ name })),
    ),
    sandbox: several || sandbox,
    several,
    stress: given.has("stress") || given.has("stress-all"),
    stressAll: given.has("stress-all"),
    rules: {
      stalls: stallRulesOf(given),
      allSend: given.has("all-send"),
      module: moduleOf(given),
      search: !given.has("no-search"),
    },
    format,
    watch: given.has("watch"),
    junit: given.value("junit"),
    lcov: given.value("lcov"),
    // Counting moves the variables of C that is not checked, and so could hide a failure.
    covers: given.has("lcov") || !given.has("no-sanitize"),
    patterns: given.values("protocols"),
  };
}
