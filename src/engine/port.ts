/**
 * A small private memory through which bytes pass between JavaScript and the core. V8 copies typed
 * arrays to and from shared memory a word or even a byte at a time, but copies between private
 * arrays, and between Wasm memories, at full speed.
 *
 * @module
 */
import { MAXIMUM_PAGES } from "../../core-wasm/assembly/abi.ts";

/** Views of up to this length are kept, since making one costs more than the copy. */
const LONGEST_KEPT_VIEW = 2400;

function sized(...bytes: number[]): number[] {
  return [bytes.length, ...bytes];
}

function named(name: string): number[] {
  return sized(...new TextEncoder().encode(name));
}

/** AssemblyScript cannot address two memories, so these two functions are assembled here. */
function assemble(): Uint8Array<ArrayBuffer> {
  const [TYPES, IMPORTS, FUNCTIONS, MEMORIES, EXPORTS, CODE] = [1, 2, 3, 5, 7, 10];
  const [FUNCTION, MEMORY, SIGNATURE, I32, FIXED, SHARED] = [0, 2, 0x60, 0x7f, 1, 3];
  const [CORE, PORT] = [0, 1];
  const [ADDRESS, LENGTH, ZERO] = [[0x20, 0], [0x20, 1], [0x41, 0]];
  const maximum = [0, 7, 14].map((shift) => MAXIMUM_PAGES >> shift & 127 | (shift < 14 ? 128 : 0));
  const copy = (operands: number[], to: number, from: number): number[] =>
    sized(0, ...operands, ...LENGTH, 0xfc, 0x0a, to, from, 0x0b);
  // deno-fmt-ignore
  return Uint8Array.of(
    0, 0x61, 0x73, 0x6d, 1, 0, 0, 0,
    TYPES, ...sized(1, SIGNATURE, ...sized(I32, I32), 0),
    IMPORTS, ...sized(1, ...named("core"), ...named("memory"), MEMORY, SHARED, 1, ...maximum),
    FUNCTIONS, ...sized(2, 0, 0),
    MEMORIES, ...sized(1, FIXED, 1, 1),
    EXPORTS, ...sized(3, ...named("put"), FUNCTION, 0, ...named("get"), FUNCTION, 1, ...named("port"), MEMORY, PORT),
    CODE, ...sized(2, ...copy([...ADDRESS, ...ZERO], CORE, PORT), ...copy([...ZERO, ...ADDRESS], PORT, CORE)),
  );
}

interface Exports {
  put(address: number, length: number): void;
  get(address: number, length: number): void;
  port: WebAssembly.Memory;
}

/** Moves up to one page at a time. */
export class Port {
  readonly #exports: Exports;
  readonly #bytes: Uint8Array;
  readonly #views = new Array<Uint8Array | undefined>(LONGEST_KEPT_VIEW + 1).fill(undefined);

  constructor(memory: WebAssembly.Memory) {
    const instance = new WebAssembly.Instance(new WebAssembly.Module(assemble()), {
      core: { memory },
    });
    this.#exports = instance.exports as unknown as Exports;
    this.#bytes = new Uint8Array(this.#exports.port.buffer);
  }

  put(address: number, bytes: Uint8Array, length: number): void {
    this.#bytes.set(bytes);
    this.#exports.put(address, length);
  }

  get(address: number, bytes: Uint8Array, length: number): void {
    this.#exports.get(address, length);
    const kept = length <= LONGEST_KEPT_VIEW;
    bytes.set(
      kept
        ? this.#views[length] ??= this.#bytes.subarray(0, length)
        : this.#bytes.subarray(0, length),
    );
  }
}
