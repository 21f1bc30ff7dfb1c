/**
 * A comparison as a table, CSV or JSON.
 *
 * @module
 */
import { counted, formatCsv, formatTable, printable } from "../../support/formats.ts";
import { type Metric, METRIC_NAMES, METRICS } from "../runs/metrics.ts";
import { spell, topologyName } from "../runs/setup.ts";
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
export interface Column {
  metric: Metric;
  unit: string;
  /** How many stored units make one of `unit`. */
  scale: number;
  decimals: number;
}

export function columnsOf(rows: Row[]): Column[] {
  const greatest = (metrics: Metric[]): number =>
    rows.flatMap(({ estimates }) => metrics.map((metric) => estimates[metric]?.mean ?? 0))
      .reduce((a, b) => Math.max(a, b), 0);
  return METRIC_NAMES.filter((m) => !OPTIONAL.includes(m) || greatest([m]) > 0).map((metric) => {
    const stored = METRICS[metric].unit;
    const reference = greatest(METRIC_NAMES.filter((other) => METRICS[other].unit === stored));
    const [unit, scale] = SCALES[stored]?.find(([, size]) => reference >= size) ?? [stored, 1];
    const means = rows.flatMap(({ estimates }) => estimates[metric]?.mean || []);
    // Three digits for the least of them.
    const least = means.reduce((a, b) => Math.min(a, b), Infinity) / scale;
    const decimals = Math.max(0, Math.min(6, 2 - Math.floor(Math.log10(least))));
    return { metric, unit, scale, decimals };
  });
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
  columns: Column[] = columnsOf(rows),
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
    add([METRICS[column.metric].heading, column.unit, ...figures]);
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

/** A table that would be too wide has its delivery times moved to a second one. */
function tablesOf(comparison: Comparison): string {
  const table = (columns: Column[]): string => {
    const { cells, firstFigure } = cellsOf(comparison, columns);
    return formatTable(cells, (column) => column >= firstFigure);
  };
  const columns = columnsOf(comparison.rows);
  const whole = table(columns);
  if (whole.indexOf("\n") <= WIDEST_TABLE) return whole;
  const parts = Map.groupBy(columns, ({ metric }) => METRICS[metric].unit === "us");
  return [...parts.values()].map(table).join("\n");
}

export function comparisonAsText(comparison: Comparison): string {
  const failures = failuresOf(comparison).map(([what, replay]) => `\n${what}\n  ${replay}\n`);
  return printable(`${tablesOf(comparison)}\n${captionOf(comparison.sweep)}\n${failures.join("")}`);
}

export function comparisonAsCsv({ sweep, rows }: Comparison): string {
  const figures = METRIC_NAMES.flatMap((metric) => [metric, `${metric}Ci95`]);
  return formatCsv([
    ["protocol", ...sweep.axes.map(({ name }) => name), "runs", "failed", ...figures, "format"],
    ...rows.map(({ protocol, values, runs, failed, estimates }) => [
      ...[protocol, ...values, runs, failed],
      ...METRIC_NAMES.flatMap((metric) => [estimates[metric]?.mean, estimates[metric]?.ci95]),
      FORMAT,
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
