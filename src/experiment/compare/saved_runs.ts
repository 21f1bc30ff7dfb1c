/**
 * A sweep's finished runs on disk.
 *
 * @module
 */
import type { Outcome } from "../runs/jobs.ts";
import {
  type Heading,
  isListOf,
  isText,
  type JournalKind,
  mergeJournals,
} from "../runs/journal.ts";
import { runCount, type Sweep } from "./sweep.ts";

export interface SweepHeading extends Heading {
  sweep: Sweep;
}

function areSettings(value: unknown): boolean {
  return isListOf(value, ({ name, value = "" }) => isText(name) && isText(value));
}

function isSweep({ setup, protocols, axes, firstSeed, seeds }: Partial<Sweep> = {}): boolean {
  return areSettings(setup?.settings) && isListOf(setup?.operands, isText) &&
    isListOf(protocols, isText) && Number.isInteger(firstSeed) && Number.isInteger(seeds) &&
    isListOf(axes, ({ name, values }) => isText(name) && isListOf(values, isText));
}

function isOutcome({ figures, finding }: Outcome): boolean {
  if (figures) return Object.values(figures).every(Number.isFinite);
  return isText(finding?.name) && isText(finding?.sentence) && areSettings(finding?.replay);
}

export const SAVED_RUNS: JournalKind<SweepHeading, Outcome> = {
  command: "compare",
  noun: "runs",
  format: 1,
  isPlan: ({ sweep }) => isSweep(sweep ?? undefined),
  isEntry: isOutcome,
  count: ({ sweep }) => runCount(sweep),
};

/** As much of an outcome as is saved. */
export function savedPartOf({ figures, finding }: Outcome): Outcome {
  return { figures, finding: finding && { ...finding, focus: undefined } };
}

/** The runs of one sweep, all of which must be in the files. */
export function merge(paths: string[]): { sweep: Sweep; outcomes: Map<number, Outcome> } {
  const { plan: { sweep }, entries } = mergeJournals(SAVED_RUNS, paths);
  return { sweep, outcomes: entries };
}
