import { reason } from "../support/errors.ts";

const BUFFER_BYTES = 64 * 1024;
/**
 * Each call of the encoder is dear, so text waits until there is this much. More would make V8
 * enlarge its heap, as what waits survives collections.
 */
const TEXT_BATCH = 512;
const encoder = new TextEncoder();

/** Output could not be written. The message has a line for each file. */
export class OutputError extends Error {
  override name = "OutputError";

  /** `readerLeft` means a closed pipe, which is not worth a message. */
  constructor(message: string, readonly readerLeft = false) {
    super(message);
  }
}

/** Throws one error for them all, with a line for each output. Any other kind comes first. */
export function throwAll(errors: unknown[]): void {
  if (errors.length === 0) return;
  const lines = new Set<string>();
  for (const error of errors) {
    if (!(error instanceof OutputError)) throw error;
    if (!error.readerLeft) error.message.split("\n").forEach((line) => lines.add(line));
  }
  throw lines.size > 0 ? new OutputError([...lines].join("\n")) : errors[0];
}

/** Does every step, so that one output that fails costs no other its contents or its mention. */
export function attemptAll(steps: (() => void)[]): void {
  const errors: unknown[] = [];
  for (const step of steps) {
    try {
      step();
    } catch (error) {
      errors.push(error);
    }
  }
  throwAll(errors);
}

export interface Writer {
  writeSync(bytes: Uint8Array): number;
}

/** Gathers small writes into large ones. After a failure it throws once, then discards. */
export class Sink {
  #buffer = new Uint8Array();
  #size = 0;
  #text = "";
  #broken = false;

  constructor(readonly name: string, readonly writer: Writer) {}

  write(content: string | Uint8Array): void {
    if (typeof content === "string") {
      this.#text += content;
      if (this.#text.length >= TEXT_BATCH) this.#encodeText();
    } else {
      this.#encodeText();
      this.#append(content);
    }
  }

  flush(): void {
    this.#encodeText();
    this.#empty();
  }

  #encodeText(): void {
    const text = this.#text;
    this.#text = "";
    if (text !== "") this.#append(text);
  }

  #append(content: string | Uint8Array): void {
    const isText = typeof content === "string";
    const mostBytes = isText ? content.length * 3 : content.length;
    if (this.#size + mostBytes > BUFFER_BYTES) this.#empty();
    if (mostBytes > BUFFER_BYTES) return this.#writeAll(isText ? encoder.encode(content) : content);
    // A network may have thousands of files, most of which get little.
    if (this.#size + mostBytes > this.#buffer.length) {
      const length = Math.min(2 * (this.#size + mostBytes), BUFFER_BYTES);
      this.#buffer = new Uint8Array(this.#buffer.buffer.transfer(length));
    }
    if (isText) {
      this.#size += encoder.encodeInto(content, this.#buffer.subarray(this.#size)).written;
    } else {
      this.#buffer.set(content, this.#size);
      this.#size += content.length;
    }
  }

  #empty(): void {
    const size = this.#size;
    this.#size = 0;
    if (size > 0) this.#writeAll(this.#buffer.subarray(0, size));
  }

  #writeAll(bytes: Uint8Array): void {
    for (let written = 0; written < bytes.length && !this.#broken;) {
      try {
        written += this.writer.writeSync(bytes.subarray(written));
      } catch (error) {
        if ((error as { code?: string }).code === "EAGAIN") continue;
        this.#broken = true;
        const readerLeft = error instanceof Deno.errors.BrokenPipe;
        throw new OutputError(`cannot write to ${this.name}: ${reason(error)}`, readerLeft);
      }
    }
  }
}
