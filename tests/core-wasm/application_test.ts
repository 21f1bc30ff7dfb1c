import assert from "node:assert/strict";
import type { Node } from "../../mod.ts";
import { explainRefusal } from "../../src/diagnosis/refusal.ts";
import { parseTopology } from "../../src/topology/mod.ts";
import { assertChance, assertNear, SECOND, simulate, TWO_HOSTS } from "../simulate.ts";

/** Node 0 enables everyone but the addresses in its arguments, and counts its messages by address. */
function tally(node: Node, disabled: string[]) {
  if (node.number > 0) return;
  const counts: Record<number, number> = {};
  node.on("applicationReady", () => {
    const { destination } = node.readApplication();
    counts[destination] = (counts[destination] ?? 0) + 1;
  });
  node.on("shutdown", () => tell(counts));
  node.enableApplication();
  for (const address of disabled) node.disableApplication(Number(address));
}

async function assertShares(topology: string, weights: Record<number, number>, options = {}) {
  const quick = `messagerate = 500us maxmessagesize = 48bytes ${topology}`;
  const { told: [[counts]], statistics } = await simulate(quick, tally, options);
  const total = Object.values(weights).reduce((sum, weight) => sum + weight);
  assert.deepEqual(Object.keys(counts), Object.keys(weights));
  for (const [address, weight] of Object.entries(weights)) {
    assertChance(counts[address], statistics.messagesGenerated, weight / total);
  }
}

const CHAIN = "host a { wan to b } host b { wan to r } router r { wan to c } " +
  "host c { wan to d } host d { wan to e } host e { }";

Deno.test("a destination's chance halves with each hop", async () => {
  await assertShares(CHAIN, { 1: 16, 3: 4, 4: 2, 5: 1 });
  await assertShares(CHAIN, { 4: 2, 5: 1 }, { args: ["1", "3"] });
  const lan = "host a { lan to L } host b { lan to L } host c { lan to L wan to d } host d { }";
  await assertShares(lan, { 1: 2, 2: 2, 3: 1 });
});

Deno.test("the search for a destination stops early without changing the chances", async () => {
  // Thirty-two far nodes weigh as much as two near ones, though the search often ends before them.
  const far = Array.from({ length: 32 }, (_, index) => `host f${index} { wan to r4 }`);
  const topology = "host a { wan to n } host n { wan to r2 } router r2 { wan to r3 } " +
    `router r3 { wan to r4 } router r4 { } ${far.join(" ")}`;
  const weights = Object.fromEntries(far.map((_, index) => [index + 5, 1]));
  await assertShares(topology, { 1: 16, ...weights });
});

Deno.test("destinations are uniform where hops are undefined, and stepped under 3.4", async () => {
  await assertShares("mobile m { wlan { } } x5", { 1: 1, 2: 1, 4: 1 }, { args: ["3"] });
  await assertShares(CHAIN, { 1: 2, 3: 2, 4: 1, 5: 1 }, { profile: "3.4" });
});

Deno.test("gaps cluster round their mean or are exponential, and sizes are uniform", async () => {
  const topology = `minmessagesize = 100bytes maxmessagesize = 103bytes ${TWO_HOSTS}`;
  const measure = (node: Node) => {
    node.on("applicationReady", () => tell(node.now, node.readApplication().data.length));
    if (node.number === 0) node.enableApplication();
  };
  for (const [gaps, deviation] of [["clustered", 128_000], ["exponential", 1e6]] as const) {
    const { told } = await simulate(topology, measure, { gaps, time: 8000 * SECOND });
    const spans = told.slice(1).map(([time], index) => time - told[index][0]);
    const mean = spans.reduce((sum, span) => sum + span) / spans.length;
    const variance = spans.reduce((sum, span) => sum + (span - mean) ** 2, 0) / spans.length;
    assertNear(mean, 1e6, 4 * deviation / Math.sqrt(spans.length));
    assertNear(Math.sqrt(variance), deviation, deviation / 15);
    assert.equal(spans.every((span) => span % 16_384 === 0), gaps === "clustered");
    for (const size of [100, 103]) {
      assertChance(told.filter(([, length]) => length === size).length, told.length, 1 / 4);
    }
  }
});

Deno.test("an unread message is announced again, and a disabled layer is silent", async () => {
  const { told, statistics } = await simulate(TWO_HOSTS, (node) => {
    let announcements = 0;
    node.on("applicationReady", () => {
      if (++announcements < 3) return;
      const { data } = node.readApplication();
      tell(
        new DataView(data.buffer, data.byteOffset).getInt32(28, true),
        attempt(node.readApplication),
      );
      node.disableApplication(1);
    });
    if (node.number === 0) node.enableApplication(1);
  });
  assert.deepEqual(told, [[0, "ER_NOTREADY"]]);
  assert.equal(statistics.eventCounts.applicationReady, 3);
});

Deno.test("every way of misdelivering a message has its own diagnosis", async () => {
  const topology = "minmessagesize = 200bytes maxmessagesize = 200bytes " +
    "host a { wan to b wan to c } host b { } host c { }";
  const { told, statistics, records } = await simulate(topology, (node) => {
    const held: Uint8Array[] = [];
    const offer = (data: Uint8Array) => attempt(() => node.writeApplication(data));
    const altered = (at: number, byte: number) =>
      held[0].map((old, index) => index === at ? byte : old);
    node.on("applicationReady", () => {
      const { data } = node.readApplication();
      node.writeDirect(1, data);
      if (held.push(data) === 1) node.writeDirect(2, data);
      if (held.length === 2) node.disableApplication();
    });
    node.on("physicalReady", () => {
      held.push(node.readPhysical().data);
      if (node.name === "c") return tell(offer(held[0]));
      if (held.length < 2) return;
      const forged = altered(4, 95).fill(0, 8, 12); // Node 95 would have the same payload.
      const header = new Uint32Array(forged.buffer, 0, 10);
      header[2] = header.reduce((hash, word) => {
        const product = Math.imul(hash ^ word, 0x9e3779b1);
        return product << 15 | product >>> 17;
      }, 1);
      tell(
        offer(held[1]),
        offer(held[0].subarray(0, 39)),
        offer(held[0].subarray(0, 199)),
        offer(forged),
      );
      tell(
        [...held[0].keys()].every((at) => offer(altered(at, ~held[0][at])) === "ER_CORRUPTFRAME"),
      );
      tell(offer(held[0]));
      node.startTimer("timer1", 500_000);
    });
    node.on("timer1", () => tell(offer(held[0]), offer(held[1])));
    if (node.name === "a") node.enableApplication(1);
  });
  assert.deepEqual(told, [
    ["ER_NOTFORME"],
    ["ER_MISSINGMSG", "ER_BADARG", "ER_BADSIZE", "ER_BADSENDER"],
    [true],
    ["ok"],
    ["ER_DUPLICATEMSG", "ok"],
  ]);
  assert.deepEqual([statistics.messagesDelivered, statistics.messagesIncorrect], [2, 206]);
  const duplicate = records.findLast((record) => record.type === "refused")!;
  assert.equal(duplicate.time - duplicate.firstDelivered!, 500_000);
  assert.match(
    explainRefusal(duplicate, parseTopology(topology)),
    /^message 0 from a was delivered at [\d.]+ s and again at [\d.]+ s$/,
  );
});

Deno.test("a message is stale once either end has rebooted, and numbering starts again", async () => {
  const relay = (node: Node) => {
    node.on("physicalReady", () => {
      const { data } = node.readPhysical();
      if (node.name === "r") node.writePhysical(2, data);
      else tell(attempt(() => node.writeApplication(data)));
    });
    if (node.name !== "a") return;
    node.on("applicationReady", () => node.writePhysical(1, node.readApplication().data));
    node.enableApplication();
  };
  const topology = "maxmessagesize = 48bytes host a { wan to r { propagationdelay = 2s } } " +
    "router r { wan to b } host b { }";
  for (const name of ["a", "b"]) {
    const { told, statistics } = await simulate(topology, relay, { script: `5s reboot ${name}` });
    const outcomes = told.flat().filter((outcome, index, all) => outcome !== all[index - 1]);
    assert.deepEqual(outcomes, ["ok", "ER_BADSESSION", "ok"]);
    assert.equal(statistics.messagesIncorrect, 0);
  }
});

Deno.test("any order is accepted on request", async () => {
  const { statistics } = await simulate(TWO_HOSTS, (node) => {
    node.on(
      "applicationReady",
      () => node.writeDirect(1 - node.address, node.readApplication().data),
    );
    node.on("physicalReady", () => {
      const { data } = node.readPhysical();
      [data, data].forEach(node.writeApplication);
    });
    node.enableApplication();
  }, { acceptAnyOrder: true });
  assert.ok(statistics.messagesGenerated > 10);
  assert.equal(statistics.messagesDelivered, 2 * statistics.messagesGenerated);
  assert.equal(statistics.averageDeliveryTime, 1000);
});

Deno.test("every message's payload is the printable characters in a cycle", async () => {
  const topology = `messagerate = 997usec maxmessagesize = 300bytes ${TWO_HOSTS}`;
  const { told } = await simulate(topology, (node) => {
    node.on("applicationReady", () => tell(...node.readApplication().data.subarray(40)));
    node.enableApplication();
  }, { time: SECOND });
  assert.equal(new Set(told.map(([first]) => first)).size, 95);
  for (const payload of told) {
    assert.deepEqual(payload, payload.map((_, index) => 32 + (payload[0] - 32 + index) % 95));
  }
});

Deno.test("a change to any byte of a long message is found", async () => {
  const { told } = await simulate(
    `minmessagesize = 3000bytes, maxmessagesize = 5000bytes, messagerate = 1s
    host a { wan to b } host b { }`,
    (node) => {
      node.on("applicationReady", () => {
        const { destination, data } = node.readApplication();
        node.writeDirect(destination, data);
      });
      node.on("physicalReady", () => {
        const { data } = node.readPhysical();
        const missed = data.filter((_, index) => {
          data[index] ^= 1;
          const outcome = attempt(() => node.writeApplication(data));
          data[index] ^= 1;
          return outcome !== "ER_CORRUPTFRAME";
        });
        tell(missed.length, attempt(() => node.writeApplication(data)));
      });
      node.enableApplication();
    },
    { time: 4 * SECOND },
  );
  assert.ok(told.length >= 4);
  for (const outcome of told) assert.deepEqual(outcome, [0, "ok"]);
});
