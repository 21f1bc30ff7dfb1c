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
import { createPortMemory, openPort, type Port } from "./port.ts";

/** The imports that only a thread with protocols on it has a use for. */
const WITHOUT_PROTOCOLS = { forbidden(): void {}, locate: (): number => 0 };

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
  readonly port: Port;
  #pages = 0;

  constructor(module: WebAssembly.Module, readonly memory: WebAssembly.Memory, host: CoreImports) {
    const port = createPortMemory();
    this.imports = { env: { memory, port }, host: { ...WITHOUT_PROTOCOLS, ...host } };
    this.calls = new WebAssembly.Instance(module, this.imports).exports as unknown as CoreExports;
    const { buffer } = memory;
    this.words = new Int32Array(buffer, WORDS, (VALUES - WORDS) / 4);
    this.values = new Float64Array(buffer, VALUES, VALUE_COUNT);
    this.settings = new Float64Array(buffer, SETTINGS, (COUNTERS - SETTINGS) / 8);
    this.counters = new Float64Array(buffer, COUNTERS, Counter.Count);
    this.batons = new Int32Array(buffer, BATONS, MAX_THREADS);
    this.port = openPort(port, memory, this.calls, this.words);
  }

  /** In microseconds. It is read in halves, which needs no BigInt. */
  clock(clock: Clock): number {
    const low = (CLOCKS - WORDS) / 4 + 2 * clock;
    return this.words[low + 1] * 2 ** 32 + (this.words[low] >>> 0);
  }

  /** Catches up with memory that was grown by another thread. */
  synchronise(): void {
    if (this.words[Word.Pages] > this.#pages) this.#pages = this.memory.grow(0);
  }
}
