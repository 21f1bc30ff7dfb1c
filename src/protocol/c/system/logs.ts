/**
 * Files that are opened only to be appended to. Protocols often open, write to and close one at
 * every event, so each stays open until the worker gives up the baton, and its writes are gathered.
 * Nothing else can look at a file in between but these protocols, for which {@link Logs.flush} is
 * called first.
 *
 * @module
 */
import type { Paths } from "./paths.ts";
import type { Spool } from "./spool.ts";

/** Well within any system's limit on open files. */
const MOST_KEPT = 128;

export interface Log {
  location: string;
  file: Deno.FsFile;
  /** How many descriptors it has. */
  users: number;
  /** With what is yet to be written, if that is known. */
  size?: number;
  /** Whether writes can wait: it is a plain file at its location, and the last write worked. */
  mayWait: boolean;
  isPlain: boolean;
}

export function writeAll(file: Deno.FsFile, bytes: Uint8Array): void {
  for (let done = 0; done < bytes.length;) done += file.writeSync(bytes.subarray(done));
}

export class Logs {
  readonly #byLocation = new Map<string, Log>();
  /** The names that have been checked against the scope, and opened, in this turn. */
  readonly #byName = new Map<string, Log>();
  #knowsSizes = false;

  constructor(private paths: Paths, private spool?: Spool) {}

  open(name: string): Log {
    const log = this.#byName.get(name) ?? this.#reopen(name);
    log.users++;
    return log;
  }

  #reopen(name: string): Log {
    if (this.#byName.size >= MOST_KEPT) this.settle();
    const location = this.paths.locate(name, "write");
    const file = Deno.openSync(location, { append: true, create: true });
    const log = this.#byLocation.get(location) ??
      { location, file, users: 0, mayWait: false, isPlain: file.statSync().isFile };
    if (log.file !== file) log.file.close();
    log.file = file;
    if (log.isPlain) {
      this.#byLocation.set(location, log);
      this.#byName.set(name, log);
    }
    return log;
  }

  close(log: Log): void {
    if (--log.users === 0 && this.#byLocation.get(log.location) !== log) log.file.close();
  }

  sizeOf(log: Log): number {
    if (log.size !== undefined) return log.size;
    this.#write();
    const size = log.file.seekSync(0, Deno.SeekMode.End);
    if (this.#byLocation.get(log.location) === log) {
      log.size = size;
      this.#knowsSizes = true;
    }
    return size;
  }

  append(log: Log, bytes: Uint8Array): void {
    const isKept = this.#byLocation.get(log.location) === log;
    if (!(isKept && log.mayWait && this.spool?.add(log.location, bytes))) {
      if (isKept) this.#write();
      else this.flush();
      log.mayWait = false;
      writeAll(log.file, bytes);
      log.mayWait = true;
    }
    if (log.size !== undefined) log.size += bytes.length;
  }

  /** Before any other use of a file, which may be one of these. */
  flush(): void {
    this.#write();
    if (!this.#knowsSizes) return;
    this.#knowsSizes = false;
    for (const log of this.#byLocation.values()) log.size = undefined;
  }

  /** Before others get their turn, after which a name may mean another file. */
  settle(): void {
    if (this.#byLocation.size === 0) return;
    this.flush();
    this.#byName.clear();
    for (const [location, log] of this.#byLocation) {
      if (log.users > 0) continue;
      this.#byLocation.delete(location);
      log.file.close();
    }
  }

  /** Before a file is moved or removed. Those that are open may then be at no known location. */
  forgetLocations(): void {
    this.settle();
    this.#byLocation.clear();
  }

  #write(): void {
    this.spool?.empty((location, bytes) => {
      const log = this.#byLocation.get(location)!;
      try {
        writeAll(log.file, bytes);
      } catch {
        // As with C's own buffers, it is the next write that fails.
        log.mayWait = false;
        log.size = undefined;
      }
    });
  }
}
