// The core's quick paths, each against the general one that a setting forces it to take.
import assert from "node:assert/strict";
import * as fc from "fast-check";
import { crc32, type Node } from "../../mod.ts";
import { SECOND, simulate, TWO_HOSTS } from "../simulate.ts";

/** Sends frames of all sizes in bursts, scribbles on every array, and leaves some frames unread. */
function chatter(node: Node) {
  const below = (bound: number) => node.rand() % bound;
  const kept: Uint8Array[] = [];
  node.on("timer1", () => {
    const link = 1 + below(node.linkCount);
    const frame = new Uint8Array([0, 1 + below(40), 1 + below(600), below(70_000)][below(4)]);
    for (let left = 1 + below(3); left > 0; left--) {
      frame.fill(below(256), 0, 1 + below(frame.length + 1));
      const write = below(4) > 0 ? node.writePhysical : node.writePhysicalReliable;
      tell(node.name, node.now, attempt(() => write(link, frame)));
    }
    frame.fill(0);
    node.startTimer("timer1", 1 + below(20_000));
  });
  node.on("physicalReady", () => {
    if (below(10) === 0) return;
    const { link, data } = node.readPhysical();
    tell(node.name, node.now, link, data.length, crc32(data));
    kept.push(data.reverse());
  });
  node.on("shutdown", () => tell(kept.map(crc32), node.links.map((_, n) => node.getLinkStats(n))));
  node.startTimer("timer1", 1);
}

const wanSettings = fc.subarray([
  "probframeloss = 2",
  "probframecorrupt = 2",
  "propagationdelay = 30ms",
  "wan-mtu = 100000bytes",
  "wan-jitter = 50usec",
  "wan-buffered = false",
  "linkmtbf = 100ms linkmttr = 20ms",
  "nodemtbf = 150ms nodemttr = 20ms",
]);
const mishaps = fc.array(fc.tuple(
  fc.nat(300_000),
  fc.constantFrom(
    ...["sever a b", "repair a b", "crash b", "reboot b", "pause c 30ms"],
    ...["set loss 1 a b", "set costperframe 3", "set costperframe 0"],
  ),
));

Deno.test("WAN frames fare the same whether or not they are watched, or change workers", async () => {
  await fc.assert(
    fc.asyncProperty(wanSettings, mishaps, fc.nat(), async (settings, controls, seed) => {
      const topology = `bandwidth = 100Mbps propagationdelay = 2ms ${settings.join(" ")}
        host a { wan to b wan to c } host b { wan to c } host c { }`;
      const script = controls.map(([time, control]) => `${time}us ${control}`).join("\n");
      const run = async (options: object) => {
        const all = { seed, script, time: 400_000, ...options };
        const { told, statistics } = await simulate(topology, chatter, all);
        return { told, statistics };
      };
      const general = await run({ watch: ["frames"] });
      assert.ok(general.statistics.framesTransmitted > 0);
      assert.deepEqual(await run({}), general);
      assert.deepEqual(await run({ workers: "per-node" }), general);
    }),
    { seed: 5, numRuns: 30 },
  );
});

Deno.test("more frames than a worker can hold arrive whole and in order", async () => {
  const { told } = await simulate(`bandwidth = 1Gbps ${TWO_HOSTS}`, (node) => {
    const received: number[] = [];
    node.on("timer1", () => {
      const frame = new Uint8Array(400);
      for (let count = 0; count < 2000; count++) node.writePhysical(1, frame.fill(count % 251));
    });
    node.on("physicalReady", () => {
      const { data } = node.readPhysical();
      received.push(data.every((byte) => byte === data[0]) ? data[0] : -1);
    });
    node.on("shutdown", () => tell(...received));
    if (node.number === 0) node.startTimer("timer1", 10);
  });
  assert.deepEqual(told[1], Array.from({ length: 2000 }, (_, count) => count % 251));
});

/** Queues about 20 MB, in which each frame is its forerunner again, or differs in one place. */
function repeatOrAlter(node: Node) {
  const below = (bound: number) => node.rand() % bound;
  node.on("timer1", () => {
    for (let round = 0; round < 400; round++) {
      const frame = new Uint8Array(1 + below(round % 2 ? 100 : 30_000)).fill(round);
      for (let copy = 0; copy < 8; copy++) {
        const place = [0, frame.length - 1, below(frame.length)][below(6)];
        if (place !== undefined) frame[place]++;
        const link = 1 + below(2);
        const sent = below(8) > 0 ? frame : frame.subarray(0, 1 + below(frame.length));
        node.writePhysical(link, sent);
        tell("sent", link, crc32(sent));
      }
    }
  });
  node.on("physicalReady", () => tell("got", node.number, crc32(node.readPhysical().data)));
  if (node.number === 0) node.startTimer("timer1", 10);
}

Deno.test("queued frames that share their bytes arrive as they were written", async () => {
  const topology = "bandwidth = 1Gbps host a { wan to b wan to c } host b { } host c { }";
  const { told } = await simulate(topology, repeatOrAlter, { time: SECOND });
  const sums = (verb, place) => told.filter(([v, p]) => v === verb && p === place).map((t) => t[2]);
  assert.equal(told.length, 2 * 3200);
  for (const link of [1, 2]) assert.deepEqual(sums("got", link), sums("sent", link));
});

Deno.test("equal frames that wait for links are held once", async () => {
  const spokes = ["b", "c", "d", "e"];
  const topology = `host a { ${spokes.map((name) => `wan to ${name}`).join(" ")} }
    ${spokes.map((name) => `host ${name} { }`).join(" ")}`;
  // Apart, they would need 1.2 GB, which is over the limit.
  const { statistics } = await simulate(topology, (node) => {
    node.on("timer1", () => {
      const frame = new Uint8Array(20_000);
      for (let count = 0; count < 36_000; count++) node.writePhysical(1 + count % 4, frame);
    });
    if (node.number === 0) node.startTimer("timer1", 10);
  }, { time: 20 });
  assert.equal(statistics.framesTransmitted, 36_000);
});

/** Queues messages in headers and trailers of many lengths, some with one byte changed. */
function wrapMessages(node: Node) {
  const below = (bound: number) => node.rand() % bound;
  let count = 0;
  node.on("applicationReady", () => {
    const { data } = node.readApplication();
    const [head, tail] = [below(200), below(40)];
    const frame = new Uint8Array(head + data.length + tail).fill(below(256));
    frame.set(data, head);
    const place = [undefined, below(frame.length), 190 + below(3), frame.length - 31 - below(3)];
    frame[place[below(8)] ?? frame.length]++;
    node.writePhysical(1, frame);
    tell("sent", crc32(frame));
    if (++count === 3000) node.disableApplication();
  });
  node.on("physicalReady", () => tell("got", crc32(node.readPhysical().data)));
  if (node.number === 0) node.enableApplication();
}

Deno.test("queued frames that are kept without their payloads arrive as they were written", async () => {
  const topology = `messagerate = 10us bandwidth = 1Gbps minmessagesize = 900bytes
    propagationdelay = 200ms host a { wan to b } host b { }`;
  const { told } = await simulate(topology, wrapMessages, { time: SECOND });
  const sums = (verb) => told.filter(([v]) => v === verb).map(([, sum]) => sum);
  assert.equal(sums("sent").length, 3000);
  assert.deepEqual(sums("got"), sums("sent"));
});

Deno.test("a queue of long messages takes little room", async () => {
  const topology = `messagerate = 10us minmessagesize = 30000bytes
    host a { wan to b wan to c wan to d wan to e } host b { } host c { } host d { } host e { }`;
  // In full, they would need 1.2 GB, which is over the limit.
  const { statistics } = await simulate(topology, (node) => {
    let count = 0;
    node.on("applicationReady", () => {
      node.writePhysical(1 + count % 4, node.readApplication().data);
      if (++count === 36_000) node.disableApplication();
    });
    if (node.number === 0) node.enableApplication();
  }, { time: SECOND });
  assert.equal(statistics.framesTransmitted, 36_000);
});

/** With an argument, it first looks a timer up, so that all timers are indexed from the start. */
function juggle(node: Node, args: string[]) {
  const below = (bound: number) => node.rand() % bound;
  const probe = node.startTimer("timer0", 1);
  if (args.length > 0) node.timerData(probe);
  const ids: number[] = [];
  const start = () => {
    const event = below(2) ? "timer1" : "timer9";
    ids.push(node.startTimer(event, 1 + below(2 ** below(26)), below(2 ** 31) - 2 ** 30));
  };
  let hash = 0;
  const expired = (data: number, id: number) => {
    hash = Math.imul(hash, 31) + data + id + node.now | 0;
    if (ids.length < 4000) start();
    if (node.now < 20_000) return;
    const other = ids[below(ids.length)];
    hash ^= Number(attempt(() => node.timerData(other))) || 0;
    if (below(4) === 0) attempt(() => node.stopTimer(other));
  };
  node.on("timer1", expired);
  node.on("timer9", expired);
  node.on("shutdown", () => tell(hash, ids.length));
  for (let count = 0; count < 2500; count++) start();
}

Deno.test("timers behave the same whenever they are first looked up or cancelled", async () => {
  await fc.assert(
    fc.asyncProperty(fc.nat(), fc.nat(40_000), async (seed, rebootTime) => {
      const options = { seed, script: `${rebootTime}us reboot b`, time: 1000 * SECOND };
      const late = await simulate(TWO_HOSTS, juggle, options);
      const early = await simulate(TWO_HOSTS, juggle, { ...options, args: ["indexed"] });
      assert.ok(late.statistics.events > 5000);
      assert.ok(late.records.some(({ type }) => type === "idle"));
      assert.deepEqual([late.told, late.statistics], [early.told, early.statistics]);
    }),
    { seed: 6, numRuns: 8 },
  );
});

/** Sends, listens, retunes and jumps about. With an argument, a model judges every signal. */
function bustle(node: Node, args: string[]) {
  const below = (bound: number) => node.rand() % bound;
  const { x: width, y: height } = node.getMapBounds();
  const pause = Number(node.getVar("pause"));
  if (args.length > 0) {
    node.setWlanModel(({ tx, rx }) => {
      const [dx, dy] = [tx.position.x - rx.position.x, tx.position.y - rx.position.y];
      const kilometres = (Math.hypot(Math.trunc(dx), Math.trunc(dy)) + 0.1) / 1000;
      const loss = 92.467 + 20 * Math.log10(tx.info.frequencyGHz * kilometres);
      const gains = tx.info.txPowerDBm + tx.info.txAntennaGainDBi + rx.info.rxAntennaGainDBi;
      const margin = gains - loss - rx.info.rxSensitivityDBm;
      if (margin < 0) return "tooWeak";
      return margin < rx.info.rxSignalToNoiseDBm ? "tooNoisy" : "received";
    });
  }
  const actions = [
    () => node.writePhysical(1, new Uint8Array(1 + below(1500))),
    () => node.carrierSense(1),
    () => node.getWlanState(1),
    () => node.setPosition({ x: below(width), y: below(height) }),
    () => node.setWlanInfo(1, { txPowerDBm: below(15), frequencyGHz: below(5) ? 2.45 : 5 }),
  ];
  node.on("physicalReady", () => tell(node.number, node.now, node.readPhysical().data.length));
  node.on("frameCollision", () => tell(node.number, node.now, "collision"));
  node.on("timer1", () => {
    if (below(2) === 0) tell(node.number, node.now, attempt(actions[below(actions.length)]));
    // What it hears right after a move or a change is what is most likely to go wrong.
    if (below(2) === 0) tell(node.number, node.now, attempt(actions[1 + below(2)]));
    node.startTimer("timer1", 1 + below(pause));
  });
  node.startTimer("timer1", 1000 + below(pause));
}

Deno.test("noise that is worked out late is what trying every radio at once gives", async () => {
  const side = fc.constantFrom(1000, 4000, 15_000);
  // From mostly silent to more transmissions at once than the core lists.
  const pause = fc.constantFrom(500, 1500, 10_000, 30_000);
  // At 100 times the speed, a signal's travel takes about as long as its sending.
  const speed = fc.constantFrom(1, 100);
  await fc.assert(
    fc.asyncProperty(side, pause, speed, fc.nat(), async (metres, longestPause, factor, seed) => {
      const topology = `mapwidth = ${metres} mapheight = ${metres}
        wlan-bandwidth = ${8 * factor}Mbps
        mobile m { var pause = "${longestPause / factor}" wlan { } } x60`;
      const options = { seed, time: 1000 + 25 * longestPause / factor, profile: "3.4" } as const;
      const late = await simulate(topology, bustle, options);
      const plain = await simulate(topology, bustle, { ...options, args: ["plain"] });
      assert.ok(late.statistics.framesTransmitted > 100);
      assert.deepEqual(late.told, plain.told);
    }),
    { seed: 7, numRuns: 40 },
  );
});
