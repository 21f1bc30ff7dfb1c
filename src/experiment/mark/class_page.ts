/**
 * The whole class on one page, for the lecturer alone: it shows hidden tests.
 *
 * @module
 */
import { embedChart } from "../../drawing/embedding.ts";
import { COLOURS } from "../../drawing/palette.ts";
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
td { padding-right: .8rem } .students td:nth-child(2) { white-space: nowrap; text-align: right }
.students td:first-child { width: 35% }
h3 { font-size: 1rem; margin: 1.2rem 0 0; break-after: avoid } h3 ~ p { margin: .2rem 0 }
.names { color: var(--muted); font-size: .9rem }
`;

/** A submission's name, and the address of its page. */
export interface Link {
  label: string;
  address: string;
}

function spreadOf(subtitle: string, grades: number[], maximum: number): string {
  if (grades.length === 0 || maximum === 0) return "";
  const sorted = grades.toSorted((a, b) => a - b), middle = (sorted.length - 1) / 2;
  const median = (sorted[Math.floor(middle)] + sorted[Math.ceil(middle)]) / 2;
  const mean = grades.reduce((a, b) => a + b) / grades.length;
  const edges = Array.from({ length: BANDS + 1 }, (_, band) => rounded(maximum * band / BANDS));
  const bands = grades.map((grade) => edges.findLastIndex((edge) => edge <= grade));
  const counts = edges.map((_, at) => bands.filter((band) => band === at).length);
  const bars = edges.map((edge, at) => ({
    name: at === BANDS ? `${edge}` : `${edge} to under ${edges[at + 1]}`,
    value: counts[at],
    text: String(counts[at]),
    colour: COLOURS.accent,
  })).reverse();
  const [title, quantity] = ["The spread of marks", { title: "Students", whole: true }];
  return element("h2", "Marks") +
    element("p", `The median is ${rounded(median)} of ${maximum}, and the mean ${rounded(mean)}.`) +
    embedChart("marks", { kind: "bars", title, subtitle, quantity, bars });
}

function ratesOf({ title: subtitle, tests, sheets }: Markbook): string {
  const bars = tests.map((test, at) => {
    const marks = sheets.map(({ marks }) => marks[at]).filter(({ score }) => score !== undefined);
    const passed = marks.filter((mark) => isPassed(mark, test)).length;
    return {
      name: test.name + (test.hidden ? " (hidden)" : ""),
      value: marks.length > 0 ? 100 * passed / marks.length : undefined,
      text: `${passed} of ${marks.length}`,
      colour: COLOURS.accent,
    };
  });
  const [title, quantity] = ["Passed in full", { title: "Students (%)" }];
  return element("h2", "Tests") +
    embedChart("passes", { kind: "bars", title, subtitle, quantity, bars, full: 100 });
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
      spreadOf(title, known, maximum),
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
