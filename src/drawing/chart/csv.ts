/**
 * The numbers that a chart is drawn from.
 *
 * @module
 */
import { type Cell, formatCsv } from "../../support/formats.ts";
import type { Chart, Result, TimeChart } from "./model.ts";

/** A column for each line. A time has several rows if one line has several values then. */
function timeRows({ series, quantity, failedAt }: TimeChart): Cell[][] {
  const rows = new Map<number, Cell[][]>();
  const fill = (time: number, column: number, cell: Cell, repeat = 0): void => {
    if (!rows.has(time)) rows.set(time, []);
    (rows.get(time)![repeat] ??= [time / 1e6])[column] = cell;
  };
  const unit = quantity.units?.[0][1];
  const headings = ["seconds", ...series.map(({ name }) => unit ? `${name} (${unit})` : name)];
  series.forEach(({ points }, line) => {
    let repeat = 0;
    points.forEach(([time, value], index) => {
      repeat = time === points[index - 1]?.[0] ? repeat + 1 : 0;
      fill(time, line + 1, Number.isFinite(value) ? value : undefined, repeat);
    });
  });
  if (failedAt !== undefined) fill(failedAt, headings.push("failed") - 1, 1);
  const body = [...rows].sort(([a], [b]) => a - b).flatMap(([, same]) => same);
  return [headings, ...body.map((row) => headings.map((_, column) => row[column]))];
}

export function chartAsCsv(chart: Chart): string {
  if (chart.kind === "time") return formatCsv(timeRows(chart));
  const rows: [Cell[], Result][] = chart.kind === "bars"
    ? chart.bars.map((bar) => [[bar.name], bar])
    : chart.series.flatMap(({ name, points }) =>
      points.map((point, at): [Cell[], Result] => [[name, chart.settings[at].label], point])
    );
  const ofRuns = rows.some(([, { runs }]) => runs);
  return formatCsv([
    [
      ...chart.kind === "bars" ? ["name"] : ["name", chart.varied],
      chart.quantity.title ?? chart.title,
      ...ofRuns ? ["ci95", "runs", "failed"] : [],
    ],
    ...rows.map(([names, { value, margin, runs }]) => [
      ...[...names, value],
      ...ofRuns ? [margin, runs?.finished, runs?.failed] : [],
    ]),
  ]);
}
