// The four checksums. The CRCs are all bit-reflected, so one table-driven routine serves them.
import { Checksum } from "./abi";
import { CRC_TABLES } from "./layout";
import { stagedLength } from "./records";
import { sim } from "./state";

const SLICES = 16;
const SLICE_SIZE = 256 * 4;
const VECTOR = 16;

function tablesOf(kind: Checksum): usize {
  return CRC_TABLES + kind * SLICES * SLICE_SIZE;
}

function buildTables(kind: Checksum, polynomial: u32): void {
  for (let byte: u32 = 0; byte < 256; byte++) {
    let crc = byte;
    for (let slice = 0; slice < SLICES; slice++) {
      for (let bit = 0; bit < 8; bit++) crc = (crc >> 1) ^ (crc & 1 ? polynomial : 0);
      store<u32>(tablesOf(kind) + slice * SLICE_SIZE + byte * 4, crc);
    }
  }
}

export function buildChecksumTables(): void {
  buildTables(Checksum.Ccitt, 0x8408);
  buildTables(Checksum.Crc16, 0xa001);
  buildTables(Checksum.Crc32, 0xedb88320);
}

/** What four bytes add to the CRC, given the tables for the number of bytes that follow them. */
function lookUp(tables: usize, bytes: u32): u32 {
  return (load<u32>(tables + (bytes & 0xff) * 4, 3 * SLICE_SIZE) ^
    load<u32>(tables + ((bytes >> 8) & 0xff) * 4, 2 * SLICE_SIZE)) ^
    (load<u32>(tables + ((bytes >> 16) & 0xff) * 4, SLICE_SIZE) ^
      load<u32>(tables + (bytes >> 24) * 4));
}

function sliced(tables: usize, initial: u32, start: usize, end: usize): u32 {
  let crc = initial;
  let at = start;
  for (; at + 16 <= end; at += 16) {
    const later = lookUp(tables + 8 * SLICE_SIZE, load<u32>(at, 4)) ^
      lookUp(tables + 4 * SLICE_SIZE, load<u32>(at, 8)) ^
      lookUp(tables, load<u32>(at, 12));
    crc = later ^ lookUp(tables + 12 * SLICE_SIZE, load<u32>(at) ^ crc);
  }
  for (; at + 4 <= end; at += 4) crc = lookUp(tables, load<u32>(at) ^ crc);
  for (; at < end; at++) crc = (crc >> 8) ^ load<u32>(tables + ((crc ^ load<u8>(at)) & 0xff) * 4);
  return crc;
}

function xorInto(address: usize, vector: v128): void {
  v128.store(address, v128.xor(v128.load(address), vector));
}

/**
 * Over GF(2), P(x)^128 = P(x^128), so whole vectors can be divided by a multiple of the CRC's
 * polynomial that has few terms. Those terms lie a, b, c (0 for none) and `degree` below its
 * highest. The division overwrites the bytes, and leaves a short remainder with the same CRC.
 */
function folded(
  kind: Checksum,
  initial: u32,
  length: i32,
  a: i32,
  b: i32,
  c: i32,
  degree: i32,
): u32 {
  let at = sim.staged.bytes;
  const end = at + length;
  if (length < 2 * degree * VECTOR) return sliced(tablesOf(kind), initial, at, end);
  store<u32>(at, load<u32>(at) ^ initial);
  for (const last = end - (degree + 1) * VECTOR; at <= last; at += VECTOR) {
    const quotient = v128.load(at);
    xorInto(at + a * VECTOR, quotient);
    xorInto(at + b * VECTOR, quotient);
    if (c) xorInto(at + c * VECTOR, quotient);
    xorInto(at + degree * VECTOR, quotient);
  }
  return sliced(tablesOf(kind), 0, at, end);
}

function internet(start: usize, end: usize): u32 {
  let sum: u64 = 0;
  let at = start;
  for (; at + 8 <= end; at += 8) sum += u64(load<u32>(at)) + u64(load<u32>(at, 4));
  for (; at + 2 <= end; at += 2) sum += load<u16>(at);
  if (at < end) sum += load<u8>(at);
  while (sum >> 16) sum = (sum & 0xffff) + (sum >> 16);
  return ~u32(sum) & 0xffff;
}

export function crc32(start: usize, length: i32): u32 {
  return ~sliced(tablesOf(Checksum.Crc32), 0xffffffff, start, start + length);
}

export function checksum(kind: Checksum, length: i32): u32 {
  const staged = stagedLength(length);
  switch (kind) {
    case Checksum.Ccitt: // x^16 + x^12 + x^5 + 1
      return folded(Checksum.Ccitt, 0xffff, staged, 4, 11, 0, 16);
    case Checksum.Crc16: // x^16 + x^15 + x^2 + 1
      return folded(Checksum.Crc16, 0, staged, 1, 14, 0, 16);
    case Checksum.Crc32: // x^300 + x^155 + x^117 + x^89 + 1 is a multiple of its polynomial
      return ~folded(Checksum.Crc32, 0xffffffff, staged, 145, 183, 211, 300);
    default:
      return internet(sim.staged.bytes, sim.staged.bytes + staged);
  }
}
