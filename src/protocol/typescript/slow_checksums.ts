/**
 * The checksums, a bit at a time, for code that runs outside a simulation, such as a unit test.
 * The core's are far quicker, but loading it takes its file and permission to read that.
 *
 * @module
 */
import { Checksum } from "../../../core-wasm/assembly/abi.ts";

function crc(bytes: Uint8Array, polynomial: number, initial: number): number {
  let remainder = initial;
  for (const byte of bytes) {
    remainder ^= byte;
    for (let bit = 0; bit < 8; bit++) remainder = (remainder >>> 1) ^ (remainder & 1) * polynomial;
  }
  return remainder;
}

function internet(bytes: Uint8Array): number {
  let sum = bytes.reduce((total, byte, index) => total + (byte << 8 * (index % 2)), 0);
  while (sum > 0xffff) sum = sum % 0x10000 + Math.floor(sum / 0x10000);
  return ~sum & 0xffff;
}

/** Takes the `size` bytes at `offset` to be zero. */
export function slowChecksum(
  kind: Checksum,
  data: Uint8Array,
  offset: number,
  size: number,
): number {
  const bytes = new Uint8Array(data).fill(0, offset, offset + size);
  if (kind === Checksum.Crc32) return ~crc(bytes, 0xedb88320, -1) >>> 0;
  if (kind === Checksum.Ccitt) return crc(bytes, 0x8408, 0xffff);
  return kind === Checksum.Crc16 ? crc(bytes, 0xa001, 0) : internet(bytes);
}
