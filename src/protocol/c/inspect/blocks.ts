/**
 * What the heap knows of a pointer, found without calling the runtime.
 *
 * @module
 */
import { type Heap, Kind } from "../memory_errors/heap.ts";

/** A block from `malloc` holds between `size - slack` and `size` bytes that were asked for. */
export type Allocation = { size: number; slack: number } | "freed";

/** Tells of the block that starts at an address, if one does. */
export type BlockFinder = (address: number) => Allocation | undefined;

// These follow libc/chunk.h.
const IN_USE = 1n, CACHED = 4n, FLAGS = 15n, SIZE_BITS = 40n;
const HEADER_SIZE = 8, ALIGNMENT = 16, MIN_CHUNK = 32;

export function plainBlocks(view: DataView): BlockFinder {
  return (address) => {
    if (address % ALIGNMENT !== 0) return undefined;
    const chunk = address - HEADER_SIZE;
    const header = view.getBigUint64(chunk, true);
    const size = header & (1n << SIZE_BITS) - 1n & ~FLAGS;
    const hash = BigInt.asUintN(
      64,
      (BigInt(chunk) ^ size << 20n) * 0x9e3779b97f4a7c15n | 1n << 63n,
    );
    if (hash >> SIZE_BITS !== header >> SIZE_BITS) return undefined;
    if ((header & (IN_USE | CACHED)) !== IN_USE) return "freed";
    const usable = Number(size) - HEADER_SIZE;
    return { size: usable, slack: Number(size) === MIN_CHUNK ? usable : ALIGNMENT - 1 };
  };
}

export function checkedBlocks(heap: Heap): BlockFinder {
  let blocks: Map<number, Allocation> | undefined;
  return (address) => {
    blocks ??= new Map(
      heap.blocks().filter(({ kind }) => kind === Kind.Heap)
        .map(({ start, size, isDead }) => [start, isDead ? "freed" : { size, slack: 0 }]),
    );
    return blocks.get(address);
  };
}
