/**
 * `denet compare`.
 *
 * @module
 */
import { overlapsNotice } from "../../diagnosis/notices.ts";
import {
  comparisonAsCsv,
  comparisonAsJson,
  comparisonAsText,
} from "../../experiment/compare/comparison.ts";
import { comparisonAsHtml } from "../../experiment/compare/comparison_page.ts";
import {
  merge,
  SAVED_RUNS,
  savedPartOf,
  type SweepHeading,
} from "../../experiment/compare/saved_runs.ts";
import { prepare } from "../../experiment/compare/prepare.ts";
import {
  casesOf,
  type Comparison,
  runCount,
  setupOfRun,
  summarise,
  type Sweep,
} from "../../experiment/compare/sweep.ts";
import type { Outcome } from "../../experiment/runs/jobs.ts";
import { Journal, piecesOf } from "../../experiment/runs/journal.ts";
import { inLanes, outcomeOf, withRunners } from "../../experiment/runs/pool.ts";
import type { Runner } from "../../experiment/runs/runner.ts";
import { withSeed } from "../../experiment/runs/setup.ts";
import { FileClaims } from "../../support/claims.ts";
import { printable } from "../../support/formats.ts";
import { readCompare, type SweepSettings } from "../settings/compare.ts";
import type { Terminal } from "../terminal/terminal.ts";
import { owe } from "../unwritten.ts";
import * as experiment from "./experiment.ts";
import { spareInputs } from "./spare_inputs.ts";

class Campaign {
  readonly #settings: SweepSettings;
  readonly #terminal: Terminal;
  #journal?: Journal<SweepHeading, Outcome>;
  #sweep: Sweep;
  #outcomes = new Map<number, Outcome>();

  constructor(settings: SweepSettings, terminal: Terminal) {
    this.#settings = settings;
    this.#terminal = terminal;
    this.#sweep = settings.sweep;
    experiment.networkOf(casesOf(this.#sweep)[0].setup);
  }

  /** Returns the exit status. */
  async run(report: (comparison: Comparison) => number): Promise<number> {
    const { shard, savePath, jobs, sandbox } = this.#settings;
    const runs = piecesOf(runCount(this.#sweep), shard);
    const count = Math.max(1, Math.min(jobs, runs.length));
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
    if (shard) {
      const failed = runs.filter((run) => this.#outcomes.get(run)!.finding).length;
      this.#say(`denet: ${runs.length} runs, ${failed} failed, saved in ${savePath}`);
      return failed > 0 ? 1 : 0;
    }
    const status = report(summarise(this.#sweep, this.#outcomes));
    const overlaps = this.#outcomes.values().reduce((sum, { overlaps = 0 }) => sum + overlaps, 0);
    for (const notice of overlapsNotice(overlaps)) {
      this.#say(`*** warning: over all runs, ${notice}`);
    }
    await this.#journal?.finish();
    return status;
  }

  #say(text: string): void {
    if (!this.#settings.quiet) this.#terminal.say(printable(text));
  }

  async #begin(runners: Runner[]): Promise<void> {
    const { shard, savePath, limits, quiet } = this.#settings;
    if (!quiet) this.#terminal.status("building");
    const { warnings, ...prepared } = await prepare(this.#sweep, limits, runners);
    warnings.forEach((text) => this.#say(text));
    this.#sweep = prepared.sweep;
    const heading = { ...prepared, shard };
    this.#journal = Journal.open(SAVED_RUNS, heading, savePath);
    // A run that met a limit of this computer's deserves another try.
    this.#outcomes = new Map(
      this.#journal?.entries.entries().filter(([, { finding }]) => !finding?.costly),
    );
    const { size } = this.#outcomes;
    if (size > 0) this.#say(`denet: resuming, with ${size} runs already done`);
  }

  async #measure(runs: number[], runners: Runner[]): Promise<void> {
    const cases = casesOf(this.#sweep);
    const showProgress = experiment.progressOf(this.#settings, this.#terminal, runs.length);
    let done = 0;
    await inLanes(runners, runs, async (run, runner) => {
      const setup = setupOfRun(this.#sweep, cases, run);
      const outcome = await outcomeOf(runner, {
        task: "measure",
        setup,
        limits: this.#settings.limits,
      });
      this.#outcomes.set(run, outcome);
      this.#journal?.add(run, savedPartOf(outcome));
      showProgress(++done);
    });
  }
}

export async function run(words: string[], terminal: Terminal): Promise<number> {
  const settings = readCompare(words);
  if ("help" in settings) {
    terminal.out(settings.help);
    return 0;
  }
  owe(settings.html);
  const formats = { text: comparisonAsText, csv: comparisonAsCsv, json: comparisonAsJson };
  const format = formats[settings.format];
  if ("merge" in settings) {
    new FileClaims(() => settings.merge).claimAll({ "--html": settings.html });
  } else {
    const setups = casesOf(settings.sweep).map(({ setup }) => withSeed(setup, settings.firstSeed));
    await spareInputs({ "--html": settings.html, "--save": settings.savePath }, setups, settings);
  }
  const writePage = experiment.fileOf(settings.html);
  const report = (comparison: Comparison): number => {
    writePage?.(comparisonAsHtml(comparison));
    terminal.out(format(comparison));
    return comparison.rows.some(({ failed }) => failed > 0) ? 1 : 0;
  };
  if (!("merge" in settings)) return await new Campaign(settings, terminal).run(report);
  const { sweep, outcomes } = merge(settings.merge);
  return report(summarise(sweep, outcomes));
}
