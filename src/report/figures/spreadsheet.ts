/**
 * A CSV file of numbers whose columns are not all known until its last row.
 *
 * @module
 */
import { reason } from "../../support/errors.ts";
import { type Cell, formatCsv } from "../../support/formats.ts";
import { DEFAULT_OUTPUT_LIMIT, outputLimitError } from "../run_files.ts";
import { OutputError, Sink } from "../sink.ts";

/** Rows beyond this many characters wait in a temporary file. */
const MOST_HELD = 2 ** 20;

export class Spreadsheet {
  #held = "";
  #size = 0;
  #spool?: { path: string; lengths: number[] };

  /** `limit` is the most bytes of rows to take. */
  constructor(readonly path: string, readonly limit: number = DEFAULT_OUTPUT_LIMIT) {}

  /** A row may be shorter than later ones. */
  add(row: Cell[]): void {
    const line = formatCsv([Array.from(row)]);
    if ((this.#size += line.length) > this.limit) throw outputLimitError(this.path, this.limit);
    if ((this.#held += line).length < MOST_HELD) return;
    this.#attempt(() => {
      this.#spool ??= { path: Deno.makeTempFileSync({ prefix: "denet-" }), lengths: [] };
      Deno.writeTextFileSync(this.#spool.path, this.#held, { append: true });
      this.#spool.lengths.push(this.#held.length);
      this.#held = "";
    });
  }

  /** Writes the file, with every row as wide as the headings. */
  save(headings: string[]): void {
    try {
      this.#attempt(() => {
        using file = Deno.openSync(this.path, { write: true, create: true, truncate: true });
        const sink = new Sink(this.path, file);
        sink.write(formatCsv([headings]));
        for (const batch of this.#batches()) {
          for (const line of batch.split("\n").slice(0, -1)) {
            sink.write(`${line}${",".repeat(headings.length - line.split(",").length)}\n`);
          }
        }
        sink.flush();
      });
    } finally {
      if (this.#spool) Deno.removeSync(this.#spool.path);
    }
  }

  *#batches(): Generator<string> {
    if (this.#spool) {
      using file = Deno.openSync(this.#spool.path);
      for (const length of this.#spool.lengths) {
        const bytes = new Uint8Array(length);
        for (let filled = 0; filled < length;) {
          const count = file.readSync(bytes.subarray(filled));
          if (count === null) throw new Error("its temporary file was cut short");
          filled += count;
        }
        yield new TextDecoder().decode(bytes);
      }
    }
    yield this.#held;
  }

  #attempt(work: () => void): void {
    try {
      work();
    } catch (error) {
      if (error instanceof OutputError) throw error;
      throw new OutputError(`cannot write to ${this.path}: ${reason(error)}`);
    }
  }
}
