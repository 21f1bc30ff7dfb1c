/**
 * A comparison as one page, with no scripts and nothing to fetch.
 *
 * @module
 */
import { escapeMarkup } from "../../support/formats.ts";
import { chanceOf, isAttribute, parseAttributeValue } from "../../topology/mod.ts";
import { topologyName } from "../runs/setup.ts";
import {
  captionOf,
  cellsOf,
  type Column,
  commandOf,
  failuresOf,
  shortName,
  tablesOf,
} from "./comparison.ts";
import { type Chart, drawChart } from "./svg_chart.ts";
import type { Axis, Comparison, Row } from "./sweep.ts";

/** Values that span more than this factor get a logarithmic axis. */
const WIDE_RANGE = 50;

const FATES = new Map<string | undefined, string>([
  ["loss", "lost"],
  ["corrupt", "corrupted"],
  ["duplicate", "duplicated"],
  ["reorder", "reordered"],
]);

const STYLE = `
body { font: 15px/1.45 system-ui, sans-serif; color: #222; background: #fff; max-width: 1180px;
  margin: 2rem auto; padding: 0 1rem }
h1 { font-size: 1.5rem; overflow-wrap: anywhere }
pre { background: #f4f4f4; padding: .6rem .8rem; white-space: pre-wrap; overflow-wrap: anywhere }
.table { overflow-x: auto }
.table + .table { margin-top: 1.5rem }
table { border-collapse: collapse; font-size: 13px; font-variant-numeric: tabular-nums; width: 100% }
th, td { padding: .25rem .5rem; text-align: left; white-space: nowrap }
tbody tr { border-top: 1px solid #ddd }
thead tr + tr th { font-weight: normal; color: #555; padding-top: 0 }
.figure { text-align: right }
.charts { display: grid; grid-template-columns: repeat(auto-fill, minmax(min(460px, 100%), 1fr));
  gap: 1.5rem; margin-top: 2rem }
figure { margin: 0; break-inside: avoid }
svg { width: 100%; height: auto }
figcaption { text-align: right; font-size: 13px }
@media print { figcaption { display: none } table { font-size: 8px } .table { overflow: visible } }
`;

function numberOf({ kind, name }: Axis, text: string): number {
  if (kind === "macro" || !isAttribute(name)) return Number(text);
  const value = parseAttributeValue(name, text);
  return typeof value === "number" ? value : NaN;
}

/** Numbers are placed to scale, and anything else evenly. */
function scaleOf(axis: Axis): Pick<Chart, "ticks" | "xTitle"> {
  let { values: labels, name: xTitle } = axis;
  let places = labels.map((text) => numberOf(axis, text));
  const fate = FATES.get(/probframe(\w+)$/.exec(axis.name.toLowerCase())?.[1]);
  if (!places.every(Number.isFinite)) {
    places = labels.map((_, index) => index);
  } else if (axis.kind === "attribute" && fate) {
    labels = places.map((value, at) => value >= 1 ? `1/${2 ** value}` : labels[at]);
    places = places.map(chanceOf);
    xTitle = `Chance that a frame is ${fate} (${xTitle})`;
  }
  if (Math.min(...places) > 0 && Math.max(...places) / Math.min(...places) > WIDE_RANGE) {
    places = places.map(Math.log);
    xTitle += ", logarithmic";
  }
  const [least, range] = [Math.min(...places), Math.max(...places) - Math.min(...places)];
  const ticks = labels.map((label, at) => ({
    label,
    at: range ? (places[at] - least) / range : 0.5,
  }));
  return { ticks, xTitle };
}

/** The first axis runs along the bottom, and each combination of the rest is a line. */
function chartOf({ sweep, rows }: Comparison, { metric, title, unit, scale }: Column): Chart {
  const [axis, ...others] = sweep.axes;
  const nameOf = ({ protocol, values }: Row): string =>
    [shortName(sweep, protocol), ...others.map(({ name }, at) => `${name}=${values[at + 1]}`)].join(
      ", ",
    );
  return {
    title,
    yTitle: unit ? `${title} (${unit.replace("us", "µs")})` : title,
    ...axis ? scaleOf(axis) : { ticks: [], xTitle: "" },
    series: [...Map.groupBy(rows, nameOf)].map(([name, members]) => ({
      name,
      points: members.flatMap(({ values, estimates: { [metric]: estimate } }) => {
        if (!estimate) return [];
        const tick = axis?.values.indexOf(values[0]) ?? 0;
        return { tick, mean: estimate.mean / scale, margin: (estimate.ci95 ?? 0) / scale };
      }),
    })),
  };
}

function figureOf(comparison: Comparison, column: Column): string {
  const chart = chartOf(comparison, column);
  if (chart.series.every(({ points }) => points.every(({ mean }) => mean === 0))) return "";
  const svg = drawChart(chart);
  const link = `data:image/svg+xml;base64,${new TextEncoder().encode(svg).toBase64()}`;
  return `<figure>\n${svg}<figcaption><a download="${
    column.metric.replace(/\W+/g, "-")
  }.svg" href="${link}">` +
    "Save as SVG</a></figcaption>\n</figure>\n";
}

function tableOf(comparison: Comparison, columns: Column[]): string {
  const { cells, firstFigure } = cellsOf(comparison, columns);
  const rowsOf = (tag: string, rows: string[][]): string =>
    rows.map((row) => {
      const parts = row.map((cell, at) =>
        `<${tag}${at >= firstFigure ? ' class="figure"' : ""}>${escapeMarkup(cell)}</${tag}>`
      );
      return `<tr>${parts.join("")}</tr>\n`;
    }).join("");
  return `<div class="table"><table>\n<thead>\n${rowsOf("th", cells.slice(0, 2))}</thead>\n` +
    `<tbody>\n${rowsOf("td", cells.slice(2))}</tbody>\n</table></div>`;
}

export function comparisonAsHtml(comparison: Comparison): string {
  const { sweep } = comparison;
  const tables = tablesOf(comparison);
  const title = escapeMarkup(`Comparison on ${topologyName(sweep.setup)}`);
  const failures = failuresOf(comparison).map(([sentence, replay]) =>
    `<p>${escapeMarkup(sentence)}</p>\n<pre>${escapeMarkup(replay)}</pre>\n`
  );
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>${title}</title>
<style>${STYLE}</style>
<h1>${title}</h1>
<p>${escapeMarkup(captionOf(sweep))}</p>
<pre>${escapeMarkup(commandOf(sweep))}</pre>
${tables.map((columns) => tableOf(comparison, columns)).join("\n")}
${failures.join("")}<div class="charts">
${tables.flat().map((column) => figureOf(comparison, column)).join("")}</div>
</html>
`;
}
