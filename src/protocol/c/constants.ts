/**
 * Facts about `runtime.wasm` that its build, the compiler and the binding share.
 *
 * @module
 */

export const RUNTIME_FILE: URL = new URL("runtime.wasm", import.meta.url);
/** The same runtime with every access checked, for protocols that are built so. */
export const CHECKED_RUNTIME_FILE: URL = new URL("checked_runtime.wasm", import.meta.url);
/** The headers that protocols include. */
export const HEADERS: URL = new URL("include/", import.meta.url);
/** Checking needs room of its own, so memory may then reach this multiple of the limit, and more. */
export const CHECKED_GROWTH = 4, CHECKED_EXTRA_BYTES = 2 ** 28;
/** The start of every name that belongs to the memory checker. */
export const CHECKER = "__checker_";
/** The custom section that holds a digest of the runtime's and the toolchain's sources. */
export const STAMP_SECTION = "denet.stamp";
/** The C stack, which lies at the bottom of memory so that an overflow traps. As on Linux. */
export const STACK_BYTES = 8 * 2 ** 20;
/** The custom section that holds the {@link Symbols} that protocols may use, as JSON. */
export const SYMBOLS_SECTION = "denet.symbols";
/** Where the compiler takes relative paths to start. */
export const WORKING_FOLDER = "/.work";
/** Where the compiler finds our headers. */
export const HEADER_FOLDER = "/denet/include";

/** A function's result and parameters as Wasm passes them, ending in `...` if it is variadic. */
export type Signature = string[];
/** What some code defines: each function's signature, and null for each variable. */
export type Symbols = Record<string, Signature | null>;
