/**
 * The plan of a comparison, and the summary of its runs.
 *
 * @module
 */
import type { Setting } from "../../support/words.ts";
import type { Outcome } from "../runs/jobs.ts";
import { type Metric, METRIC_NAMES } from "../runs/metrics.ts";
import { extend, replayCommand, type Setup, topologyName, withSeed } from "../runs/setup.ts";
import { detailMetricsAmong, valueOf } from "../runs/detail_metrics.ts";
import { type Estimate, estimate } from "./estimate.ts";

/** One `--vary`. */
export interface Axis {
  name: string;
  kind: "attribute" | "macro";
  values: string[];
}

export interface Sweep {
  /** What all the runs have in common. */
  setup: Setup;
  /** Compilation strings. With none, nodes run what the topology says. */
  protocols: string[];
  axes: Axis[];
  firstSeed: number;
  seeds: number;
}

/** One protocol with one value from each axis. */
export interface Case {
  protocol: string;
  values: string[];
  setup: Setup;
}

/** Part `index`, from 1, of a sweep that is cut into `count`. */
export interface Shard {
  index: number;
  count: number;
}

export interface Row {
  protocol: string;
  values: string[];
  /** The runs that finished, of which the estimates are made. */
  runs: number;
  failed: number;
  estimates: Partial<Record<Metric, Estimate>>;
  /** The first of the failures. */
  failure?: { seed: number; error: string; sentence: string; replay: string };
}

export interface Comparison {
  sweep: Sweep;
  rows: Row[];
  /** The figures of flows, links and measurements that any run has. */
  details: Metric[];
}

/** Protocol by protocol, with the last axis changing fastest. */
export function casesOf({ setup, protocols, axes }: Sweep): Case[] {
  const cases = protocols.map((protocol): Case => ({
    protocol,
    values: [],
    setup: extend(setup, { name: "protocol", value: protocol }),
  }));
  if (cases.length === 0) cases.push({ protocol: topologyName(setup), values: [], setup });
  return axes.reduce(
    (cases, { name, kind, values }) =>
      cases.flatMap((one) =>
        values.map((value) => {
          const setting: Setting = {
            name: kind === "macro" ? "define" : "set",
            value: `${name}=${value}`,
          };
          return { ...one, values: [...one.values, value], setup: extend(one.setup, setting) };
        })
      ),
    cases,
  );
}

/** Runs are numbered from 0, case by case and then by seed. */
export function runCount({ protocols, axes, seeds }: Sweep): number {
  return axes.reduce((total, { values }) => total * values.length, protocols.length || 1) * seeds;
}

/** Runs are dealt out in turn, so that each shard gets its share of the slow cases. */
export function runsOf(sweep: Sweep, { index, count }: Shard = { index: 1, count: 1 }): number[] {
  const runs: number[] = [];
  for (let run = index - 1, total = runCount(sweep); run < total; run += count) runs.push(run);
  return runs;
}

export function setupOfRun({ firstSeed, seeds }: Sweep, cases: Case[], run: number): Setup {
  return withSeed(cases[Math.floor(run / seeds)].setup, firstSeed + run % seeds);
}

/** Needs the outcome of every run. The order in which they finished makes no difference. */
export function summarise(sweep: Sweep, outcomes: Map<number, Outcome>): Comparison {
  const { firstSeed, seeds } = sweep;
  const details = detailMetricsAmong(runsOf(sweep).map((run) => outcomes.get(run)!.figures ?? {}));
  const rows = casesOf(sweep).map(({ protocol, values, setup }, index): Row => {
    const own = Array.from({ length: seeds }, (_, at) => outcomes.get(index * seeds + at)!);
    const finished = own.flatMap(({ figures }) => figures ? [figures] : []);
    const estimates = Object.fromEntries([...METRIC_NAMES, ...details].map((metric) => [
      metric,
      estimate(finished.flatMap((figures) => valueOf(figures, metric) ?? [])),
    ]));
    const row = { protocol, values, runs: finished.length, failed: seeds - finished.length };
    const failing = own.findIndex(({ finding }) => finding);
    if (failing < 0) return { ...row, estimates };
    const { name: error, sentence, replay: extra } = own[failing].finding!;
    const seed = firstSeed + failing;
    const replay = replayCommand(withSeed(extend(setup, ...extra), seed));
    return { ...row, estimates, failure: { seed, error, sentence, replay } };
  });
  return { sweep, rows, details };
}
