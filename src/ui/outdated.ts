/**
 * Marks a report that a later command failed to replace.
 *
 * @module
 */
import { isFile } from "../support/files.ts";
import { escapeMarkup } from "../support/formats.ts";

/** As `document.ts` writes them. An earlier mark stands between the two. */
const BODY = /^<body>\n(?:<section class="outdated"[^]*?<\/section>\n)?(?=<noscript>)/m;
const REPORT_DATA = '\n<script type="application/json" id="data">{"format":';

function reportAt(path: string): string | undefined {
  try {
    const html = isFile(path) ? Deno.readTextFileSync(path) : "";
    return html.includes(REPORT_DATA) && BODY.test(html) ? html : undefined;
  } catch {
    return undefined;
  }
}

/**
 * Returns false, and leaves the file alone, unless it is a report: a build that fails may not have
 * reached all its inputs. The mark is plain HTML, so that any release's report shows it.
 */
export function markOutdated(path: string, command: string, problem: string): boolean {
  const html = reportAt(path);
  if (html === undefined) return false;
  const mark = `<section class="outdated" role="alert">
<h2>This report is out of date</h2>
<p>It shows an earlier run. The run that was to replace it could not start:</p>
<pre>${escapeMarkup(command)}</pre>
<pre>${escapeMarkup(problem)}</pre>
</section>`;
  Deno.writeTextFileSync(path, html.replace(BODY, () => `<body>\n${mark}\n`));
  return true;
}
