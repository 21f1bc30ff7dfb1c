/**
 * Finished marksheets on disk.
 *
 * @module
 */
import {
  type Heading,
  isListOf,
  isText,
  type JournalKind,
  mergeJournals,
} from "../runs/journal.ts";
import { digestsOf } from "./marking.ts";
import { type Markbook, type Marksheet, scoreOf } from "./marks.ts";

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

/** Whether marking it again would give the same: it was marked in full, and has not changed. */
export async function stillHolds(sheet: Marksheet): Promise<boolean> {
  const { sources } = sheet;
  if (!sources || scoreOf(sheet) === undefined) return false;
  return JSON.stringify(await digestsOf(Object.keys(sources))) === JSON.stringify(sources);
}

export function mergeMarks(paths: string[]): Markbook {
  const { plan: { title, tests, submissions }, entries } = mergeJournals(SAVED_MARKS, paths);
  return { title, tests, sheets: submissions.map((_, index) => entries.get(index)!) };
}
