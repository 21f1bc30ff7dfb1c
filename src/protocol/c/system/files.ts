import { FileError } from "./errno.ts";
import type { Paths } from "./paths.ts";

// As in include/fcntl.h.
const O_RDONLY = 0;
const O_WRONLY = 0o1;
const O_ACCMODE = 0o3;
const O_CREAT = 0o100;
const O_EXCL = 0o200;
const O_TRUNC = 0o1000;
const O_APPEND = 0o2000;

const STDIN = 0;
const FIRST_DESCRIPTOR = 3;
/** Enough for a log for each node of a large network. The system's own limit may come first. */
const MAX_DESCRIPTORS = 65_536;

interface OpenFile {
  file: Deno.FsFile;
  read: boolean;
  write: boolean;
}

/** The files that protocols have open, by descriptor. */
export class OpenFiles {
  #files = new Map<number, OpenFile>();
  /** No descriptor below this is free. */
  #lowestFree = FIRST_DESCRIPTOR;

  constructor(private paths: Paths, private emptyInput: boolean = false) {}

  open(name: string, flags: number): number {
    while (this.#files.has(this.#lowestFree)) this.#lowestFree++;
    if (this.#lowestFree >= MAX_DESCRIPTORS) throw new FileError("EMFILE");
    const read = (flags & O_ACCMODE) !== O_WRONLY;
    const write = (flags & O_ACCMODE) !== O_RDONLY;
    const file = write || flags & O_CREAT
      ? this.#openToWrite(name, flags, read)
      : this.paths.search(name, (location) => Deno.openSync(location));
    this.#files.set(this.#lowestFree, { file, read, write });
    return this.#lowestFree;
  }

  #openToWrite(name: string, flags: number, read: boolean): Deno.FsFile {
    const location = read
      ? this.paths.locate(name, "write", "read")
      : this.paths.locate(name, "write");
    const has = (wanted: number): boolean => (flags & wanted) === wanted;
    const options = { read, write: true, create: has(O_CREAT), createNew: has(O_CREAT | O_EXCL) };
    const file = Deno.openSync(location, { ...options, truncate: has(O_TRUNC) });
    if (!has(O_APPEND)) return file;
    // Deno will not truncate and append in one call.
    file.close();
    return Deno.openSync(location, { read, append: true });
  }

  /** The file behind a descriptor, which must have been opened for `use`. */
  get(descriptor: number, use?: "read" | "write"): Deno.FsFile {
    const open = this.#files.get(descriptor);
    if (!open || (use && !open[use])) throw new FileError("EBADF");
    return open.file;
  }

  read(descriptor: number, bytes: Uint8Array): number {
    if (descriptor === STDIN && this.emptyInput) return 0;
    const source = descriptor === STDIN ? Deno.stdin : this.get(descriptor, "read");
    return source.readSync(bytes) ?? 0;
  }

  write(descriptor: number, bytes: Uint8Array): number {
    const file = this.get(descriptor, "write");
    for (let done = 0; done < bytes.length;) done += file.writeSync(bytes.subarray(done));
    return bytes.length;
  }

  /** `whence` is C's, whose values are those of `Deno.SeekMode`. */
  seek(descriptor: number, offset: bigint, whence: number): number {
    const file = this.get(descriptor);
    if (whence < Deno.SeekMode.Start || whence > Deno.SeekMode.End) throw new FileError("EINVAL");
    if (whence === Deno.SeekMode.Start && offset < 0n) throw new FileError("EINVAL");
    return file.seekSync(offset, whence);
  }

  close(descriptor: number): void {
    const file = this.get(descriptor);
    this.#files.delete(descriptor);
    this.#lowestFree = Math.min(this.#lowestFree, descriptor);
    file.close();
  }

  closeAll(): void {
    for (const descriptor of this.#files.keys()) this.close(descriptor);
  }
}
