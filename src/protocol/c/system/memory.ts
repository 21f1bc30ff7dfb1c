/** Thrown out of a protocol when `malloc` would pass the limit. Its message is complete. */
export class MemoryLimitError extends Error {
  override name = "MemoryLimitError";
}

/** Reads and writes the protocols' memory at C's addresses. */
export class ProtocolMemory {
  #decoder = new TextDecoder("utf-8", { ignoreBOM: true });

  constructor(private memory: () => WebAssembly.Memory) {}

  /** A view of `size` bytes. A wild address fails as it would have inside Wasm. */
  bytes(address: bigint, size: bigint): Uint8Array {
    const { buffer } = this.memory();
    if (address < 0n || size < 0n || address + size > buffer.byteLength) {
      throw new WebAssembly.RuntimeError("memory access out of bounds");
    }
    return new Uint8Array(buffer, Number(address), Number(size));
  }

  /** The NUL-terminated string at `address`. */
  text(address: bigint): string {
    const rest = this.bytes(address, BigInt(this.memory().buffer.byteLength) - address);
    return this.#decoder.decode(this.bytes(address, BigInt(rest.indexOf(0))));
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
