/**
 * Figures in a page that is written once. Only saving as PNG needs a script, so that link is hidden
 * until the script has run.
 *
 * @module
 */
import { createHash } from "node:crypto";
import { chartAsCsv } from "./chart/csv.ts";
import { drawChart } from "./chart/draw.ts";
import type { Chart } from "./chart/model.ts";
import { dataAddress, fileStem } from "./files.ts";
import { pngAddress } from "./png.js";
import { inlineSvg, type Picture, svgFile } from "./svg.ts";

// Browsers hash the text after they have normalised its line ends.
const SCRIPT = `
${pngAddress}
for (const link of document.querySelectorAll("a[download$='.png']")) {
  link.hidden = false;
  link.addEventListener("click", async (event) => {
    event.preventDefault();
    const href = await pngAddress(link.previousElementSibling.href);
    Object.assign(document.createElement("a"), { href, download: link.download }).click();
  });
}
`.replaceAll("\r", "");

/** It goes after the last figure. */
export const FIGURE_SCRIPT: string = `<script>${SCRIPT}</script>\n`;

/** It allows no other script, and nothing to be fetched. */
export const FIGURE_POLICY: string = "default-src 'none'; style-src 'unsafe-inline'; " +
  `img-src data:; script-src 'sha256-${createHash("sha256").update(SCRIPT).digest("base64")}'`;

export const FIGURE_STYLE = `
figure { margin: 1rem 0; width: fit-content; max-width: 100%; overflow-x: auto }
figure > svg { display: block; max-width: 100%; min-width: 30rem; height: auto; break-inside: avoid }
figcaption { text-align: right; font-size: 13px }
@page { margin: 12mm }
@media print { figure { overflow: visible } figure > svg { min-width: 0; max-height: 95vh }
  figcaption { display: none } }
`;

/** `shown` is the markup that stands in the page for `file`. */
export function embed(name: string, shown: string, file: Picture, csv?: string): string {
  const link = (kind: string, address: string, more = ""): string =>
    `<a download="${fileStem(name)}.${kind}" href="${address}"${more}>${kind.toUpperCase()}</a>`;
  const links = [
    link("svg", dataAddress("svg", svgFile(file))),
    link("png", "data:,", " hidden"),
    ...csv ? [link("csv", dataAddress("csv", csv))] : [],
  ];
  return `<figure>\n${shown}<figcaption>Save as ${links.join(" ")}</figcaption>\n</figure>\n`;
}

/** A page with no dark theme can `show` the file itself. */
export function embedChart(name: string, chart: Chart, show = inlineSvg): string {
  const drawing = drawChart(chart);
  return embed(name, show(drawing), drawing, chartAsCsv(chart));
}
