import assert from "node:assert/strict";
import { assertChance, assertNear, SECOND, simulate } from "../simulate.ts";

const HOSTS = [{ name: "A", links: [{ to: "B" }, { to: "C" }] }, { name: "B" }, { name: "C" }];
const LAN = {
  lansegments: [{ name: "S" }],
  hosts: [0, 5000, 10_000].map((x) => ({ x, y: 0, links: [{ "lan to": "S" }] })),
};
const run = (topology, protocol, options = {}) =>
  simulate(JSON.stringify({ hosts: HOSTS, ...topology }), protocol, {
    overrides: { compile: "protocol.ts" },
    ...options,
  });

Deno.test("labs: nodes start at 1 and may send at once, and WAN frames do not queue", async () => {
  const { told, statistics } = await run({}, (node) => {
    node.on("physicalReady", () => tell(node.now, node.readPhysical().data.length));
    node.on("timer0", () => tell(node.now, "timer"));
    if (node.number > 0) return;
    for (const length of [1000, 1, 100_000]) node.writePhysical(1, new Uint8Array(length));
    node.writePhysical(0, new Uint8Array(2));
    node.startTimer("timer0", 0);
  }, { time: 20 * SECOND });
  assert.deepEqual(told, [
    [1, 2],
    [1, "timer"],
    [2_500_140, 1],
    [2_639_509, 1000],
    [16_450_893, 100_000],
  ]);
  assert.equal(statistics.framesTransmitted, 4);
});

Deno.test("labs: messages are 1 to 300 random bytes, for any destination alike", async () => {
  const { told } = await run({ messagerate: "2ms" }, (node) => {
    node.on("applicationReady", () => {
      const { destination, data } = node.readApplication();
      tell(destination, data.length, data[0]);
    });
    if (node.number === 1) node.enableApplication();
  });
  const lengths = told.map(([, length]) => length);
  assert.deepEqual([Math.min(...lengths), Math.max(...lengths)], [1, 300]);
  assert.equal(new Set(told.map(([, , first]) => first)).size, 256);
  assertChance(told.filter(([destination]) => destination === 2).length, told.length, 0.5);
});

Deno.test("labs: a message is accepted once, in any order, whole and at its destination", async () => {
  const { told, statistics } = await run({}, (node) => {
    const held = [];
    node.on("applicationReady", () => {
      if (held.unshift(node.readApplication().data) < 2) return;
      node.disableApplication();
      tell(attempt(() => node.writeApplication(held[0])));
      for (const delay of [1, 100_000]) node.startTimer("timer1", delay);
    });
    node.on("timer1", () => node.writePhysical(1, held.shift()));
    node.on("physicalReady", () => {
      const { data } = node.readPhysical();
      tell(
        ...[data.subarray(1), data, data].map((one) => attempt(() => node.writeApplication(one))),
      );
    });
    if (node.number === 0) node.enableApplication(1);
  });
  const each = ["ER_CORRUPTFRAME", "ok", "ER_DUPLICATEMSG"];
  assert.deepEqual(told, [["ER_NOTFORME"], each, each]);
  assert.deepEqual([statistics.messagesDelivered, statistics.messagesIncorrect], [2, 5]);
});

Deno.test("labs: equal messages are each accepted, however many are on their way", async () => {
  const { statistics } = await run({ messagerate: "1ms" }, (node) => {
    node.on("applicationReady", () => {
      node.writePhysical(1, node.readApplication().data);
      if (node.now > 12e6) node.disableApplication();
    });
    node.on("physicalReady", () => node.writeApplication(node.readPhysical().data));
    if (node.number === 0) node.enableApplication(1);
  }, { time: 20 * SECOND, overrides: { compile: "protocol.ts", maxmessagesize: "2" } });
  assert.ok(statistics.messagesGenerated > 10_000);
  assert.equal(statistics.messagesDelivered, statistics.messagesGenerated);
});

Deno.test("labs: a brief disabling does not put off the next message", async () => {
  const { statistics } = await run({}, (node) => {
    node.on("applicationReady", () => void node.readApplication());
    node.on("timer1", () => {
      node.disableApplication();
      if (node.now > 100e6) return;
      node.enableApplication();
      node.startTimer("timer1", 100_000);
    });
    if (node.number === 0) node.startTimer("timer1", 1);
  }, { time: 200 * SECOND });
  assertNear(statistics.messagesGenerated, 100, 6);
});

Deno.test("labs: corruption inverts two adjacent bytes, and a lost frame is transmitted", async () => {
  const { told, statistics } = await run({ probframecorrupt: 1, probframeloss: 1 }, (node) => {
    node.on("physicalReady", () => tell(node.readPhysical().data.join()));
    for (let n = 0; node.number === 0 && n < 400; n++) node.writePhysical(1, new Uint8Array(4));
  });
  assert.deepEqual([...new Set(told.flat())].sort(), ["0,0,0,0", "0,255,255,0", "255,255,0,0"]);
  assert.equal(statistics.framesTransmitted, 400);
  assertChance(told.length, 400, 0.5);
});

Deno.test("labs: a LAN takes any frame, and its carrier takes time to spread", async () => {
  const { told } = await run(LAN, (node) => {
    node.on("physicalReady", () => tell(node.number, node.readPhysical().data.length));
    node.on("timer1", () => tell(node.carrierSense(1)));
    if (node.number === 0) node.writePhysical(1, new Uint8Array(30));
    if (node.number === 2) [40, 60, 90].forEach((delay) => node.startTimer("timer1", delay));
  });
  assert.deepEqual(told, [[false], [1, 30], [true], [2, 30], [false]]);
});

Deno.test("labs: a sender's second write collides with its first, and all are told", async () => {
  const { told, statistics } = await run(LAN, (node) => {
    node.on("physicalReady", () => tell("frame"));
    node.on("frameCollision", () => tell(node.number, node.now));
    node.on("timer1", () => node.writePhysical(1, new Uint8Array(1000)));
    if (node.number === 0) [99, 499].forEach((delay) => node.startTimer("timer1", delay));
  });
  assert.deepEqual(told, [[0, 553], [1, 578], [2, 603]]);
  assert.equal(statistics.frameCollisions, 1);
});

Deno.test("labs: mobiles send at 11 Mbps, and the periodic event needs no option", async () => {
  const mobiles = [{ x: 0, y: 0 }, { x: 50, y: 0 }];
  const { told } = await run({ hosts: [], mobiles }, (node) => {
    node.on("physicalReady", () => tell(node.now));
    if (node.number > 0) return;
    node.on("periodic", () => tell(node.now));
    node.writePhysical(1, new Uint8Array(1100));
  });
  assert.deepEqual(told, [[802], [10_000_001]]);
});
