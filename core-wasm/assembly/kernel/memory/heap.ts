// Memory is taken from the top of the heap and recycled through free lists; it is never collected.
import { MAXIMUM_PAGES, Resource, Word } from "../../abi";
import { exhausted } from "../host";
import { FREE_BLOCKS, setWord, word } from "../layout";
import { sim } from "../state";

const GROWTH_PAGES = 256;

/** Zeroed memory that is never given back. `alignment` is a power of two. */
export function allocate(size: u64, alignment: u64 = 16): usize {
  const start = (u64(sim.heapTop) + alignment - 1) & ~(alignment - 1);
  const pagesNeeded = (start + size + 0xffff) >> 16;
  if (pagesNeeded > u64(word(Word.Pages))) {
    if (pagesNeeded > u64(MAXIMUM_PAGES)) exhausted(Resource.Memory);
    const pages = min(i32(pagesNeeded) + GROWTH_PAGES, MAXIMUM_PAGES);
    if (memory.grow(pages - word(Word.Pages)) < 0) exhausted(Resource.Memory);
    setWord(Word.Pages, pages);
  }
  sim.heapTop = usize(start + size);
  return usize(start);
}

export function create<T>(): T {
  return changetype<T>(allocate(offsetof<T>()));
}

/** A zeroed block whose size is a power of two, for arrays that grow. */
export function takeBlock(size: usize): usize {
  const list = FREE_BLOCKS + ctz(size) * 4;
  const block = load<usize>(list);
  if (!block) return allocate(size);
  store<usize>(list, load<usize>(block));
  memory.fill(block, 0, size);
  return block;
}

export function returnBlock(block: usize, size: usize): void {
  if (!block) return;
  const list = FREE_BLOCKS + ctz(size) * 4;
  store<usize>(block, load<usize>(list));
  store<usize>(list, block);
}

/** Moves a block's contents to a larger one. */
export function enlargeBlock(block: usize, size: usize, newSize: usize): usize {
  const larger = takeBlock(newSize);
  memory.copy(larger, block, size);
  returnBlock(block, size);
  return larger;
}

/** A view of memory as an array, with no length and no checks. */
@unmanaged
export class Cells<T> {
  @inline
  static allocate<T>(length: i32): Cells<T> {
    return changetype<Cells<T>>(allocate(u64(length) * sizeof<T>()));
  }

  @inline
  address(index: i32): usize {
    return changetype<usize>(this) + usize(index) * sizeof<T>();
  }

  @inline
  get(index: i32): T {
    return load<T>(this.address(index));
  }

  @inline
  set(index: i32, value: T): void {
    store<T>(this.address(index), value);
  }
}
