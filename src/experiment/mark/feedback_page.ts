/**
 * One submission's feedback as a page. It is given only that submission's sheet, and tells nothing of
 * the hidden tests but how many there are.
 *
 * @module
 */
import { counted, escapeMarkup, listOf } from "../../support/formats.ts";
import type { Verdict } from "../check/check.ts";
import { hintsOf, notesOf, sentenceOf } from "../check/verdict_text.ts";
import { storyFigure } from "./diagram.ts";
import { adjustmentsOf, isPassed, UNMARKED } from "./mark_files.ts";
import { type Mark, type Marksheet, maximumOf, totalOf } from "./marks.ts";
import { element, page } from "./page.ts";
import { asStudentSees } from "./student_copy.ts";
import type { TestSummary } from "./test_plan.ts";

const PRIVATE = "This test's network was not handed out, so no command repeats it.";
const STYLE = "td + td { white-space: nowrap }";

function paragraphs(sentences: (string | undefined)[]): string {
  return sentences.map((text) => element("p", text && sentenceOf(text))).join("");
}

function storyOf(verdict: Verdict, test: string, lanes?: string[]): string {
  const { evidence, detail, failures, runs } = verdict;
  if (!evidence) return element("pre", detail);
  const { error, seed, sentence, trigger, timeline, place, replay, debug } = evidence;
  return [
    element("p", `${error} on seed ${seed}; ${failures} of ${runs} runs failed.`),
    paragraphs([sentence, ...evidence.remarks ?? [], trigger, ...hintsOf(verdict)]),
    storyFigure(
      timeline,
      { title: test, warning: `The run failed: ${error} on seed ${seed}` },
      lanes,
    ),
    element(
      "pre",
      [place ?? [], evidence.otherPlaces ?? []].flat().map((quote) => `At ${quote}`).join("\n"),
    ),
    replay ? element("p", "To replay it:") + element("pre", replay) : element("p", PRIVATE),
    debug ? element("p", "To step through it:") + element("pre", debug) : "",
  ].join("");
}

function bodyOf({ marks, copy, problem }: Marksheet, tests: TestSummary[], at: number): string {
  const { score, verdict, remarks } = marks[at];
  if (problem || !verdict) return "";
  if (score === undefined) return element("p", UNMARKED);
  if (verdict.result !== "pass") return storyOf(verdict, tests[at].name, copy?.lanes);
  const repeats = isPassed(marks[at], tests[at]) ? [] : copy?.tests[at].repeats ?? [];
  return paragraphs([...remarks, ...notesOf(verdict)]) +
    (repeats.length > 0 ? element("p", "To repeat it:") : "") +
    repeats.map((command) => element("pre", command)).join("");
}

/** Where a test is on a page. Hidden ones leave no gap in the numbers. */
export function anchorOf(tests: TestSummary[], at: number): string | undefined {
  const before = tests.slice(0, at).filter(({ hidden }) => !hidden);
  return tests[at].hidden ? undefined : `test-${before.length + 1}`;
}

function pointsOf({ test, mark }: { test: TestSummary; mark: Mark }): string {
  const standing = isPassed(mark, test) ? "passed" : "failed";
  return `<span class="${standing}">${mark.score ?? "?"} of ${test.points}</span>`;
}

export function feedbackPage(title: string, all: TestSummary[], marked: Marksheet): string {
  const sheet = asStudentSees(marked);
  const { protocol, label = protocol, marks, problem, isHeld, files } = sheet;
  const shown = all.flatMap((test, at) =>
    test.hidden
      ? []
      : { test, mark: marks[at], id: anchorOf(all, at), body: bodyOf(sheet, all, at) }
  );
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
  const hidden = all.length - shown.length;
  return page(
    title,
    STYLE,
    [
      `<p>${escapeMarkup(label)} has <b>${total} of ${maximum}</b> points on these tests.</p>\n`,
      hidden > 0 ? element("p", `The mark also depends on ${counted(hidden, "hidden test")}.`) : "",
      ...adjustmentsOf(sheet).map((text) => element("p", text)),
      files ? element("p", `Marked from ${listOf(files)}.`) : "",
      problem ? element("p", isHeld ? "It was not tested:" : "It could not be run:") : "",
      element("pre", problem),
      `<table>\n${rows.join("")}</table>\n`,
      sections.some((section) => section.includes("<pre>denet "))
        ? element("p", "Run the commands below in your own copy of the lab.")
        : "",
      ...sections,
    ].join(""),
  );
}
