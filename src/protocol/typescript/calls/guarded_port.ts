import type { Port } from "../../../core/port.ts";

/**
 * The port still holds the last bytes that any node sent or read. An array that claimed to be
 * longer than it is would pass those off as its own.
 */
function honest(bytes: Uint8Array): Uint8Array {
  const isPlain = ArrayBuffer.isView(bytes) &&
    Object.getPrototypeOf(bytes) === Uint8Array.prototype && !Object.hasOwn(bytes, "length");
  return isPlain ? bytes : new Uint8Array(bytes);
}

/** The port of isolated nodes. Each check throws if bytes may not pass that way just now. */
export function guardPort(port: Port, checkLoad: () => void, checkUnload: () => void): Port {
  const checked = (bytes: Uint8Array): Uint8Array => {
    checkLoad();
    return honest(bytes);
  };
  return {
    ...port,
    load: (bytes) => port.load(checked(bytes)),
    stage: (bytes) => port.stage(checked(bytes)),
    unload(bytes: Uint8Array): void {
      checkUnload();
      port.unload(bytes);
    },
  };
}
