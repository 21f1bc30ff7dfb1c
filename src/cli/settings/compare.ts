/**
 * The words of `denet compare`, as typed settings.
 *
 * @module
 */
import { DEFAULT_MEMORY_LIMIT } from "../../engine/simulation.ts";
import { runCount, type Shard, type Sweep } from "../../experiment/compare/sweep.ts";
import { InputError } from "../../support/errors.ts";
import { type Arguments, type Option, parseArguments, UsageError } from "./arguments.ts";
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

export interface SweepSettings extends ExperimentSettings {
  sweep: Sweep;
  shard?: Shard;
  savePath?: string;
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

function sweepOf(
  given: Arguments,
  { setup, protocols, firstSeed, seeds }: ExperimentSettings,
): Sweep {
  const sweep = { setup, protocols, axes: axesOf(given), firstSeed, seeds };
  const [total, most] = [runCount(sweep), MAX_RUNS].map((n) => n.toLocaleString("en"));
  if (runCount(sweep) <= MAX_RUNS) return sweep;
  throw new InputError(`that makes ${total} runs, and the limit is ${most}`);
}

function savedFilesOf(given: Arguments): string[] {
  const other = given.uses.find(({ name }) =>
    !["merge", "quiet", ...REPORT_OPTIONS].includes(name)
  );
  if (other) throw new UsageError(`--merge runs nothing, so --${other.name} does not apply`);
  if (given.operands.length === 0) throw new UsageError("--merge needs the files that were saved");
  return given.operands;
}

export function readCompare(words: string[]): CompareSettings | { help: string } {
  const given = parseArguments(words, experimentOptions(OPTIONS));
  if (given.has("help")) return { help: experimentHelp(INTRODUCTION, OPTIONS) };
  const report = { format: formatOf(given), html: given.value("html") };
  if (given.has("merge")) return { ...report, merge: savedFilesOf(given) };
  const shard = shardOf(given);
  const shared = experimentOf(given, USUAL);
  const savePath = given.value("save") ?? (shard && `shard-${shard.index}-of-${shard.count}.jsonl`);
  return { ...report, ...shared, sweep: sweepOf(given, shared), shard, savePath };
}
