import assert from "node:assert/strict";
import * as fc from "fast-check";
import { ccitt, crc16, crc32, ipChecksum } from "../../mod.ts";

function bitwiseCrc(bytes: Uint8Array, polynomial: number, initial: number) {
  let crc = initial;
  for (const byte of bytes) {
    crc ^= byte;
    for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? polynomial : 0);
  }
  return crc >>> 0;
}

function plainIpChecksum(bytes: Uint8Array) {
  let sum = bytes.reduce((total, byte, index) => total + byte * (index % 2 ? 256 : 1), 0);
  while (sum > 0xffff) sum = sum % 0x10000 + Math.floor(sum / 0x10000);
  return 0xffff - sum;
}

const all = (bytes: Uint8Array) => [ccitt(bytes), crc16(bytes), crc32(bytes), ipChecksum(bytes)];

Deno.test("the checksums give cnet's values", () => {
  assert.deepEqual(all(new Uint8Array()), [0xffff, 0, 0, 0xffff]);
  assert.deepEqual(all(new TextEncoder().encode("123456789")), [
    0x6f91,
    0xbb3d,
    0xcbf43926,
    0x2af6,
  ]);
  const counting = Uint8Array.from({ length: 256 }, (_, index) => index);
  assert.deepEqual(all(counting), [0xcfc3, 0xbad3, 0x29058c73, 0xc03f]);
});

Deno.test("sliced and folded checksums agree with bit-by-bit ones at any length and offset", async () => {
  const length = fc.oneof(fc.nat(900), fc.integer({ min: 65_500, max: 65_600 }), fc.nat(40_000));
  // Every length round the points where folding starts, and its first vector is part padding.
  const examples = Array.from(
    { length: 300 },
    (_, size): [number, number, number] => [size, 0, size],
  );
  await fc.assert(
    fc.property(length, fc.nat(9), fc.integer(), (size, offset, seed) => {
      let state = seed;
      const next = () => (state = Math.imul(state, 1103515245) + 12345) >>> 16;
      const bytes = Uint8Array.from({ length: offset + size }, next).subarray(offset);
      const before = bytes.slice();
      assert.deepEqual(all(bytes), [
        bitwiseCrc(bytes, 0x8408, 0xffff),
        bitwiseCrc(bytes, 0xa001, 0),
        ~bitwiseCrc(bytes, 0xedb88320, -1) >>> 0,
        plainIpChecksum(bytes),
      ]);
      assert.deepEqual(bytes, before);
    }),
    { seed: 2, numRuns: 500, examples },
  );
});
