/**
 * C's numbers and strings, as text.
 *
 * @module
 */
import type { CType, Member } from "../debug_info.ts";

const decoder = new TextDecoder("utf-8", { fatal: true });

/** How many bytes hold a member. */
export function sizeOf(type: CType, bits: Member["bits"]): number {
  return bits ? Math.ceil((bits[0] + bits[1]) / 8) : type.size;
}

export function unsignedIn(bytes: Uint8Array): bigint {
  return bytes.reduceRight((value, byte) => value << 8n | BigInt(byte), 0n);
}

export function hexOf(value: bigint | number, size = 0): string {
  return `0x${value.toString(16).padStart(2 * size, "0")}`;
}

function integerIn(
  bytes: Uint8Array,
  [first, count]: [number, number],
  isSigned: boolean,
): number | bigint {
  if (bytes.length > 4) {
    return (isSigned ? BigInt.asIntN : BigInt.asUintN)(count, unsignedIn(bytes) >> BigInt(first));
  }
  // A look may read thousands, and these need no `BigInt`.
  const word = bytes[0] | (bytes[1] ?? 0) << 8 | (bytes[2] ?? 0) << 16 | (bytes[3] ?? 0) << 24;
  const top = word << 32 - first - count;
  return isSigned ? top >> 32 - count : top >>> 32 - count;
}

/** With no more digits than tell it from its neighbours. */
function floatText(value: number): string {
  for (let digits = 1; digits <= 9; digits++) {
    const short = Number(value.toPrecision(digits));
    if (Math.fround(short) === value) return String(short);
  }
  return String(value);
}

/** Undefined if the type is not a number's. */
export function numberText(
  type: CType,
  bytes: Uint8Array,
  bits: Member["bits"] = [0, 8 * bytes.length],
): string | undefined {
  if (type.kind === "float" && (type.size === 4 || type.size === 8)) {
    const view = new DataView(bytes.buffer, bytes.byteOffset);
    return type.size === 4 ? floatText(view.getFloat32(0, true)) : `${view.getFloat64(0, true)}`;
  }
  if (type.kind !== "integer" && type.kind !== "enum" && type.kind !== "bool") return undefined;
  const value = integerIn(bytes, bits, type.kind !== "bool" && type.isSigned);
  if (type.kind === "bool" && value <= 1) return String(value > 0);
  return (type.kind === "enum" ? type.names[`${value}`] : undefined) ?? `${value}`;
}

/** The string that some bytes start with, if it looks like one. */
export function stringIn(bytes: Uint8Array): string | undefined {
  const end = bytes.indexOf(0);
  const start = end < 0 ? bytes : bytes.subarray(0, end);
  if (start.some((byte) => byte < 32 && (byte < 9 || byte > 13))) return undefined;
  try {
    return decoder.decode(start.slice());
  } catch {
    return undefined;
  }
}

export function isByte(type: CType): boolean {
  return type.kind === "integer" && type.isCharacter;
}

export function nicText(bytes: Uint8Array): string {
  return bytes.toHex().replace(/..(?!$)/g, "$&:");
}

export const NIC_ADDRESS = "CnetNICaddr";
