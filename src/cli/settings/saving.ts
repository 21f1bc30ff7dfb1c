/**
 * `--save`, `--shard` and `--merge`. `reports` are the command's options that ask for a report.
 *
 * @module
 */
import type { Shard } from "../../experiment/runs/journal.ts";
import { type Arguments, UsageError } from "./arguments.ts";

export interface Saving {
  shard?: Shard;
  savePath?: string;
}

function shardOf(given: Arguments, reports: string[]): Shard | undefined {
  const text = given.value("shard");
  if (text === undefined) return undefined;
  const [, index, count] = /^(\d{1,7})\/(\d{1,7})$/.exec(text)?.map(Number) ?? [];
  if (!(index >= 1 && index <= count)) {
    throw new UsageError(`--shard needs I/N with I from 1 to N, as in 2/8, not "${text}"`);
  }
  const report = reports.find((name) => given.has(name));
  if (report) throw new UsageError(`a shard is only part of the work; give --${report} to --merge`);
  return { index, count };
}

export function savingOf(given: Arguments, reports: string[]): Saving {
  const shard = shardOf(given, reports);
  const usual = shard && `shard-${shard.index}-of-${shard.count}.jsonl`;
  return { shard, savePath: given.value("save") ?? usual };
}

export function savedFilesOf(given: Arguments, reports: string[]): string[] {
  const other = given.uses.find(({ name }) => !["merge", "quiet", ...reports].includes(name));
  if (other) throw new UsageError(`--merge runs nothing, so --${other.name} does not apply`);
  if (given.operands.length === 0) throw new UsageError("--merge needs the files that were saved");
  return given.operands;
}
