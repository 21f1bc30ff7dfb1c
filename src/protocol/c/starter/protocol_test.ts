// Run these with: denet test
import assert from "node:assert/strict";
import { simulate } from "denet";

const TOPOLOGY = new URL("TOPOLOGY", import.meta.url);

// If the protocol makes a mistake, simulate throws an error that explains it.
Deno.test("the protocol delivers messages", async () => {
  // Once it can recover from losses, add to the options: set: { probframeloss: 3 }
  const results = await simulate(TOPOLOGY, "1m", { seed: 1 });
  assert.ok(results.messagesDelivered > 50);
});

Deno.test("the protocol carries long messages", async () => {
  const set = { minmessagesize: "8000bytes", maxmessagesize: "8000bytes" };
  const results = await simulate(TOPOLOGY, "1m", { set, seed: 1 });
  assert.ok(results.messagesDelivered > 50);
});
