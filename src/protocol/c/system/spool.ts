/**
 * What C has appended to files, and is yet to be written. It waits in shared memory, so that the
 * supervisor can write it if the worker never gets to: in a hang, say.
 *
 * @module
 */

const CAPACITY = 256 * 1024;
/** The words at the start. Entries follow: a file's number, a length, and that many bytes. */
const LOCK = 0, USED = 1, FIRST_ENTRY = 8, ENTRY_HEADER = 8;
/** In place of a file's number: the bytes are the path of the next number. */
const NAMING = -1;
const LONGEST_PATH = 16 * 1024;
/** A worker that holds the lock for longer is stuck in a write. */
const PATIENCE_MS = 2000;
/** Up to this length, a loop is quicker than `set`. */
const LONGEST_LOOP = 64;

function copy(from: Uint8Array, start: number, to: Uint8Array, at: number, length: number): void {
  if (length > LONGEST_LOOP) to.set(from.subarray(start, start + length), at);
  else for (let index = 0; index < length; index++) to[at + index] = from[start + index];
}

export function createSpoolMemory(): SharedArrayBuffer {
  return new SharedArrayBuffer(FIRST_ENTRY + CAPACITY);
}

export class Spool {
  readonly #words: Int32Array;
  readonly #bytes: Uint8Array;
  /** The files that the entries have named so far. */
  readonly #numbers = new Map<string, number>();

  constructor(memory: SharedArrayBuffer) {
    this.#words = new Int32Array(memory);
    this.#bytes = new Uint8Array(memory);
  }

  get isEmpty(): boolean {
    return this.#words[USED] === 0;
  }

  /** False if there is no room. */
  add(path: string, bytes: Uint8Array): boolean {
    if (this.#words[USED] + bytes.length + LONGEST_PATH > CAPACITY || !this.#lock()) return false;
    try {
      if (this.isEmpty) this.#numbers.clear();
      let number = this.#numbers.get(path);
      if (number === undefined) {
        this.#put(NAMING, new TextEncoder().encode(path));
        this.#numbers.set(path, number = this.#numbers.size);
      }
      this.#put(number, bytes);
      return true;
    } finally {
      Atomics.store(this.#words, LOCK, 0);
    }
  }

  /** Hands over each file's bytes in one piece. */
  empty(write: (path: string, bytes: Uint8Array) => void): void {
    if (this.isEmpty || !this.#lock()) return;
    try {
      const bytes = this.#bytes.slice(0, FIRST_ENTRY + this.#words[USED]);
      const files: { path: string; size: number }[] = [];
      this.#forEachEntry((number, start, length) => {
        if (number !== NAMING) files[number].size += length;
        else {
          const path = new TextDecoder().decode(bytes.subarray(start, start + length));
          files.push({ path, size: 0 });
        }
      });
      const pieces = files.map(({ size }) => new Uint8Array(size)), filled = files.map(() => 0);
      this.#forEachEntry((number, start, length) => {
        if (number === NAMING) return;
        copy(bytes, start, pieces[number], filled[number], length);
        filled[number] += length;
      });
      this.#words[USED] = 0;
      files.forEach(({ path }, number) => write(path, pieces[number]));
    } finally {
      Atomics.store(this.#words, LOCK, 0);
    }
  }

  /** For the supervisor. The worker has opened each of these paths, within its scope. */
  rescue(): void {
    this.empty((path, bytes) => {
      try {
        Deno.writeFileSync(path, bytes, { append: true, create: false });
      } catch {
        // The run has failed already, and that is what must be told.
      }
    });
  }

  #forEachEntry(visit: (number: number, start: number, length: number) => void): void {
    for (let at = FIRST_ENTRY, end = at + this.#words[USED]; at < end;) {
      const length = this.#words[(at >> 2) + 1];
      visit(this.#words[at >> 2], at + ENTRY_HEADER, length);
      at += ENTRY_HEADER + ((length + 3) & -4);
    }
  }

  #put(number: number, bytes: Uint8Array): void {
    const at = FIRST_ENTRY + this.#words[USED];
    this.#words[at >> 2] = number;
    this.#words[(at >> 2) + 1] = bytes.length;
    copy(bytes, 0, this.#bytes, at + ENTRY_HEADER, bytes.length);
    this.#words[USED] += ENTRY_HEADER + ((bytes.length + 3) & -4);
  }

  #lock(): boolean {
    for (let deadline; Atomics.exchange(this.#words, LOCK, 1) !== 0;) {
      if (performance.now() > (deadline ??= performance.now() + PATIENCE_MS)) return false;
    }
    return true;
  }
}
