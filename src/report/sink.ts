import { reason } from "../support/errors.ts";

const BUFFER_BYTES = 64 * 1024;
const encoder = new TextEncoder();

/** Output could not be written. */
export class OutputError extends Error {
  override name = "OutputError";

  /** `readerLeft` means a closed pipe, which is not worth a message. */
  constructor(message: string, readonly readerLeft = false) {
    super(message);
  }
}

export interface Writer {
  writeSync(bytes: Uint8Array): number;
}

/** Gathers small writes into large ones. After a failure it throws once, then discards. */
export class Sink {
  #chunks: Uint8Array[] = [];
  #text = "";
  #size = 0;
  #broken = false;

  constructor(readonly name: string, readonly writer: Writer) {}

  write(content: string | Uint8Array): void {
    if (this.#broken) return;
    if (typeof content === "string") {
      this.#text += content;
    } else {
      this.#encodeText();
      this.#chunks.push(content);
    }
    this.#size += content.length;
    if (this.#size >= BUFFER_BYTES) this.flush();
  }

  flush(): void {
    if (this.#size === 0) return;
    let bytes = this.#takeBytes();
    while (bytes.length > 0) {
      try {
        bytes = bytes.subarray(this.writer.writeSync(bytes));
      } catch (error) {
        if ((error as { code?: string }).code === "EAGAIN") continue;
        this.#broken = true;
        const readerLeft = error instanceof Deno.errors.BrokenPipe;
        throw new OutputError(`cannot write to ${this.name}: ${reason(error)}`, readerLeft);
      }
    }
  }

  #encodeText(): void {
    if (this.#text !== "") this.#chunks.push(encoder.encode(this.#text));
    this.#text = "";
  }

  #takeBytes(): Uint8Array {
    this.#encodeText();
    const chunks = this.#chunks;
    this.#chunks = [];
    this.#size = 0;
    if (chunks.length === 1) return chunks[0];
    const bytes = new Uint8Array(chunks.reduce((total, chunk) => total + chunk.length, 0));
    let offset = 0;
    for (const chunk of chunks) {
      bytes.set(chunk, offset);
      offset += chunk.length;
    }
    return bytes;
  }
}
