/**
 * What `denet mark` prints and writes.
 *
 * @module
 */
import { readAdjustments } from "../../experiment/course/adjustments.ts";
import { isOurZip, zipOf } from "../../experiment/course/archives.ts";
import { Gradebook } from "../../experiment/course/gradebook.ts";
import type { Student } from "../../experiment/course/student.ts";
import type { Origin } from "../../experiment/course/submission.ts";
import { classPage } from "../../experiment/mark/class_page.ts";
import { feedbackPage } from "../../experiment/mark/feedback_page.ts";
import * as files from "../../experiment/mark/mark_files.ts";
import { gradeOf, type Markbook, maximumOf, scoreOf } from "../../experiment/mark/marks.ts";
import { isOurPage } from "../../experiment/mark/page.ts";
import { labelsOf, pageNames } from "../../experiment/mark/page_names.ts";
import { asStudentSees } from "../../experiment/mark/student_copy.ts";
import type { TestSummary } from "../../experiment/mark/test_plan.ts";
import { InputError, reason } from "../../support/errors.ts";
import { exists } from "../../support/files.ts";
import { counted, oneLine } from "../../support/formats.ts";
import { basename, dirname, join } from "../../support/path.ts";
import { readBytes, readStart } from "../../support/text.ts";
import { UsageError } from "../settings/arguments.ts";
import type { MarkReports } from "../settings/mark.ts";
import type { Terminal } from "../terminal/terminal.ts";
import { owe, settle } from "../unwritten.ts";
import { fileOf, TROUBLE } from "./experiment.ts";

const FORMATS = { text: files.marksAsText, csv: files.marksAsCsv, json: files.marksAsJson };

interface Member {
  name: string;
  label: string;
  student: Student;
}

export function statusOf({ tests, sheets }: Markbook, terminal: Terminal): number {
  const unmarked = sheets.filter((sheet) => scoreOf(sheet) === undefined);
  if (unmarked.length === 0) {
    return sheets.every(({ marks }) => marks.every((mark, at) => files.isPassed(mark, tests[at])))
      ? 0
      : 1;
  }
  const held = unmarked.filter(({ isHeld }) => isHeld),
    failed = unmarked.filter(({ isHeld }) => !isHeld);
  const open = held.filter(({ adjustment }) => adjustment?.score === undefined);
  for (const { protocol, problem } of open) {
    terminal.say(oneLine(`denet: ${protocol} has no score: ${problem}`));
  }
  if (failed.length === 0) return open.length > 0 ? TROUBLE : 1;
  const { verdict } = failed[0].marks.find(({ score }) => score === undefined)!;
  terminal.say(
    `${verdict!.detail}\ndenet: the rubric failed on ${counted(failed.length, "protocol")}, ` +
      `first on ${failed[0].protocol}; those have no score`,
  );
  return TROUBLE;
}

export class Reporter {
  readonly #reports: MarkReports;
  readonly #members: Member[];
  readonly #pages: string[] = [];
  /** These stand beside the folder of pages, which can then be handed out whole. */
  readonly #classPage?: string;
  readonly #zip?: string;

  constructor(reports: MarkReports, submissions: (Origin & { name: string })[]) {
    const { gradescope, feedback } = this.#reports = reports;
    if (gradescope !== undefined && submissions.length > 1) {
      throw new UsageError(`--gradescope is for one protocol, and there are ${submissions.length}`);
    }
    const usual = labelsOf(submissions.map(({ name }) => name));
    this.#members = submissions.map(({ name, label, student }, at) => {
      const id = label ?? usual[at];
      return { name, label: id, student: student ?? { id } };
    });
    if (feedback === undefined) return;
    this.#pages = pageNames(this.#members.map(({ label }) => label)).map((name) =>
      join(feedback, name)
    );
    if (/^\.*$/.test(basename(feedback))) return;
    const stem = join(dirname(feedback), basename(feedback));
    if (submissions.length > 1) this.#classPage = `${stem}.html`;
    if (this.#members.some(({ student }) => student.returnPath)) this.#zip = `${stem}.zip`;
  }

  get inputs(): string[] {
    return [this.#reports.gradebook ?? [], this.#reports.adjustments ?? []].flat();
  }

  /** Each file to be written, by the words that name it in a complaint. */
  get outputs(): Record<string, string | undefined> {
    const { junit, gradescope, grades } = this.#reports;
    const pages = this.#pages.map((path, at) => [`--feedback for ${this.#members[at].name}`, path]);
    return {
      "--junit": junit,
      "--gradescope": gradescope,
      "--grades": grades,
      "the class's page": this.#classPage,
      "the zip of feedback": this.#zip,
      ...Object.fromEntries(pages),
    };
  }

  /** Finds every mistake in the files now, and returns what writes and prints it all. */
  prepare(tests: TestSummary[], terminal: Terminal): (book: Markbook) => Promise<number> {
    const { format, junit, gradescope, grades, column, ...paths } = this.#reports;
    const members = this.#members, maximum = maximumOf(tests);
    const onWarning = (text: string): void => terminal.say(oneLine(`*** warning: ${text}`));
    const adjustments = paths.adjustments === undefined
      ? undefined
      : readAdjustments(paths.adjustments, readBytes(paths.adjustments), members, {
        maximum,
        onWarning,
      });
    const gradebook = paths.gradebook === undefined
      ? undefined
      : new Gradebook(paths.gradebook, readBytes(paths.gradebook), column);
    gradebook?.match(members.map(({ student }) => student));
    const [writeJunit, writeResults, writeGrades] = [junit, gradescope, grades].map(fileOf);
    const writeFeedback = this.#feedbackWriter();
    return async (marked) => {
      const sheets = marked.sheets.map((sheet, at) => ({
        ...sheet,
        label: members[at].label,
        adjustment: adjustments?.get(sheet.protocol),
      }));
      const book = { ...marked, sheets };
      const filled = gradebook?.fill(
        sheets.map((sheet, at) => {
          const grade = gradeOf(sheet, tests);
          return {
            ...members[at],
            share: grade === undefined ? undefined : grade / (maximum || 1),
          };
        }),
        maximum,
      );
      settle(paths.feedback);
      owe(...Object.values(this.outputs));
      writeJunit?.(files.marksAsJunit(book));
      writeResults?.(files.marksForGradescope({ ...book, sheets: sheets.map(asStudentSees) }));
      writeGrades?.(filled!.bytes);
      await writeFeedback?.(book, filled?.lists ?? []);
      terminal.out(FORMATS[format](book));
      if (filled) terminal.say(oneLine(`denet: ${grades} has ${filled.summary}`));
      for (const [heading, names] of filled?.lists ?? []) {
        if (names.length > 0) terminal.say([`${heading}:`, ...names.map(oneLine)].join("\n  "));
      }
      return statusOf(book, terminal);
    };
  }

  #feedbackWriter(): ((book: Markbook, lists: [string, string[]][]) => Promise<void>) | undefined {
    const { feedback } = this.#reports, members = this.#members;
    if (feedback === undefined) return undefined;
    // Nobody named these two, so they replace only their own kind.
    const [overview, zip] = [this.#classPage, this.#zip];
    const foreign = overview && exists(overview) && !isOurPage(readStart(overview) ?? "")
      ? overview
      : zip && exists(zip) && !isOurZip(readBytes(zip)) && zip;
    if (foreign) {
      throw new InputError(
        `--feedback would overwrite ${foreign}, which denet did not make; move it, or choose another name`,
      );
    }
    try {
      Deno.mkdirSync(feedback, { recursive: true });
    } catch (error) {
      throw new InputError(`cannot create ${feedback}: ${reason(error)}`);
    }
    const [writeOverview, writeZip, ...writers] = [overview, zip, ...this.#pages].map(fileOf);
    const links = members.map(({ label }, at) => ({
      label,
      address: [feedback, this.#pages[at]].map((path) =>
        encodeURIComponent(basename(path).toWellFormed())
      ).join("/"),
    }));
    return async (book, lists) => {
      const pages = book.sheets.map((sheet) => feedbackPage(book.title, book.tests, sheet));
      writers.forEach((write, at) => write!(pages[at]));
      writeOverview?.(classPage(book, links, lists));
      const returned = members.flatMap(({ student: { returnPath } }, at): [string, string][] =>
        returnPath && gradeOf(book.sheets[at], book.tests) !== undefined
          ? [[returnPath, pages[at]]]
          : []
      );
      writeZip?.(await zipOf(new Map(returned)));
    };
  }
}
