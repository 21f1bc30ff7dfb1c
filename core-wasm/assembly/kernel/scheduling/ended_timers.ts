// What became of the latest timers, kept so that a stale id can be explained.
import { ENDED_TIMERS } from "../layout";
import { Node, sim } from "../state";

const REMEMBERED = 2048;
/** Keeps different nodes' ids, which all start alike, far apart. */
const NODE_STRIDE = 1265;
const STOPPED: u64 = 1 << 63;

@unmanaged
export class EndedTimer {
  /** Its id, its node, and `STOPPED`. */
  key: u64;
  time: i64;

  @inline
  get wasStopped(): bool {
    return (this.key & STOPPED) != 0;
  }
}

function placeOf(number: i32, id: i32): EndedTimer {
  const index = (id + number * NODE_STRIDE) & (REMEMBERED - 1);
  return changetype<EndedTimer>(ENDED_TIMERS + usize(index) * offsetof<EndedTimer>());
}

function keyOf(number: i32, id: i32): u64 {
  return (u64(u32(number)) << 32) | u64(u32(id));
}

export function forgetEndedTimers(): void {
  memory.fill(ENDED_TIMERS, 0, REMEMBERED * offsetof<EndedTimer>());
}

export function rememberEnd(node: Node, id: i32, stopped: bool): void {
  const number = node.number;
  const ended = placeOf(number, id);
  ended.key = keyOf(number, id) | (stopped ? STOPPED : 0);
  ended.time = sim.now;
}

/** Ids start again at a reboot, so only what has ended since then counts. */
export function findEnded(node: Node, id: i32): EndedTimer | null {
  const ended = placeOf(node.number, id);
  const isIt = (ended.key & ~STOPPED) == keyOf(node.number, id) && ended.time >= -node.uptimeOffset;
  return isIt ? ended : null;
}
