import assert from "node:assert/strict";
import * as fc from "fast-check";
import { outcomeOf } from "../engine/outcome.ts";
import { simulate } from "../simulate.ts";

const three = (declare: (name: string, index: number) => string) =>
  [..."abc"].map(declare).join(" ");
const WAN = "host a { wan to b } host b { wan to c } host c { }";
const LAN = three((name, index) =>
  `host ${name} { lan to L { nicaddr = 02:00:00:00:00:0${index + 1} } }`
);
const WLAN = three((name, index) => `mobile ${name} { x = ${10 + index}, y = 10, wlan { } }`);

/** Node a writes five numbered frames a second apart, and the others tell what they get. */
function count(node, [how]) {
  node.on("physicalReady", () => {
    const { link, data } = node.readPhysical();
    const damaged = data.findIndex((byte, index) => index > 5 && byte !== data[6]);
    if (data.length === 60 && link > 0) {
      tell(node.name + data[6] + (damaged < 0 ? "" : `@${damaged}`));
    }
  });
  node.on("timer1", (number) => {
    const frame = new Uint8Array(60).fill(number).fill(0xff, 0, 6);
    node.writePhysical(0, frame);
    node.writeDirect(1, new Uint8Array(1));
    attempt(() => node.writePhysical(1, new Uint8Array(0)));
    node[how ?? "writePhysical"](1, frame);
  });
  for (let number = 1; node.name === "a" && number <= 5; number++) {
    node.startTimer("timer1", number * 1e6, number);
  }
}

async function heard(topology: string, script: string, options = {}) {
  return (await simulate(topology, count, { script, ...options })).told.join(" ");
}

Deno.test("a chosen frame is lost, corrupted or delayed on every kind of link", async () => {
  const script = "0s lose a 1\n0s corrupt a 2 byte 20\n0s delay a 3 1500ms\n0s corrupt a 5";
  for (const profile of ["standard", "3.4", "2.0"]) {
    for (const topology of [WAN, LAN, WLAN]) {
      const frames = (await heard(topology, script, { profile })).split(" ");
      assert.deepEqual(frames.filter((text) => text[0] === "b"), ["b2@20", "b4", "b3", "b5@29"]);
      assert.equal(frames.length, topology === WAN ? 4 : 8);
    }
  }
});

Deno.test("harm can be limited to one receiver, and cover a range", async () => {
  for (const topology of [LAN, WLAN]) {
    const frames = await heard(topology, "0s lose a 1,3..5 to b\n0s lose a 1..4 to c");
    assert.equal(frames, "b2 c5");
  }
});

Deno.test("frames count from the start, whenever the control comes", async () => {
  assert.equal(await heard(WAN, "2500ms lose a 1,4"), "b1 b2 b3 b5");
});

Deno.test("reliable frames come to no harm", async () => {
  const script = "0s lose a 1\n0s corrupt a 2\n0s delay a 3 5s";
  assert.equal(await heard(WAN, script, { args: ["writePhysicalReliable"] }), "b1 b2 b3 b4 b5");
});

/** What a node sends, and when, depends on every byte that it has heard. */
function babble(node) {
  let state = node.number + 1;
  node.on("physicalReady", () => {
    for (const byte of node.readPhysical().data) state = (state * 31 + byte) % 65521;
  });
  node.on("timer1", () => {
    state = (state * 17 + 1) % 65521;
    node.writePhysical(1 + state % node.linkCount, new Uint8Array(50 + state % 40).fill(state));
    node.startTimer("timer1", 100 + state % 3000);
  });
  node.startTimer("timer1", 100);
}

Deno.test("sparing frames, and planning the harm that chance did, repeats a run exactly", async () => {
  const noisy =
    ["wan", "lan", "wlan"].map((kind) =>
      `${kind}-probframeloss = 2 ${kind}-probframecorrupt = 2 ${kind}-ber = 0.0001 ${kind}-jitter = 50us`
    ).join(" ") + " wan-bandwidth = 1Mbps wan-propagationdelay = 1ms";
  const unruly = `probframeloss = 20% lossburst = 3 probframecorrupt = 1/5 queuelimit = 1frames
    probframeduplicate = 20% probframereorder = 20% ${WAN}`;
  const cases = fc.tuple(
    fc.constantFrom(WAN, LAN, WLAN, unruly),
    fc.constantFrom("standard", "3.4"),
    fc.nat(),
  );
  await fc.assert(
    fc.asyncProperty(cases, async ([topology, profile, seed]) => {
      const run = (controls) =>
        outcomeOf(`${noisy} ${topology}`, babble, {
          profile,
          seed,
          controls,
          watch: ["frames"],
          time: 1e5,
        });
      const original = await run([]);
      const plans = original.only("harmed").map((
        { action, node, nth, receiver, byte, duration },
      ) => (
        { time: 0, action, node, frame: nth, receiver, byte, duration }
      ));
      assert.equal(new Set(plans.map(({ action }) => action)).size, topology === unruly ? 4 : 2);
      const spare = { time: 0, action: "spare" };
      // Only chance's delays are recorded as harm.
      const expected = original.records.filter(({ action }) => action !== "delay");
      assert.deepEqual((await run([spare, ...plans])).records, expected);
      assert.deepEqual((await run([spare])).only("harmed"), []);
    }),
    { seed: 1, numRuns: 20 },
  );
});
