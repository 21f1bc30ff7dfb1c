import assert from "node:assert/strict";
import { ALL_NODES, crc32, ipChecksum, type Node } from "../../mod.ts";
import { assertChance, assertNear, SECOND, simulate, TWO_HOSTS } from "../simulate.ts";

/** Node 0 sends `count` frames of `size` zero bytes, one every `gap`; node 1 checks them. */
function stream(node: Node, [count, size, gap]: string[]) {
  const frame = new Uint8Array(Number(size));
  let [sent, intact, noticed] = [0, 0, 0];
  node.on("timer1", () => {
    node.writePhysical(1, frame);
    if (++sent < Number(count)) node.startTimer("timer1", Number(gap));
  });
  node.on("physicalReady", () => {
    const { data } = node.readPhysical();
    if (data.every((byte) => byte === 0)) intact++;
    else if (crc32(data) !== crc32(frame) && ipChecksum(data) !== ipChecksum(frame)) noticed++;
  });
  node.on("shutdown", () => node.number === 1 && tell(intact, noticed));
  if (node.number === 0) node.startTimer("timer1", 10);
}

Deno.test("frames queue, and arrive after their sending time plus the delay", async () => {
  const { told, statistics } = await simulate(
    "host a { wan to b { costperframe = 7, costperbyte = 2 } } host b { wan to a { bandwidth = 1Mbps } }",
    (node) => {
      node.on(
        "physicalReady",
        () => tell(node.name, node.now + node.number, node.readPhysical().link),
      );
      node.on(
        "timer1",
        () => [1, 1, 0].forEach((link) => node.writePhysical(link, new Uint8Array(100))),
      );
      node.startTimer("timer1", 1000 - node.number);
    },
  );
  assert.deepEqual(told, [
    ["a", 1010, 0],
    ["b", 1010, 0],
    ["a", 1000 + 800 + 100_000, 1],
    ["a", 1000 + 1600 + 100_000, 1],
    ["b", 115_285, 1],
    ["b", 129_570, 1],
  ]);
  assert.equal(statistics.framesTransmitted, 4);
  assert.equal(statistics.cost, 2 * (7 + 200));
});

Deno.test("one frame in 2^n is lost or corrupted, and every checksum notices", async () => {
  const options = { args: ["20000", "16", "10000"], time: 300 * SECOND };
  const topology = `probframeloss = 2 probframecorrupt = 3 ${TWO_HOSTS}`;
  const { told: [[intact, noticed]], statistics } = await simulate(topology, stream, options);
  assertChance(statistics.framesLost, 20_000, 1 / 4);
  assertChance(statistics.framesCorrupted, statistics.framesReceived, 1 / 8);
  assert.equal(noticed, statistics.framesCorrupted);
  assert.equal(intact + noticed + statistics.framesLost, 20_000);
  assert.equal(statistics.framesTransmitted, 20_000);

  const old = (await simulate(topology, stream, { ...options, profile: "3.4" })).statistics;
  assert.equal(old.framesTransmitted, 20_000 - old.framesLost);
});

Deno.test("frames of one and two bytes can be corrupted", async () => {
  for (const size of ["1", "2"]) {
    const args = ["400", size, "1000"];
    const { told: [[intact, noticed]] } = await simulate(
      `probframecorrupt = 1 ${TWO_HOSTS}`,
      stream,
      { args },
    );
    assert.equal(intact + noticed, 400);
    assertChance(noticed, 400, 1 / 2);
  }
});

Deno.test("a bit error rate corrupts long frames more often", async () => {
  for (const size of [10, 200]) {
    const options = { args: ["5000", String(size), "40000"], time: 300 * SECOND };
    const { statistics } = await simulate(`ber = 0.0005 ${TWO_HOSTS}`, stream, options);
    assertChance(statistics.framesCorrupted, 5000, 1 - (1 - 0.0005) ** (8 * size));
  }
});

Deno.test("jitter adds its mean to the sending time and never reorders", async () => {
  const { told } = await simulate(`bandwidth = 8Mbps jitter = 500us ${TWO_HOSTS}`, (node) => {
    node.on("physicalReady", () => tell(node.readPhysical().data[0], node.now));
    node.on("timer1", () => {
      for (let index = 0; index < 2000; index++) {
        node.writePhysical(1, new Uint8Array(100).fill(index));
      }
    });
    if (node.number === 0) node.startTimer("timer1", 10);
  });
  assert.deepEqual(told.map(([mark]) => mark), told.map((_, index) => index % 256));
  assertNear((told[1999][1] - told[0][1]) / 1999, 100 + 500, 8);
});

Deno.test("reliable and direct writes survive a terrible link", async () => {
  const topology = "probframeloss = 1 probframecorrupt = 1 " +
    "host a { wan to b } host b { wan to c } host c { address = 9 }";
  const { statistics, told } = await simulate(topology, (node) => {
    node.on("physicalReady", () => {
      const { link, data } = node.readPhysical();
      if (data[0] !== 0) tell(node.name, link, data[0], node.now + node.number);
    });
    node.on("timer1", () => {
      for (let count = 0; count < 50; count++) node.writePhysicalReliable(1, new Uint8Array(4));
      node.writeDirect(9, Uint8Array.of(1));
      node.writeDirect(ALL_NODES, Uint8Array.of(2));
    });
    if (node.number === 0) node.startTimer("timer1", 100);
  });
  assert.deepEqual(told, [["c", 1, 1, 1100], ["b", 1, 2, 1100], ["c", 1, 2, 1100]]);
  assert.deepEqual([statistics.framesReceived, statistics.framesCorrupted], [53, 0]);
});

Deno.test("a direct write to an unknown address counts as transmitted, as in cnet", async () => {
  const { statistics } = await simulate(TWO_HOSTS, (node) => {
    node.on("timer1", () => node.writeDirect(77, new Uint8Array(5)));
    node.startTimer("timer1", 100);
  });
  assert.deepEqual([statistics.framesTransmitted, statistics.framesReceived], [2, 0]);
});

Deno.test("writes fail as cnet's do", async () => {
  const { told } = await simulate(`buffered = false mtu = 100bytes ${TWO_HOSTS}`, (node) => {
    if (node.number > 0) return;
    const write = (link: number, size: number) =>
      attempt(() => node.writePhysical(link, new Uint8Array(size)));
    tell(write(1, 10));
    node.on("timer1", () => {
      tell(
        write(2, 10),
        write(undefined!, 10),
        write(1, 0),
        write(1, 101),
        write(1, 7),
        write(1, 7),
      );
      tell(
        attempt(() => node.writeDirect(0, new Uint8Array(1))),
        attempt(() => node.readPhysical()),
      );
      node.startTimer("timer2", 1000);
      node.startTimer("timer2", 1001);
    });
    node.on("timer2", () => tell(write(1, 7)));
    node.startTimer("timer1", 10);
  });
  assert.deepEqual(told, [
    ["ER_NOTREADY"],
    ["ER_BADLINK", "ER_BADLINK", "ER_BADARG", "ER_BADSIZE", "ok", "ER_TOOBUSY"],
    ["ER_BADNODE", "ER_NOTREADY"],
    ["ER_TOOBUSY"],
    ["ok"],
  ]);
});

Deno.test("a peer takes 10,001 pending frames, and more once they have arrived unread", async () => {
  const { told } = await simulate(`bandwidth = 100Mbps ${TWO_HOSTS}`, (node) => {
    node.on("timer1", () => {
      let count = 0;
      while (attempt(() => node.writePhysical(1, new Uint8Array(1))) === "ok") count++;
      tell(count);
    });
    if (node.number === 0) [10, 1_000_000].forEach((delay) => node.startTimer("timer1", delay));
  });
  assert.deepEqual(told, [[10_001], [10_001]]);
});

Deno.test("with corruption reported, the read fails but carries the damaged frame", async () => {
  const { told } = await simulate(`ber = 1 ${TWO_HOSTS}`, (node) => {
    node.on("timer1", () => node.writePhysical(1, Uint8Array.of(1, 2)));
    node.on("physicalReady", () => {
      try {
        node.readPhysical();
      } catch (error) {
        const { code, frame } = error as {
          code: string;
          frame: { link: number; data: Uint8Array };
        };
        tell(code, frame.link, [...frame.data]);
      }
    });
    if (node.number === 0) node.startTimer("timer1", 10);
  }, { reportCorruption: true });
  assert.deepEqual(told, [["ER_CORRUPTFRAME", 1, [254, 253]]]);
});

Deno.test("under profile 3.4, a frame for a node that has yet to boot vanishes", async () => {
  const star = "host hub { } host one { wan to hub } host two { wan to hub }";
  function greet(node: Node) {
    node.on("physicalReady", () => tell(node.name));
    node.on("timer1", () => [1, 2].forEach((link) => node.writePhysical(link, new Uint8Array(1))));
    if (node.number === 0) node.startTimer("timer1", 1);
  }
  const { told, statistics } = await simulate(star, greet, { profile: "3.4" });
  assert.deepEqual([told, statistics.framesTransmitted], [[["one"]], 1]);
  assert.deepEqual((await simulate(star, greet)).told, [["one"], ["two"]]);
});
