// The four checksums. The CRCs are all bit-reflected, so one table-driven routine serves them.
import { Checksum } from "../abi";
import { CRC_TABLES } from "../kernel/layout";
import { stagedLength } from "../kernel/reporting/records";
import { sim } from "../kernel/state";
import { foldCcitt, foldCrc16, foldCrc32, VECTOR } from "./folding";

const SLICES = 8;
const SLICE_SIZE = 256 * 4;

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
  for (; at + 8 <= end; at += 8) {
    crc = lookUp(tables, load<u32>(at, 4)) ^ lookUp(tables + 4 * SLICE_SIZE, load<u32>(at) ^ crc);
  }
  if (at + 4 <= end) {
    crc = lookUp(tables, load<u32>(at) ^ crc);
    at += 4;
  }
  for (; at < end; at++) crc = (crc >> 8) ^ load<u32>(tables + ((crc ^ load<u8>(at)) & 0xff) * 4);
  return crc;
}

function ccittOf(start: usize, end: usize): u32 {
  const tables = tablesOf(Checksum.Ccitt);
  if (end - start <= 4 * VECTOR) return sliced(tables, 0xffff, start, end);
  return sliced(tables, 0, foldCcitt(start, end), end);
}

function crc16Of(start: usize, end: usize): u32 {
  return sliced(tablesOf(Checksum.Crc16), 0, foldCrc16(start, end), end);
}

function crc32Of(start: usize, end: usize): u32 {
  const tables = tablesOf(Checksum.Crc32);
  if (end - start <= 3 * VECTOR) return ~sliced(tables, 0xffffffff, start, end);
  return ~sliced(tables, 0, foldCrc32(start, end), end);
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

export function checksum(kind: Checksum, length: i32): u32 {
  const start = sim.staged.bytes;
  const end = start + stagedLength(length);
  if (kind == Checksum.Crc32) return crc32Of(start, end);
  if (kind == Checksum.Ccitt) return ccittOf(start, end);
  return kind == Checksum.Crc16 ? crc16Of(start, end) : internet(start, end);
}
