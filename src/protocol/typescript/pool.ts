/**
 * Byte arrays for protocols, cut from shared slabs, because an array with a buffer of its own costs
 * more than the rest of an event. No part of a slab is handed out twice. An array leads to its whole
 * slab, so isolated nodes each have their own.
 *
 * @module
 */

/** A kept array holds on to its whole slab, so the quicker size is only for a few nodes. */
const SMALL_SLAB = 64 * 1024, LARGE_SLAB = 256 * 1024;
const FEW_NODES = 128;
const FIRST_OWN_SLAB = 512;
/** Lets a protocol lay any kind of typed array over a frame. */
const ALIGNMENT = 8;
/** More than the slabs that one collection frees. */
const RETAINED_BYTES = 16 * 2 ** 20;

class Slab {
  readonly bytes: Uint8Array;
  readonly view: DataView;
  used = 0;
  /**
   * Asking an array for its buffer is slow, and the one in question is nearly always this. It is
   * kept here because V8 stores a young object most cheaply in another.
   */
  newest: Uint8Array | undefined;

  constructor(readonly buffer: ArrayBuffer) {
    this.bytes = new Uint8Array(buffer);
    this.view = new DataView(buffer);
  }

  /** Returns the offset. */
  reserve(length: number): number {
    const { used } = this;
    this.used = used + ((length + ALIGNMENT - 1) & -ALIGNMENT);
    return used;
  }

  cut(offset: number, length: number): Uint8Array {
    if (lastCut !== this) lastCut = this;
    return this.newest = new Uint8Array(this.buffer, offset, length);
  }
}

let slabSize = SMALL_SLAB;
let slab = new Slab(new ArrayBuffer(0));
let lastCut = slab;
/** Where the bytes that `hold` was given are, by key. The offset is -1 once they are collected. */
const heldSlabs: Slab[] = [];
const heldOffsets: number[] = [];

// glibc gives freed memory back to the system, only to fault it in again, unless it has once seen a
// block this large freed. The block's pages are never touched.
new ArrayBuffer(RETAINED_BYTES).transfer(0);

/** Set if no two nodes may share a slab. It gives something that stands for the running node. */
let ownerOf: (() => object) | undefined;
const ownSlabs = new WeakMap<object, Slab>();
/** Whether each owner's slabs are cut exactly as those of a worker with one node would be. */
let asIfAlone = false;
let nothing = new Uint8Array();

export function resetPool(nodeCount: number, owner?: () => object, alone: boolean = false): void {
  ownerOf = owner;
  asIfAlone = alone;
  slab = lastCut = new Slab(new ArrayBuffer(0));
  nothing = new Uint8Array();
  slabSize = nodeCount > FEW_NODES ? SMALL_SLAB : LARGE_SLAB;
  heldSlabs.length = heldOffsets.length = 0;
}

/** Each is twice the size of the last, since most of many nodes need little. */
function slabOf(owner: object, length: number): Slab {
  let own = ownSlabs.get(owner);
  if (own && own.used + length < own.bytes.length) return own;
  if (asIfAlone) {
    if (length > LARGE_SLAB / 4) return new Slab(new ArrayBuffer(length));
    ownSlabs.set(owner, own = new Slab(new ArrayBuffer(LARGE_SLAB)));
    return own;
  }
  const size = Math.min(2 * (own?.bytes.length ?? 0), SMALL_SLAB);
  ownSlabs.set(
    owner,
    own = new Slab(new ArrayBuffer(Math.max(size, (length + FIRST_OWN_SLAB) & -ALIGNMENT))),
  );
  return own;
}

/** With an owner, the common slab stays empty, so that every request comes here. */
function freshSlab(length: number): Slab {
  if (ownerOf) return slabOf(ownerOf(), length);
  if (length > slabSize / 4) return new Slab(new ArrayBuffer(length));
  slab = new Slab(new ArrayBuffer(slabSize));
  // Otherwise a key that is seldom used would keep its last slab until a full collection.
  heldOffsets.forEach((offset, key) => {
    if (offset < 0) heldSlabs[key] = slab;
  });
  return slab;
}

function slabFor(length: number): Slab {
  return slab.used + length < slab.bytes.length ? slab : freshSlab(length);
}

/** A zeroed array. */
export function allocate(length: number): Uint8Array {
  const source = slabFor(length);
  return source.cut(source.reserve(length), length);
}

export function noBytes(): Uint8Array {
  return ownerOf && !asIfAlone ? allocate(0) : nothing;
}

/** Copies bytes for one later `collect`. Keys are small numbers, and are used again. */
export function hold(key: number, bytes: Uint8Array, length: number): void {
  const target = slabFor(length);
  if (heldSlabs[key] !== target) heldSlabs[key] = target;
  target.bytes.set(bytes, heldOffsets[key] = target.reserve(length));
}

export function collect(key: number, length: number): Uint8Array {
  const offset = heldOffsets[key];
  heldOffsets[key] = -1;
  return heldSlabs[key].cut(offset, length);
}

/** A view of the whole of an array's buffer. */
export function bufferViewOf(bytes: Uint8Array): DataView {
  const isInSlab = bytes === lastCut.newest || bytes.buffer === lastCut.buffer;
  return isInSlab ? lastCut.view : new DataView(bytes.buffer);
}

/** As `subarray`, which is slower. */
export function tailOf(bytes: Uint8Array, start: number): Uint8Array {
  if (bytes !== lastCut.newest) return bytes.subarray(start);
  return new Uint8Array(lastCut.buffer, bytes.byteOffset + start, bytes.length - start);
}
