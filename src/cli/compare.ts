/**
 * `denet compare`.
 *
 * @module
 */
import { join } from "node:path";
import { DEFAULT_MEMORY_LIMIT } from "../engine/simulation.ts";
import type { Limits, Outcome } from "../experiment/jobs.ts";
import { type Heading, Journal, merge } from "../experiment/journal.ts";
import { inLanes, outcomeOf, withRunners } from "../experiment/pool.ts";
import { prepare } from "../experiment/prepare.ts";
import type { Runner } from "../experiment/runner.ts";
import {
  casesOf,
  type Comparison,
  runCount,
  runsOf,
  setupOfRun,
  type Shard,
  summarise,
  type Sweep,
} from "../experiment/sweep.ts";
import { comparisonAsCsv, comparisonAsJson, comparisonAsText } from "../report/comparison.ts";
import { comparisonAsHtml } from "../report/comparison_page.ts";
import { printable } from "../report/formats.ts";
import { cacheFolder } from "../support/cache.ts";
import { InputError } from "../support/errors.ts";
import { type Arguments, type Option, parseArguments, UsageError } from "./arguments.ts";
import { axesOf } from "./axes.ts";
import * as experiment from "./experiment.ts";
import { VERSION } from "./help.ts";
import type { Terminal } from "./terminal.ts";

const DEFAULT_SEEDS = 20;
const DEFAULT_LIMITS = { run: 0, memory: DEFAULT_MEMORY_LIMIT };

const INTRODUCTION = `Usage: denet compare [options] TOPOLOGY
       denet compare --merge [--csv | --json] [--html FILE] SAVED...

Runs each protocol and variation on the same seeds, and prints means with 95% confidence intervals.
For example: denet compare --protocol a.ts --protocol b.c --vary probframeloss=2,3,4 TOPOLOGY
The exit status is 0 if every run finished, 1 if some failed, and 2 if it could not run.`;

// deno-fmt-ignore
const OPTIONS: Option[] = [
  { name: "vary", value: "NAME=A,B,C", help: "an attribute or MACRO to vary; 1..8 is a range" },
  { name: "seeds", value: "N", help: "runs of each case (default 20)" },
  { name: "csv", help: "print CSV" },
  { name: "json", help: "print JSON" },
  { name: "html", value: "FILE", help: "also write a page of charts" },
  { name: "save", value: "FILE", help: "keep every run's figures here, and resume from them" },
  { name: "shard", value: "I/N", help: "do one of N parts, saved as shard-I-of-N.jsonl" },
  { name: "merge", help: "report on saved files, running nothing" },
  { name: "time-limit", letters: "m", value: "MINUTES", help: "the real time that one run may take (default: any)" },
];
const REPORT_OPTIONS = ["csv", "json", "html"];

function shardOf(given: Arguments): Shard | undefined {
  const text = given.value("shard");
  if (text === undefined) return undefined;
  const [, index, count] = /^(\d{1,7})\/(\d{1,7})$/.exec(text)?.map(Number) ?? [];
  if (!(index >= 1 && index <= count)) {
    throw new UsageError(`--shard needs I/N with I from 1 to N, as in 2/8, not "${text}"`);
  }
  const report = REPORT_OPTIONS.find((name) => given.has(name));
  if (report) throw new UsageError(`a shard is only part of a sweep; give --${report} to --merge`);
  return { index, count };
}

function sweepOf(given: Arguments): Sweep {
  const sweep = {
    setup: experiment.setupOf(given),
    protocols: experiment.protocolsOf(given),
    axes: axesOf(given),
    ...experiment.seedsOf(given, DEFAULT_SEEDS),
  };
  const [total, most] = [runCount(sweep), experiment.MAX_RUNS].map((n) => n.toLocaleString("en"));
  if (runCount(sweep) <= experiment.MAX_RUNS) return sweep;
  throw new InputError(`that makes ${total} runs, and the limit is ${most}`);
}

/** Without a file of the user's, runs wait in the cache until their sweep is complete. */
function cachedJournal(heading: Heading): Journal | undefined {
  try {
    const folder = join(cacheFolder()!, "sweeps");
    Deno.mkdirSync(folder, { recursive: true, mode: 0o700 });
    return new Journal(join(folder, `${heading.fingerprint}.jsonl`), heading);
  } catch {
    return undefined;
  }
}

class Campaign {
  readonly #given: Arguments;
  readonly #terminal: Terminal;
  readonly #limits: Limits;
  readonly #shard?: Shard;
  readonly #savePath?: string;
  #journal?: Journal;
  #sweep: Sweep;
  #outcomes = new Map<number, Outcome>();

  constructor(given: Arguments, terminal: Terminal) {
    this.#given = given;
    this.#terminal = terminal;
    this.#limits = experiment.limitsOf(given, DEFAULT_LIMITS);
    const shard = this.#shard = shardOf(given);
    this.#savePath = given.value("save") ??
      (shard && `shard-${shard.index}-of-${shard.count}.jsonl`);
    this.#sweep = sweepOf(given);
    experiment.networkOf(casesOf(this.#sweep)[0].setup, terminal);
  }

  /** Returns the exit status. */
  async run(report: (comparison: Comparison) => number): Promise<number> {
    const runs = runsOf(this.#sweep, this.#shard);
    const count = Math.max(1, Math.min(experiment.jobsOf(this.#given), runs.length));
    const sandbox = this.#given.has("sandbox");
    const finished = await experiment.untilInterrupted((stop) =>
      withRunners({ count, sandbox, stop }, async (runners) => {
        await this.#begin(runners);
        await this.#measure(runs.filter((run) => !this.#outcomes.has(run)), runners);
      })
    );
    if (!finished) {
      const saved = `; ${this.#outcomes.size} of ${runs.length} runs are saved, and the same ` +
        "command resumes";
      this.#terminal.say(`denet: interrupted${this.#journal ? saved : ""}`);
      return experiment.TROUBLE;
    }
    if (this.#shard) {
      const failed = runs.filter((run) => this.#outcomes.get(run)!.finding).length;
      this.#say(`denet: ${runs.length} runs, ${failed} failed, saved in ${this.#savePath}`);
      return failed > 0 ? 1 : 0;
    }
    const status = report(summarise(this.#sweep, this.#outcomes));
    if (this.#journal && !this.#savePath) await Deno.remove(this.#journal.path).catch(() => {});
    return status;
  }

  #say(text: string): void {
    if (!this.#given.has("quiet")) this.#terminal.say(printable(text));
  }

  async #begin(runners: Runner[]): Promise<void> {
    if (!this.#given.has("quiet")) this.#terminal.status("building");
    const { warnings, ...prepared } = await prepare(this.#sweep, this.#limits, runners, VERSION);
    warnings.forEach((text) => this.#say(text));
    this.#sweep = prepared.sweep;
    const heading = { ...prepared, shard: this.#shard };
    this.#journal = this.#savePath ? new Journal(this.#savePath, heading) : cachedJournal(heading);
    this.#outcomes = new Map(this.#journal?.outcomes);
    const { size } = this.#outcomes;
    if (size > 0) this.#say(`denet: resuming, with ${size} runs already done`);
  }

  async #measure(runs: number[], runners: Runner[]): Promise<void> {
    const cases = casesOf(this.#sweep);
    const showProgress = experiment.progressOf(this.#given, this.#terminal, runs.length);
    let done = 0;
    await inLanes(runners, runs, async (run, runner) => {
      const setup = setupOfRun(this.#sweep, cases, run);
      const outcome = await outcomeOf(runner, { task: "measure", setup, limits: this.#limits });
      this.#outcomes.set(run, outcome);
      this.#journal?.add(run, outcome);
      showProgress(++done);
    });
  }
}

function merged(given: Arguments): Comparison {
  const other = given.uses.find(({ name }) =>
    !["merge", "quiet", ...REPORT_OPTIONS].includes(name)
  );
  if (other) throw new UsageError(`--merge runs nothing, so --${other.name} does not apply`);
  if (given.operands.length === 0) throw new UsageError("--merge needs the files that were saved");
  const { sweep, outcomes } = merge(given.operands);
  return summarise(sweep, outcomes);
}

export async function run(words: string[], terminal: Terminal): Promise<number> {
  const given = parseArguments(words, experiment.experimentOptions(OPTIONS));
  if (given.has("help")) {
    terminal.out(experiment.experimentHelp(INTRODUCTION, OPTIONS));
    return 0;
  }
  const formats = { text: comparisonAsText, csv: comparisonAsCsv, json: comparisonAsJson };
  const format = formats[experiment.formatOf(given)];
  const writePage = experiment.fileOf(given, "html");
  const report = (comparison: Comparison): number => {
    writePage?.(comparisonAsHtml(comparison));
    terminal.out(format(comparison));
    return comparison.rows.some(({ failed }) => failed > 0) ? 1 : 0;
  };
  if (given.has("merge")) return report(merged(given));
  return await new Campaign(given, terminal).run(report);
}
