import assert from "node:assert/strict";
import { readNetwork } from "../../mod.ts";
import { MessageTracker } from "../../src/diagnosis/message_tracker.ts";

Deno.test("a sender has an excuse once any of its destinations is cut off or has rebooted", () => {
  const text = "numberaswritten = true host a { wan to b, wan to c } host b { } host c { }";
  const messages = new MessageTracker(readNetwork({ text }));
  const enter = (node: number, state: "running" | "crashed") =>
    messages.record({ type: "nodeState", time: 0, node, state });
  for (const node of [0, 1, 2]) enter(node, "running");
  for (const destination of [1, 2]) {
    messages.record({ type: "generated", time: 0, node: 0, destination, sequence: 0, length: 48 });
  }
  assert(messages.isUnhindered(0));
  for (const state of ["crashed", "running"] as const) {
    enter(1, state);
    assert(!messages.isUnhindered(0), state);
  }
  enter(0, "running");
  assert(messages.isUnhindered(0));
});
