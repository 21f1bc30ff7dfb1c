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
