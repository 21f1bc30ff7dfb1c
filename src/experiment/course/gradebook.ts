/**
 * A learning system's export of its gradebook, and the same file with one column filled in.
 *
 * @module
 */
import { InputError } from "../../support/errors.ts";
import { didYouMean } from "../../support/suggest.ts";
import { numberIn, type Row, Spreadsheet } from "./spreadsheet.ts";
import { keyOf, type Student } from "./student.ts";

const IDENTIFIER =
  /(^|[\s_-])(id|identifier|user ?name|login|repository.name)$|^(id|student).(number|no\.?)$|^(user|student)id$|^e-?mail/i;
/** Moodle's `Participant 123`, whose word is translated. */
const PARTICIPANT = /^\p{L}[\p{L}\p{M}/:*() -]*?(\d+)$/u;
const BLACKBOARD_COLUMN = /\[[^\]]*?(\d+(?:[.,]\d+)?)[^\]\d]*\] ?\|\d+$/;
const CANVAS_COLUMN = /\(\d+\)$/;
const POSSIBLE = /^points possible$/i;
/** Where Blackboard puts usernames, in any language. */
const USERNAME_COLUMN = 2;
const GRADE = /^(grade|mark|score|points|points.awarded)$/i;
const MAXIMUM =
  /^(max(imum)?([ _](grade|mark|score|points))?|points.(available|possible)|out of)$/i;
const NAME = /^(full ?name|student|name|(first|last) ?name|surname)$/i;
const EXCUSED = /^(ex|excused|exempt)$/i;
const SYSTEMS = { moodle: "Moodle", canvas: "Canvas", blackboard: "Blackboard" };

/** A student's share of the points, from 0 to 1, if they have a score. */
export interface Grade {
  name: string;
  student: Student;
  share?: number;
}

function findHeadings(rows: Row[]): number {
  const named = rows.findIndex(({ cells }) =>
    cells.length > 1 && cells.some((cell) => IDENTIFIER.test(cell) || BLACKBOARD_COLUMN.test(cell))
  );
  if (named >= 0) return named;
  return rows.findIndex(({ cells }, at) =>
    cells.length > 2 && !PARTICIPANT.test(cells[0]) &&
    PARTICIPANT.test(rows[at + 1]?.cells[0] ?? "")
  );
}

/** The column of Moodle's participant numbers, or -1. */
function participantsIn(headings: string[], rows: Row[]): number {
  return headings.findIndex((heading, at) => {
    if (!/^identifier$/i.test(heading) && (at > 0 || NAME.test(heading))) return false;
    const words = rows.map(({ cells }) => cells[at] ?? "").filter((cell) => PARTICIPANT.test(cell))
      .map((cell) => cell.replace(/\d+$/, ""));
    // Usernames such as s123 have that form too, but are all letters and digits.
    return 2 * words.length > rows.length && new Set(words).size === 1 && /[^\w-]/.test(words[0]);
  });
}

export class Gradebook {
  readonly #sheet: Spreadsheet;
  /** Canvas's row of maximums. */
  readonly #possible?: Row;
  readonly #rows: Row[];
  /** The column of Moodle's participant numbers, or -1. */
  readonly #participants: number;
  readonly #column: number;
  readonly #maximum?: { text: string; points: number };

  constructor(path: string, bytes: Uint8Array, heading?: string) {
    const lack = "has no heading for students' identifiers, such as Identifier, ID or Username";
    const sheet = this.#sheet = new Spreadsheet(path, bytes, findHeadings, lack);
    this.#possible = sheet.rows.find(({ cells }) => cells.some((cell) => POSSIBLE.test(cell)));
    // The headings come again where exports were joined.
    const rows = sheet.rows.filter((row) =>
      row !== this.#possible && row.cells.join() !== sheet.headings.join()
    );
    const participants = this.#participants = participantsIn(sheet.headings, rows);
    const identifiers = this.#columnsLike(IDENTIFIER);
    this.#rows = rows.filter(({ cells }) =>
      participants >= 0
        ? PARTICIPANT.test(cells[participants] ?? "")
        : identifiers.length === 0 || identifiers.some((at) => cells[at])
    );
    this.#column = heading === undefined ? this.#onlyColumn() : this.#columnNamed(heading);
    this.#maximum = this.#readMaximum();
  }

  #cellsOf(column: number): string[] {
    return this.#rows.map(({ cells }) => cells[column] ?? "");
  }

  #columnsLike(form: RegExp): number[] {
    return this.#sheet.headings.flatMap((heading, at) => form.test(heading) ? at : []);
  }

  #gradeColumns(): number[] {
    const { headings } = this.#sheet;
    const own = this.#columnsLike(this.#possible ? CANVAS_COLUMN : BLACKBOARD_COLUMN);
    const named = own.length > 0 ? own : this.#columnsLike(GRADE);
    if (named.length > 0 || this.#participants < 0) return named;
    // In any language, Moodle puts the maximum just after the grade.
    return headings.flatMap((_, at) => {
      const [maximum, other] = new Set(this.#cellsOf(at + 1));
      const holdsGrades = this.#cellsOf(at).every((cell) => !cell || numberIn(cell) !== undefined);
      return other === undefined && numberIn(maximum) && holdsGrades ? at : [];
    });
  }

  #choices(columns: number[]): string {
    return columns.map((at) => `\n  ${this.#sheet.headings[at]}`).join("");
  }

  #onlyColumn(): number {
    const columns = this.#gradeColumns(), { path, headings } = this.#sheet;
    if (columns.length === 1) return columns[0];
    const choices = this.#choices(columns.length > 0 ? columns : [...headings.keys()]);
    throw new InputError(`say with --column which column of ${path} is to be filled:${choices}`);
  }

  /** By its whole heading, or by the title that a system has added a number to. */
  #columnNamed(wanted: string): number {
    const { path, headings } = this.#sheet, key = keyOf(wanted.replace(/\s+/g, " "));
    const titles = headings.map((heading) => heading.replace(/ ?(\(\d+\)|\[.*\] ?\|\d+)$/, ""));
    const [whole, titled] = [headings, titles].map((names) =>
      names.flatMap((name, at) => keyOf(name) === key ? at : [])
    );
    const columns = whole.length > 0 ? whole : titled;
    if (columns.length > 1) {
      throw new InputError(`"${wanted}" fits several columns of ${path}:${this.#choices(columns)}`);
    }
    const [column] = columns;
    if (column === undefined) {
      throw new InputError(`${path} has no column "${wanted}"${didYouMean(wanted, titles)}`);
    }
    const heading = headings[column];
    if ([IDENTIFIER, NAME, MAXIMUM].some((form) => form.test(heading))) {
      throw new InputError(`the column "${heading}" of ${path} is not for grades`);
    }
    return column;
  }

  #readMaximum(): { text: string; points: number } | undefined {
    const sheet = this.#sheet, column = this.#column, heading = sheet.headings[column];
    const [after] = [...this.#columnsLike(MAXIMUM), ...this.#participants < 0 ? [] : [column + 1]];
    const inHeading = BLACKBOARD_COLUMN.exec(heading)?.[1];
    const given: [Pick<Row, "line">, string][] = this.#possible
      ? [[this.#possible, this.#possible.cells[column] ?? ""]]
      : inHeading
      ? [[{ line: sheet.headingLine }, inHeading]]
      : this.#rows.flatMap((row): [Row, string][] =>
        row.cells[after] ? [[row, row.cells[after]]] : []
      );
    if (given.length === 0 && CANVAS_COLUMN.test(heading)) {
      throw new InputError(
        `${sheet.path} has no maximum for "${heading}"; keep the row "Points Possible"`,
      );
    }
    if (given.length === 0) return undefined;
    const [[, text]] = given, points = numberIn(text)!;
    for (const [row, own] of given) {
      if (/^[1-9]\d{0,2},\d{3}$/.test(own) || !(numberIn(own)! > 0)) {
        throw sheet.mistake(
          row,
          `the maximum for "${heading}" must be a plain number, not "${own}"`,
        );
      }
      if (numberIn(own) !== points) {
        throw sheet.mistake(row, `the maximum is ${own} here, but ${text} above`);
      }
    }
    return { text, points };
  }

  /** The rows that have this student's identifier in this column. */
  #rowsFor({ id, alias }: Student, column: number): Row[] {
    const isNumbered = column === this.#participants;
    const having = (key: string): Row[] =>
      this.#rows.filter(({ cells }) => {
        const cell = cells[column] ?? "";
        const number = isNumbered && PARTICIPANT.exec(cell)?.[1];
        return keyOf(cell) === key || (number && keyOf(number) === key);
      });
    const rows = having(keyOf(id));
    return rows.length > 0 || !alias ? rows : having(keyOf(alias));
  }

  /** A system's numbers mean nothing in another column, however well they happen to fit. */
  #columnFor(students: Student[]): number {
    const [{ system }] = students, { path } = this.#sheet;
    const identifiers = this.#columnsLike(IDENTIFIER).filter((at) => at !== this.#participants);
    const columns = !system ? identifiers : {
      moodle: this.#participants < 0 ? [] : [this.#participants],
      canvas: this.#columnsLike(/^id$/i),
      blackboard: [
        ...this.#columnsLike(/^user ?name$/i),
        ...this.#columnsLike(BLACKBOARD_COLUMN).map(() => USERNAME_COLUMN),
      ].slice(0, 1),
    }[system];
    if (system && columns.length === 0) {
      const kind = system === "moodle" ? "the assignment's grading worksheet" : "its own export";
      throw new InputError(
        `${path} lacks the identifiers of a ${SYSTEMS[system]} download; give ${kind}`,
      );
    }
    const found = (column: number): number =>
      students.filter((student) => this.#rowsFor(student, column).length > 0).length;
    return columns.map((column) => [column, found(column)]).sort((a, b) => b[1] - a[1])[0]?.[0] ??
      -1;
  }

  /** Throws if the students cannot be this gradebook's. Those who are not in it are left out. */
  match(students: Student[]): Map<Student, Row> {
    const sheet = this.#sheet, matches = new Map<Student, Row>();
    const teams = new Set(this.#columnsLike(/^group$/i).flatMap((at) => this.#cellsOf(at)));
    for (const alike of Map.groupBy(students, ({ system }) => system).values()) {
      const column = this.#columnFor(alike);
      // A team's number could pass for a participant's.
      for (const student of alike.filter(({ name }) => !name || !teams.has(name))) {
        const [row, again] = this.#rowsFor(student, column);
        if (again) throw sheet.mistake(again, `${student.id} is also on line ${row.line}`);
        if (row) matches.set(student, row);
      }
    }
    if (matches.size > 0) return matches;
    throw new InputError(
      `no submission's identifier, such as "${students[0].id}", is in ${sheet.path}; ` +
        "is it the export of another assignment?",
    );
  }

  #labelOf({ cells }: Row): string {
    const [identifier] = this.#participants < 0
      ? this.#columnsLike(IDENTIFIER)
      : [this.#participants];
    const name = this.#columnsLike(NAME).map((at) => cells[at] ?? "").join(" ").trim();
    return name ? `${name} (${cells[identifier] ?? ""})` : cells[identifier ?? 0] ?? "";
  }

  #hasDecimalComma(): boolean {
    const numbers = [this.#maximum?.text ?? "", ...this.#cellsOf(this.#column)];
    const sample = numbers.find((cell) => /^\d+[.,]\d+$/.test(cell));
    return sample ? sample.includes(",") : this.#sheet.delimiter === ";";
  }

  /** The new file, and what its owner should know. `usual` is the maximum if it states none. */
  fill(
    grades: Grade[],
    usual: number,
  ): { bytes: Uint8Array; summary: string; lists: [string, string[]][] } {
    const matches = this.match(grades.map(({ student }) => student));
    const byRow = Map.groupBy(grades, ({ student }) => matches.get(student));
    const maximum = this.#maximum?.points ?? usual, mark = this.#hasDecimalComma() ? "," : ".";
    const values = new Map<Row, string>(), absent: string[] = [], left: string[] = [];
    for (const row of this.#rows) {
      const [grade, ...others] = byRow.get(row) ?? [];
      if (!grade) absent.push(this.#labelOf(row));
      else if (others.length > 0) left.push(`${grade.name}, who is also ${others[0].name}`);
      else if (grade.share === undefined) left.push(`${grade.name}, who has no score`);
      else if (EXCUSED.test(row.cells[this.#column] ?? "")) {
        left.push(`${grade.name}, who is excused`);
      } else {
        const points = Math.round(Number((grade.share * maximum * 100).toPrecision(12))) / 100;
        values.set(row, String(Math.min(points, maximum)).replace(".", mark));
      }
    }
    const scale = `out of ${maximum}${this.#maximum ? "" : ", since it states no maximum"}`;
    return {
      bytes: this.#sheet.filled(this.#column, values),
      summary: `${values.size} of ${this.#rows.length} rows of "${
        this.#sheet.headings[this.#column]
      }" filled in, ${scale}`,
      lists: [
        ["No submission", absent],
        ["Not in the gradebook", (byRow.get(undefined) ?? []).map(({ name }) => name)],
        ["Left as they were", left],
      ],
    };
  }
}
