import { nicAddressText } from "../../core/names.ts";

/** A NIC address as a 48-bit number, or undefined unless it is six pairs of hexadecimal digits. */
export function nicAddressNumber(text: string): number | undefined {
  if (typeof text !== "string" || !/^([0-9a-f]{2}[:-]?){6}$/i.test(text)) return undefined;
  return parseInt(text.replace(/[:-]/g, ""), 16);
}

export function readNicAddress(bytes: Uint8Array, offset: number): string {
  let address = 0;
  for (let index = 0; index < 6; index++) address = address * 256 + bytes[offset + index];
  return nicAddressText(address);
}

export function writeNicAddress(bytes: Uint8Array, offset: number, text: string): boolean {
  const address = nicAddressNumber(text);
  if (address === undefined) return false;
  for (let index = 0; index < 6; index++) bytes[offset + index] = address / 256 ** (5 - index);
  return true;
}
