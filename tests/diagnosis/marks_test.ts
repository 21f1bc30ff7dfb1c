import assert from "node:assert/strict";
import { LEAST_PIECE, Marks } from "../../src/diagnosis/recording/marks.ts";
import { simulate, TWO_HOSTS } from "../simulate.ts";

async function messagesOf(marksMessages) {
  const { told } = await simulate(
    `minmessagesize = 300bytes maxmessagesize = 900bytes ${TWO_HOSTS}`,
    (node) => {
      node.on("applicationReady", () => tell(...node.readApplication().data));
      node.enableApplication();
    },
    { marksMessages, seed: 1 },
  );
  assert.ok(told.length > 5);
  return told.map((bytes) => ({
    header: Uint8Array.from(bytes.slice(0, 40)),
    length: bytes.length,
    bytes,
  }));
}

// In this order, since one core serves both and must not keep its marks.
for (const isMarked of [true, false]) {
  Deno.test(`each byte of a message is known from its header, marked: ${isMarked}`, async () => {
    for (const message of await messagesOf(isMarked)) {
      const byteAt = new Marks(isMarked).readerOf(message);
      assert.deepEqual(message.bytes.map((_, at) => byteAt(at)), message.bytes);
    }
  });
}

Deno.test("a short piece of a marked message is found wherever it was cut from", async () => {
  const messages = await messagesOf(true), marks = new Marks(true);
  for (const message of messages) marks.add(message);
  for (const message of messages) {
    for (let start = 40; start + LEAST_PIECE <= message.length; start += 7) {
      const end = start + LEAST_PIECE;
      const frame = Uint8Array.of(255, 255, 255, ...message.bytes.slice(start, end), 255);
      assert.deepEqual(marks.piecesIn(frame), [{ message, start, end, at: 3 }]);
    }
  }
});
