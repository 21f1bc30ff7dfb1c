/**
 * A table as a spreadsheet saved it, whose cells can be changed with every other byte left alone.
 *
 * @module
 */
import { Buffer } from "node:buffer";
import { InputError } from "../../support/errors.ts";
import { decodeText, utf16Order } from "../../support/text.ts";

export interface Row {
  line: number;
  /** Each without the blanks around it. */
  cells: string[];
  /** Where each cell starts and ends in the text, quotes included. */
  spans: [number, number][];
}

const DELIMITERS = [",", ";", "\t", "|"];
/** How .xlsx or .ods, and .xls, begin. */
const WORKBOOKS = ["504b0304", "d0cf11e0"];

function rowsOf(text: string, delimiter: string): Row[] {
  const cell = new RegExp(
    `(?: *"((?:[^"]|"")*)" *|([^${delimiter}\\r\\n]*))([${delimiter}]|\\r*\\n|\\r|$)`,
    "y",
  );
  const rows: Row[] = [];
  let line = 1, row: Row | undefined;
  cell.lastIndex = /^(\ufeff|ï»¿)*/.exec(text)![0].length;
  while (row || cell.lastIndex < text.length) {
    const start = cell.lastIndex;
    const [whole, quoted, bare, end] = cell.exec(text)!;
    row ??= { line, cells: [], spans: [] };
    row.cells.push((quoted?.replaceAll('""', '"') ?? bare).replace(/\s+/g, " ").trim());
    row.spans.push([start, start + whole.length - end.length]);
    line += whole.match(/\r*\n|\r/g)?.length ?? 0;
    if (end === delimiter) continue;
    if (row.cells.some((text) => text !== "" && text !== "\x1a")) rows.push(row);
    row = undefined;
  }
  return rows;
}

function encodingOf(bytes: Uint8Array): string {
  try {
    return utf16Order(bytes) ??
      (new TextDecoder("utf-8", { fatal: true }).decode(bytes), "utf-8");
  } catch {
    return "windows-1252";
  }
}

/** `1,5` or `1.5`. Undefined for anything else. */
export function numberIn(cell = ""): number | undefined {
  const text = cell.replace("−", "-");
  return /^[-+]?(\d+([.,]\d*)?|[.,]\d+)(e[-+]?\d\d?)?$/i.test(text)
    ? Number(text.replace(",", "."))
    : undefined;
}

export class Spreadsheet {
  readonly headings: string[];
  readonly headingLine: number;
  /** Those under the headings. */
  readonly rows: Row[];
  readonly delimiter: string;
  readonly #bytes: Uint8Array;
  readonly #encoding: string;
  readonly #text: string;

  /**
   * A title may stand above the headings, so `findHeadings` gives their row's index, or -1. `lack`
   * says what is wrong if there are none.
   */
  constructor(
    readonly path: string,
    bytes: Uint8Array,
    findHeadings: (rows: Row[]) => number,
    lack: string,
  ) {
    if (WORKBOOKS.some((start) => bytes.subarray(0, 4).toHex() === start)) {
      throw new InputError(`cannot read ${path}: it is a workbook; save it as CSV`);
    }
    decodeText(bytes, path); // For the usual words about what is not text.
    this.#bytes = bytes;
    this.#encoding = encodingOf(bytes);
    this.#text = new TextDecoder(this.#encoding, { ignoreBOM: true }).decode(bytes);
    const [best] = DELIMITERS.map((delimiter) => {
      const rows = rowsOf(this.#text, delimiter), at = findHeadings(rows);
      return { delimiter, rows: at < 0 ? [] : rows.slice(at) };
    }).sort((a, b) => (b.rows[0]?.cells.length ?? 0) - (a.rows[0]?.cells.length ?? 0));
    const [first, ...rows] = best.rows;
    if (!first) throw new InputError(`${path} ${lack}`);
    [this.headings, this.headingLine, this.rows] = [first.cells, first.line, rows];
    this.delimiter = best.delimiter;
    const long = rows.find(({ cells }) => cells.slice(first.cells.length).some((cell) => cell));
    if (long) {
      throw this.mistake(
        long,
        `this row has more cells than there are headings; is a quote missing?`,
      );
    }
  }

  mistake({ line }: Pick<Row, "line">, problem: string): InputError {
    return new InputError(problem, { file: this.path, line });
  }

  /** The file with new text, which must be ASCII, in one column of some rows. */
  filled(column: number, values: Map<Row, string>): Uint8Array {
    const pieces: Uint8Array[] = [];
    let done = 0;
    for (const row of this.rows.filter((row) => values.has(row))) {
      const missing = Math.max(0, column + 1 - row.spans.length), last = row.spans.at(-1)![1];
      const [start, end] = row.spans[column] ?? [last, last];
      const value = values.get(row)!;
      const isQuoted = value.includes(this.delimiter) ||
        row.spans.every(([from, to]) => from === to || this.#text[from] === '"');
      const cell = this.delimiter.repeat(missing) + (isQuoted ? `"${value}"` : value);
      pieces.push(this.#slice(done, start), this.#encode(cell));
      done = end;
    }
    return Buffer.concat([...pieces, this.#slice(done, this.#text.length)]);
  }

  #slice(start: number, end: number): Uint8Array {
    return this.#encoding === "windows-1252"
      ? this.#bytes.subarray(start, end)
      : this.#encode(this.#text.slice(start, end));
  }

  #encode(text: string): Uint8Array {
    const bytes = Buffer.from(text, this.#encoding.startsWith("utf-16") ? "utf16le" : "utf8");
    return this.#encoding === "utf-16be" ? bytes.swap16() : bytes;
  }
}
