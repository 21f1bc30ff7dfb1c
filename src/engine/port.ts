/**
 * Moves bytes between JavaScript and the core. V8 copies typed arrays to and from shared memory a
 * word or even a byte at a time, so all but short ones go through a small private Wasm memory.
 *
 * @module
 */
import { MAXIMUM_PAGES } from "../../core-wasm/assembly/abi.ts";
import type { CoreExports } from "../../core-wasm/exports.ts";

const PAGE_SIZE = 65536;
/** Up to these lengths, copying by the byte or by the word beats a call. */
const BYTEWISE = 32, WORDWISE = 512;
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

export interface Port {
  /** A view of the core's own memory, which protocol code must never be given. */
  view(address: number, length: number): Uint8Array;
  /** Fills `bytes` from the core's memory. */
  copyOut(address: number, bytes: Uint8Array): void;
  /** Stages `bytes` for the next call, and returns the length to pass to it. */
  stage(bytes: Uint8Array): number;
  /** Clears part of what was just staged. */
  zeroStaged(offset: number, size: number): void;
}

/** Closures, because V8 compiles their constants into the code but loads an object's fields. */
export function createPort(memory: WebAssembly.Memory, { stage: reserve }: CoreExports): Port {
  const instance = new WebAssembly.Instance(new WebAssembly.Module(assemble()), {
    core: { memory },
  });
  const { put, get, port } = instance.exports as unknown as Exports;
  const page = new Uint8Array(port.buffer);
  const views = new Array<Uint8Array | undefined>(LONGEST_KEPT_VIEW + 1).fill(undefined);
  let shared = new Uint8Array(memory.buffer);
  let staged = 0;

  /** The core's memory, at least as far as `end`. Another thread may have made it grow. */
  const upTo = (end: number): Uint8Array => {
    if (end <= shared.length) return shared;
    memory.grow(0);
    return shared = new Uint8Array(memory.buffer);
  };

  const view = (address: number, length: number): Uint8Array =>
    new Uint8Array(upTo(address + length).buffer, address, length);

  return {
    view,

    copyOut(address: number, bytes: Uint8Array): void {
      const length = bytes.length | 0;
      if (length <= BYTEWISE) {
        const source = upTo(address + length);
        for (let index = 0; index < length; index++) bytes[index] = source[address + index];
      } else if (length <= PAGE_SIZE) {
        get(address, length);
        const kept = length <= LONGEST_KEPT_VIEW;
        bytes.set(kept ? views[length] ??= page.subarray(0, length) : page.subarray(0, length));
      } else {
        bytes.set(view(address, length));
      }
    },

    stage(bytes: Uint8Array): number {
      const length = bytes.length | 0;
      const address = staged = reserve(length);
      if (address === 0) return length;
      const isShort = length <= BYTEWISE || (length <= WORDWISE && (bytes.byteOffset & 7) === 0);
      if (isShort || length > PAGE_SIZE) {
        upTo(address + length).set(bytes, address);
      } else {
        page.set(bytes);
        put(address, length);
      }
      return length;
    },

    zeroStaged(offset: number, size: number): void {
      const start = staged + offset;
      const target = upTo(start + size);
      for (let index = start; index < start + size; index++) target[index] = 0;
    },
  };
}
