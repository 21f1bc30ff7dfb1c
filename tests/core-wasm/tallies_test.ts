import assert from "node:assert/strict";
import { outcomeOf } from "../engine/outcome.ts";
import { TWO_HOSTS } from "../simulate.ts";

/** Node a sends three frames. The argument says what b does about them. */
function neglect(node, [attitude]) {
  if (node.name === "a") {
    node.on("timer1", () => node.writePhysical(1, new Uint8Array(7)));
    for (const seconds of [1, 2, 3]) node.startTimer("timer1", seconds * 1e6);
    node.startTimer("timer2", 5e6);
  } else if (attitude !== "deaf") {
    node.on("physicalReady", () => attitude === "reads" && void node.readPhysical());
  }
}

Deno.test("events with no handler are counted, with nothing watched", async () => {
  assert.deepEqual((await outcomeOf(TWO_HOSTS, neglect, { args: ["deaf"] })).unhandled, [
    { node: 1, event: "physicalReady", count: 3, first: 1101000, last: 3101000 },
    { node: 0, event: "timer2", count: 1, first: 5e6, last: 5e6 },
  ]);
});

Deno.test("records tell a frame that was read from one that was not, or had no handler", async () => {
  const stories = { deaf: "unhandled", idle: "handler", reads: "handler read" };
  for (const [attitude, story] of Object.entries(stories)) {
    const options = { args: [attitude], watch: ["frames", "handlers"] };
    const { records } = await outcomeOf(TWO_HOSTS, neglect, options);
    const types = records.filter(({ time }) => time === 1101000).map(({ type }) => type);
    assert.equal(types.join(" "), `arrived ${story}`);
  }
});

Deno.test("failing calls are counted by node, handler and reason, each with its own line", async () => {
  const { failingCalls } = await outcomeOf(TWO_HOSTS, (node) => {
    node.on("timer1", () => void attempt(() => node.carrierSense(4)));
    node.on("timer2", () => void attempt(() => node.carrierSense(5)));
    for (let turn = 1; turn <= 20 + node.number; turn++) node.startTimer("timer1", turn * 10);
    node.startTimer("timer2", 1000);
  });
  const firstLine = failingCalls[0].lines[0].line;
  const rows = failingCalls.map(({ node, count, first, time, values, lines }) =>
    [node, count, first, time, values[0], ...lines.map(({ line }) => line - firstLine)].join(" ")
  );
  assert.deepEqual(rows, [
    "0 20 10 200 4 0",
    "1 21 11 211 4 0",
    "0 1 1000 1000 5 1",
    "1 1 1001 1001 5 1",
  ]);
});

Deno.test("every node of a large network is counted, though few lines are looked for", async () => {
  const hosts = Array.from({ length: 1000 }, (_, number) => `mobile m${number} { wlan { } }`).join(
    "\n",
  );
  const { failingCalls } = await outcomeOf(
    hosts,
    (node) => void attempt(() => node.carrierSense(2)),
  );
  assert.equal(failingCalls.length, 1000);
  assert.ok(failingCalls.filter(({ lines }) => lines.length > 0).length < 500);
});

Deno.test("a message with no handler is counted", async () => {
  const { unhandled } = await outcomeOf(TWO_HOSTS, (node) => node.enableApplication());
  assert.deepEqual(unhandled.map(({ event }) => event), ["applicationReady", "applicationReady"]);
});
