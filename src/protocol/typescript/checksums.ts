import { Checksum, MAX_STAGED_BYTES } from "../../../core-wasm/assembly/abi.ts";
import { shown } from "./shown.ts";
import { slowChecksum } from "./slow_checksums.ts";

type Calculator = (kind: Checksum, bytes: Uint8Array, offset: number, size: number) => number;

/** V8 treats a property that is set only once as a constant. */
const own: { calculate?: Calculator } = {};

/** Has a worker's core compute the checksums from now on. */
export function useCalculator(calculate: Calculator): void {
  own.calculate = calculate;
}

function refuseAsBytes(data: unknown, what: string): never {
  throw new TypeError(`${what} must be a Uint8Array, not ${shown(data)}`);
}

export function expectBytes(data: unknown, what: string): asserts data is Uint8Array {
  if (!(data instanceof Uint8Array)) refuseAsBytes(data, what);
}

/** The checksum of `bytes`, taking the `size` of them at `offset` to be zero. */
export function checksum(kind: Checksum, bytes: Uint8Array, offset = 0, size = 0): number {
  expectBytes(bytes, "what is checksummed");
  if (bytes.length > MAX_STAGED_BYTES) throw new RangeError("cannot checksum more than 64 MB");
  return (own.calculate ?? slowChecksum)(kind, bytes, offset, size);
}

/**
 * cnet's 16-bit CCITT checksum (CRC-16/MCRF4XX).
 *
 * @example
 * ```ts
 * import { ccitt } from "denet";
 *
 * ccitt(new TextEncoder().encode("123456789")); // 0x6f91
 * ```
 */
export function ccitt(bytes: Uint8Array): number {
  return checksum(Checksum.Ccitt, bytes);
}

/** CRC-16/ARC. */
export function crc16(bytes: Uint8Array): number {
  return checksum(Checksum.Crc16, bytes);
}

/** The CRC-32 of Ethernet and zlib, as an unsigned number. */
export function crc32(bytes: Uint8Array): number {
  return checksum(Checksum.Crc32, bytes);
}

/** The Internet checksum of RFC 1071, over little-endian words. */
export function ipChecksum(bytes: Uint8Array): number {
  return checksum(Checksum.Internet, bytes);
}
