/**
 * The `.o` files that `-J` makes: a line that names the format, then compressed JSON.
 *
 * @module
 */
import { deflateSync, inflateSync } from "node:zlib";
import type { Dialect } from "../../../core/names.ts";
import { InputError } from "../../../support/errors.ts";
import { concat } from "../../../support/wasm.ts";

/** One source, compiled as far as it can be without the rest of its program. */
export interface ObjectFile {
  /** Absent if the source would suit any. */
  dialect?: Dialect;
  /** LLVM's text form. Absent if the source compiles only with integer positions. */
  ir?: string;
  /** The same with integer positions, if the source has positions and compiles so. */
  integerIr?: string;
}

const FORMAT = "denet object ";
/** Goes up whenever an older object would no longer link or run correctly. */
const VERSION = 1;
const HEADER = `${FORMAT}${VERSION}\n`;
const MAX_BYTES = 256 * 2 ** 20;

export function encodeObject(object: ObjectFile): Uint8Array {
  return concat([new TextEncoder().encode(HEADER), deflateSync(JSON.stringify(object))]);
}

export function decodeObject(bytes: Uint8Array, path: string): ObjectFile {
  const refusal = (cause: string): InputError => {
    const source = path.replace(/\.o$/, ".c");
    return new InputError(
      `cannot link ${path}: ${cause}; rebuild it with "denet -J ${source}", ` +
        `or name ${source} in its place`,
    );
  };
  const header = new TextDecoder().decode(bytes.subarray(0, HEADER.length));
  if (!header.startsWith(FORMAT)) throw refusal("it was built for a native machine, not by denet");
  if (header !== HEADER) throw refusal("it was built by another version of denet");
  try {
    const text = inflateSync(bytes.subarray(HEADER.length), { maxOutputLength: MAX_BYTES });
    const object = JSON.parse(new TextDecoder().decode(text));
    if (typeof (object.ir ?? object.integerIr) === "string") return object;
  } catch {
    // Reported below.
  }
  throw refusal("it is damaged");
}
