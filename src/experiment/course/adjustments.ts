/**
 * A lecturer's own changes to marks, kept in a table apart from them.
 *
 * @module
 */
import { didYouMean } from "../../support/suggest.ts";
import { numberIn, type Row, Spreadsheet } from "./spreadsheet.ts";
import { keyOf, type Student } from "./student.ts";

export interface Adjustment {
  /** In place of the tests' total. */
  score?: number;
  add?: number;
  /** A percentage, taken off last. */
  penalty?: number;
  comment?: string;
}

const COLUMNS = ["student", "score", "add", "penalty", "comment", "format"];
const FORMAT = "1";

/** From 0 to `maximum`, and unrounded. */
export function adjusted(
  total: number | undefined,
  { score = total, add = 0, penalty = 0 }: Adjustment,
  maximum: number,
): number | undefined {
  if (score === undefined) return undefined;
  return Math.min(Math.max(score + add, 0), maximum) * (1 - penalty / 100);
}

function adjustmentOf(
  cell: (heading: string) => string,
  maximum: number,
  refuse: (problem: string) => Error,
): Adjustment {
  const amount = (heading: string, least: number, most: number, unit = ""): number | undefined => {
    const text = cell(heading);
    if (text === "") return undefined;
    const value = text.endsWith(unit)
      ? numberIn(text.slice(0, text.length - unit.length).trim())
      : undefined;
    if (value !== undefined && value >= least && value <= most) return value;
    throw refuse(`${heading} must be from ${least}${unit} to ${most}${unit}, not "${text}"`);
  };
  if (![FORMAT, ""].includes(cell("format"))) {
    throw refuse(`format ${cell("format")} needs another denet`);
  }
  return {
    score: amount("score", 0, maximum),
    add: amount("add", -maximum, maximum),
    penalty: amount("penalty", 0, 100, "%"),
    comment: cell("comment") || undefined,
  };
}

/** By the name of each submission. A row for someone who is not being marked gets a warning. */
export function readAdjustments(
  path: string,
  bytes: Uint8Array,
  submissions: { name: string; student: Student }[],
  { maximum, onWarning }: { maximum: number; onWarning(text: string): void },
): Map<string, Adjustment> {
  const sheet = new Spreadsheet(
    path,
    bytes,
    (rows) => rows.findIndex(({ cells }) => cells.some((cell) => keyOf(cell) === "student")),
    'needs headings, as in "student,score,add,penalty,comment"',
  );
  const headings = sheet.headings.map(keyOf);
  for (const [at, heading] of headings.entries()) {
    const problem = !COLUMNS.includes(heading)
      ? `unknown column "${heading}"${didYouMean(heading, COLUMNS)}`
      : headings.indexOf(heading) < at && `there are two columns "${heading}"`;
    const isUsed = heading !== "" || sheet.rows.some(({ cells }) => cells[at]);
    if (problem && isUsed) throw sheet.mistake({ line: sheet.headingLine }, problem);
  }
  const adjustments = new Map<string, Adjustment>(), rows = new Map<string, Row>();
  for (const row of sheet.rows) {
    const cell = (heading: string): string => row.cells[headings.indexOf(heading)] ?? "";
    const adjustment = adjustmentOf(cell, maximum, (problem) => sheet.mistake(row, problem));
    const who = cell("student");
    const [one, other] = submissions.filter(({ name, student: { id, alias = id } }) =>
      [name, id, alias].map(keyOf).includes(keyOf(who))
    );
    if (other) throw sheet.mistake(row, `"${who}" could be ${one.name} or ${other.name}`);
    if (!one) {
      onWarning(`${path}:${row.line}: no submission is from "${who}", so this row is not used`);
      continue;
    }
    const { line } = rows.getOrInsert(one.name, row);
    if (line !== row.line) throw sheet.mistake(row, `${one.name} is also on line ${line}`);
    adjustments.set(one.name, adjustment);
  }
  return adjustments;
}
