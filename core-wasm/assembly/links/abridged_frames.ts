// Long frames that wait in long queues are mostly a message's payload, which need not be stored.
import { MAX_MESSAGE_SIZE } from "../abi";
import { matchesPattern, placeInPattern } from "../application/messages";
import { claim, Frame, release, shared, stage } from "../kernel/memory/frames";
import { Arrival, Kind } from "../kernel/scheduling/events";
import { sim } from "../kernel/state";

/** What is kept: room for headers, the payload's next byte, and trailers. */
const HEAD = 191, TAIL = 32, KEPT = HEAD + 1 + TAIL;
const SHORTEST = 1024;

function replace(arrival: Arrival, old: Frame): void {
  const frame = claim(sim.staged, old.length);
  frame.id = old.id;
  arrival.frame = frame;
  release(old);
}

/** Makes the frame of an arrival that nothing else refers to take less room, if it can. */
export function saveRoom(arrival: Arrival): void {
  const frame = changetype<Frame>(arrival.frame);
  const size = frame.length - HEAD - TAIL;
  const isSuited = frame.key < 0 && frame.length >= SHORTEST && size <= MAX_MESSAGE_SIZE;
  const pattern = isSuited ? placeInPattern(load<u8>(frame.bytes + HEAD)) : 0;
  if (!pattern || !matchesPattern(frame.bytes + HEAD, pattern, size)) {
    arrival.frame = shared(frame);
    return;
  }
  const kept = stage(KEPT);
  memory.copy(kept, frame.bytes, HEAD + 1);
  memory.copy(kept + HEAD + 1, frame.bytes + HEAD + size, TAIL);
  replace(arrival, frame);
  arrival.kind = Kind.AbridgedArrival;
}

export function restoreFrame(arrival: Arrival): void {
  const frame = changetype<Frame>(arrival.frame);
  const size = frame.length - HEAD - TAIL;
  const whole = stage(frame.length);
  memory.copy(whole, frame.bytes, HEAD);
  memory.copy(whole + HEAD, placeInPattern(load<u8>(frame.bytes + HEAD)), size);
  memory.copy(whole + HEAD + size, frame.bytes + HEAD + 1, TAIL);
  replace(arrival, frame);
  arrival.kind = Kind.WanArrival;
}
