// The frames that wait for a WAN link. Each is given its time when it is written, so the queue only
// remembers the latest of those times, and works out who is still waiting when it is asked.
import { create, returnBlock, takeBlock } from "../memory/heap";

const FIRST_CAPACITY: u32 = 4;
const PLACE_SIZE: u32 = 16;

@unmanaged
export class Place {
  start: i64;
  /** The queue's `bytes` before this frame joined. */
  bytesBefore: i64;
}

@unmanaged
export class LinkQueue {
  /** Totals for all the frames that have ever joined, waits that are still to come included. */
  waits: i64;
  bytes: i64;
  /** A ring, round which `tail` wraps. */
  places: usize;
  mask: u32;
  tail: u32;
  /** How many of the latest frames may be waiting: the most that ever have, and at least 1. */
  depth: u32;
  drops: i64;
  frameLimit: f64;
  byteLimit: f64;

  static create(): LinkQueue {
    const queue = create<LinkQueue>();
    queue.places = takeBlock(FIRST_CAPACITY * PLACE_SIZE);
    queue.mask = FIRST_CAPACITY - 1;
    queue.depth = 1;
    queue.frameLimit = queue.byteLimit = Infinity;
    return queue;
  }

  @inline
  get isBounded(): bool {
    return min(this.frameLimit, this.byteLimit) < Infinity;
  }

  @inline
  get peak(): u32 {
    return this.bytes ? this.depth : 0;
  }

  /** The latest frame is 1 back. */
  @inline
  private back(count: u32): Place {
    return changetype<Place>(this.places + ((this.tail - count) & this.mask) * PLACE_SIZE);
  }

  /** Fields are read and written in groups, since V8 checks the bounds of each access. */
  @inline
  add(now: i64, start: i64, length: i32): void {
    const self = changetype<usize>(this);
    const ring = v128.load(self, offsetof<LinkQueue>("places"));
    const tail = i32x4.extract_lane(ring, 2);
    let places = usize(i32x4.extract_lane(ring, 0));
    let mask = i32x4.extract_lane(ring, 1);
    if (load<i64>(places + ((tail - i32x4.extract_lane(ring, 3)) & mask) * PLACE_SIZE) > now) {
      this.deepen();
      places = this.places;
      mask = this.mask;
    }
    const totals = v128.load(self);
    v128.store(places + (tail & mask) * PLACE_SIZE, i64x2.replace_lane(totals, 0, start));
    v128.store(self, i64x2.add(totals, i64x2.replace_lane(i64x2.splat(start - now), 1, length)));
    this.tail = tail + 1;
  }

  framesWaiting(now: i64): u32 {
    let low: u32 = 0;
    let high = this.depth;
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (this.back(middle).start > now) low = middle;
      else high = middle - 1;
    }
    return low;
  }

  bytesOfLatest(frames: u32): i64 {
    return frames ? this.bytes - this.back(frames).bytesBefore : 0;
  }

  hasRoom(now: i64, length: i32): bool {
    const frames = this.framesWaiting(now);
    return f64(frames + 1) <= this.frameLimit &&
      f64(this.bytesOfLatest(frames) + length) <= this.byteLimit;
  }

  waitsUntil(now: i64): i64 {
    let waits = this.waits;
    for (let count = this.framesWaiting(now); count; count--) waits -= this.back(count).start - now;
    return waits;
  }

  /** With a full ring in both halves of the new one, every frame is still found in its place. */
  private deepen(): void {
    if (this.depth++ <= this.mask) return;
    const old = this.places;
    const oldSize = (this.mask + 1) * PLACE_SIZE;
    this.mask = this.mask * 2 + 1;
    this.places = takeBlock(oldSize * 2);
    memory.copy(this.places, old, oldSize);
    memory.copy(this.places + oldSize, old, oldSize);
    returnBlock(old, oldSize);
  }
}
