/**
 * Byte arrays for protocols, cut from shared slabs, because an array with a buffer of its own costs
 * more than the rest of an event. No part of a slab is handed out twice.
 *
 * @module
 */

/** A kept array holds on to its whole slab, so the quicker size is only for a few nodes. */
const SMALL_SLAB = 64 * 1024, LARGE_SLAB = 256 * 1024;
const FEW_NODES = 128;
/** Lets a protocol lay any kind of typed array over a frame. */
const ALIGNMENT = 8;
/** More than the slabs that one collection frees. */
const RETAINED_BYTES = 16 * 2 ** 20;

let slabSize = SMALL_SLAB;

/** `newest` is kept here because V8 stores a young object most cheaply in another. */
class Slab {
  readonly size = slabSize;
  readonly buffer = new ArrayBuffer(slabSize);
  readonly view = new DataView(this.buffer);
  used = 0;
  /** Asking an array for its buffer is slow, and the one in question is nearly always this. */
  newest: Uint8Array | undefined;
}

let slab = new Slab();

// glibc gives freed memory back to the system, only to fault it in again, unless it has once seen a
// block this large freed. The block's pages are never touched.
new ArrayBuffer(RETAINED_BYTES).transfer(0);

export function sizePoolFor(nodeCount: number): void {
  slabSize = nodeCount > FEW_NODES ? SMALL_SLAB : LARGE_SLAB;
}

/** A zeroed array. */
export function allocate(length: number): Uint8Array {
  if (slab.used + length >= slab.size) {
    if (length > slabSize / 4) return new Uint8Array(length);
    slab = new Slab();
  }
  const { buffer, used } = slab;
  slab.used = used + ((length + ALIGNMENT - 1) & -ALIGNMENT);
  return slab.newest = new Uint8Array(buffer, used, length);
}

/** A view of the whole of an array's buffer. */
export function bufferViewOf(bytes: Uint8Array): DataView {
  const isInSlab = bytes === slab.newest || bytes.buffer === slab.buffer;
  return isInSlab ? slab.view : new DataView(bytes.buffer);
}

/** As `subarray`, which is slower. */
export function tailOf(bytes: Uint8Array, start: number): Uint8Array {
  if (bytes !== slab.newest) return bytes.subarray(start);
  return new Uint8Array(slab.buffer, bytes.byteOffset + start, bytes.length - start);
}
