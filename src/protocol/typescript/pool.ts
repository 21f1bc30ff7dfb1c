/**
 * Byte arrays for protocols, cut from shared slabs, because an array with a buffer of its own costs
 * more than the rest of an event. No part of a slab is handed out twice.
 *
 * @module
 */

const SLAB_BYTES = 64 * 1024;
/** Lets a protocol lay any kind of typed array over a frame. */
const ALIGNMENT = 8;

let slab = new ArrayBuffer(0);
let used = SLAB_BYTES;

/** A zeroed array. */
export function allocate(length: number): Uint8Array {
  if (length > SLAB_BYTES / 4) return new Uint8Array(length);
  if (used + length >= SLAB_BYTES) {
    slab = new ArrayBuffer(SLAB_BYTES);
    used = 0;
  }
  const bytes = new Uint8Array(slab, used, length);
  used += (length + ALIGNMENT - 1) & -ALIGNMENT;
  return bytes;
}
