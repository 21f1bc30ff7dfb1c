/**
 * What CPython's Wasm may ask of the worker. Whatever a protocol does inside the interpreter, even
 * to its memory, these are its only ways out.
 *
 * @module
 */

/** The simulation, as the interpreter's own library sees it. */
export interface Surroundings {
  /** In microseconds since 1970. */
  timeOfDay(): number;
  /** In microseconds since the run began. */
  elapsed(): number;
  /** In [0, 1). */
  random(): number;
  /** Called now and then by a running loop. */
  poll(): void;
  /** Whether the memory may grow to this many bytes. */
  mayGrow(size: number): boolean;
}

/** Python called something that is withheld, or ended its process. */
export class Withheld extends Error {}

/** These concern only Emscripten's files in memory, which hold the standard library. */
const KEPT = new Set(
  `fd_close fd_read fd_pread fd_seek fd_write fd_fdstat_get environ_get environ_sizes_get
  __syscall_fcntl64 __syscall_faccessat __syscall_fstat64 __syscall_stat64 __syscall_lstat64
  __syscall_newfstatat __syscall_getcwd __syscall_getdents64 __syscall_readlinkat __syscall_dup
  __syscall_ioctl _try_fcntl64 _gmtime_js _timegm_js _emscripten_get_progname emscripten_get_heap_max
  _PyEM_TrampolineCall_JS`.split(/\s+/),
);
const NOT_PERMITTED = 63;
/** Of `open`'s flags: writing, creating and truncating. */
const CHANGES_FILE = 0o1103;
const REAL_TIME = 0;

type Import = (...args: never[]) => unknown;

export function confinedImports(
  module: WebAssembly.Module,
  given: WebAssembly.Imports,
  memory: () => WebAssembly.Memory,
  world: Surroundings,
  isConstructed: () => boolean,
): WebAssembly.Imports {
  const env = given.env as Record<string, (...args: number[]) => number>;
  const data = (): DataView => new DataView(memory().buffer);
  const own: Record<string, Import> = {
    clock_time_get(clock: number, _: bigint, result: number): number {
      const time = clock === REAL_TIME ? world.timeOfDay() : world.elapsed();
      data().setBigInt64(result >>> 0, BigInt(Math.floor(time)) * 1000n, true);
      return 0;
    },
    clock_res_get(_: number, result: number): number {
      data().setBigInt64(result >>> 0, 1000n, true);
      return 0;
    },
    emscripten_date_now: () => world.timeOfDay() / 1000,
    emscripten_get_now: () => world.elapsed() / 1000,
    random_get(address: number, length: number): number {
      const bytes = new Uint8Array(memory().buffer, address >>> 0, length);
      for (let at = 0; at < length; at++) bytes[at] = world.random() * 256;
      return 0;
    },
    // Every node is in UTC, whose offsets are the zeros that are there already.
    _tzset_js(_zone: number, _daylight: number, name: number, summerName: number): void {
      for (const address of [name, summerName]) data().setUint32(address, 0x435455, true);
    },
    _localtime_js: env._gmtime_js,
    _mktime_js: env._timegm_js,
    __syscall_openat: (folder: number, path: number, flags: number, rest: number) =>
      flags & CHANGES_FILE ? -NOT_PERMITTED : env.__syscall_openat(folder, path, flags, rest),
    __syscall_getuid32_js: () => 0,
    emscripten_resize_heap: (size: number) =>
      world.mayGrow(size >>> 0) && env.emscripten_resize_heap(size),
    _Py_CheckEmscriptenSignals_Helper: () => (world.poll(), 0),
    _Py_emscripten_runtime: () => 0,
  };
  const choose = (name: string, original: unknown): unknown => {
    if (Object.hasOwn(own, name)) return own[name];
    if (KEPT.has(name)) return original;
    if (name.startsWith("__syscall_")) return () => -NOT_PERMITTED;
    // The module's constructors call a few, before there is any Python.
    return (...args: never[]): unknown => {
      if (isConstructed()) throw new Withheld(name);
      return (original as Import)(...args);
    };
  };
  const confined: Record<string, Record<string, unknown>> = {};
  for (const { module: group, name, kind } of WebAssembly.Module.imports(module)) {
    const original = given[group]?.[name];
    (confined[group] ??= {})[name] = kind === "function" ? choose(name, original) : original;
  }
  return confined as WebAssembly.Imports;
}
