/**
 * What a student's page and the class's have in common. Neither has a script, or anything to fetch.
 *
 * @module
 */
import { escapeMarkup } from "../../support/formats.ts";
import { FORMAT } from "./mark_files.ts";

const STYLE = `
:root { color-scheme: light dark; --ink: light-dark(#222, #e4e4e7); --faint: light-dark(#666, #a1a1aa);
  --rule: light-dark(#ddd, #3f3f46); --good: light-dark(#15803d, #4ade80);
  --bad: light-dark(#b91c1c, #f87171); --odd: light-dark(#b45309, #fbbf24) }
body { font: 15px/1.5 system-ui, sans-serif; color: var(--ink); background: light-dark(#fff, #18181b);
  max-width: 1000px; margin: 2rem auto; padding: 0 1rem; overflow-wrap: anywhere }
h1 { font-size: 1.5rem; margin-bottom: 0 }
h2 { font-size: 1.1rem; margin-top: 2rem; border-top: 1px solid var(--rule); padding-top: 1rem;
  break-after: avoid }
a { color: inherit }
pre { background: light-dark(#f4f4f4, #27272a); padding: .6rem .8rem; white-space: pre-wrap }
table { border-collapse: collapse }
td { padding: .25rem 1.5rem .25rem 0; border-top: 1px solid var(--rule); vertical-align: top }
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
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<meta name="viewport" content="width=device-width, initial-scale=1">
${FORMAT_TAG} content="${FORMAT}">
${element("title", title)}<style>${STYLE}${style}</style>
</head>
<body>
${element("h1", title)}${body}</body>
</html>
`;
}

export function isOurPage(text: string): boolean {
  return text.includes(FORMAT_TAG);
}
