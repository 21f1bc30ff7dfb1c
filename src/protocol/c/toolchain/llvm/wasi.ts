/**
 * Runs LLVM's tools over files held in memory. They see nothing of the real machine except through
 * a {@link Lookup}.
 *
 * @module
 */
// Named in full, so that programs which use the library need not add it to their import maps.
// deno-lint-ignore no-import-prefix
import * as shim from "npm:@bjorn3/browser_wasi_shim@0.4.2";

/**
 * What is at an absolute path. Clang takes two paths for one file if they give the same array, which
 * `#pragma once` relies on.
 */
export type Lookup = (path: string) => Uint8Array | "folder" | undefined;

/** What a tool made, if it succeeded, and what it wrote to its standard output and error. */
export interface Product<T> {
  output?: T;
  messages: string;
}

const { ERRNO_ISDIR, ERRNO_NOENT, ERRNO_SUCCESS } = shim.wasi;
/** How the names of a tool's one output, and of its drafts, start. */
const OWN = ".denet-output";
const OUTPUT = `${OWN}.bin`;
const GATHERED_BYTES = 2 ** 20;

type Calls = shim.WASI["wasiImport"];
type Opening = Parameters<shim.OpenDirectory["path_open"]>;

/** Holds the output, and looks up other paths whole, since a folder on the way may not be ours to see. */
class Root extends shim.PreopenDirectory {
  readonly #inodes = new Map<unknown, shim.Inode>();

  constructor(readonly lookup: Lookup) {
    super("/", new Map());
  }

  #find(path: string): shim.Inode | undefined {
    const found = path === "." ? "folder" : this.lookup(`/${path}`);
    if (found === undefined) return undefined;
    return found === "folder"
      ? this.#inodes.getOrInsertComputed(path, () => new shim.Directory([]))
      : this.#inodes.getOrInsertComputed(found, () => new shim.File(found));
  }

  override path_filestat_get(
    flags: number,
    path: string,
  ): ReturnType<shim.OpenDirectory["path_filestat_get"]> {
    if (path.startsWith(OWN)) return super.path_filestat_get(flags, path);
    const filestat = this.#find(path)?.stat() ?? null;
    return { ret: filestat ? ERRNO_SUCCESS : ERRNO_NOENT, filestat };
  }

  override path_open(...opening: Opening): ReturnType<shim.OpenDirectory["path_open"]> {
    const [, path] = opening;
    if (path.startsWith(OWN)) return super.path_open(...opening);
    const inode = this.#find(path);
    if (!(inode instanceof shim.File)) {
      return { ret: inode ? ERRNO_ISDIR : ERRNO_NOENT, fd_obj: null };
    }
    return { ret: ERRNO_SUCCESS, fd_obj: new shim.OpenFile(inode) };
  }
}

/**
 * LLVM writes its output a few bytes at a time, and the shim copies a whole file to lengthen it. So
 * writes are gathered until the tool makes some other call.
 */
function gatheringWrites(calls: Calls, wasi: shim.WASI): Calls & { flush(): void } {
  const gathered = new Uint8Array(GATHERED_BYTES);
  let size = 0, target = -1;
  let heap: Uint8Array = new Uint8Array(), words: Uint32Array = new Uint32Array();
  const flush = (): void => {
    if (size > 0) wasi.fds[target].fd_write(gathered.subarray(0, size));
    size = 0;
  };
  const flushing: Calls = Object.fromEntries(
    Object.entries(calls).map(([name, call]) => [name, (...args) => (flush(), call(...args))]),
  );
  return {
    ...flushing,
    flush,
    fd_write(fd: number, vectors: number, count: number, totalAt: number): unknown {
      // Growing the memory empties its views.
      if (heap.length === 0) {
        heap = new Uint8Array(wasi.inst.exports.memory.buffer);
        words = new Uint32Array(heap.buffer);
      }
      const start = words[vectors >>> 2], length = words[(vectors >>> 2) + 1];
      if (fd !== target || count !== 1 || size + length > GATHERED_BYTES) {
        const status = flushing.fd_write(fd, vectors, count, totalAt);
        target = status === ERRNO_SUCCESS ? fd : -1;
        return status;
      }
      for (let at = 0; at < length; at++) gathered[size++] = heap[start + at];
      words[totalAt >>> 2] = length;
      return ERRNO_SUCCESS;
    },
  };
}

/** Runs a WASI command to its end, without the use of `withheldPages` of its memory's maximum. */
export function runCommand(
  module: WebAssembly.Module,
  args: string[],
  lookup: Lookup,
  withheldPages: number,
): Product<Uint8Array> {
  const decoder = new TextDecoder();
  let messages = "";
  const terminal = new shim.ConsoleStdout((bytes) => {
    messages += decoder.decode(bytes, { stream: true });
  });
  const root = new Root(lookup);
  const descriptors = [new shim.OpenFile(new shim.File([])), terminal, terminal, root];
  const words = [...args, "-o", `/${OUTPUT}`];
  const wasi = new shim.WASI(words, [], descriptors, { debug: false });
  const view = (): DataView => new DataView(memory.buffer);
  const calls = {
    ...wasi.wasiImport,
    // The shim counts characters, where there must be room for bytes.
    args_sizes_get(countAt: number, sizeAt: number): number {
      view().setUint32(countAt, words.length, true);
      view().setUint32(sizeAt, new TextEncoder().encode(`${words.join(" ")} `).length, true);
      return ERRNO_SUCCESS;
    },
    // The same source always gives the same code, even if it uses `__TIME__`.
    clock_time_get(_clock: number, _precision: bigint, at: number): number {
      view().setBigUint64(at, 0n, true);
      return ERRNO_SUCCESS;
    },
    random_get: () => ERRNO_SUCCESS,
  };
  const imports = gatheringWrites(calls, wasi);
  const instance = new WebAssembly.Instance(module, { wasi_snapshot_preview1: imports });
  const memory = instance.exports.memory as WebAssembly.Memory;
  // Its allocator uses only the pages that it adds itself, and untouched ones cost nothing.
  memory.grow(withheldPages);
  const status = wasi.start(instance as unknown as Parameters<shim.WASI["start"]>[0]);
  imports.flush();
  const output = root.dir.contents.get(OUTPUT) as shim.File | undefined;
  return { output: status === 0 ? output?.data : undefined, messages };
}
