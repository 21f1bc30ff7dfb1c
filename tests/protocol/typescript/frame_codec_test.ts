import assert from "node:assert/strict";
import * as fc from "fast-check";
import { ccitt, crc16, crc32, defineFrame, ipChecksum } from "../../../mod.ts";
import { toldBy } from "./harness.ts";

const Everything = defineFrame({
  kind: ["data", "ack", 'odd "name"'],
  a: "u8",
  b: "u16",
  c: "u32",
  checksum: "crc32",
  d: "i8",
  e: "i16",
  "f-g": "i32",
  time: "f64",
  last: "bool",
  to: "nic",
  name: { text: 8 },
});

const frames = fc.record({
  kind: fc.constantFrom("data", "ack", 'odd "name"'),
  a: fc.nat(255),
  b: fc.nat(65_535),
  c: fc.nat(2 ** 32 - 1),
  d: fc.integer({ min: -128, max: 127 }),
  e: fc.integer({ min: -32_768, max: 32_767 }),
  "f-g": fc.integer(),
  time: fc.double(),
  last: fc.boolean(),
  to: fc.uint8Array({ minLength: 6, maxLength: 6 }).map((bytes) =>
    bytes.toHex().match(/../g)!.join(":")
  ),
  name: fc.constantFrom("", "Perth", "12345678", "Zoë"),
  payload: fc.uint8Array({ maxLength: 3000, size: "max" }),
});

Deno.test("a frame decodes to what was encoded, and not once it is damaged", async () => {
  await fc.assert(
    fc.property(frames, fc.nat(), (frame, place) => {
      const bytes = Everything.encode(frame);
      assert.equal(bytes.length, Everything.headerSize + frame.payload.length);
      assert.deepEqual(Everything.decode(bytes), { ...frame });
      bytes[place % bytes.length] ^= 0x10;
      assert.equal(Everything.decode(bytes), undefined);
    }),
    { seed: 4 },
  );
});

Deno.test("fields are packed little-endian, and a checksum is computed over a zero field", () => {
  const bytes = defineFrame({ seq: "u16", sum: "crc32" }).encode({
    seq: 0x0102,
    payload: Uint8Array.of(9),
  });
  const expected = Uint8Array.of(2, 1, 0, 0, 0, 0, 9);
  new DataView(expected.buffer).setUint32(2, crc32(expected), true);
  assert.deepEqual(bytes, expected);
});

Deno.test("mistakes name the field", () => {
  const Frame = defineFrame({ kind: ["data"], seq: "u8", name: { text: 2 } });
  const good = { kind: "data", seq: 1, name: "" } as const;
  assert.throws(
    () => Frame.encode({ ...good, seq: 256 }),
    /"seq" must be a whole number from 0 to 255, not 256/,
  );
  assert.throws(
    () => Frame.encode({ ...good, kind: "nak" as "data" }),
    /"kind" must be one of "data", not "nak"/,
  );
  assert.throws(
    () => Frame.encode({ ...good, name: "abc" }),
    /"name" must be text of at most 2 bytes/,
  );
  assert.throws(() => defineFrame({ seq: "u9" as "u8" }), /"seq" has the unknown type "u9"/);
  assert.equal(Frame.decode(new Uint8Array(3)), undefined);
  assert.equal(Frame.decode(Uint8Array.of(1, 0, 0, 0)), undefined);
});

Deno.test("a frame decodes from any array, however old, large or misaligned", async () => {
  const payloads = fc.constantFrom(0, 5, 16_000, 20_000, 70_000);
  await fc.assert(
    fc.property(frames, payloads, fc.nat(9), fc.nat(3), (header, size, offset, later) => {
      const frame = { ...header, payload: Uint8Array.from({ length: size }, (_, at) => at % 251) };
      const bytes = Everything.encode(frame);
      for (let count = 0; count < later; count++) Everything.encode({ ...frame, a: count });
      const elsewhere = new Uint8Array(offset + bytes.length + 3).subarray(offset, -3);
      elsewhere.set(bytes);
      assert.deepEqual(Everything.decode(bytes), frame);
      assert.deepEqual(Everything.decode(elsewhere), frame);
    }),
    { seed: 5, numRuns: 60 },
  );
});

Deno.test("checksums are the same outside a simulation as inside", async () => {
  const all = [ccitt, crc16, crc32, ipChecksum];
  const samples = [0, 1, 2, 9, 300, 70_001].map((length) =>
    Uint8Array.from({ length }, (_, index) => 255 - index * index % 251)
  );
  const [inside] = await toldBy(`import { ccitt, crc16, crc32, ipChecksum } from "denet";
    const samples = ${JSON.stringify(samples.map((bytes) => [...bytes]))};
    export default () => tell(...samples.map((bytes) =>
      [ccitt, crc16, crc32, ipChecksum].map((sum) => sum(Uint8Array.from(bytes)))));`);
  assert.deepEqual(samples.map((bytes) => all.map((sum) => sum(bytes))), inside);
});
