/**
 * What a student's page and the class's have in common. Neither has anything to fetch.
 *
 * @module
 */
import { FIGURE_POLICY, FIGURE_SCRIPT, FIGURE_STYLE } from "../../drawing/embedding.ts";
import { PALETTE_STYLE } from "../../drawing/palette.ts";
import { escapeMarkup } from "../../support/formats.ts";
import { FORMAT } from "./mark_files.ts";

const STYLE = `${PALETTE_STYLE}${FIGURE_STYLE}
body { font: 15px/1.5 system-ui, sans-serif; color: var(--text); background: var(--surface);
  max-width: 1000px; margin: 2rem auto; padding: 0 1rem; overflow-wrap: anywhere }
h1 { font-size: 1.5rem; margin-bottom: 0 }
h2 { font-size: 1.1rem; margin-top: 2rem; border-top: 1px solid var(--line); padding-top: 1rem;
  break-after: avoid }
a { color: inherit }
pre { background: var(--hover); padding: .6rem .8rem; white-space: pre-wrap }
table { border-collapse: collapse }
td { padding: .25rem 1.5rem .25rem 0; border-top: 1px solid var(--line); vertical-align: top }
.passed { color: var(--good) } .failed { color: var(--bad) }
`;
const FORMAT_TAG = '<meta name="denet-format"';

export function element(tag: string, text: string | undefined): string {
  return text ? `<${tag}>${escapeMarkup(text)}</${tag}>\n` : "";
}

export function page(title: string, style: string, body: string): string {
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${FIGURE_POLICY}">
<meta name="viewport" content="width=device-width, initial-scale=1">
${FORMAT_TAG} content="${FORMAT}">
${element("title", title)}<style>${STYLE}${style}</style>
</head>
<body>
${element("h1", title)}${body}${body.includes("<figure>") ? FIGURE_SCRIPT : ""}</body>
</html>
`;
}

export function isOurPage(text: string): boolean {
  return text.includes(FORMAT_TAG);
}
