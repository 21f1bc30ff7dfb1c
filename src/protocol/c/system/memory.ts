/** Thrown out of a protocol when `malloc` would pass the limit. Its message is complete. */
export class MemoryLimitError extends Error {
  override name = "MemoryLimitError";
}

const RECENT_TEXTS = 1024;

/** Reads and writes the protocols' memory at C's addresses. */
export class ProtocolMemory {
  #decoder = new TextDecoder("utf-8", { ignoreBOM: true });

  /** Kept, since asking the memory for its buffer is dear. Growth leaves it empty. */
  #all: Uint8Array = new Uint8Array();
  #buffer = this.#all.buffer;
  /** By a hash of their bytes. A log is opened by the same name at every event. */
  readonly #recent = new Array<string>(RECENT_TEXTS).fill("");

  constructor(private memory: () => WebAssembly.Memory) {}

  /** A view of `size` bytes. A wild address fails as it would have inside Wasm. */
  bytes(address: bigint, size: bigint): Uint8Array {
    const start = Number(address), length = Number(size);
    this.#expectWithin(start, length);
    return new Uint8Array(this.#buffer, start, length);
  }

  /** The NUL-terminated string at `address`. */
  text(address: bigint): string {
    const start = Number(address);
    this.#expectWithin(start, 1);
    const all = this.#all;
    let length = 0, hash = 0;
    for (let byte; (byte = all[start + length]); length++) hash = hash * 31 + byte | 0;
    this.#expectWithin(start, length + 1);
    const place = hash & RECENT_TEXTS - 1, recent = this.#recent[place];
    let matched = 0;
    while (matched < recent.length && recent.charCodeAt(matched) === all[start + matched]) {
      matched++;
    }
    if (matched === length && recent.length === length) return recent;
    const text = this.#decoder.decode(all.subarray(start, start + length));
    // Only in ASCII is each character its own byte.
    if (/^[ -~]*$/.test(text)) this.#recent[place] = text;
    return text;
  }

  #expectWithin(start: number, length: number): void {
    if (this.#all.length === 0) this.#all = new Uint8Array(this.#buffer = this.memory().buffer);
    if (start < 0 || length < 0 || start + length > this.#all.length) {
      throw new WebAssembly.RuntimeError("memory access out of bounds");
    }
  }

  /** Stores an `unsigned`. */
  setUnsigned(address: bigint, value: number): void {
    const { buffer, byteOffset } = this.bytes(address, 4n);
    new DataView(buffer).setUint32(byteOffset, value, true);
  }
}

function megabytes(bytes: number): string {
  return `${Number((bytes / 2 ** 20).toFixed(1))} MB`;
}

/** Explains why a request for `request` more bytes failed while protocols held `held`. */
export function outOfMemory(request: number, held: number, limit: number): MemoryLimitError {
  const wanted = `${request.toLocaleString("en-US")} bytes`;
  if (request > limit) {
    return new MemoryLimitError(
      `out of memory: one request for ${wanted} is over the limit of ${megabytes(limit)}`,
    );
  }
  const cause = held + request + 2 ** 17 > limit
    ? `would take the protocols over their limit of ${megabytes(limit)}`
    : `was refused by the system, with ${megabytes(held)} in use`;
  return new MemoryLimitError(
    `out of memory: a request for ${wanted} ${cause}; is something allocated and never freed?`,
  );
}
