/**
 * As much of WASI preview 1 as LLVM's tools need, over files held in memory. The tools see nothing
 * of the real machine except through a {@link FileSystem}.
 *
 * @module
 */

/** What a tool can read and write. Paths are absolute and use `/`. */
export interface FileSystem {
  /** A file's bytes, `"folder"`, or undefined if nothing is there. */
  read(path: string): Uint8Array | "folder" | undefined;
  write(path: string, bytes: Uint8Array): void;
}

/** How a tool ended. */
export interface Outcome {
  status: number;
  /** Everything it wrote to its standard output and error. */
  messages: string;
}

interface OpenFile {
  path: string;
  bytes: Uint8Array;
  size: number;
  position: number;
  written: boolean;
}

const OK = 0, BAD_DESCRIPTOR = 8, INVALID = 28, IS_FOLDER = 31, MISSING = 44, UNSUPPORTED = 52;
const DEVICE = 2, FOLDER = 3, REGULAR = 4;
const CREATE = 1;
const STDERR = 2, ROOT = 3;

class Exit {
  constructor(readonly status: number) {}
}

function openFile(path: string, bytes: Uint8Array = new Uint8Array(), written = false): OpenFile {
  return { path, bytes, size: bytes.length, position: 0, written };
}

function resize(file: OpenFile, size: number): void {
  if (size > file.bytes.length) {
    const larger = new Uint8Array(Math.max(size, 2 * file.bytes.length));
    larger.set(file.bytes);
    file.bytes = larger;
  }
  file.size = size;
}

/** Runs a WASI command to its end, without the use of `withheldPages` of its memory's maximum. */
export function runCommand(
  module: WebAssembly.Module,
  args: string[],
  files: FileSystem,
  withheldPages: number,
): Outcome {
  const terminal = openFile("");
  const open = [terminal, terminal, terminal, openFile("/")] as (OpenFile | undefined)[];
  const outputs = new Map<string, Uint8Array>();
  // Clang takes two paths for one file if their numbers agree, which `#pragma once` relies on.
  const inodes = new Map<unknown, number>();
  const words = args.map((word) => new TextEncoder().encode(`${word}\0`));

  const view = (): DataView => new DataView(memory.buffer);
  const bytesAt = (at: number, length: number): Uint8Array =>
    new Uint8Array(memory.buffer, at >>> 0, length);
  const pathAt = (at: number, length: number): string =>
    `/${new TextDecoder().decode(bytesAt(at, length))}`;
  const find = (path: string): ReturnType<FileSystem["read"]> =>
    outputs.get(path) ?? files.read(path);
  const store = (at: number, value: number): number => {
    view().setUint32(at >>> 0, value, true);
    return OK;
  };
  const store64 = (at: number, value: number): number => store(at, value) + store(at + 4, 0);

  function describe(at: number, type: number, identity: unknown, size: number): number {
    if (!inodes.has(identity)) inodes.set(identity, inodes.size + 1);
    bytesAt(at, 64).fill(0);
    return store(at + 8, inodes.get(identity)!) + store(at + 16, type) + store(at + 32, size);
  }

  function transfer(
    vectors: number,
    count: number,
    totalAt: number,
    move: (buffer: Uint8Array, done: number) => number,
  ): number {
    let total = 0;
    for (let at = vectors >>> 0; count-- > 0; at += 8) {
      total += move(bytesAt(view().getUint32(at, true), view().getUint32(at + 4, true)), total);
    }
    return store(totalAt, total);
  }

  function copyOut(file: OpenFile, from: number, buffer: Uint8Array): number {
    const part = file.bytes.subarray(from, Math.min(file.size, from + buffer.length));
    buffer.set(part);
    return part.length;
  }

  const withFile =
    <Rest extends unknown[]>(act: (file: OpenFile, ...rest: Rest) => number) =>
    (fd: number, ...rest: Rest): number => open[fd] ? act(open[fd], ...rest) : BAD_DESCRIPTOR;

  const calls: Record<string, (...args: never[]) => number> = {
    args_sizes_get: (countAt: number, sizeAt: number) =>
      store(countAt, words.length) + store(sizeAt, words.reduce((n, word) => n + word.length, 0)),
    args_get(listAt: number, textAt: number) {
      words.forEach((word, index) => {
        store(listAt + 4 * index, textAt);
        bytesAt(textAt, word.length).set(word);
        textAt += word.length;
      });
      return OK;
    },
    environ_sizes_get: (countAt: number, sizeAt: number) => store(countAt, 0) + store(sizeAt, 0),
    environ_get: () => OK,
    clock_time_get: (_clock: number, _precision: bigint, at: number) => store64(at, 0),
    random_get: () => OK,
    proc_exit(status: number) {
      throw new Exit(status);
    },
    fd_prestat_get: (fd: number, at: number) =>
      fd === ROOT ? store(at, 0) + store(at + 4, 1) : BAD_DESCRIPTOR,
    fd_prestat_dir_name(_fd: number, at: number) {
      bytesAt(at, 1)[0] = "/".charCodeAt(0);
      return OK;
    },
    fd_fdstat_get(fd: number, at: number) {
      bytesAt(at, 24).fill(0xff).fill(0, 0, 8)[0] = fd === ROOT ? FOLDER : REGULAR;
      return OK;
    },
    fd_filestat_get: withFile((file, at: number) =>
      describe(at, file === terminal ? DEVICE : REGULAR, file.bytes, file.size)
    ),
    fd_filestat_set_size: withFile((file, size: bigint) => (resize(file, Number(size)), OK)),
    fd_seek: withFile((file, offset: bigint, whence: number, at: number) => {
      if (file === terminal) return INVALID;
      file.position = [0, file.position, file.size][whence] + Number(offset);
      return store64(at, file.position);
    }),
    fd_read: withFile((file, vectors: number, count: number, at: number) =>
      transfer(vectors, count, at, (buffer) => {
        const length = copyOut(file, file.position, buffer);
        file.position += length;
        return length;
      })
    ),
    fd_pread: withFile((file, vectors: number, count: number, from: bigint, at: number) =>
      transfer(vectors, count, at, (buffer, done) => copyOut(file, Number(from) + done, buffer))
    ),
    fd_write: withFile((file, vectors: number, count: number, at: number) => {
      if (file !== terminal && !file.written) return BAD_DESCRIPTOR;
      return transfer(vectors, count, at, (buffer) => {
        resize(file, Math.max(file.size, file.position + buffer.length));
        file.bytes.set(buffer, file.position);
        file.position += buffer.length;
        return buffer.length;
      });
    }),
    fd_close(fd: number) {
      const file = open[fd];
      if (file?.written) outputs.set(file.path, file.bytes.subarray(0, file.size));
      if (fd > STDERR) open[fd] = undefined;
      return OK;
    },
    path_filestat_get(_fd: number, _flags: number, name: number, length: number, at: number) {
      const path = pathAt(name, length);
      const found = find(path);
      if (found === undefined) return MISSING;
      if (found === "folder") return describe(at, FOLDER, path, 0);
      return describe(at, REGULAR, found, found.length);
    },
    path_open(_fd: number, _lookup: number, name: number, length: number, ...rest: number[]) {
      const [flags, , , , at] = rest;
      const path = pathAt(name, length);
      const creating = (flags & CREATE) !== 0;
      const found = creating ? new Uint8Array() : find(path);
      if (found === undefined) return MISSING;
      if (found === "folder") return IS_FOLDER;
      if (creating) outputs.set(path, found);
      return store(at, open.push(openFile(path, found, creating)) - 1);
    },
    path_rename(_fd: number, from: number, fromLength: number, ...[, to, toLength]: number[]) {
      const [source, target] = [pathAt(from, fromLength), pathAt(to, toLength)];
      const bytes = outputs.get(source);
      if (!bytes) return MISSING;
      outputs.delete(source);
      outputs.set(target, bytes);
      for (const file of open) if (file?.path === source) file.path = target;
      return OK;
    },
    path_unlink_file: (_fd: number, name: number, length: number) =>
      outputs.delete(pathAt(name, length)) ? OK : MISSING,
    path_readlink: () => INVALID,
  };
  const wasi = new Proxy(calls, { get: (_, name: string) => calls[name] ?? (() => UNSUPPORTED) });
  const { exports } = new WebAssembly.Instance(module, { wasi_snapshot_preview1: wasi });
  const memory = exports.memory as WebAssembly.Memory;
  // Its allocator uses only the pages that it adds itself, and untouched ones cost nothing.
  memory.grow(withheldPages);

  let status = 0;
  try {
    (exports._start as () => void)();
  } catch (thrown) {
    if (!(thrown instanceof Exit)) throw thrown;
    status = thrown.status;
  }
  for (const [path, bytes] of outputs) files.write(path, bytes);
  return { status, messages: new TextDecoder().decode(terminal.bytes.subarray(0, terminal.size)) };
}
