// Buffers for frames, pooled by size and shared by all the receivers of a transmission.
import { MAX_FRAME_MEMORY, MAX_STAGED_BYTES, Resource, Word } from "../../abi";
import { allocate } from "./heap";
import { exhausted } from "../host";
import { FREE_FRAMES, HELD_FRAMES, setWord } from "../layout";
import { sim } from "../state";

const HEADER_SIZE = 32;
/** While frames take less than this, they stay in the cache and a copy costs less than a comparison. */
export const CACHED_FRAME_MEMORY: u64 = 1 << 23;
/** How many frames a binding can hold the bytes of. Each may keep a slab of them alive. */
const MOST_HELD: usize = 512;
/** Their free list takes the place of a size that no frame has. */
const FREE_HELD = FREE_FRAMES;

@unmanaged
export class Frame {
  nextFree: Frame | null;
  /** The address of the head of its size's free list. */
  pool: usize;
  references: i32;
  length: i32;
  id: f64;
  /** On a WLAN, how long it takes to send. */
  duration: i64;

  @inline
  get bytes(): usize {
    return changetype<usize>(this) + HEADER_SIZE;
  }

  /** For a frame that is only a header, the key under which the binding holds its bytes; else -1. */
  @inline
  get key(): i32 {
    const index = (changetype<usize>(this) - HELD_FRAMES) / HEADER_SIZE;
    return index < MOST_HELD ? i32(index) : -1;
  }
}

export function clearHeldFrames(): void {
  for (let index = MOST_HELD; index > 0; index--) {
    const frame = changetype<Frame>(HELD_FRAMES + (index - 1) * HEADER_SIZE);
    frame.pool = FREE_HELD;
    frame.references = 1;
    release(frame);
  }
}

export function firstFreeHeld(): Frame | null {
  return load<Frame | null>(FREE_HELD);
}

function refill(pool: usize, size: u64): Frame {
  sim.frameMemory += size;
  if (sim.frameMemory > u64(MAX_FRAME_MEMORY)) exhausted(Resource.Frames);
  const frame = changetype<Frame>(allocate(size, 64));
  frame.pool = pool;
  store<Frame>(pool, frame);
  return frame;
}

/** The bytes go straight into the first free frame, so that sending them needs no second copy. */
export function stage(length: i32): usize {
  if (u32(length) > u32(MAX_STAGED_BYTES)) return 0;
  const sizeBits = 32 - clz((length + HEADER_SIZE - 1) | 63);
  const pool = FREE_FRAMES + sizeBits * 4;
  let frame = load<Frame>(pool);
  if (!changetype<usize>(frame)) frame = refill(pool, u64(1) << sizeBits);
  sim.staged = frame;
  return frame.bytes;
}

/** Takes the first free frame of a pool, and gives it one reference. */
export function claim(frame: Frame, length: i32): Frame {
  // Two fields at a time, since V8 checks the bounds of each access.
  const links = load<u64>(changetype<usize>(frame));
  store<u32>(usize(links >> 32), u32(links));
  store<u64>(changetype<usize>(frame), (u64(length) << 32) | 1, offsetof<Frame>("references"));
  return frame;
}

export function claimToSend(frame: Frame, length: i32): Frame {
  claim(frame, length).id = ++sim.framesSent;
  return frame;
}

function areEqual(left: usize, right: usize, length: usize): bool {
  if (length < 32) return memory.compare(left, right, length) == 0;
  const last = length - 32;
  for (let done: usize = 0; done < length; done += 32) {
    const a = left + min(done, last), b = right + min(done, last);
    const first = v128.xor(v128.load(a), v128.load(b));
    if (v128.any_true(v128.or(first, v128.xor(v128.load(a, 16), v128.load(b, 16))))) return false;
  }
  return true;
}

/**
 * Swaps a frame for the last that came this way, if their bytes are equal. Flooding writes each
 * packet to several links, whose queues then hold one copy. The ids of the two must not matter.
 */
export function shared(frame: Frame): Frame {
  if (frame.key >= 0) return frame;
  const last = sim.lastShared;
  if (last && last.length == frame.length && areEqual(last.bytes, frame.bytes, frame.length)) {
    release(frame);
    return retain(last);
  }
  release(last);
  sim.lastShared = frame;
  return retain(frame);
}

export function duplicate(frame: Frame): Frame {
  memory.copy(stage(frame.length), frame.bytes, frame.length);
  const copy = claim(sim.staged, frame.length);
  copy.id = frame.id;
  copy.duration = frame.duration;
  return copy;
}

export function retain(frame: Frame): Frame {
  frame.references++;
  return frame;
}

/** The bytes stay intact until the next `stage`. */
export function release(frame: Frame | null): void {
  if (!frame || --frame.references) return;
  const pool = frame.pool;
  frame.nextFree = load<Frame | null>(pool);
  store<Frame>(pool, frame);
}

/** Tells the binding where a call's resulting bytes are. */
export function offer(bytes: usize, length: i32): i32 {
  setWord(Word.Bytes, i32(bytes));
  setWord(Word.Length, length);
  return length;
}
