/**
 * The one HTML document, which holds its own script and styles and allows no others.
 *
 * @module
 */
import { createHash } from "node:crypto";
import { bundleScript, bundleStyles } from "./bundle.ts";

const ICON = "data:image/svg+xml," + encodeURIComponent(
  `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 24 24" fill="#2563eb" stroke="#2563eb">` +
    `<path d="M5 18 12 6l7 12z" fill="none" stroke-width="2"/><circle cx="5" cy="18" r="3"/>` +
    `<circle cx="12" cy="6" r="3"/><circle cx="19" cy="18" r="3"/></svg>`,
);

/** Browsers hash the text after they have normalised its line ends. */
function inline(text: string): { text: string; source: string } {
  const safe = text.replace(/\r\n?/g, "\n").replace(/<(?=\/script|\/style|!--)/gi, "\\x3c");
  return { text: safe, source: `'sha256-${createHash("sha256").update(safe).digest("base64")}'` };
}

/** `data` is left for the script as JSON. A page without it may talk to its own server. */
export async function renderDocument(
  entry: string,
  data?: unknown,
): Promise<{ html: string; policy: string }> {
  const [script, styles] = [inline(await bundleScript(entry)), inline(bundleStyles())];
  const policy = [
    "default-src 'none'",
    `script-src ${script.source}`,
    `style-src ${styles.source}`,
    data === undefined ? "img-src 'self' data:; connect-src 'self'" : "img-src data:",
    "base-uri 'none'",
    "form-action 'none'",
  ].join("; ");
  const json = JSON.stringify(data ?? null).replaceAll("<", "\\u003c");
  const html = `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>denet</title>
<link rel="icon" href="${ICON}">
<style>${styles.text}</style>
</head>
<body>
<noscript>This page needs JavaScript.</noscript>
<script type="application/json" id="data">${json}</script>
<script>${script.text}</script>
</body>
</html>
`;
  return { html, policy };
}
