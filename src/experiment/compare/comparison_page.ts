/**
 * A comparison as one page, with nothing to fetch.
 *
 * @module
 */
import { embedChart, FIGURE_POLICY, FIGURE_SCRIPT, FIGURE_STYLE } from "../../drawing/embedding.ts";
import { svgFile } from "../../drawing/svg.ts";
import { escapeMarkup } from "../../support/formats.ts";
import { topologyName } from "../runs/setup.ts";
import { captionOf, cellsOf, type Column, commandOf, failuresOf, tablesOf } from "./comparison.ts";
import { chartOf } from "./comparison_charts.ts";
import type { Comparison } from "./sweep.ts";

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
.failed { color: #b91c1c }
.charts { display: grid; grid-template-columns: repeat(auto-fill, minmax(min(480px, 100%), 1fr));
  gap: 0 1.5rem; margin-top: 1rem }
@media print { body { margin: 0 } table { font-size: 8px } .table { overflow: visible }
  th, td { padding: .15rem .25rem; white-space: normal } tr, figure { break-inside: avoid }
  td:first-child { overflow-wrap: anywhere; min-width: 5rem } .charts { display: block } }
${FIGURE_STYLE}`;

function figureOf(comparison: Comparison, column: Column): string {
  if (comparison.rows.every(({ estimates }) => !estimates[column.metric]?.mean)) return "";
  return embedChart(column.metric, chartOf(comparison, column), svgFile);
}

function tableOf(comparison: Comparison, columns: Column[]): string {
  const { cells, firstFigure } = cellsOf(comparison, columns);
  const rowsOf = (tag: string, rows: string[][]): string =>
    rows.map((row, index) => {
      const parts = row.map((cell, at) =>
        `<${tag}${at >= firstFigure ? ' class="figure"' : ""}>${escapeMarkup(cell)}</${tag}>`
      );
      const failed = tag === "td" && comparison.rows[index].failed > 0;
      return `<tr${failed ? ' class="failed"' : ""}>${parts.join("")}</tr>\n`;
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
<meta http-equiv="Content-Security-Policy" content="${FIGURE_POLICY}">
<title>${title}</title>
<style>${STYLE}</style>
<h1>${title}</h1>
<p>${escapeMarkup(captionOf(sweep))}</p>
<pre>${escapeMarkup(commandOf(sweep))}</pre>
${tables.map((columns) => tableOf(comparison, columns)).join("\n")}
${failures.join("")}<div class="charts">
${tables.flat().map((column) => figureOf(comparison, column)).join("")}</div>
${FIGURE_SCRIPT}</html>
`;
}
