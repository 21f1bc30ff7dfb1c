// The directory of shared segments. Their bytes belong to the bindings, outside the core's memory.
import { Call, ErrorCode, Reason, ShortCutKind } from "../../abi";
import { fail } from "../reporting/errors";
import { allocate, create } from "../memory/heap";
import { stagedLength } from "../reporting/records";
import { useShortCut } from "./short_cuts";
import { sim } from "../state";

/** The name of the segment that has none: an underscore. */
const UNNAMED = 0x5f;

@unmanaged
export class SharedSegment {
  next: SharedSegment | null;
  space: i32;
  name: usize;
  nameLength: i32;
  size: f64;
  address: f64;
}

export function findShared(space: i32, length: i32, size: f64): f64 {
  useShortCut(ShortCutKind.Shared, 0);
  const call = length == 1 && load<u8>(sim.staged.bytes) == UNNAMED ? Call.Shmem : Call.Shmem2;
  if (!(size > 0) || stagedLength(length) != length) {
    return fail(call, ErrorCode.BadArg, Reason.BadSegmentSize, size);
  }
  for (let segment = sim.sharedSegments!; segment; segment = segment.next!) {
    if (segment.space != space || segment.nameLength != length) continue;
    if (memory.compare(segment.name, sim.staged.bytes, length) != 0) continue;
    return size > segment.size
      ? fail(call, ErrorCode.BadSize, Reason.SmallSegment, size, segment.size)
      : segment.address;
  }
  return 0;
}

export function addShared(space: i32, length: i32, size: f64, address: f64): void {
  const segment = create<SharedSegment>();
  segment.space = space;
  segment.nameLength = stagedLength(length);
  segment.name = allocate(segment.nameLength);
  memory.copy(segment.name, sim.staged.bytes, segment.nameLength);
  segment.size = size;
  segment.address = address;
  segment.next = sim.sharedSegments;
  sim.sharedSegments = segment;
}
