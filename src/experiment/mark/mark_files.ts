/**
 * Marks for a terminal, a spreadsheet, a CI system and Gradescope.
 *
 * @module
 */
import { formatCsv, formatTable, oneLine, printable } from "../../support/formats.ts";
import { summaryOf } from "../check/verdict_files.ts";
import { accountOf, notesOf, paragraph } from "../check/verdict_text.ts";
import { formatJunit, type TestCase } from "../runs/junit.ts";
import { type Mark, type Markbook, type Marksheet, maximumOf, rounded, scoreOf } from "./marks.ts";
import type { TestSummary } from "./test_plan.ts";

export const FORMAT = 1;
export const UNMARKED = "This test could not be marked, through no fault of the submission's.";

/** Whether it lost nothing. A test with no points can still fail. */
export function isPassed({ score = -1, verdict }: Mark, { points }: TestSummary): boolean {
  return score >= rounded(points) && verdict?.result === "pass";
}

/** All that a student is told about one test. */
function outputOf({ score, verdict, remarks }: Mark, { problem }: Marksheet): string {
  if (score === undefined) return UNMARKED;
  if (!verdict) return printable(problem!);
  if (verdict.result !== "pass") return printable(accountOf(verdict));
  return [...remarks, ...notesOf(verdict)].map(paragraph).join("\n");
}

/** Why it has no marks, or the first thing that cost it some. */
function detailOf(sheet: Marksheet, tests: TestSummary[]): string {
  if (sheet.problem) return summaryOf({ detail: sheet.problem });
  const unmarked = sheet.marks.findIndex(({ score }) => score === undefined);
  const at = unmarked < 0
    ? sheet.marks.findIndex((mark, at) => !isPassed(mark, tests[at]))
    : unmarked;
  return at < 0 ? "" : `${tests[at].name}: ${briefly(sheet.marks[at])}`;
}

function briefly({ verdict, remarks }: Mark): string {
  if (!verdict || verdict.result === "pass") return remarks.join("; ");
  return verdict.evidence?.error ?? summaryOf(verdict);
}

/** One submission gets its stories and a row for each test; several get a row each. */
export function marksAsText({ tests, sheets }: Markbook): string {
  const shown = (score?: number): string => String(score ?? "?");
  const maximum = maximumOf(tests);
  if (sheets.length > 1) {
    const rows = sheets.map((sheet) => [
      sheet.protocol,
      `${shown(scoreOf(sheet))}/${maximum}`,
      ...sheet.marks.map(({ score }) => shown(score)),
      detailOf(sheet, tests),
    ]);
    const headings = ["protocol", "score", ...tests.map(({ name }) => name), ""];
    return formatTable([headings, ...rows], (column) => column > 0 && column < headings.length - 1);
  }
  const [sheet] = sheets;
  const stories = sheet.problem
    ? [accountOf({ protocol: sheet.protocol, detail: sheet.problem })]
    : sheet.marks.flatMap(({ verdict }, at) =>
      verdict!.result === "pass" ? [] : accountOf({ ...verdict!, protocol: tests[at].name })
    );
  const rows = sheet.marks.map((mark, at) => [
    tests[at].name + (tests[at].hidden ? " (hidden)" : ""),
    `${shown(mark.score)}/${tests[at].points}`,
    briefly(mark),
  ]);
  const table = formatTable([["test", "score", ""], ...rows], (column) => column === 1);
  const total = `${oneLine(sheet.protocol)}: ${shown(scoreOf(sheet))} of ${maximum}\n`;
  return printable([...stories, table, total].join("\n"));
}

export function marksAsCsv({ tests, sheets }: Markbook): string {
  return formatCsv([
    ["protocol", "score", "maximum", ...tests.map(({ name }) => name), "detail", "format"],
    ...sheets.map((sheet) => [
      sheet.protocol,
      scoreOf(sheet),
      maximumOf(tests),
      ...sheet.marks.map(({ score }) => score),
      oneLine(detailOf(sheet, tests)),
      FORMAT,
    ]),
  ]);
}

export function marksAsJson({ title, tests, sheets }: Markbook): string {
  const protocols = sheets.map((sheet) => ({
    protocol: sheet.protocol,
    score: scoreOf(sheet) ?? null,
    problem: sheet.problem,
    tests: sheet.marks.map(({ score = null, remarks, verdict }, at) => ({
      name: tests[at].name,
      score,
      remarks,
      verdict,
    })),
  }));
  const maximum = maximumOf(tests);
  return `${JSON.stringify({ format: FORMAT, title, maximum, tests, protocols }, null, 2)}\n`;
}

export function marksAsJunit({ tests, sheets }: Markbook): string {
  return formatJunit(sheets.map((sheet) => ({
    name: sheet.protocol,
    properties: { format: FORMAT, score: scoreOf(sheet) ?? "", maximum: maximumOf(tests) },
    cases: sheet.marks.map((mark, at): TestCase => {
      const { score, verdict } = mark;
      const problem = isPassed(mark, tests[at]) ? undefined : {
        tag: !verdict || verdict.result === "error" ? "error" as const : "failure" as const,
        type: verdict?.evidence?.error ?? (verdict?.result === "pass" ? "SHORT" : "NOT_RUN"),
        message: `${score ?? "?"} of ${tests[at].points} points`,
        text: outputOf(mark, sheet),
      };
      return { classname: sheet.protocol, name: tests[at].name, problem };
    }),
  })));
}

/** Gradescope's `results.json`, which is for one submission. */
export function marksForGradescope({ tests, sheets: [sheet] }: Markbook): string {
  const results = {
    score: scoreOf(sheet),
    output: sheet.problem && printable(sheet.problem),
    test_output_format: "text",
    extra_data: { format: FORMAT },
    tests: sheet.marks.map((mark, at) => ({
      name: tests[at].name,
      score: mark.score,
      max_score: tests[at].points,
      status: mark.score === undefined
        ? undefined
        : isPassed(mark, tests[at])
        ? "passed"
        : "failed",
      output: outputOf(mark, sheet),
      visibility: tests[at].hidden ? "hidden" : "visible",
    })),
  };
  return `${JSON.stringify(results, null, 2)}\n`;
}
