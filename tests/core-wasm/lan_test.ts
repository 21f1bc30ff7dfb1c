import assert from "node:assert/strict";
import type { Node } from "../../mod.ts";
import { assertChance, simulate } from "../simulate.ts";

const SEGMENT = `host a { x = 0, y = 0, lan to L { nicaddr = 02:00:00:00:00:0a } }
  host b { x = 200, y = 0, lan to L { nicaddr = 02:00:00:00:00:0b } }
  host c { x = 1000, y = 0, lan to L { nicaddr = 02:00:00:00:00:0c } }`;

/** Each argument is "NODE TIME ACTION [SIZE [LAST BYTE OF THE DESTINATION]]". */
function act(node: Node, plan: string[]) {
  const say = (...what: unknown[]) => tell([node.name, node.now + node.number, ...what].join(" "));
  node.on("physicalReady", () => say("got", node.readPhysical().data.length));
  node.on("frameCollision", (link) => say("collision", link));
  node.on("timer1", ([action, size, to]: string[]) => {
    const frame = new Uint8Array(Number(size ?? 0)).fill(0xff);
    if (to) frame.set([2, 0, 0, 0, 0, parseInt(to, 16)]);
    if (action === "sense") say("carrier", node.carrierSense(1));
    else if (action === "snoop") node.setPromiscuous(1, true);
    else if (action === "rename") node.setNicAddress(1, "02:00:00:00:00:77");
    else {
      const outcome = attempt(() =>
        node[action === "sure" ? "writePhysicalReliable" : "writePhysical"](1, frame)
      );
      if (outcome !== "ok") say(outcome);
    }
  });
  for (const [name, time, ...rest] of plan.map((line) => line.split(" "))) {
    if (name === node.name) node.startTimer("timer1", Number(time) - node.number, rest);
  }
}

async function play(args: string[], options = {}, prefix = "") {
  const { told, statistics } = await simulate(prefix + SEGMENT, act, { args, ...options });
  return { said: told.flat(), statistics };
}

Deno.test("a frame reaches every other interface, and its carrier is sensed", async () => {
  const { said } = await play([
    "a 1000 send 100 0b",
    "c 1001 sense",
    "c 1085 sense",
    "c 1087 sense",
  ]);
  assert.deepEqual(said, [
    "c 1001 carrier true",
    "b 1082 got 100",
    "c 1085 carrier true",
    "c 1086 got 100",
    "c 1087 carrier false",
  ]);
});

Deno.test("overlapping writes destroy each other, and everyone is told", async () => {
  const { said, statistics } = await play(["a 1000 send 1000", "b 1100 send 100"]);
  assert.deepEqual(said, ["b 1153 collision 1", "a 1154 collision 1", "c 1157 collision 1"]);
  assert.deepEqual([statistics.frameCollisions, statistics.framesTransmitted], [1, 2]);
});

Deno.test("a node's own frames queue, and so does a reliable one", async () => {
  const { said } = await play(["a 1000 send 100", "a 1000 send 1518", "b 1010 sure 50"]);
  assert.deepEqual(said.filter((line) => line.startsWith("c")), [
    "c 1086 got 100",
    "c 2300 got 1518",
    "c 2341 got 50",
  ]);
  const sizes = await play(["a 10 send 45", "a 20 send 1519"]);
  assert.deepEqual(sizes.said, ["a 10 ER_BADSIZE", "a 20 ER_BADSIZE"]);
});

Deno.test("a LAN loses a frame for everyone, and corrupts it for each separately", async () => {
  const plan = Array.from({ length: 4000 }, (_, index) => `a ${1000 * (index + 1)} send 50`);
  const { statistics } = await play(plan, {}, "lan-probframeloss = 2 lan-probframecorrupt = 1 ");
  assertChance(statistics.framesLost, 4000, 1 / 4);
  assert.equal(statistics.framesReceived, 2 * (4000 - statistics.framesLost));
  assertChance(statistics.framesCorrupted, statistics.framesReceived, 1 / 2);
});

Deno.test("cnet 2.0's Ethernet filters by address, with broadcast and promiscuous mode", async () => {
  const { said } = await play([
    "a 1000 send 61 0b",
    "a 2000 send 62",
    "c 3000 snoop",
    "a 4000 send 63 0b",
    "b 5000 rename",
    "a 6000 send 64 0b",
    "a 7000 send 65 77",
  ], { profile: "2.0" });
  const got = said.map((line) => line.replace(/ \d+ got /, ""));
  assert.deepEqual(got, ["b61", "b62", "c62", "b63", "c63", "c64", "b65", "c65"]);
});

Deno.test("cnet 2.0's Ethernet backs off by itself, and delivers everything in order", async () => {
  const plan = ["a", "b"].flatMap((name) =>
    Array.from(
      { length: 20 },
      (_, index) => `${name} 1000 send ${(name === "a" ? 100 : 200) + index} 0c`,
    )
  );
  const { said, statistics } = await play(plan, { profile: "2.0" });
  const sizes = said.map((line) => Number(/^c \d+ got (\d+)$/.exec(line)![1]));
  for (const first of [100, 200]) {
    const expected = Array.from({ length: 20 }, (_, index) => first + index);
    assert.deepEqual(sizes.filter((size) => expected.includes(size)), expected);
  }
  assert.ok(statistics.frameCollisions > 0);
});
