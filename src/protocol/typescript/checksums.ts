import { Checksum, MAX_STAGED_BYTES } from "../../../core-wasm/assembly/abi.ts";
import { Core, coreModule, createCoreMemory } from "../../core/core.ts";

type Calculator = (kind: Checksum, bytes: Uint8Array, offset: number, size: number) => number;

/** V8 treats a property that is set only once as a constant. */
const own: { calculate?: Calculator } = {};

/** Computes checksums with a worker's core. Outside a simulation, one is made when first needed. */
export function useCore({ calls: { checksumOfPort }, port: { clear, load } }: Core): Calculator {
  return own.calculate ??= (kind, bytes, offset, size) => {
    const length = load(bytes);
    clear(length, offset, size);
    return checksumOfPort(kind, length) >>> 0;
  };
}

function privateCore(): Core {
  const unused = (): never => {
    throw new RangeError("there is not enough memory to compute the checksum");
  };
  const imports = { drain: unused, wlanModel: unused, application: unused, exhausted: unused };
  const made = new Core(coreModule(), createCoreMemory(), imports);
  made.calls.reset();
  return made;
}

function refuseAsBytes(data: unknown, what: string): never {
  const kind = typeof data === "object" ? data?.constructor?.name ?? "null" : typeof data;
  throw new TypeError(`${what} must be a Uint8Array, not ${kind}`);
}

export function expectBytes(data: unknown, what: string): asserts data is Uint8Array {
  if (!(data instanceof Uint8Array)) refuseAsBytes(data, what);
}

/** The checksum of `bytes`, taking the `size` of them at `offset` to be zero. */
export function checksum(kind: Checksum, bytes: Uint8Array, offset = 0, size = 0): number {
  expectBytes(bytes, "what is checksummed");
  if (bytes.length > MAX_STAGED_BYTES) throw new RangeError("cannot checksum more than 64 MB");
  return (own.calculate ?? useCore(privateCore()))(kind, bytes, offset, size);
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
