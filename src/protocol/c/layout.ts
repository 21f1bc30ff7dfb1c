/**
 * Facts about `runtime.wasm` that its build, the compiler and the binding share.
 *
 * @module
 */

export const RUNTIME_FILE: URL = new URL("runtime.wasm", import.meta.url);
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
