// Buffers for frames, pooled by size and shared by all the receivers of a transmission.
import { MAX_FRAME_MEMORY, MAX_STAGED_BYTES, Resource, Word } from "./abi";
import { allocate } from "./heap";
import { exhausted } from "./host";
import { FREE_FRAMES, setWord } from "./layout";
import { sim } from "./state";

const HEADER_SIZE = 32;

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

/** Takes the staged bytes out of the pool, as a frame with one reference. */
export function claimStaged(length: i32): Frame {
  const frame = sim.staged;
  // Two fields at a time, since V8 checks the bounds of each access.
  const links = load<u64>(changetype<usize>(frame));
  store<u32>(usize(links >> 32), u32(links));
  store<u64>(changetype<usize>(frame), (u64(length) << 32) | 1, offsetof<Frame>("references"));
  return frame;
}

/** As `claimStaged`, for a frame that is to be sent. */
export function claimFrame(length: i32): Frame {
  const frame = claimStaged(length);
  frame.id = ++sim.framesSent;
  return frame;
}

export function duplicate(frame: Frame): Frame {
  memory.copy(stage(frame.length), frame.bytes, frame.length);
  const copy = claimStaged(frame.length);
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
