/**
 * Finished marksheets on disk.
 *
 * @module
 */
import { exists } from "../../support/files.ts";
import type { Submission } from "../course/submission.ts";
import {
  type Heading,
  isListOf,
  isText,
  type JournalKind,
  mergeJournals,
  readJournal,
  rewriteJournal,
} from "../runs/journal.ts";
import { digestsOf } from "./marking.ts";
import { type Mark, type Markbook, type Marksheet, scoreOf } from "./marks.ts";

export interface MarkHeading extends Heading, Omit<Markbook, "sheets"> {
  submissions: string[];
}

export const SAVED_MARKS: JournalKind<MarkHeading, Marksheet> = {
  command: "mark",
  noun: "marks",
  format: 1,
  isPlan: ({ title, tests, submissions }) =>
    isText(title) && isListOf(submissions, isText) &&
    isListOf(tests, ({ name, points }) => isText(name) && Number.isFinite(points)),
  isEntry: ({ protocol, marks }) =>
    isText(protocol) &&
    isListOf(
      marks,
      ({ score = 0, remarks }) => Number.isFinite(score) && isListOf(remarks, isText),
    ),
  count: ({ submissions }) => submissions.length,
};

/** Failures that may have been the computer's. */
const DOUBTFUL = ["HANG", "TIME_LIMIT", "MEMORY_LIMIT", "CRASH"];

/** Whether marking it again would give the same: it was marked in full, and has not changed. */
export async function stillHolds(
  sheet: Marksheet,
  { files, problem }: Submission,
): Promise<boolean> {
  const { sources, marks } = sheet;
  if (!sources || problem || scoreOf(sheet) === undefined) return false;
  if (sheet.student && String(sheet.files) !== String(files)) return false;
  const isDoubtful = ({ verdict }: Mark): boolean =>
    verdict?.result === "error" || DOUBTFUL.includes(verdict?.evidence?.error ?? "");
  if (marks.some(isDoubtful)) return false;
  return JSON.stringify(await digestsOf(Object.keys(sources))) === JSON.stringify(sources);
}

/**
 * The heading for marking these submissions into `path`. A file that differs only in its class is
 * rewritten to hold both, so that one student can be marked again or added. `headingFor` must give
 * the fingerprint that a list of names always had.
 */
export async function enrol(
  path: string,
  submissions: Submission[],
  headingFor: (names: string[]) => Promise<MarkHeading>,
): Promise<MarkHeading> {
  const names = submissions.map(({ name }) => name), saved = readJournal(SAVED_MARKS, path);
  if (!saved || (await headingFor(saved.plan.submissions)).fingerprint !== saved.plan.fingerprint) {
    return await headingFor(names);
  }
  const sheets = new Map(saved.entries.values().map((sheet) => [sheet.protocol, sheet]));
  const labels = new Set(submissions.map(({ label }) => label));
  // A student whose file has another name now must not get a second row.
  const isReplaced = ({ label, student, sources = {} }: Marksheet): boolean =>
    label === undefined ? !student && !Object.keys(sources).every(exists) : labels.has(label);
  const others = saved.plan.submissions.filter((name) =>
    !sheets.has(name) || !isReplaced(sheets.get(name)!)
  );
  const plan = await headingFor([...new Set([...names, ...others])].sort());
  if (plan.fingerprint === saved.plan.fingerprint) return plan;
  const entries = new Map(
    plan.submissions.flatMap((name, at): [number, Marksheet][] =>
      sheets.has(name) ? [[at, sheets.get(name)!]] : []
    ),
  );
  rewriteJournal(SAVED_MARKS, path, { plan, entries });
  return plan;
}

export function mergeMarks(paths: string[]): Markbook {
  const { plan: { title, tests, submissions }, entries } = mergeJournals(SAVED_MARKS, paths);
  return { title, tests, sheets: submissions.map((_, index) => entries.get(index)!) };
}
