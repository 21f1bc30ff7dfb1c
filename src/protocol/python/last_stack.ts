/**
 * Where a handler was last seen. Its worker cannot answer while it loops, so it writes this ahead.
 *
 * @module
 */
import type { StackFrame } from "../binding.ts";

const SIZE = 8192, TEXT = 4;

export function createLastStack(): SharedArrayBuffer {
  return new SharedArrayBuffer(SIZE);
}

/** An empty list of `frames` means that no handler has run for long. */
export function leaveStack(buffer: SharedArrayBuffer, frames: StackFrame[]): void {
  const bytes = new TextEncoder().encode(JSON.stringify(frames)).subarray(0, SIZE - TEXT);
  new Uint8Array(buffer, TEXT).set(bytes);
  Atomics.store(new Int32Array(buffer), 0, bytes.length);
}

export function lastStackIn(buffer: SharedArrayBuffer): StackFrame[] {
  const length = Atomics.load(new Int32Array(buffer), 0);
  try {
    return JSON.parse(new TextDecoder().decode(new Uint8Array(buffer, TEXT, length).slice()));
  } catch {
    return [];
  }
}
