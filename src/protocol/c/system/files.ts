import { FileError } from "./errno.ts";
import { type Log, type Logs, writeAll } from "./logs.ts";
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

/** As `fopen` gives for the mode "a". */
const APPENDING = O_WRONLY | O_CREAT | O_APPEND;

type OpenFile =
  & { read: boolean; write: boolean }
  & ({ file: Deno.FsFile; log?: undefined } | { log: Log; position: number });

/** The files that protocols have open, by descriptor. */
export class OpenFiles {
  #files = new Map<number, OpenFile>();
  /** No descriptor below this is free. */
  #lowestFree = FIRST_DESCRIPTOR;

  /** Without `onInput`, standard input is at its end. */
  constructor(private paths: Paths, private logs: Logs, private onInput?: () => void) {}

  open(name: string, flags: number): number {
    while (this.#files.has(this.#lowestFree)) this.#lowestFree++;
    if (this.#lowestFree >= MAX_DESCRIPTORS) throw new FileError("EMFILE");
    if (flags === APPENDING) {
      const log = this.logs.open(name);
      this.#files.set(this.#lowestFree, { log, position: 0, read: false, write: true });
      return this.#lowestFree;
    }
    this.logs.flush();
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
    const open = this.#find(descriptor, use);
    this.logs.flush();
    return open.log ? open.log.file : open.file;
  }

  #find(descriptor: number, use?: "read" | "write"): OpenFile {
    const open = this.#files.get(descriptor);
    if (!open || (use && !open[use])) throw new FileError("EBADF");
    return open;
  }

  read(descriptor: number, bytes: Uint8Array): number {
    if (descriptor !== STDIN) return this.get(descriptor, "read").readSync(bytes) ?? 0;
    const count = this.onInput && Deno.stdin.readSync(bytes);
    if (count) this.onInput!();
    return count ?? 0;
  }

  write(descriptor: number, bytes: Uint8Array): number {
    const open = this.#find(descriptor, "write");
    if (open.log) {
      this.logs.append(open.log, bytes);
      if (open.log.isPlain) open.position = this.logs.sizeOf(open.log);
    } else writeAll(this.get(descriptor), bytes);
    return bytes.length;
  }

  /** `whence` is C's, whose values are those of `Deno.SeekMode`. */
  seek(descriptor: number, offset: bigint, whence: number): number {
    const open = this.#find(descriptor);
    if (whence < Deno.SeekMode.Start || whence > Deno.SeekMode.End) throw new FileError("EINVAL");
    if (whence === Deno.SeekMode.Start && offset < 0n) throw new FileError("EINVAL");
    if (!open.log?.isPlain) return this.get(descriptor).seekSync(offset, whence);
    const base = whence === Deno.SeekMode.End
      ? this.logs.sizeOf(open.log)
      : whence === Deno.SeekMode.Current
      ? open.position
      : 0;
    if (base + Number(offset) < 0) throw new FileError("EINVAL");
    return open.position = base + Number(offset);
  }

  close(descriptor: number): void {
    const open = this.#find(descriptor);
    this.#files.delete(descriptor);
    this.#lowestFree = Math.min(this.#lowestFree, descriptor);
    if (open.log) this.logs.close(open.log);
    else open.file.close();
  }

  closeAll(): void {
    for (const descriptor of this.#files.keys()) this.close(descriptor);
    this.logs.settle();
  }
}
