// A hash table of small fixed entries, for data that would be quadratic as an array.
import { returnBlock, takeBlock } from "./heap";
import { mix } from "../random";

const ENTRY_SIZE: usize = 32;
const FIRST_CAPACITY: usize = 16;

/** Subclasses add up to 24 bytes. */
@unmanaged
export class Entry {
  /** Never 0, which marks a free place. */
  key: u64;
}

@unmanaged
export class Table {
  entries: usize;
  capacity: usize;
  size: usize;

  /** The entry with this key, or the free place where it would go. */
  private locate(key: u64): Entry {
    const mask = this.capacity - 1;
    let index = usize(mix(key));
    while (true) {
      const entry = changetype<Entry>(this.entries + (index++ & mask) * ENTRY_SIZE);
      if (entry.key == key || entry.key == 0) return entry;
    }
  }

  find(key: u64): Entry | null {
    if (!this.size) return null;
    const entry = this.locate(key);
    return entry.key ? entry : null;
  }

  /** The entry with this key, zeroed if it is new. It moves when another is added. */
  obtain(key: u64): Entry {
    if (this.size * 2 >= this.capacity) this.grow();
    const entry = this.locate(key);
    if (!entry.key) {
      entry.key = key;
      this.size++;
    }
    return entry;
  }

  private grow(): void {
    const old = this.entries;
    const oldBytes = this.capacity * ENTRY_SIZE;
    this.capacity = max(this.capacity * 2, FIRST_CAPACITY);
    this.entries = takeBlock(this.capacity * ENTRY_SIZE);
    for (let entry = old; entry < old + oldBytes; entry += ENTRY_SIZE) {
      const key = changetype<Entry>(entry).key;
      if (key) memory.copy(changetype<usize>(this.locate(key)), entry, ENTRY_SIZE);
    }
    returnBlock(old, oldBytes);
  }
}
