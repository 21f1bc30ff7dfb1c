/**
 * `denet check`.
 *
 * @module
 */
import { checkProtocol, type Examination, type Verdict } from "../experiment/check.ts";
import { inLanes, withRunners } from "../experiment/pool.ts";
import { extend, type Setup } from "../experiment/setup.ts";
import type { StallRules } from "../experiment/stall.ts";
import { AS_WRITTEN, stressesOf } from "../experiment/stress.ts";
import { topologyName } from "../experiment/sweep.ts";
import { printable } from "../report/formats.ts";
import { verdictsAsCsv, verdictsAsJson, verdictsAsJunit } from "../report/verdict_files.ts";
import { verdictsAsText } from "../report/verdict_text.ts";
import { type Arguments, type Option, parseArguments, UsageError } from "./arguments.ts";
import * as experiment from "./experiment.ts";
import { periodOf } from "./settings.ts";
import type { Terminal } from "./terminal.ts";

const DEFAULT_SEEDS = 100;
const DEFAULT_LIMITS = { run: 60_000, memory: 2 ** 30 };

const INTRODUCTION = `Usage: denet check [options] TOPOLOGY

Looks for a seed on which a protocol delivers a wrong message, crashes, hangs or stalls.
For example: denet check --seeds 100 -e 5m TOPOLOGY
Several protocols get a row each, and run under --sandbox.
The exit status is 0 for a pass, 1 for a failure, and 2 if it could not run.`;

// deno-fmt-ignore
const OPTIONS: Option[] = [
  { name: "seeds", value: "N", help: "how many seeds to try (default 100)" },
  { name: "stress", help: "also try heavy loss, corruption and traffic" },
  { name: "patience", value: "PERIOD", help: "how long after -e a message may wait (default 5m or more)" },
  { name: "finite", help: "let a sender stop for good once its messages are delivered" },
  { name: "no-stalls", help: "do not insist that messages are delivered" },
  { name: "csv", help: "print a row of CSV for each protocol" },
  { name: "json", help: "print the results as JSON" },
  { name: "junit", value: "FILE", help: "also write them as JUnit XML" },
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

function subjectsOf(given: Arguments, sandbox: boolean): [name: string, setup: Setup][] {
  let setup = experiment.setupOf(given);
  if (sandbox && !given.has("sandbox")) setup = extend(setup, { name: "sandbox" });
  const protocols = experiment.protocolsOf(given);
  if (protocols.length === 0) return [[topologyName(setup), setup]];
  return protocols.map((value) => [value, extend(setup, { name: "protocol", value })]);
}

function statusOf(verdicts: Verdict[]): number {
  if (verdicts.every(({ result }) => result === "error")) return experiment.TROUBLE;
  return verdicts.every(({ result }) => result === "pass") ? 0 : 1;
}

export async function run(words: string[], terminal: Terminal): Promise<number> {
  const given = parseArguments(words, experiment.experimentOptions(OPTIONS));
  if (given.has("help")) {
    terminal.out(experiment.experimentHelp(INTRODUCTION, OPTIONS));
    return 0;
  }
  const format = experiment.formatOf(given);
  const several = given.has("protocols") || given.count("protocol") > 1;
  const sandbox = several || given.has("sandbox");
  const subjects = subjectsOf(given, sandbox);
  const network = experiment.networkOf(subjects[0][1], terminal);
  const { firstSeed, seeds } = experiment.seedsOf(given, DEFAULT_SEEDS);
  const conditions = [AS_WRITTEN, ...given.has("stress") ? stressesOf(network) : []];
  const writeJunit = experiment.fileOf(given, "junit");
  for (const lack of given.has("quiet") ? [] : experiment.emptyFoldersOf(given)) {
    terminal.say(printable(`*** warning: ${lack}, so it gets no row`));
  }

  const runsEach = seeds * conditions.length;
  const showProgress = experiment.progressOf(given, terminal, runsEach * subjects.length);
  let done = 0;
  const exam: Omit<Examination, "onRun"> = {
    seeds: Array.from({ length: seeds }, (_, index) => firstSeed + index),
    conditions,
    limits: experiment.limitsOf(given, DEFAULT_LIMITS),
    stalls: stallRulesOf(given),
    onWarning: (text) => several || given.has("quiet") || terminal.say(printable(text)),
  };

  // Each protocol gets processes of its own, so that nothing it leaves behind can touch another.
  const jobs = experiment.jobsOf(given);
  const abreast = Math.min(jobs, subjects.length);
  const shares = Array.from({ length: abreast }, (_, lane) => Math.ceil((jobs - lane) / abreast));
  const results: Verdict[] = [];
  showProgress(0);
  const finished = await experiment.untilInterrupted((stop) =>
    inLanes(shares, subjects.entries(), async ([index, [name, setup]], share) => {
      let left = runsEach;
      const onRun = (): void => {
        left--;
        showProgress(++done);
      };
      results[index] = await withRunners(
        { count: Math.min(share, seeds), sandbox, stop },
        (runners) => checkProtocol(name, setup, { ...exam, onRun }, runners),
      );
      showProgress(done += left);
    })
  );

  const verdicts = results.filter((verdict) => verdict);
  if (verdicts.length > 0) {
    const topology = topologyName(subjects[0][1]);
    writeJunit?.(verdictsAsJunit(verdicts, topology));
    if (format === "csv") terminal.out(verdictsAsCsv(verdicts));
    else if (format === "json") terminal.out(verdictsAsJson(verdicts, topology));
    else if (!several && verdicts[0].result === "error") {
      terminal.say(printable(verdicts[0].detail!));
    } else terminal.out(verdictsAsText(verdicts, exam, several));
  }
  if (finished) return statusOf(verdicts);
  terminal.say(
    `denet: interrupted, with ${verdicts.length} of ${subjects.length} protocols checked`,
  );
  return experiment.TROUBLE;
}
