/**
 * Frames with a typed header, in place of a C struct.
 *
 * @module
 */
import { Checksum } from "../../../core-wasm/assembly/abi.ts";
import type { FrameField } from "../../core/records.ts";
import { checksum, expectBytes } from "./checksums.ts";
import { readNicAddress, writeNicAddress } from "./nic_address.ts";
import { withoutImports } from "./no_imports.ts";
import { allocate, bufferViewOf, noBytes, tailOf } from "./pool.ts";
import { shown } from "./shown.ts";

/** A checksum field, which `encode` fills in and `decode` verifies. */
export type ChecksumField = "ccitt" | "crc16" | "crc32" | "ipChecksum";

/**
 * What a header field holds: a number, a boolean, a NIC address, a checksum, one of a list of names
 * (one byte), or UTF-8 text in a fixed number of bytes.
 */
export type FieldType =
  | "u8"
  | "u16"
  | "u32"
  | "i8"
  | "i16"
  | "i32"
  | "f64"
  | "bool"
  | "nic"
  | ChecksumField
  | readonly string[]
  | { readonly text: number };

/** The values of the fields in `Layout`, apart from its checksum. */
export type Header<Layout extends Record<string, FieldType>> = {
  -readonly [Name in keyof Layout as Layout[Name] extends ChecksumField ? never : Name]:
    Layout[Name] extends readonly (infer Choice)[] ? Choice
      : Layout[Name] extends "bool" ? boolean
      : Layout[Name] extends "nic" | { readonly text: number } ? string
      : number;
};

/** Turns headers and payloads into bytes, and back. */
export interface FrameCodec<Layout extends Record<string, FieldType>> {
  /** The number of bytes before the payload. */
  readonly headerSize: number;
  /** The frame's bytes. Throws a `RangeError` if a value does not fit its field. */
  encode(frame: Header<Layout> & { payload?: Uint8Array }): Uint8Array;
  /** Undefined if the frame is too short, fails its checksum or holds an unknown name. */
  decode(bytes: Uint8Array): (Header<Layout> & { payload: Uint8Array }) | undefined;
}

/** Source text that moves one field between `value` and the array `bytes`. */
interface FieldCode {
  size: number;
  encoding: FrameField["encoding"];
  /** A condition on `value`. */
  fits: string;
  expected: string;
  write: string;
  read: string;
}

const CHECKSUMS = new Map<unknown, [Checksum, string]>([
  ["ccitt", [Checksum.Ccitt, "u16"]],
  ["crc16", [Checksum.Crc16, "u16"]],
  ["crc32", [Checksum.Crc32, "u32"]],
  ["ipChecksum", [Checksum.Internet, "u16"]],
]);

/** Moves a number through `view`, in which the frame begins at `start`. */
function numberCode(type: string, at: number): Pick<FieldCode, "read" | "write"> {
  return {
    write: `view.set${type}(start + ${at}, value, true)`,
    read: `view.get${type}(start + ${at}, true)`,
  };
}

function integerCode(signed: boolean, bits: number, at: number): FieldCode {
  const [least, most] = signed ? [-(2 ** (bits - 1)), 2 ** (bits - 1) - 1] : [0, 2 ** bits - 1];
  const narrowed = `value << ${32 - bits} ${signed ? ">>" : ">>>"} ${32 - bits}`;
  return {
    size: bits / 8,
    encoding: signed ? "signed" : "unsigned",
    fits: `typeof value === "number" && ${narrowed} === value`,
    expected: `a whole number from ${least} to ${most}`,
    ...numberCode(`${signed ? "Int" : "Uint"}${bits}`, at),
  };
}

function fieldCode(name: string, type: FieldType, at: number): FieldCode {
  const integer = typeof type === "string" && /^([ui])(8|16|32)$/.exec(type);
  if (integer) return integerCode(integer[1] === "i", Number(integer[2]), at);
  if (type === "f64") {
    const fits = `typeof value === "number"`;
    return { size: 8, encoding: "float", fits, expected: "a number", ...numberCode("Float64", at) };
  }
  if (type === "bool") {
    const [fits, write] = [`typeof value === "boolean"`, `bytes[${at}] = value ? 1 : 0`];
    return {
      size: 1,
      encoding: "named",
      fits,
      expected: "true or false",
      write,
      read: `bytes[${at}] !== 0`,
    };
  }
  if (type === "nic") {
    const [fits, read] = [`writeNicAddress(bytes, ${at}, value)`, `readNicAddress(bytes, ${at})`];
    return { size: 6, encoding: "address", fits, expected: "a NIC address", write: "", read };
  }
  if (Array.isArray(type) && type.length > 0 && type.length <= 256) {
    const names = type.map((choice) => JSON.stringify(String(choice)));
    const index = names.map((choice, place) => `value === ${choice} ? ${place} : `).join("");
    const choice = names.map((text, place) => `bytes[${at}] === ${place} ? ${text} : `).join("");
    const [fits, write] = [`(index = ${index} -1) >= 0`, `bytes[${at}] = index`];
    const read = `(${choice} (unknown = true))`;
    return {
      size: 1,
      encoding: "named",
      fits,
      expected: `one of ${names.join(", ")}`,
      write,
      read,
    };
  }
  const size = (type as { text?: number } | undefined)?.text;
  if (size !== undefined && Number.isInteger(size) && size > 0) {
    const fits = `typeof value === "string" && writeText(bytes, ${at}, ${size}, value)`;
    const read = `readText(bytes, ${at}, ${size})`;
    return {
      size,
      encoding: "text",
      fits,
      expected: `text of at most ${size} bytes`,
      write: "",
      read,
    };
  }
  throw new TypeError(`the field "${name}" has the unknown type ${JSON.stringify(type)}`);
}

const encoder = new TextEncoder();
const decoder = new TextDecoder();
/** The same few names come round again and again, and building a string is slow. */
const recentTexts = new Array<string>(1024).fill("");

function readText(bytes: Uint8Array, at: number, size: number): string {
  let length = 0;
  let hash = 0;
  for (; length < size && bytes[at + length] !== 0; length++) {
    hash = (hash * 31 + bytes[at + length]) | 0;
  }
  const place = hash & (recentTexts.length - 1);
  const recent = recentTexts[place];
  let matched = 0;
  while (matched < recent.length && recent.charCodeAt(matched) === bytes[at + matched]) matched++;
  if (matched === length && recent.length === length) return recent;
  const text = decoder.decode(bytes.subarray(at, at + length));
  // Only in ASCII is each character its own byte.
  if (/^[ -~]*$/.test(text)) recentTexts[place] = text;
  return text;
}

/** One field of a frame, for those who watch a run. */
export interface FieldDescription {
  name: string;
  offset: number;
  size: number;
  text: string;
}

type Describer = (bytes: Uint8Array) => FieldDescription[] | undefined;

export const layouts: {
  /** While fields are watched: how to describe each array that a codec has made or accepted. */
  known?: WeakMap<Uint8Array, Describer>;
} = {};

/** Every codec that has been made. */
export const codecs: WeakSet<object> = new WeakSet();

// Taken now, because a worker replaces it with one that builds code among a node's globals.
const RealFunction = Function;

/** What the generated code can use. */
const HELPERS = {
  allocate,
  checksum,
  expectBytes,
  readNicAddress,
  writeNicAddress,
  bufferViewOf,
  tailOf,
  nothing: new Uint8Array(),
  noBytes,
  layouts,
  /** A protocol may try several codecs on one frame, and then none is known to be its own. */
  accept(bytes: Uint8Array, describe: Describer): void {
    const earlier = layouts.known!.get(bytes) ?? describe;
    layouts.known!.set(bytes, earlier === describe ? describe : () => undefined);
  },
  writeText(bytes: Uint8Array, at: number, size: number, text: string): boolean {
    let index = 0;
    for (; index < Math.min(size, text.length) && text.charCodeAt(index) < 0x80; index++) {
      bytes[at + index] = text.charCodeAt(index);
    }
    if (index === text.length) return true;
    return encoder.encodeInto(text, bytes.subarray(at, at + size)).read === text.length;
  },
  readText,
  misfit(name: string, expected: string, value: unknown): never {
    throw new RangeError(`the field "${name}" must be ${expected}, not ${shown(value)}`);
  },
};

/** Generates the two functions, since looking fields up by name would cost more than an event. */
function compile(layout: Record<string, FieldType>): unknown {
  const writes: string[] = [];
  const reads: string[] = [];
  const descriptions: string[] = [];
  let [size, seal, verify] = [0, "", ""];
  for (const [name, type] of Object.entries(layout)) {
    if (name === "payload") throw new TypeError(`"payload" cannot name a header field`);
    const key = JSON.stringify(name);
    const [kind, stored] = CHECKSUMS.get(type) ?? [];
    const field = fieldCode(name, (stored ?? type) as FieldType, size);
    if (kind === undefined) {
      const misfit = `misfit(${key}, ${JSON.stringify(field.expected)}, value)`;
      writes.push(`value = frame[${key}]; if (!(${field.fits})) ${misfit}; ${field.write};`);
      reads.push(`${key}: ${field.read},`);
    } else {
      if (seal) throw new TypeError("a frame can have only one checksum field");
      seal = `value = checksum(${kind}, bytes); ${field.write};`;
      verify = `if (checksum(${kind}, bytes, ${size}, ${field.size}) !== ${field.read}) return;`;
    }
    const digits = `.toString(16).padStart(${2 * field.size}, "0")`;
    const text = kind === undefined ? `String(${field.read})` : `"0x" + ${field.read}${digits}`;
    const encoding = kind === undefined ? field.encoding : "hex";
    descriptions.push(
      `{ name: ${key}, offset: ${size}, size: ${field.size}, text: ${text}, encoding: "${encoding}" },`,
    );
    size += field.size;
  }
  const source = `"use strict";
  function describe(bytes) {
    if (bytes.length < ${size}) return;
    const view = bufferViewOf(bytes), start = bytes.byteOffset;
    let unknown = false;
    const fields = [${descriptions.join(" ")}];
    const size = bytes.length - ${size};
    const text = size + (size === 1 ? " byte" : " bytes");
    if (size > 0) fields.push({ name: "payload", offset: ${size}, size, text, encoding: "bytes" });
    return unknown ? undefined : fields;
  }
  return {
    headerSize: ${size},
    encode(frame) {
      const payload = frame.payload ?? nothing;
      expectBytes(payload, "the payload");
      const bytes = allocate(${size} + payload.length);
      const view = bufferViewOf(bytes), start = bytes.byteOffset;
      let value, index;
      ${writes.join("\n")}
      if (payload.length > 0) bytes.set(payload, ${size});
      ${seal}
      layouts.known?.set(bytes, describe);
      return bytes;
    },
    decode(bytes) {
      expectBytes(bytes, "the frame");
      if (bytes.length < ${size}) return;
      const view = bufferViewOf(bytes), start = bytes.byteOffset;
      ${verify}
      let unknown = false;
      const payload = bytes.length > ${size} ? tailOf(bytes, ${size}) : noBytes();
      const frame = { ${reads.join(" ")} payload };
      if (layouts.known && !unknown) accept(bytes, describe);
      return unknown ? undefined : frame;
    },
  };`;
  const make = new RealFunction(withoutImports(`return (${Object.keys(HELPERS)}) => {${source}}`));
  const codec = make()(...Object.values(HELPERS));
  for (const method of [codec.encode, codec.decode]) Object.freeze(method);
  codecs.add(codec);
  return Object.freeze(codec);
}

/** Every node declares the same layouts, and they can share the compiled code. */
const compiled = new Map<string, unknown>();

/**
 * Declares a frame's header. The fields are packed in the order given, little-endian, and the
 * payload follows. A checksum covers the whole frame, with its own field taken as zero.
 *
 * @example
 * ```ts
 * import { defineFrame } from "denet";
 *
 * const Frame = defineFrame({ kind: ["data", "ack"], seq: "u8", checksum: "crc32" });
 * const bytes = Frame.encode({ kind: "data", seq: 1, payload: new Uint8Array([7]) });
 * Frame.decode(bytes); // { kind: "data", seq: 1, payload: Uint8Array [7] }
 * ```
 */
export function defineFrame<const Layout extends Record<string, FieldType>>(
  layout: Layout,
): FrameCodec<Layout> {
  if (typeof layout !== "object" || layout === null) {
    throw new TypeError(`a frame's layout must be an object, not ${shown(layout)}`);
  }
  const text = JSON.stringify(layout, (_, value) => value ?? null);
  // From the text, so that no getter or method of the layout has a say in the code.
  if (!compiled.has(text)) compiled.set(text, compile(JSON.parse(text)));
  return compiled.get(text) as FrameCodec<Layout>;
}
