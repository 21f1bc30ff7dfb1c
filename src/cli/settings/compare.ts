/**
 * The words of `denet compare`, as typed settings.
 *
 * @module
 */
import { DEFAULT_MEMORY_LIMIT } from "../../engine/options.ts";
import { runCount, type Sweep } from "../../experiment/compare/sweep.ts";
import { InputError } from "../../support/errors.ts";
import { type Arguments, type Option, parseArguments } from "./arguments.ts";
import { axesOf } from "./axes.ts";
import {
  experimentHelp,
  experimentOf,
  experimentOptions,
  type ExperimentSettings,
  type Format,
  formatOf,
  MAX_RUNS,
} from "./experiment.ts";
import { savedFilesOf, type Saving, savingOf } from "./saving.ts";

export interface SweepSettings extends ExperimentSettings, Saving {
  sweep: Sweep;
}

export type CompareSettings =
  & { format: Format; html?: string }
  & ({ merge: string[] } | SweepSettings);

const USUAL = { seeds: 20, limits: { run: 0, memory: DEFAULT_MEMORY_LIMIT } };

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

function sweepOf(
  given: Arguments,
  { setup, protocols, firstSeed, seeds }: ExperimentSettings,
): Sweep {
  const sweep = { setup, protocols, axes: axesOf(given), firstSeed, seeds };
  const [total, most] = [runCount(sweep), MAX_RUNS].map((n) => n.toLocaleString("en"));
  if (runCount(sweep) <= MAX_RUNS) return sweep;
  throw new InputError(`that makes ${total} runs, and the limit is ${most}`);
}

export function readCompare(words: string[]): CompareSettings | { help: string } {
  const given = parseArguments(words, experimentOptions(OPTIONS));
  if (given.has("help")) return { help: experimentHelp(INTRODUCTION, OPTIONS) };
  const report = { format: formatOf(given), html: given.value("html") };
  if (given.has("merge")) return { ...report, merge: savedFilesOf(given, REPORT_OPTIONS) };
  const saving = savingOf(given, REPORT_OPTIONS);
  const shared = experimentOf(given, USUAL);
  return { ...report, ...shared, sweep: sweepOf(given, shared), ...saving };
}
