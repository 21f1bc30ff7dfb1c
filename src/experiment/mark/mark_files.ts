/**
 * Marks for a terminal, a spreadsheet, a CI system and Gradescope.
 *
 * @module
 */
import { counted, formatCsv, formatTable, oneLine, printable } from "../../support/formats.ts";
import { summaryOf } from "../check/verdict_files.ts";
import { accountOf, notesOf, paragraph } from "../check/verdict_text.ts";
import { formatJunit, type TestCase } from "../runs/junit.ts";
import {
  gradeOf,
  type Mark,
  type Markbook,
  type Marksheet,
  maximumOf,
  rounded,
  scoreOf,
} from "./marks.ts";
import type { TestSummary } from "./test_plan.ts";

export const FORMAT = 1;
export const UNMARKED = "This test could not be marked, through no fault of the submission's.";
const NO_SCORE =
  "Marking did not finish, so this 0 is not a mark. Submit again, or tell the staff.";

/** Whether it lost nothing. A test with no points can still fail. */
export function isPassed({ score = -1, verdict }: Mark, { points }: TestSummary): boolean {
  return score >= rounded(points) && verdict?.result === "pass";
}

/** Which of a student's files were marked, and why those. */
export function choiceOf({ files, notes = [] }: Marksheet): string {
  return [...files ? [files.join(" ")] : [], ...notes].join("; ");
}

/** What the lecturer changed and said, as a student is told it. */
export function adjustmentsOf({ adjustment = {} }: Marksheet): string[] {
  const { score, add, penalty, comment } = adjustment;
  return [
    score !== undefined && `The marker set the score to ${score}.`,
    add && `The marker ${add > 0 ? "added" : "took off"} ${counted(Math.abs(add), "point")}.`,
    penalty && `A penalty of ${penalty}% applies.`,
    comment && `From the marker: ${comment}`,
  ].flatMap((text) => text || []);
}

/** All that a student is told about one test. */
function outputOf({ score, verdict, remarks }: Mark, { problem }: Marksheet): string {
  if (!verdict) return printable(problem!);
  if (score === undefined) return UNMARKED;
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
  const totalOf = (sheet: Marksheet): string => shown(gradeOf(sheet, tests));
  const asideOf = (sheet: Marksheet): string => {
    const change = gradeOf(sheet, tests) !== scoreOf(sheet) &&
      `adjusted from ${shown(scoreOf(sheet))}`;
    const words = [choiceOf(sheet), change].filter(Boolean).join("; ");
    return words && ` [${oneLine(words)}]`;
  };
  if (sheets.length > 1) {
    const rows = sheets.map((sheet) => [
      sheet.protocol,
      `${totalOf(sheet)}/${maximum}`,
      ...sheet.marks.map(({ score }) => shown(score)),
      (detailOf(sheet, tests) + asideOf(sheet)).trimStart(),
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
  const total = `${oneLine(sheet.protocol)}: ${totalOf(sheet)} of ${maximum}${asideOf(sheet)}\n`;
  return printable([...stories, table, total].join("\n"));
}

export function marksAsCsv({ tests, sheets }: Markbook): string {
  const isCourse = sheets.some(({ student, files, adjustment }) => student || files || adjustment);
  const more = isCourse ? ["student", "files", "notes", "adjusted"] : [];
  return formatCsv([
    ["protocol", "score", "maximum", ...tests.map(({ name }) => name), "detail", "format", ...more],
    ...sheets.map((sheet) => [
      sheet.protocol,
      scoreOf(sheet),
      maximumOf(tests),
      ...sheet.marks.map(({ score }) => score),
      oneLine(detailOf(sheet, tests)),
      FORMAT,
      ...isCourse
        ? [
          sheet.student?.id ?? sheet.label,
          sheet.files?.join(" "),
          sheet.notes?.join("; "),
          gradeOf(sheet, tests),
        ]
        : [],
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
    student: sheet.student?.id,
    files: sheet.files,
    notes: sheet.notes,
    adjusted: sheet.adjustment && (gradeOf(sheet, tests) ?? null),
  }));
  const maximum = maximumOf(tests);
  return `${JSON.stringify({ format: FORMAT, title, maximum, tests, protocols }, null, 2)}\n`;
}

export function marksAsJunit({ tests, sheets }: Markbook): string {
  return formatJunit(sheets.map((sheet) => ({
    name: sheet.protocol,
    properties: { format: FORMAT, score: scoreOf(sheet) ?? "", maximum: maximumOf(tests) },
    cases: sheet.marks.map((mark, at): TestCase => {
      const { score, verdict, seconds = 0 } = mark;
      // GitLab shows neither a failure's message nor properties.
      const points = `${score ?? "?"} of ${tests[at].points} points`;
      const problem = isPassed(mark, tests[at]) ? undefined : {
        tag: !verdict || verdict.result === "error" ? "error" as const : "failure" as const,
        type: verdict?.evidence?.error ?? (verdict?.result === "pass" ? "SHORT" : "NOT_RUN"),
        message: points,
        text: `${points}\n\n${outputOf(mark, sheet)}`,
      };
      return {
        classname: sheet.protocol,
        name: tests[at].name,
        seconds,
        problem,
        output: problem ? undefined : points,
      };
    }),
  })));
}

/** What stands until there are marks, since Gradescope needs a file however the command ends. */
export function noMarksForGradescope(): string {
  const results = { score: 0, output: NO_SCORE, extra_data: { format: FORMAT } };
  return `${JSON.stringify(results, null, 2)}\n`;
}

/** Gradescope's `results.json`, which is for one submission. */
export function marksForGradescope({ tests, sheets: [sheet] }: Markbook): string {
  const grade = gradeOf(sheet, tests);
  const said = [
    grade === undefined && NO_SCORE,
    sheet.problem,
    choiceOf(sheet),
    ...adjustmentsOf(sheet),
  ];
  const results = {
    score: grade ?? 0,
    output: printable(said.filter(Boolean).join("\n")) || undefined,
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
      output: [
        outputOf(mark, sheet),
        ...mark.verdict?.result === "pass" && !isPassed(mark, tests[at])
          ? sheet.copy?.tests[at].repeats.map((command) => `To repeat it:\n  ${command}`) ?? []
          : [],
      ].join("\n"),
      // With any test "hidden", a student would never see their total.
      visibility: tests[at].hidden ? "after_published" : "visible",
    })),
  };
  return `${JSON.stringify(results, null, 2)}\n`;
}
