/**
 * Finds the blocks that a protocol keeps losing, at the end of a checked run.
 *
 * @module
 */
import { STACK_BYTES } from "../constants.ts";
import { type Block, type Heap, Kind, placeOf } from "./heap.ts";

/** What one line has allocated and lost. */
export interface Leak {
  place: string;
  bytes: number;
  blocks: number;
}

/** A leak grows if one node has lost this many blocks, from three quarters of the run or all four. */
const LEAST_BLOCKS = 5, LEAST_QUARTERS = 3;
const MOST_LEAKS = 3, POINTER_BYTES = 8;

function growing(blocks: Block[], now: number): Leak[] {
  const byPlace = Map.groupBy(blocks, ({ allocated }) => placeOf(allocated));
  return [...byPlace].flatMap(([place, lost]) => {
    const quarters = new Set(lost.map(({ time }) => Math.min(3, Math.floor(4 * time / now))));
    const isRepeated = Map.groupBy(lost, ({ owner }) => owner).values()
      .some(({ length }) => length >= LEAST_BLOCKS);
    if (!place || !isRepeated || quarters.size < LEAST_QUARTERS) return [];
    return { place, bytes: lost.reduce((sum, { size }) => sum + size, 0), blocks: lost.length };
  });
}

/** Those of `blocks`, in order of address, to which no pointer leads from `roots`. */
function unreachable(
  blocks: Block[],
  roots: { start: number; size: number }[],
  memory: DataView,
  stride: number,
): Block[] {
  const reached = new Set<Block>();
  const pending = [...roots];
  for (let span; (span = pending.pop());) {
    for (let at = span.start; at + POINTER_BYTES <= span.start + span.size; at += stride) {
      const address = memory.getUint32(at, true) + memory.getUint32(at + 4, true) * 2 ** 32;
      if (address < blocks[0].start || address > memory.byteLength) continue;
      let low = 0;
      for (let high = blocks.length; high - low > 1;) {
        const middle = (low + high) >> 1;
        if (blocks[middle].start <= address) low = middle;
        else high = middle;
      }
      const block = blocks[low];
      if (address > block.start + block.size || reached.has(block)) continue;
      reached.add(block);
      pending.push(block);
    }
  }
  return blocks.filter((block) => !reached.has(block));
}

/** The largest leaks that grow with the run. What a node held when it crashed is no leak. */
export function findLeaks(heap: Heap): Leak[] {
  const { calls, memory } = heap.runtime;
  const now = calls.now();
  const live = [
    ...heap.blocks().filter(({ isDead, kind }) =>
      !isDead && kind !== Kind.Shadow && kind !== Kind.Frame
    ),
  ];
  const isLoose = ({ kind, heldUntil }: Block): boolean => kind === Kind.Heap && heldUntil < now;
  const isOfThisBoot = ({ owner, time }: Block): boolean =>
    owner < 0 || time >= calls.bootTime(owner);
  const loose = live.filter(isLoose);
  const roots = [
    { start: STACK_BYTES, size: Number(calls.heapBase()) - STACK_BYTES },
    ...live.filter((block) => !isLoose(block)),
  ];
  let leaks = growing(loose.filter(isOfThisBoot), now);
  // A packed struct can hold a pointer anywhere, but that search is slow and seldom needed.
  for (const stride of [POINTER_BYTES, 1]) {
    if (leaks.length === 0) break;
    const lost = unreachable(loose, roots, new DataView(memory.buffer), stride);
    leaks = growing(lost.filter(isOfThisBoot), now);
  }
  return leaks.sort((a, b) => b.bytes - a.bytes).slice(0, MOST_LEAKS);
}
