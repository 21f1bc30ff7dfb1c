// Run these with: denet test
import assert from "node:assert/strict";
import { defineFrame, simulate } from "denet";

const TOPOLOGY = new URL("TOPOLOGY", import.meta.url);

// If the protocol makes a mistake, simulate throws an error that explains it.
Deno.test("the protocol delivers messages", async () => {
  // Once it can recover from losses, add to the options: set: { probframeloss: 3 }
  const results = await simulate(TOPOLOGY, "1m", { seed: 1 });
  assert.ok(results.messagesDelivered > 50);
});

// Parts of a protocol can be tested with no simulation. Import your own frame in place of this one.
Deno.test("a frame's checksum reveals damage", () => {
  const Frame = defineFrame({ seq: "u8", sum: "crc32" });
  const bytes = Frame.encode({ seq: 1 });
  assert.equal(Frame.decode(bytes)?.seq, 1);
  bytes[0] ^= 0xff;
  assert.equal(Frame.decode(bytes), undefined);
});
