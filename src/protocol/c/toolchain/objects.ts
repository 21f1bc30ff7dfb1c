/**
 * The `.o` files that `-J` makes: a line that names the format, then compressed JSON.
 *
 * @module
 */
import { deflateSync, inflateSync } from "node:zlib";
import type { Dialect } from "../../../core/names.ts";
import { FileClaims } from "../../../support/claims.ts";
import { InputError, reason } from "../../../support/errors.ts";
import { basename, join } from "../../../support/path.ts";
import { concat } from "../../../support/wasm.ts";
import type { BuildOptions } from "../../binding.ts";
import type { Input } from "../inputs.ts";

/** One source, compiled as far as it can be without the rest of its program. */
export interface ObjectFile {
  /** Absent if the source would suit any. */
  dialect?: Dialect;
  /** LLVM's text form. Absent if the source compiles only with integer positions. */
  ir?: string;
  /** The same with integer positions, if the source has positions and compiles so. */
  integerIr?: string;
  /** For dialect 2.0: the same under {@link PADDED_INT64}. Format 1 has only that layout. */
  padded?: ObjectFile;
}

/** The macro that aligns dialect 2.0's `CnetInt64` to 8, as objects of format 1 have it. */
export const PADDED_INT64 = "CNET_PADDED_INT64";

const FORMAT = "denet object ";
/** Goes up whenever an older denet would no longer link or run an object correctly. */
const VERSION = 2;
const HEADER = `${FORMAT}${VERSION}\n`;
const READABLE = [`${FORMAT}1\n`, HEADER];
const MAX_BYTES = 256 * 2 ** 20;

export function encodeObject(object: ObjectFile): Uint8Array {
  return concat([new TextEncoder().encode(HEADER), deflateSync(JSON.stringify(object))]);
}

/** The form of an object that suits sources compiled with `flags`. */
export function decodeObject(bytes: Uint8Array, path: string, flags: string[] = []): ObjectFile {
  const refusal = (cause: string): InputError => {
    const source = path.replace(/\.o$/, ".c");
    return new InputError(
      `cannot link ${path}: ${cause}; rebuild it with "denet -J ${source}", ` +
        `or name ${source} in its place`,
    );
  };
  const header = new TextDecoder().decode(bytes.subarray(0, HEADER.length));
  if (!header.startsWith(FORMAT)) throw refusal("it was built for a native machine, not by denet");
  if (!READABLE.includes(header)) throw refusal("it was built by another version of denet");
  try {
    const text = inflateSync(bytes.subarray(HEADER.length), { maxOutputLength: MAX_BYTES });
    const stored = JSON.parse(new TextDecoder().decode(text));
    const object = (flags.includes(`-D${PADDED_INT64}=1`) && stored.padded) || stored;
    if (typeof (object.ir ?? object.integerIr) === "string") return object;
  } catch {
    // Reported below.
  }
  throw refusal("it is damaged");
}

/** Whether an object holds its program to the layout of {@link PADDED_INT64}. */
export function needsPadding(bytes: Uint8Array): boolean {
  try {
    const { dialect, padded } = decodeObject(bytes, "");
    return dialect === "2.0" && !padded;
  } catch {
    return false; // Linking it says what is wrong.
  }
}

/** Compiles the sources of some compilation strings under the options that it is given. */
type Compiler = (options: BuildOptions) => Promise<{ input: Input; object: ObjectFile }[]>;

/** Writes an object in the working folder for each source, or none if one would destroy a file. */
export async function writeObjects(options: BuildOptions, compile: Compiler): Promise<void> {
  const read = new Set<string>();
  const onRead = (path: string): void => {
    options.onRead(path);
    read.add(path);
  };
  const made = await compile({ ...options, onRead });
  if (made.some(({ object }) => object.dialect === "2.0")) {
    const macros = [...options.macros, { name: PADDED_INT64, value: "1" }];
    const ignore = (): void => {};
    const again = await compile({ ...options, macros, onProgress: ignore, onWarning: ignore });
    made.forEach(({ object }, index) => {
      if (object.dialect === "2.0") object.padded = again[index].object;
    });
  }
  const claims = new FileClaims(() => read);
  const files = made.map(({ input, object }) => {
    const name = basename(input.path).replace(/\.c$/, ".o");
    const path = join(options.workingFolder, name);
    claims.claim(path, `compiling ${input.path}`, name);
    return { name, path, object };
  });
  for (const { name, path, object } of files) {
    try {
      Deno.writeFileSync(path, encodeObject(object));
    } catch (error) {
      throw new InputError(`cannot write ${name}: ${reason(error)}`);
    }
  }
}
