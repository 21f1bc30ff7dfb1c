/**
 * The C library's way out of Wasm: files, the environment and maths. libc/system.h and libc/math.c
 * declare these imports.
 *
 * @module
 */
import { permits, type Scope } from "../../../support/scope.ts";
import { FileError, withErrno } from "./errno.ts";
import { OpenFiles } from "./files.ts";
import { Logs } from "./logs.ts";
import { outOfMemory, ProtocolMemory } from "./memory.ts";
import { Paths } from "./paths.ts";
import { Spool } from "./spool.ts";

export { MemoryLimitError } from "./memory.ts";

/** What the C library may use. */
export interface SystemOptions {
  /** The protocols' memory. Not called until the library runs. */
  memory(): WebAssembly.Memory;
  scope: Scope;
  beforeChange?(path: string): void;
  /** Relative names start from the first. Reading falls back to the others. */
  folders: string[];
  /** The size in bytes that the memory may reach. */
  memoryLimit: number;
  /** Standard input is at its end from the start. */
  emptyInput?: boolean;
  /** Where appended bytes may wait. Without it they are written at once. */
  spool?: SharedArrayBuffer;
  /** Called before a file is opened, made, removed or examined by its name. It may throw. */
  onFileUse(): void;
  /** Called when something has been read from standard input. */
  onInput(): void;
}

type Imports = Record<string, (...args: never[]) => unknown>;

/** The imports of the Wasm module "system". */
export interface System {
  imports: Imports;
  /** Writes what is waiting. Call it before another thread gets the baton. */
  settle(): void;
  /** Closes the files that protocols left open. */
  close(): void;
}

// deno-fmt-ignore
const MATHS = [
  "sin", "cos", "tan", "asin", "acos", "atan", "atan2", "sinh", "cosh", "tanh", "asinh", "acosh",
  "atanh", "exp", "expm1", "log", "log2", "log10", "log1p", "pow", "cbrt", "hypot",
] as const;

// As in include/sys/stat.h.
const S_IFREG = 0o100000;
const S_IFDIR = 0o040000;
const S_IFCHR = 0o020000;

function fileImports(memory: ProtocolMemory, paths: Paths, files: OpenFiles): Imports {
  const describe = (info: Deno.FileInfo, mode: bigint): number => {
    memory.setUnsigned(mode, info.isFile ? S_IFREG : info.isDirectory ? S_IFDIR : S_IFCHR);
    return info.size;
  };
  return {
    open: withErrno((name: bigint, flags: number) => files.open(memory.text(name), flags)),
    close: withErrno((descriptor: number) => files.close(descriptor)),
    read: withErrno((descriptor: number, address: bigint, size: bigint) =>
      files.read(descriptor, memory.bytes(address, size))
    ),
    write: withErrno((descriptor: number, address: bigint, size: bigint) =>
      files.write(descriptor, memory.bytes(address, size))
    ),
    seek: withErrno((descriptor: number, offset: bigint, whence: number) =>
      files.seek(descriptor, offset, whence)
    ),
    stat: withErrno((name: bigint, mode: bigint) =>
      describe(paths.search(memory.text(name), Deno.statSync), mode)
    ),
    fstat: withErrno((descriptor: number, mode: bigint) =>
      describe(files.get(descriptor).statSync(), mode)
    ),
    access: withErrno((name: bigint, wantsWrite: number) => {
      if (wantsWrite) Deno.statSync(paths.locate(memory.text(name), "write", "read"));
      else paths.search(memory.text(name), Deno.statSync);
    }),
    mkdir: withErrno((name: bigint) => Deno.mkdirSync(paths.locate(memory.text(name), "write"))),
    remove: withErrno((name: bigint, wantsFolder: number) => {
      const entry = paths.entry(memory.text(name));
      const { isDirectory } = Deno.lstatSync(entry);
      if (isDirectory !== !!wantsFolder) throw new FileError(isDirectory ? "EISDIR" : "ENOTDIR");
      Deno.removeSync(entry);
    }),
    rename: withErrno((from: bigint, to: bigint) =>
      Deno.renameSync(paths.entry(memory.text(from)), paths.entry(memory.text(to)))
    ),
  };
}

/** Makes the calls that take a file's name call `announce` first, and see the logs as they are. */
function announcing(calls: Imports, announce: () => void, logs: Logs): Imports {
  const [look, move] = [(): void => logs.flush(), (): void => logs.forgetLocations()];
  const preludes = {
    open(): void {},
    stat: look,
    access: look,
    mkdir: look,
    remove: move,
    rename: move,
  };
  const named = Object.entries(preludes).map(([name, prelude]) => {
    const call = calls[name];
    return [name, (first: never, second: never) => (announce(), prelude(), call(first, second))];
  });
  return { ...calls, ...Object.fromEntries(named) };
}

/** Makes the imports for one instance of the C library. */
export function createSystem(options: SystemOptions): System {
  const { scope, memoryLimit } = options;
  const memory = new ProtocolMemory(() => options.memory());
  const paths = new Paths(scope, options.folders, options.beforeChange);
  const logs = new Logs(paths, options.spool && new Spool(options.spool));
  const files = new OpenFiles(paths, logs, options.emptyInput ? undefined : options.onInput);
  const imports: Imports = {
    // Unwrapped, because V8 calls these from Wasm without entering JavaScript.
    ...Object.fromEntries(MATHS.map((name) => [name, Math[name]])),
    fmod: (x: number, y: number): number => x % y,
    ...announcing(fileImports(memory, paths, files), options.onFileUse, logs),
    getenv(nameAddress: bigint, address: bigint, capacity: bigint): bigint {
      const name = memory.text(nameAddress);
      const value = permits(scope, "env", name) ? Deno.env.get(name) : undefined;
      if (value === undefined) return -1n;
      const encoded = new TextEncoder().encode(value);
      if (encoded.length <= capacity) memory.bytes(address, capacity).set(encoded);
      return BigInt(encoded.length);
    },
    memory_limit: (): bigint => BigInt(Math.floor(Math.min(memoryLimit, Number.MAX_SAFE_INTEGER))),
    out_of_memory(request: bigint): never {
      const held = options.memory().buffer.byteLength;
      throw outOfMemory(Number(BigInt.asUintN(64, request)), held, memoryLimit);
    },
  };
  return { imports, settle: (): void => logs.settle(), close: (): void => files.closeAll() };
}
