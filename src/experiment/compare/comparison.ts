/**
 * A comparison as a table, CSV or JSON.
 *
 * @module
 */
import { type Cell, counted, formatCsv, formatTable, printable } from "../../support/formats.ts";
import { type Metric, METRIC_NAMES } from "../runs/metrics.ts";
import { spell, topologyName } from "../runs/setup.ts";
import { describe, type Description, detailTables } from "../runs/detail_metrics.ts";
import type { Estimate } from "./estimate.ts";
import type { Comparison, Row, Sweep } from "./sweep.ts";

const FORMAT = 1;
const WIDEST_TABLE = 100;
/** Shown only if some run has any. */
const OPTIONAL: Metric[] = ["incorrect"];

/** The larger units of each stored one, and their sizes. */
const SCALES: Record<string, [string, number][]> = {
  "bit/s": [["Mbit/s", 1e6], ["kbit/s", 1e3]],
  "us": [["s", 1e6], ["ms", 1e3]],
};

/** How one figure is shown in all the rows. */
export interface Column extends Description {
  metric: Metric;
  /** How many stored units make one of `unit`. */
  scale: number;
  decimals: number;
}

/** The columns that people are shown, table by table. */
export function tablesOf({ rows, details }: Comparison): Column[][] {
  const sizesOf = (metric: Metric): number[] =>
    rows.flatMap(({ estimates }) => Math.abs(estimates[metric]?.mean ?? 0) || []);
  const isZero = (metric: Metric): boolean => sizesOf(metric).length === 0;
  const columnOf = (metric: Metric, _: number, table: Metric[]): Column => {
    const description = describe(metric);
    const stored = description.unit;
    const reference = table.filter((other) => describe(other).unit === stored).flatMap(sizesOf)
      .reduce((a, b) => Math.max(a, b), 0);
    const [unit, scale] = SCALES[stored]?.find(([, size]) => reference >= size) ?? [stored, 1];
    // Three digits for the least of them.
    const least = sizesOf(metric).reduce((a, b) => Math.min(a, b), Infinity) / scale;
    const decimals = Math.max(0, Math.min(6, 2 - Math.floor(Math.log10(least))));
    return { ...description, metric, unit, scale, decimals };
  };
  const main = METRIC_NAMES.filter((metric) => !OPTIONAL.includes(metric) || !isZero(metric));
  return [main, ...detailTables(details, isZero)].map((table) => table.map(columnOf));
}

/** What people are shown for a protocol: no folders, unless they are what tells two apart. */
export function shortName({ protocols }: Sweep, protocol: string): string {
  const shorten = (name: string): string => name.replace(/(?<=^|\s)[^\s-]\S*[\\/]/g, "");
  return new Set(protocols.map(shorten)).size < protocols.length ? protocol : shorten(protocol);
}

function formatEstimate(estimate: Estimate | undefined, { scale, decimals }: Column): string[] {
  const show = (value: number): string => (value / scale).toFixed(decimals);
  if (!estimate) return ["-", ""];
  return [show(estimate.mean), estimate.ci95 === undefined ? "" : ` ±${show(estimate.ci95)}`];
}

/** The cells that people read: headings, units and then the rows. Figures start at `firstFigure`. */
export function cellsOf(
  { sweep, rows }: Comparison,
  columns: Column[],
): { cells: string[][]; firstFigure: number } {
  const keys = [
    sweep.protocols.length > 0 ? "protocol" : "topology",
    ...sweep.axes.map(({ name }) => name),
  ];
  const cells = [
    keys,
    keys.map(() => ""),
    ...rows.map((row) => [shortName(sweep, row.protocol), ...row.values]),
  ];
  const add = (column: string[]): void => column.forEach((cell, at) => cells[at].push(cell));
  const firstFigure = keys.length;
  if (rows.some(({ failed }) => failed)) add(["failed", "", ...rows.map((row) => `${row.failed}`)]);
  for (const column of columns) {
    const pairs = rows.map(({ estimates }) => formatEstimate(estimates[column.metric], column));
    const width = pairs.reduce((most, [, margin]) => Math.max(most, margin.length), 0);
    const figures = pairs.map(([mean, margin]) => mean + margin.padEnd(width));
    add([column.heading, column.unit || (column.note ?? ""), ...figures]);
  }
  return { cells, firstFigure };
}

function settingOf({ setup }: Sweep, name: string): string | undefined {
  return setup.settings.findLast((setting) => setting.name === name)?.value;
}

/** What the figures are, in a sentence. */
export function captionOf(sweep: Sweep): string {
  const { seeds, firstSeed } = sweep;
  const what = seeds === 1
    ? `Seed ${firstSeed}`
    : `Means of ${seeds} seeds from ${firstSeed}, ± their 95% confidence intervals`;
  return `${what}. Each run lasts ${settingOf(sweep, "end")}, with profile ${
    settingOf(sweep, "profile")
  }.`;
}

/** The command that makes the same comparison. */
export function commandOf({ setup, protocols, axes, seeds, firstSeed }: Sweep): string {
  const settings = [
    ...protocols.map((value) => ({ name: "protocol", value })),
    ...axes.map(({ kind, name, values }) => ({
      name: "vary",
      value: `${kind === "macro" ? "-D" : ""}${name}=${values.join(",")}`,
    })),
    { name: "seeds", value: String(seeds) },
    ...firstSeed === 0 ? [] : [{ name: "seed", value: String(firstSeed) }],
    ...setup.settings,
  ];
  return `denet compare ${spell({ settings, operands: setup.operands })}`;
}

/** For each case with failed runs: what went wrong first, and the command that replays it. */
export function failuresOf({ sweep, rows }: Comparison): [sentence: string, replay: string][] {
  return rows.flatMap(({ protocol, values, failed, failure }) => {
    if (!failure) return [];
    const name = [protocol, ...values.map((value, at) => `${sweep.axes[at].name}=${value}`)];
    const sentence = `${name.join(", ")}: ${counted(failed, "failed run")} left out. ` +
      `Seed ${failure.seed}: ${failure.error}: ${failure.sentence}.`;
    return [[sentence, failure.replay]];
  });
}

/** A table that would be too wide is split: the first by moving its delivery times to a second. */
function formatTables(comparison: Comparison): string {
  const format = (columns: Column[]): string => {
    const { cells, firstFigure } = cellsOf(comparison, columns);
    return formatTable(cells, (column) => column >= firstFigure);
  };
  const fits = (columns: Column[]): boolean => format(columns).indexOf("\n") <= WIDEST_TABLE;
  const [main, ...others] = tablesOf(comparison);
  const isTime = ({ metric }: Column): boolean => describe(metric).unit === "us";
  const parts = fits(main) ? [main] : [...Map.groupBy(main, isTime).values()];
  for (const [first, ...rest] of others) {
    parts.push([first]);
    for (const column of rest) {
      if (fits([...parts.at(-1)!, column])) parts.at(-1)!.push(column);
      else parts.push([column]);
    }
  }
  return parts.map(format).join("\n");
}

export function comparisonAsText(comparison: Comparison): string {
  const failures = failuresOf(comparison).map(([what, replay]) => `\n${what}\n  ${replay}\n`);
  return printable(
    `${formatTables(comparison)}\n${captionOf(comparison.sweep)}\n${failures.join("")}`,
  );
}

export function comparisonAsCsv({ sweep, rows, details }: Comparison): string {
  const headings = (metrics: Metric[]): string[] =>
    metrics.flatMap((name) => [name, `${name}Ci95`]);
  const cells = ({ estimates }: Row, metrics: Metric[]): Cell[] =>
    metrics.flatMap((metric) => [estimates[metric]?.mean, estimates[metric]?.ci95]);
  return formatCsv([
    [
      ...["protocol", ...sweep.axes.map(({ name }) => name), "runs", "failed"],
      ...[...headings(METRIC_NAMES), "format", ...headings(details)],
    ],
    ...rows.map((row) => [
      ...[row.protocol, ...row.values, row.runs, row.failed],
      ...[...cells(row, METRIC_NAMES), FORMAT, ...cells(row, details)],
    ]),
  ]);
}

export function comparisonAsJson({ sweep, rows }: Comparison): string {
  const document = {
    format: FORMAT,
    command: commandOf(sweep),
    topology: topologyName(sweep.setup),
    profile: settingOf(sweep, "profile"),
    firstSeed: sweep.firstSeed,
    seeds: sweep.seeds,
    rows: rows.map(({ protocol, values, runs, failed, estimates, failure }) => ({
      protocol,
      vary: Object.fromEntries(sweep.axes.map(({ name }, at) => [name, values[at]])),
      runs,
      failed,
      ...estimates,
      failure,
    })),
  };
  return `${JSON.stringify(document, null, 2)}\n`;
}
