/**
 * Writes a cabinet (MS-CAB) with MSZIP compression: the archive that every Windows can unpack.
 *
 * @module
 */
import { Buffer } from "node:buffer";
import { deflateRawSync } from "node:zlib";
import type { Contents } from "./contents.ts";

const BLOCK_BYTES = 32768;
const HEADER_BYTES = 36;
const FOLDER_BYTES = 8;
const VERSION = 0x0103;
const MSZIP = 1;
/** 1 January 2026. A fixed date makes builds repeatable. */
const DATE = (2026 - 1980) << 9 | 1 << 5 | 1;
const ARCHIVE_ATTRIBUTE = 0x20;
const NAME_IS_UTF8 = 0x80;

/** Little-endian fields, each a count of bytes and a value. One that does not fit throws. */
function fields(...list: [number, number][]): Buffer {
  return Buffer.concat(list.map(([size, value]) => {
    const field = Buffer.alloc(size);
    field.writeUIntLE(value, 0, size);
    return field;
  }));
}

/** The format's XOR of 32-bit words, which takes any last bytes in the other order. */
function checksum(bytes: Buffer): number {
  const whole = bytes.length & ~3;
  let sum = bytes.subarray(whole).reduce((word, byte) => word << 8 | byte, 0);
  for (let at = 0; at < whole; at += 4) sum ^= bytes.readInt32LE(at);
  return sum;
}

/** Deflate's form with no compression, since a block may grow by only 12 bytes. */
function stored(plain: Buffer): Buffer {
  return Buffer.concat([fields([1, 1], [2, plain.length], [2, plain.length ^ 0xffff]), plain]);
}

function block(plain: Buffer): Buffer {
  const deflated = deflateRawSync(plain);
  const body = deflated.length < plain.length ? deflated : stored(plain);
  const data = Buffer.concat([Buffer.from("CK"), body]);
  const sizes = fields([2, data.length], [2, plain.length]);
  return Buffer.concat([fields([4, (checksum(data) ^ checksum(sizes)) >>> 0]), sizes, data]);
}

function fileTable(files: Contents): Buffer {
  let offset = 0;
  return Buffer.concat([...files].flatMap(([path, { length }]) => {
    const name = Buffer.from(`${path.replaceAll("/", "\\")}\0`);
    const attributes = ARCHIVE_ATTRIBUTE | (name.some((byte) => byte > 127) ? NAME_IS_UTF8 : 0);
    const entry = fields([4, length], [4, offset], [2, 0], [2, DATE], [2, 0], [2, attributes]);
    offset += length;
    return [entry, name];
  }));
}

export function cabinetOf(files: Contents): Uint8Array {
  const plain = Buffer.concat([...files.values()]);
  const blocks = Array.from(
    { length: Math.ceil(plain.length / BLOCK_BYTES) },
    (_, index) => block(plain.subarray(index * BLOCK_BYTES, (index + 1) * BLOCK_BYTES)),
  );
  const table = fileTable(files);
  const tableAt = HEADER_BYTES + FOLDER_BYTES;
  const blocksAt = tableAt + table.length;
  const size = blocks.reduce((sum, { length }) => sum + length, blocksAt);
  return Buffer.concat([
    Buffer.from("MSCF"),
    fields([4, 0], [4, size], [4, 0], [4, tableAt], [4, 0], [2, VERSION]),
    // One folder, which is one compressed stream; no flags; the only cabinet of its set.
    fields([2, 1], [2, files.size], [2, 0], [2, 0], [2, 0]),
    fields([4, blocksAt], [2, blocks.length], [2, MSZIP]),
    table,
    ...blocks,
  ]);
}
