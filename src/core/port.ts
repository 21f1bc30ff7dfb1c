/**
 * JavaScript's side of the port, through which bytes pass to and from the core.
 *
 * @module
 */
import { PORT_SIZE, Word } from "../../core-wasm/assembly/abi.ts";
import type { CoreExports } from "../../core-wasm/exports.ts";

const { Bytes } = Word;
const SIZE = PORT_SIZE;
/** Up to this length, a loop is quicker than `set`. */
const LONGEST_LOOP = 16;
/** Views of up to this length are kept, since making one costs more than the copy. */
const LONGEST_KEPT_VIEW = 2400;

export interface Port {
  /** A view of the core's own memory, which protocol code must never be given. */
  view(address: number, length: number): Uint8Array;
  /** Readies `bytes` for a call that takes them from the port, and returns the length to pass. */
  load(bytes: Uint8Array): number;
  /** Clears part of the `length` bytes that were just loaded. */
  clear(length: number, offset: number, size: number): void;
  /** Fills `bytes` from a call that put its result in the port. */
  unload(bytes: Uint8Array): void;
  /** Stages `bytes` for any other call, and returns the length to pass. */
  stage(bytes: Uint8Array): number;
}

export function createPortMemory(): WebAssembly.Memory {
  return new WebAssembly.Memory({ initial: 1, maximum: 1 });
}

/** Closures, because V8 compiles their constants into the code but loads an object's fields. */
export function openPort(
  port: WebAssembly.Memory,
  core: WebAssembly.Memory,
  calls: CoreExports,
  words: Int32Array,
): Port {
  const page = new Uint8Array(port.buffer);
  const views = new Array<Uint8Array | undefined>(LONGEST_KEPT_VIEW + 1).fill(undefined);

  const view = (address: number, length: number): Uint8Array => {
    // Another thread may have made the memory grow.
    if (address + length > core.buffer.byteLength) core.grow(0);
    return new Uint8Array(core.buffer, address, length);
  };

  /** Where bytes that are too many for the port go; empty if the core will refuse them. */
  const stagingArea = (length: number): Uint8Array => {
    const address = calls.stage(length);
    return view(address, address === 0 ? 0 : length);
  };

  const loadLong = (bytes: Uint8Array, length: number): void => {
    const area = stagingArea(length);
    if (area.length > 0) area.set(bytes);
  };

  const load = (bytes: Uint8Array): number => {
    const length = bytes.length | 0;
    if (length > SIZE || length < 0) loadLong(bytes, length);
    else if (length > LONGEST_LOOP) page.set(bytes);
    else for (let index = 0; index < length; index++) page[index] = bytes[index];
    return length;
  };

  const resultOf = (length: number): Uint8Array => {
    if (length > SIZE) return view(words[Bytes], length);
    const result = page.subarray(0, length);
    return length > LONGEST_KEPT_VIEW ? result : views[length] = result;
  };

  return {
    view,
    load,
    clear(length: number, offset: number, size: number): void {
      const loaded = length > SIZE ? stagingArea(length) : page;
      for (let index = offset; index < offset + size; index++) loaded[index] = 0;
    },
    unload(bytes: Uint8Array): void {
      const length = bytes.length | 0;
      if (length > LONGEST_LOOP) {
        bytes.set((length <= LONGEST_KEPT_VIEW && views[length]) || resultOf(length));
      } else {
        for (let index = 0; index < length; index++) bytes[index] = page[index];
      }
    },
    stage: (bytes: Uint8Array): number => calls.stageFromPort(load(bytes)),
  };
}
