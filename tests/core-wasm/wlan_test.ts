import assert from "node:assert/strict";
import * as fc from "fast-check";
import type { Node, WlanSignal } from "../../mod.ts";
import { outcomeOf } from "../engine/outcome.ts";
import { assertChance, assertNear, SECOND, simulate } from "../simulate.ts";

/** Mobiles named a, b, c... along a line. */
function line(...xs: number[]) {
  return xs.map((x, index) => `mobile ${"abcdef"[index]} { x = ${x}, y = 10, wlan { } }`).join(" ");
}

/** Each argument is "NODE TIME ACTION [NUMBER]". */
function act(node: Node, plan: string[]) {
  const say = (...what: unknown[]) => tell([node.name, node.now + node.number, ...what].join(" "));
  node.on("physicalReady", () => say("got", node.readPhysical().data.length));
  node.on("frameCollision", (link) => say("collision", link));
  node.on("timer1", ([action, amount]: string[]) => {
    const frame = () => new Uint8Array(Number(amount));
    const outcome = attempt(() => {
      if (action === "send") node.writePhysical(1, frame());
      else if (action === "sure") node.writePhysicalReliable(1, frame());
      else if (action === "state") say(node.getWlanState(1), node.carrierSense(1));
      else if (action === "tune") node.setWlanInfo(1, { frequencyGHz: Number(amount) });
      else if (action === "power") node.setWlanInfo(1, { txPowerDBm: Number(amount) });
      else node.setWlanState(1, action as "sleep");
    });
    if (outcome !== "ok") say(outcome);
  });
  for (const [name, time, ...rest] of plan.map((text) => text.split(" "))) {
    if (name === node.name) node.startTimer("timer1", Number(time) - node.number, rest);
  }
}

async function play(topology: string, args: string[], options = {}) {
  return (await simulate(`wlan-bandwidth = 8Mbps ${topology}`, act, { args, ...options })).told
    .flat();
}

function strengthAt(metres: number) {
  const loss = 92.467 + 20 * Math.log10(2.45) + 20 * Math.log10((metres + 0.1) / 1000);
  return 14.771 + 2.14 - loss + 2.14;
}

Deno.test("a signal is decoded to 173 m and sensed to 1,096 m, as the link budget says", async () => {
  assert.ok(strengthAt(173) >= -66 && strengthAt(174) < -66);
  assert.ok(strengthAt(1096) >= -82 && strengthAt(1097) < -82);
  const plan = ["a 1000 send 100", ..."abcde".split("").map((name) => `${name} 1050 state`)];
  assert.deepEqual(await play(line(0, 173, 174, 1096, 1097), plan), [
    "a 1050 tx true",
    "b 1050 rx true",
    "c 1050 rx true",
    "d 1050 rx true",
    "e 1050 idle false",
    "b 1101 got 100",
  ]);
});

Deno.test("arrivals report their strength and bearing", async () => {
  const topology =
    `mobile a { x = 200, y = 200, wlan { } } mobile east { x = 300, y = 200, wlan { } }
    accesspoint south { x = 200, y = 250, wlan { } }`;
  const { told } = await simulate(topology, (node) => {
    node.on("physicalReady", () => tell(node.wlanArrival(1)));
    node.on("timer1", () => node.writePhysical(1, new Uint8Array(10)));
    if (node.number === 0) node.startTimer("timer1", 100);
  });
  const [[east], [south]] = told;
  assertNear(east.strength, -61.208, 0.0001);
  assertNear(south.strength, strengthAt(50), 1e-9);
  assert.deepEqual([east.angle, south.angle], [Math.PI, Math.PI / 2]);
});

Deno.test("hidden terminals sense nothing of each other, and collide in between", async () => {
  // With no margin for noise, a signal is sensed only as far as it is decoded.
  const topology = `wlan-rxsensitivity = -66dBm wlan-rxsignaltonoise = 0dBm ${line(0, 150, 300)}`;
  const plan = ["a 1000 send 1000", "c 1500 state", "c 1500 send 1000"];
  assert.deepEqual(await play(topology, plan), ["c 1500 idle false", "b 2501 collision 1"]);
  assert.deepEqual(await play(topology, plan, { profile: "3.4" }), [
    "c 1500 idle false",
    "b 2001 got 1000",
    "b 2501 got 1000",
  ]);
  assert.deepEqual(await play(topology, ["a 1000 send 1000", "c 2000 send 1000"]), [
    "b 2001 got 1000",
    "b 3001 got 1000",
  ]);
});

Deno.test("a short frame inside a long one collides under every profile", async () => {
  const plan = ["a 1000 send 1000", "c 1100 send 100"];
  for (const [profile, time] of [["standard", 2001], ["3.4", 1201]] as const) {
    const said = await play(line(0, 50, 100), plan, { profile });
    assert.deepEqual(said.filter((text) => text.startsWith("b")), [`b ${time} collision 1`]);
  }
});

Deno.test("a sender is deaf, noise spoils a frame, and queued frames are judged in turn", async () => {
  assert.deepEqual(await play(line(0, 50), ["a 1000 send 1000", "b 1900 send 200"]), [
    "b 2001 collision 1",
    "a 2101 collision 1",
  ]);
  const plan = ["a 1000 send 1000", "a 1000 send 1000", "a 1000 send 1000", "c 2500 send 100"];
  const said = await play(line(0, 50, 900), plan);
  assert.deepEqual(said.filter((text) => text.startsWith("b")), [
    "b 2001 got 1000",
    "b 3001 collision 1",
    "b 4001 got 1000",
  ]);
  const sure = await play(line(0, 50, 100), ["a 1000 sure 1000", "c 1100 send 100"]);
  assert.ok(sure.includes("b 2001 got 1000"));
});

Deno.test("sleep, frequency and power decide who hears", async () => {
  assert.deepEqual(
    await play(line(0, 50, 60, 400), [
      "b 100 sleep",
      "b 200 send 1",
      "b 200 state",
      "c 100 tune 5.2",
      "a 1000 send 10",
      "b 2000 idle",
      "b 2000 tx",
      "a 2000 power 24",
      "a 3000 send 20",
    ]),
    [
      "b 200 ER_NOTREADY",
      "b 200 sleep false",
      "b 2000 ER_BADARG",
      "b 3021 got 20",
      "d 3022 got 20",
    ],
  );
});

Deno.test("wireless loss, corruption and cost apply", async () => {
  const topology = `wlan-probframeloss = 2 wlan-probframecorrupt = 2 wlan-costperframe = 3 ${
    line(0, 9, 20)
  }`;
  const args = Array.from({ length: 3000 }, (_, index) => `a ${1000 * (index + 1)} send 10`);
  const { statistics } = await simulate(topology, act, { args });
  assertChance(statistics.framesLost, 6000, 1 / 4);
  assertChance(statistics.framesCorrupted, 6000 - statistics.framesLost, 1 / 4);
  assert.equal(statistics.cost, 9000);
});

/** Moves and sends at random, and with an argument replaces the built-in model by its formula. */
function roam(node: Node, [plain]: string[]) {
  const formula = (signal: WlanSignal) => {
    const [{ position: from, info: tx }, { position: to, info: rx }] = [signal.tx, signal.rx];
    const metres = Math.hypot(...[from.x - to.x, from.y - to.y, from.z - to.z].map(Math.trunc)) +
      0.1;
    const loss = 92.467 + 20 * Math.log10(tx.frequencyGHz) + 20 * Math.log10(metres / 1000);
    signal.strength = tx.txPowerDBm + tx.txAntennaGainDBi - loss + rx.rxAntennaGainDBi;
    const margin = signal.strength - rx.rxSensitivityDBm;
    return margin < 0 ? "tooWeak" : margin < rx.rxSignalToNoiseDBm ? "tooNoisy" : "received";
  };
  if (plain) node.setWlanModel(formula);
  node.on(
    "physicalReady",
    () => tell(node.number, node.now, node.wlanArrival(1).strength.toFixed(6)),
  );
  node.on("frameCollision", () => tell(node.number, node.now));
  node.on("timer1", () => {
    const { x, y } = node.getMapBounds();
    node.setPosition({ x: Math.random() * x, y: Math.random() * y, z: Math.random() * 20 });
    node.setWlanInfo(1, {
      txPowerDBm: 15 * Math.random(),
      rxSensitivityDBm: -70 - 8 * Math.random(),
    });
    node.writePhysical(1, new Uint8Array(500));
    node.startTimer("timer1", 1 + Math.random() * 20_000);
  });
  node.startTimer("timer1", 1000 + Math.random() * 20_000);
}

Deno.test("the grid and the distance thresholds agree with trying every radio by formula", async () => {
  const side = fc.integer({ min: 1500, max: 6000 });
  await fc.assert(
    fc.asyncProperty(side, side, fc.nat(), async (width, height, seed) => {
      const topology = `mapwidth = ${width} mapheight = ${height} wlan-rxsensitivity = -70dBm ` +
        "wlan-rxsignaltonoise = 3dBm mobile m { wlan { } } x130";
      const quick = await simulate(topology, roam, { seed, time: 30_000 });
      const plain = await simulate(topology, roam, { seed, time: 30_000, args: ["plain"] });
      assert.ok(quick.told.length > 20);
      assert.deepEqual(quick.told, plain.told);
    }),
    { seed: 3, numRuns: 6 },
  );
});

Deno.test("one node's model judges every signal, whichever worker sends it", async () => {
  for (const workers of ["per-node", "per-scope"] as const) {
    const { told } = await simulate(line(0, 3000, 20), (node) => {
      let judged = 0;
      node.on("physicalReady", () => tell(node.name, node.wlanArrival(1).strength));
      node.on("timer1", () => node.writePhysical(1, new Uint8Array(10)));
      if (node.name === "a") node.startTimer("timer1", 100);
      if (node.name !== "c") return;
      node.setWlanModel((signal) => {
        signal.strength = -(++judged);
        return signal.rx.position.x > 100 ? "received" : "tooWeak";
      });
      node.on("shutdown", () => tell(judged));
    }, { workers });
    assert.deepEqual(told, [["b", -1], [2]]);
  }
});

Deno.test("a battery lasts its capacity over its current, by radio state", async () => {
  const drain = (node: Node) => {
    node.setBattery(3, 1);
    if (node.name === "c") node.setWlanState(1, "sleep");
    node.on("timer1", () => {
      if (node.name === "a") attempt(() => node.writePhysical(1, new Uint8Array(1250)));
      if (node.getBattery().mAh > 0) node.startTimer("timer1", 10_000);
      else tell(node.name, node.now, attempt(() => node.writePhysical(1, new Uint8Array(1))));
    });
    node.startTimer("timer1", 10);
  };
  const topology = `wlan-bandwidth = 1Mbps ${line(0, 50, 60, 5000)}`;
  const { told } = await simulate(topology, drain, { time: 500 * SECOND });
  const [sending, idle, asleep] = [285, 156, 9].map((mA) => 3600 * SECOND / mA);
  const hearingThenIdle = sending + (3600 * SECOND - 185 * sending) / 156;
  assert.deepEqual(told.map(([name, , error]) => name + error), [
    "aER_NOBATTERY",
    "bER_NOBATTERY",
    "dER_NOBATTERY",
    "cER_NOTREADY",
  ]);
  [sending, hearingThenIdle, idle, asleep].forEach((life, index) =>
    assertNear(told[index][1], life, 15_000)
  );
  assert.deepEqual(
    (await simulate(topology, drain, { time: 30 * SECOND, profile: "3.4" })).told,
    [],
  );
});

Deno.test("positions stay on the map, and are reported within the position error", async () => {
  const { told } = await simulate(
    `mapwidth = 500 mapheight = 400 positionerror = 10m ${line(1, 2)}`,
    (node) => {
      if (node.number > 0) return;
      const places = [{ x: 500, y: 400 }, { x: 500.5, y: 0 }, { x: 1, y: NaN }, {
        x: 1,
        y: 1,
        z: -1,
      }, { x: 99, y: 99 }];
      tell(...places.map((place) => attempt(() => node.setPosition(place))));
      const errors = Array.from({ length: 2000 }, node.getPosition).map(({ x, y }) =>
        Math.hypot(x - 99, y - 99)
      );
      tell(Math.max(...errors), errors.filter((error) => error < 5).length);
    },
  );
  assert.deepEqual(told[0], ["ok", "ER_BADPOSITION", "ER_BADPOSITION", "ER_BADPOSITION", "ok"]);
  assertNear(told[1][0], 9.95, 0.05);
  assertChance(told[1][1], 2000, 1 / 4);
});

Deno.test("noise spoils a frame however many others were in the air when that began", async () => {
  for (const count of [0, 15, 16, 17, 40]) {
    const others = Array.from({ length: count }, (_, index) => `m${index}`);
    const far = others.map((name, n) =>
      `mobile ${name} { x = ${5000 * (n + 1)}, y = 10, wlan { } }`
    );
    const plan = [
      ...others.map((name) => `${name} 100 send 10`),
      "a 101 send 1500",
      "c 500 send 10",
    ];
    const told = await play(`${line(0, 100, 700)} ${far.join(" ")}`, plan, { profile: "3.4" });
    assert.deepEqual(told.filter((text) => text.startsWith("b")), ["b 513 collision 1"]);
  }
});

Deno.test("the frames that profile 3.4 spares are those that the standard one destroys", async () => {
  const write = fc.tuple(
    fc.constantFrom(..."abcd"),
    fc.integer({ min: 100, max: 3000 }),
    fc.integer({ min: 20, max: 600 }),
  );
  let total = 0;
  await fc.assert(
    fc.asyncProperty(fc.array(write, { minLength: 2, maxLength: 10 }), async (writes) => {
      const args = writes.map(([name, time, size]) => `${name} ${time} send ${size}`);
      const run = async (profile: string) => {
        const topology = `wlan-bandwidth = 8Mbps ${line(0, 100, 170, 700)}`;
        const { only, sparedOverlaps } = await outcomeOf(topology, act, {
          args,
          profile,
          watch: ["frames"],
        });
        return { read: only("read").map(({ node, frame }) => `${node} ${frame}`), sparedOverlaps };
      };
      const [lenient, standard] = [await run("3.4"), await run("standard")];
      const spared = lenient.read.filter((frame) => !standard.read.includes(frame));
      assert.deepEqual([lenient.sparedOverlaps, standard.sparedOverlaps], [spared.length, 0]);
      total += spared.length;
    }),
    { seed: 1, numRuns: 100 },
  );
  assert.ok(total > 20);
});
