/**
 * What `denet mark` prints and writes.
 *
 * @module
 */
import { feedbackPage, pageNames } from "../../experiment/mark/feedback_page.ts";
import * as files from "../../experiment/mark/mark_files.ts";
import { type Markbook, scoreOf } from "../../experiment/mark/marks.ts";
import { InputError, reason } from "../../support/errors.ts";
import { counted } from "../../support/formats.ts";
import { join } from "../../support/path.ts";
import { UsageError } from "../settings/arguments.ts";
import type { MarkReports } from "../settings/mark.ts";
import type { Terminal } from "../terminal/terminal.ts";
import { fileOf, TROUBLE } from "./experiment.ts";

function pagesOf({ feedback }: MarkReports, names: string[]): string[] {
  return feedback === undefined ? [] : pageNames(names).map((name) => join(feedback, name));
}

/** Each file to be written, by the words that name it in a complaint. */
export function outputsOf(
  reports: MarkReports,
  names: string[],
): Record<string, string | undefined> {
  const { junit, gradescope } = reports;
  if (gradescope !== undefined && names.length > 1) {
    throw new UsageError(`--gradescope is for one protocol, and there are ${names.length}`);
  }
  const pages = pagesOf(reports, names).map((path, at) => [`--feedback for ${names[at]}`, path]);
  return { "--junit": junit, "--gradescope": gradescope, ...Object.fromEntries(pages) };
}

export function statusOf({ tests, sheets }: Markbook, terminal: Terminal): number {
  const unmarked = sheets.filter((sheet) => scoreOf(sheet) === undefined);
  if (unmarked.length === 0) {
    return sheets.every(({ marks }) => marks.every((mark, at) => files.isPassed(mark, tests[at])))
      ? 0
      : 1;
  }
  const { verdict } = unmarked[0].marks.find(({ score }) => score === undefined)!;
  terminal.say(
    `${verdict!.detail}\ndenet: the rubric failed on ${counted(unmarked.length, "protocol")}, ` +
      `first on ${unmarked[0].protocol}; those have no score`,
  );
  return TROUBLE;
}

/** Finds out now whether the files can be written, and returns what writes and prints it all. */
export function reporterOf(
  reports: MarkReports,
  names: string[],
  terminal: Terminal,
): (book: Markbook) => number {
  const { format, junit, gradescope, feedback } = reports;
  try {
    if (feedback !== undefined) Deno.mkdirSync(feedback, { recursive: true });
  } catch (error) {
    throw new InputError(`cannot create ${feedback}: ${reason(error)}`);
  }
  const [writeJunit, writeResults] = [fileOf(junit), fileOf(gradescope)];
  const pages = pagesOf(reports, names).map((path) => fileOf(path)!);
  const formats = { text: files.marksAsText, csv: files.marksAsCsv, json: files.marksAsJson };
  return (book) => {
    const { title, tests, sheets } = book;
    writeJunit?.(files.marksAsJunit(book));
    writeResults?.(files.marksForGradescope(book));
    pages.forEach((write, at) => write(feedbackPage(title, tests, sheets[at])));
    terminal.out(formats[format](book));
    return statusOf(book, terminal);
  };
}
