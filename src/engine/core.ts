import {
  BATONS,
  type Clock,
  CLOCKS,
  Counter,
  COUNTERS,
  INITIAL_PAGES,
  MAX_THREADS,
  MAXIMUM_PAGES,
  SETTINGS,
  VALUE_COUNT,
  VALUES,
  Word,
  WORDS,
} from "../../core-wasm/assembly/abi.ts";
import type { CoreExports, CoreImports } from "../../core-wasm/exports.ts";
import { Port } from "./port.ts";

const PAGE_SIZE = 65536;

let compiled: WebAssembly.Module | undefined;

/** The compiled core. Only the main thread may read it from disk; workers are sent it. */
export function coreModule(): WebAssembly.Module {
  return compiled ??= new WebAssembly.Module(
    Deno.readFileSync(new URL("../../core-wasm/core.wasm", import.meta.url)),
  );
}

/** A memory to hold one simulation at a time. */
export function createCoreMemory(): WebAssembly.Memory {
  return new WebAssembly.Memory({ initial: INITIAL_PAGES, maximum: MAXIMUM_PAGES, shared: true });
}

/** One thread's instance of the core, and its views of the shared memory. */
export class Core {
  readonly calls: CoreExports;
  /** What another copy of the core's code needs to act as this one. */
  readonly imports: WebAssembly.Imports;
  readonly words: Int32Array;
  readonly values: Float64Array;
  readonly settings: Float64Array;
  readonly counters: Float64Array;
  readonly batons: Int32Array;
  readonly #port: Port;
  #buffer: ArrayBufferLike;
  #bytes: Uint8Array;
  #staged = 0;

  constructor(module: WebAssembly.Module, readonly memory: WebAssembly.Memory, host: CoreImports) {
    this.imports = { env: { memory }, host: { ...host } };
    this.calls = new WebAssembly.Instance(module, this.imports).exports as unknown as CoreExports;
    this.#port = new Port(memory);
    const buffer = this.#buffer = memory.buffer;
    this.#bytes = new Uint8Array(buffer);
    this.words = new Int32Array(buffer, WORDS, (VALUES - WORDS) / 4);
    this.values = new Float64Array(buffer, VALUES, VALUE_COUNT);
    this.settings = new Float64Array(buffer, SETTINGS, (COUNTERS - SETTINGS) / 8);
    this.counters = new Float64Array(buffer, COUNTERS, Counter.Count);
    this.batons = new Int32Array(buffer, BATONS, MAX_THREADS);
  }

  /** In microseconds. It is read in halves, which needs no BigInt. */
  clock(clock: Clock): number {
    const low = (CLOCKS - WORDS) / 4 + 2 * clock;
    return this.words[low + 1] * 2 ** 32 + (this.words[low] >>> 0);
  }

  /** Catches up with memory that was grown by another thread. */
  synchronise(): void {
    if (this.words[Word.Pages] * PAGE_SIZE <= this.#bytes.length) return;
    this.memory.grow(0);
    this.#buffer = this.memory.buffer;
    this.#bytes = new Uint8Array(this.#buffer);
  }

  /** A view of the core's own memory, which protocol code must never be given. */
  view(address: number, length: number): Uint8Array {
    if (address + length > this.#bytes.length) this.synchronise();
    return new Uint8Array(this.#buffer, address, length);
  }

  /** Fills `bytes` from the core's memory. */
  copyOut(address: number, bytes: Uint8Array): void {
    const { length } = bytes;
    if (length <= PAGE_SIZE) this.#port.get(address, bytes, length);
    else bytes.set(this.view(address, length));
  }

  /** Stages `bytes` for the next call, and returns the length to pass to it. */
  stage(bytes: Uint8Array): number {
    const length = bytes.length | 0;
    const address = this.#staged = this.calls.stage(length);
    if (address === 0) return length;
    if (length <= PAGE_SIZE) this.#port.put(address, bytes, length);
    else this.view(address, length).set(bytes);
    return length;
  }

  /** Clears part of what was just staged. */
  zeroStaged(offset: number, size: number): void {
    if (this.#staged + offset + size > this.#bytes.length) this.synchronise();
    for (let index = offset; index < offset + size; index++) this.#bytes[this.#staged + index] = 0;
  }
}
