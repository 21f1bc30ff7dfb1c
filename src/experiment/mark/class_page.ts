/**
 * The whole class on one page, for the lecturer alone: it shows hidden tests.
 *
 * @module
 */
import { counted, escapeMarkup, listOf } from "../../support/formats.ts";
import { sentenceOf } from "../check/verdict_text.ts";
import { type Cause, causesOf } from "./causes.ts";
import { anchorOf } from "./feedback_page.ts";
import { choiceOf, isPassed } from "./mark_files.ts";
import { gradeOf, type Markbook, maximumOf, rounded } from "./marks.ts";
import { element, page } from "./page.ts";

const BANDS = 10;
const STYLE = `
table { width: 100% } tr { break-inside: avoid }
td { padding-right: .8rem } .bars td:last-child { width: 45%; padding-right: 0 }
.bars td:nth-child(2), .students td:nth-child(2) { white-space: nowrap; text-align: right }
.students td:first-child { width: 35% }
.bar { display: block; height: 1rem; margin-top: .2rem; background: light-dark(#2563eb, #60a5fa);
  print-color-adjust: exact }
h3 { font-size: 1rem; margin: 1.2rem 0 0; break-after: avoid } h3 ~ p { margin: .2rem 0 }
.names { color: var(--faint); font-size: .9rem }
`;

/** A submission's name, and the address of its page. */
export interface Link {
  label: string;
  address: string;
}

function barRow(label: string, figure: string, share: number): string {
  return `<tr><td>${escapeMarkup(label)}</td><td>${figure}</td>` +
    `<td><span class="bar" style="width: ${(100 * share).toFixed(1)}%"></span></td></tr>\n`;
}

function spreadOf(grades: number[], maximum: number): string {
  if (grades.length === 0 || maximum === 0) return "";
  const sorted = grades.toSorted((a, b) => a - b), middle = (sorted.length - 1) / 2;
  const median = (sorted[Math.floor(middle)] + sorted[Math.ceil(middle)]) / 2;
  const mean = grades.reduce((a, b) => a + b) / grades.length;
  const edges = Array.from({ length: BANDS + 1 }, (_, band) => rounded(maximum * band / BANDS));
  const bands = grades.map((grade) => edges.findLastIndex((edge) => edge <= grade));
  const counts = edges.map((_, at) => bands.filter((band) => band === at).length);
  const rows = edges.map((edge, at) =>
    barRow(
      at === BANDS ? `${edge}` : `${edge} to under ${edges[at + 1]}`,
      String(counts[at]),
      counts[at] / Math.max(...counts),
    )
  );
  return element("h2", "Marks") +
    element("p", `The median is ${rounded(median)} of ${maximum}, and the mean ${rounded(mean)}.`) +
    `<table class="bars">\n${rows.reverse().join("")}</table>\n`;
}

function ratesOf({ tests, sheets }: Markbook): string {
  const rows = tests.map((test, at) => {
    const marks = sheets.map(({ marks }) => marks[at]).filter(({ score }) => score !== undefined);
    const passed = marks.filter((mark) => isPassed(mark, test)).length;
    const label = test.name + (test.hidden ? " (hidden)" : "");
    return barRow(label, `${passed} of ${marks.length}`, passed / (marks.length || 1));
  });
  return `${element("h2", "Passed in full")}<table class="bars">\n${rows.join("")}</table>\n`;
}

function linkTo({ label, address }: Link, anchor?: string): string {
  const target = address + (anchor ? `#${anchor}` : "");
  return `<a href="${escapeMarkup(target)}">${escapeMarkup(label)}</a>`;
}

function sectionOf({ kind, pattern, cases }: Cause, { tests }: Markbook, links: Link[]): string {
  const lost = new Set([...cases.values()].flat());
  const names = [...cases].map(([index, own]) =>
    linkTo(links[index], own.map((at) => anchorOf(tests, at)).find(Boolean))
  );
  const where = listOf(tests.filter((_, at) => lost.has(at)).map(({ name }) => name));
  const heading = `${counted(cases.size, "student")}: ${kind}`;
  return element("h3", lost.size < tests.length ? `${heading}, in ${where}` : heading) +
    element("p", sentenceOf(pattern)) + `<p class="names">${names.join(", ")}</p>\n`;
}

/** `lists` are of people whom the gradebook and the download do not agree on. */
export function classPage(book: Markbook, links: Link[], lists: [string, string[]][]): string {
  const { title, tests, sheets } = book, maximum = maximumOf(tests);
  const grades = sheets.map((sheet) => gradeOf(sheet, tests));
  const known = grades.filter((grade) => grade !== undefined), causes = causesOf(book);
  const rows = sheets.map((sheet, at) => {
    const words = [sheet.isHeld && sheet.problem, choiceOf(sheet), sheet.adjustment && "adjusted"];
    return `<tr><td>${linkTo(links[at])}</td><td>${grades[at] ?? "?"}</td>` +
      `<td>${escapeMarkup(words.filter(Boolean).join("; "))}</td></tr>\n`;
  });
  return page(
    `${title}: the class`,
    STYLE,
    [
      element("p", `${known.length} of ${counted(sheets.length, "submission")} have a score.`),
      spreadOf(known, maximum),
      ratesOf(book),
      causes.length > 0
        ? element("h2", "Where points were lost") +
          element(
            "p",
            "Those whose stories read alike are together. A and B are nodes, and N a number.",
          )
        : "",
      ...causes.map((cause) => sectionOf(cause, book, links)),
      ...lists.filter(([, names]) => names.length > 0)
        .map(([heading, names]) => element("h2", heading) + element("p", names.join("; "))),
      `${element("h2", "Students")}<table class="students">\n${rows.join("")}</table>\n`,
    ].join(""),
  );
}
