// The frames that wait for a WAN link. Each is given its time when it is written, so the queue only
// keeps count, and forgets those that have started whenever it is next looked at.
import { create, returnBlock, takeBlock } from "./heap";

const FIRST_CAPACITY: u32 = 4;
const PLACE_SIZE: u32 = 16;

@unmanaged
export class Place {
  start: i64;
  length: i64;
}

@unmanaged
export class LinkQueue {
  /** A ring, in which `head` and `tail` wrap round. */
  places: usize;
  capacity: u32;
  head: u32;
  tail: u32;
  peak: u32;
  bytes: i64;
  /** The sum of the frames' waits, the parts that are still to come included. */
  waits: f64;
  drops: i64;
  frameLimit: f64;
  byteLimit: f64;

  static create(): LinkQueue {
    const queue = create<LinkQueue>();
    queue.frameLimit = queue.byteLimit = Infinity;
    return queue;
  }

  @inline
  get frames(): u32 {
    return this.tail - this.head;
  }

  @inline
  get isBounded(): bool {
    return min(this.frameLimit, this.byteLimit) < Infinity;
  }

  @inline
  private at(index: u32): Place {
    return changetype<Place>(this.places + (index & (this.capacity - 1)) * PLACE_SIZE);
  }

  /** Forgets the frames that have begun to be sent. */
  settle(now: i64): void {
    while (this.frames && this.at(this.head).start <= now) {
      this.bytes -= this.at(this.head++).length;
    }
  }

  hasRoom(now: i64, length: i32): bool {
    this.settle(now);
    return f64(this.frames + 1) <= this.frameLimit && f64(this.bytes + length) <= this.byteLimit;
  }

  add(now: i64, start: i64, length: i32): void {
    this.settle(now);
    if (this.frames == this.capacity) this.grow();
    const place = this.at(this.tail++);
    place.start = start;
    place.length = length;
    this.bytes += length;
    this.waits += f64(start - now);
    this.peak = max(this.peak, this.frames);
  }

  waitsUntil(now: i64): f64 {
    let waits = this.waits;
    for (let index = this.head; index != this.tail; index++) {
      waits -= f64(max(this.at(index).start - now, 0));
    }
    return waits;
  }

  /** With the full ring in both halves of the new one, every index still finds its place. */
  private grow(): void {
    const old = this.places;
    const oldSize = this.capacity * PLACE_SIZE;
    this.capacity = max(this.capacity * 2, FIRST_CAPACITY);
    this.places = takeBlock(this.capacity * PLACE_SIZE);
    memory.copy(this.places, old, oldSize);
    memory.copy(this.places + oldSize, old, oldSize);
    returnBlock(old, oldSize);
  }
}
