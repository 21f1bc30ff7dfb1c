/**
 * `Blob` and `File`. Deno's own keep their bytes in a store that all nodes would share, and read the
 * real clock.
 *
 * @module
 */

function bytesOf(part: unknown): Uint8Array {
  if (ArrayBuffer.isView(part)) {
    return new Uint8Array(part.buffer, part.byteOffset, part.byteLength);
  }
  return part instanceof ArrayBuffer ? new Uint8Array(part) : new TextEncoder().encode(`${part}`);
}

class Blob {
  readonly #bytes: Uint8Array;
  readonly #type: string;

  constructor(parts: Iterable<unknown> = [], options?: { type?: string }) {
    const pieces = Array.from(parts, (part) => part instanceof Blob ? part.#bytes : bytesOf(part));
    this.#bytes = new Uint8Array(pieces.reduce((sum, { length }) => sum + length, 0));
    let end = 0;
    for (const piece of pieces) this.#bytes.set(piece, (end += piece.length) - piece.length);
    this.#type = `${options?.type ?? ""}`.toLowerCase();
  }

  get size(): number {
    return this.#bytes.length;
  }

  get type(): string {
    return this.#type;
  }

  slice(start?: number, end?: number, type?: string): Blob {
    return new Blob([this.#bytes.subarray(start, end)], { type });
  }

  bytes(): Promise<Uint8Array> {
    return Promise.resolve(this.#bytes.slice());
  }

  arrayBuffer(): Promise<ArrayBuffer> {
    return Promise.resolve(this.#bytes.slice().buffer);
  }

  text(): Promise<string> {
    return Promise.resolve(new TextDecoder().decode(this.#bytes));
  }
}

class File extends Blob {
  readonly lastModified: number;

  constructor(
    parts: Iterable<unknown>,
    readonly name: string,
    options?: { type?: string; lastModified?: number },
  ) {
    super(parts, options);
    this.lastModified = options?.lastModified ?? Date.now();
  }
}

export const blobs = { Blob, File };
