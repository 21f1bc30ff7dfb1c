import { Sink } from "../../report/sink.ts";
import type { InputError } from "../../support/errors.ts";
import { consoleWidth, writerFor } from "./console.ts";

const ERASE_LINE = "\r\x1b[K";
const MOST_WARNINGS_KEPT = 100;

export function complaintOf({ place, message }: InputError): string {
  return place ? message : `denet: ${message}`;
}

/** The process's two output streams, kept in order, with one line of status below them. */
export class Terminal {
  readonly #stdout = new Sink("standard output", writerFor(Deno.stdout));
  readonly #stderr = new Sink("standard error", writerFor(Deno.stderr));
  /** Whether a person is watching standard error. */
  readonly interactive: boolean = Deno.stderr.isTerminal();
  readonly #warnings = new Set<string>();
  #statusShown = false;
  #midLine = false;

  out(content: string | Uint8Array): void {
    this.#write(this.#stdout, this.#stderr, content);
  }

  err(content: string | Uint8Array): void {
    this.#write(this.#stderr, this.#stdout, content);
  }

  /** A line on standard error, shown at once. */
  say(line: string): void {
    this.err(`${line}\n`);
    this.flush();
  }

  /** Says what bears on a run's results, and keeps it for the run's report. */
  warn(text: string): void {
    this.keepWarning(text.trim());
    this.say(text);
  }

  keepWarning(text: string): void {
    const hasRoom = this.#warnings.size < MOST_WARNINGS_KEPT || this.#warnings.has(text);
    this.#warnings.add(hasRoom ? text : "The terminal showed more warnings than these.");
  }

  /** Each comes once. */
  get warnings(): string[] {
    return [...this.#warnings];
  }

  forgetWarnings(): void {
    this.#warnings.clear();
  }

  /** Shows a line that the next output replaces. Only on a terminal. */
  status(line: string): void {
    if (!this.interactive || this.#midLine) return;
    this.flush();
    this.#stderr.write(ERASE_LINE + line.slice(0, consoleWidth() - 1));
    this.#stderr.flush();
    this.#statusShown = true;
  }

  clearStatus(): void {
    if (!this.#statusShown) return;
    this.#statusShown = false;
    this.#stderr.write(ERASE_LINE);
    this.#stderr.flush();
  }

  flush(): void {
    this.#stdout.flush();
    this.#stderr.flush();
  }

  #write(sink: Sink, other: Sink, content: string | Uint8Array): void {
    if (content.length === 0) return;
    this.clearStatus();
    other.flush();
    sink.write(content);
    // Looking at the end of a text that was built in pieces has V8 join them.
    if (!this.interactive) return;
    this.#midLine = content.at(-1) !== (typeof content === "string" ? "\n" : 0x0a);
  }
}
