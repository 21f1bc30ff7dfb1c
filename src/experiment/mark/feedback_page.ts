/**
 * One submission's feedback as a page with no scripts and nothing to fetch. It is given only that
 * submission's sheet, and drops the hidden tests before anything else.
 *
 * @module
 */
import { escapeMarkup } from "../../support/formats.ts";
import type { Verdict } from "../check/check.ts";
import { hintsOf, notesOf, sentenceOf } from "../check/verdict_text.ts";
import { drawDiagram } from "./diagram.ts";
import { FORMAT, isPassed, UNMARKED } from "./mark_files.ts";
import { type Mark, type Marksheet, maximumOf, totalOf } from "./marks.ts";
import type { TestSummary } from "./test_plan.ts";

const LONGEST_NAME = 80;
/** What some system refuses in a name, and a start that would hide it or pass for an option. */
const AWKWARD = /[\p{Cc}<>:"|?*%]|^[.-]|^(?=(con|prn|aux|nul|com\d|lpt\d)(\.|$))./giu;

const STYLE = `
:root { color-scheme: light dark; --ink: light-dark(#222, #e4e4e7); --faint: light-dark(#666, #a1a1aa);
  --rule: light-dark(#ddd, #3f3f46); --good: light-dark(#15803d, #4ade80);
  --bad: light-dark(#b91c1c, #f87171); --odd: light-dark(#b45309, #fbbf24) }
body { font: 15px/1.5 system-ui, sans-serif; color: var(--ink); background: light-dark(#fff, #18181b);
  max-width: 1000px; margin: 2rem auto; padding: 0 1rem; overflow-wrap: anywhere }
h1 { font-size: 1.5rem; margin-bottom: 0 }
h2 { font-size: 1.1rem; margin-top: 2rem; border-top: 1px solid var(--rule); padding-top: 1rem }
a { color: inherit }
pre { background: light-dark(#f4f4f4, #27272a); padding: .6rem .8rem; white-space: pre-wrap }
table { border-collapse: collapse }
td { padding: .25rem 1.5rem .25rem 0; border-top: 1px solid var(--rule); vertical-align: top }
td + td { white-space: nowrap }
.passed { color: var(--good) } .failed { color: var(--bad) }
figure { margin: 1rem 0; overflow-x: auto }
svg { font-size: 13px; fill: var(--ink) }
.node { text-anchor: middle; font-weight: 600 } .time { fill: var(--faint) }
.life { stroke: var(--rule); stroke-width: 2 }
.frame { stroke: currentColor; fill: currentColor; stroke-width: 1.5 }
.corrupted { color: var(--odd) } .lost { color: var(--bad) } line.lost { stroke-dasharray: 4 3 }
`;

function element(tag: string, text: string | undefined): string {
  return text ? `<${tag}>${escapeMarkup(text)}</${tag}>\n` : "";
}

function paragraphs(sentences: (string | undefined)[]): string {
  return sentences.map((text) => element("p", text && sentenceOf(text))).join("");
}

function storyOf(verdict: Verdict): string {
  const { evidence, detail, failures, runs } = verdict;
  if (!evidence) return element("pre", detail);
  const { error, seed, sentence, trigger, timeline, place, replay, debug } = evidence;
  const diagram = drawDiagram(timeline);
  return [
    element("p", `${error} on seed ${seed}; ${failures} of ${runs} runs failed.`),
    paragraphs([sentence, ...evidence.remarks ?? [], trigger, ...hintsOf(verdict)]),
    diagram && `<figure>${diagram}</figure>\n`,
    element(
      "pre",
      [place ?? [], evidence.otherPlaces ?? []].flat().map((quote) => `At ${quote}`).join("\n"),
    ),
    element("p", "To replay it:") + element("pre", replay),
    debug ? element("p", "To step through it:") + element("pre", debug) : "",
  ].join("");
}

function bodyOf({ score, verdict, remarks }: Mark): string {
  if (score === undefined) return element("p", UNMARKED);
  if (!verdict) return "";
  return verdict.result === "pass"
    ? paragraphs([...remarks, ...notesOf(verdict)])
    : storyOf(verdict);
}

function pointsOf({ test, mark }: { test: TestSummary; mark: Mark }): string {
  const standing = isPassed(mark, test) ? "passed" : "failed";
  return `<span class="${standing}">${mark.score ?? "?"} of ${test.points}</span>`;
}

export function feedbackPage(
  title: string,
  all: TestSummary[],
  { protocol, marks, problem }: Marksheet,
): string {
  const shown = all.flatMap((test, at) => test.hidden ? [] : { test, mark: marks[at] })
    .map((one, at) => ({ ...one, id: `test-${at + 1}`, body: bodyOf(one.mark) }));
  const rows = shown.map((one) => {
    const name = escapeMarkup(one.test.name);
    const label = one.body ? `<a href="#${one.id}">${name}</a>` : name;
    return `<tr><td>${label}</td><td>${pointsOf(one)}</td></tr>\n`;
  });
  const sections = shown.filter(({ body }) => body).map((one) =>
    `<h2 id="${one.id}">${escapeMarkup(one.test.name)}: ${pointsOf(one)}</h2>\n${one.body}`
  );
  const total = totalOf(shown.map(({ mark }) => mark.score)) ?? "?";
  const maximum = maximumOf(shown.map(({ test }) => test));
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="denet-format" content="${FORMAT}">
${element("title", title)}<style>${STYLE}</style>
</head>
<body>
${element("h1", title)}<p>${
    escapeMarkup(protocol)
  } has <b>${total} of ${maximum}</b> points on these tests.</p>
${problem ? element("p", "It could not be run:") + element("pre", problem) : ""}<table>
${rows.join("")}</table>
${sections.join("")}</body>
</html>
`;
}

/** A file name for each submission, from the folders of its path that tell it from the others. */
export function pageNames(protocols: string[]): string[] {
  const paths = protocols.map((protocol) => protocol.split(/[\\/]/).filter((part) => part));
  let start = 0;
  while (paths.every((path) => path.length > start + 1 && path[start] === paths[0][start])) start++;
  const taken = new Set<string>();
  return paths.map((path) => {
    const endsInFile = path.length > start + 1 && path.at(-1)!.includes(".");
    const stem = path.slice(start, endsInFile ? -1 : undefined).join("-")
      .replace(AWKWARD, (character) => `%${character.charCodeAt(0).toString(16)}`).slice(
        0,
        LONGEST_NAME,
      );
    let name = stem;
    for (let count = 2; taken.has(name.toLowerCase()); count++) name = `${stem}%-${count}`;
    taken.add(name.toLowerCase());
    return `${name}.html`;
  });
}
