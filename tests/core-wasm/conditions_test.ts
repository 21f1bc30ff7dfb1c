import assert from "node:assert/strict";
import { assertChance, assertNear, SECOND, TWO_HOSTS } from "../simulate.ts";
import { withTraffic } from "./traffic.ts";

const LAN = "lansegment L { } host a { lan to L } host b { lan to L } host c { lan to L }";
const WLAN = "host a { x=0 y=0 wlan } host b { x=9 y=0 wlan } host c { x=0 y=9 wlan }";
const FAST = "bandwidth = 10Mbps propagationdelay = 5ms";

/** The first node sends numbered frames, 1 ms apart; the others tell the numbers that came. */
function numbered(node, [count]) {
  const heard = [];
  node.on("physicalReady", () => {
    const { data } = node.readPhysical();
    heard.push(data[0] + 256 * data[1]);
  });
  node.on("timer1", (number) => {
    const data = new Uint8Array(50);
    data.set([number % 256, number >> 8]);
    attempt(() => node.writePhysical(1, data));
    if (number + 1 < count) node.startTimer("timer1", 1000, number + 1);
  });
  if (node.number === 0) node.startTimer("timer1", 1000);
  else node.on("shutdown", () => tell(...heard));
}

function send(topology: string, count: number, options = {}) {
  return withTraffic(topology, numbered, { args: [`${count}`], time: 100 * SECOND, ...options });
}

function gapsIn(heard: number[]) {
  return heard.slice(1).map((number, index) => number - heard[index] - 1).filter(Boolean);
}

Deno.test("frames are lost and corrupted at any rate, on every kind of link", async () => {
  for (const [kind, topology] of Object.entries({ wan: TWO_HOSTS, lan: LAN, wlan: WLAN })) {
    const chances = `${kind}-probframeloss = 3% ${kind}-probframecorrupt = 1/10`;
    const { told, statistics } = await send(`${FAST} ${chances} ${topology}`, 20_000);
    assertChance(20_000 - told[0].length, 20_000, 0.03);
    assertChance(statistics.framesCorrupted, statistics.framesReceived, 0.1);
  }
  const { told } = await send(`${FAST} ${TWO_HOSTS}`, 9, {
    script: "3500us loss 100%\n6500us loss 0",
  });
  assert.deepEqual(told, [[0, 1, 2, 6, 7, 8]]);
});

Deno.test("bursts have the loss rate and the mean length that were asked for", async () => {
  const cases = [["10%", 0.1, 4, 4], ["2", 0.25, 1, 1], ["5%", 0.05, 2.5, 2.5], ["80%", 0.8, 2, 4]];
  for (const [text, rate, asked, length] of cases) {
    const { told } = await send(
      `${FAST} probframeloss = ${text} lossburst = ${asked} ${TWO_HOSTS}`,
      40_000,
    );
    const gaps = gapsIn(told[0]);
    assertNear(1 - told[0].length / 40_000, rate, rate * 0.08);
    assertNear(gaps.reduce((sum, gap) => sum + gap) / gaps.length, length, length * 0.06);
  }
  const { told } = await send(`wlan-probframeloss = 20% wlan-lossburst = 5 ${WLAN}`, 20_000);
  assert.deepEqual(told[0], told[1]);
  assertNear((20_000 - told[0].length) / gapsIn(told[0]).length, 5, 0.5);
});

Deno.test("duplication and reordering have their rates, and leave other draws alone", async () => {
  const lossy = `${FAST} probframeloss = 3`;
  const plain = (await send(`${lossy} ${TWO_HOSTS}`, 10_000)).told[0];
  const { told: [heard], only } = await send(
    `${lossy} probframeduplicate = 5% probframereorder = 10% reorderdelay = 4ms ${TWO_HOSTS}`,
    10_000,
    { watch: ["frames"] },
  );
  assert.deepEqual([...new Set(heard)].sort((a, b) => a - b), plain);
  assertChance(heard.length - plain.length, plain.length, 0.05);
  const delays = only("harmed").flatMap(({ duration }) => duration ?? []);
  assertChance(delays.length, plain.length, 0.1);
  assertNear(Math.max(...delays), 3980, 20);
  assert.equal(Math.max(...heard.slice(1).map((number, index) => heard[index] - number)), 3);
  const due = new Map(only("sent").map((sent) => [sent.frame, sent.due]));
  assert.ok(only("arrived").every(({ frame, time }) => due.get(frame) === time));
});

Deno.test("bandwidth and delay change during a run, in order, and protocols see it", async () => {
  const script = "1500us set bandwidth 400Kbps a b\n2500us set delay 1ms a 1";
  const { only } = await send(`${FAST} ${TWO_HOSTS}`, 6, { script, watch: ["frames"] });
  assert.deepEqual(only("arrived").map(({ frame, time }) => [frame, time]), [
    [1, 6040],
    ...[2, 3, 4, 5, 6].map((frame) => [frame, 8000]),
  ]);
  const { told } = await withTraffic(LAN, (node) => {
    node.on("shutdown", () => tell(node.links[1].bandwidth));
  }, { script: "1s set bandwidth 1Mbps b" });
  assert.deepEqual(told, [[1e6], [1e6], [1e6]]);
});

Deno.test("a partition cuts shared media between its groups only", async () => {
  for (const topology of [LAN, WLAN]) {
    const script = "2500us partition a b\n4500us partition a | b\n6500us heal";
    const { told, only } = await send(topology, 7, { script, watch: ["frames"] });
    assert.deepEqual(told, [[0, 1, 2, 3, 6], [0, 1, 6]]);
    assert.equal(only("arrived").filter(({ fate }) => fate === "dropped").length, 6);
  }
});

Deno.test("healing a partition leaves severed links down, and repair does not heal", async () => {
  const { told } = await withTraffic(
    "host a { wan to b wan to c } host b { wan to c } host c { }",
    (node) => {
      node.on("linkState", (link) => {
        if (node.name === "a") tell(`${node.now / 1e6}s ${link} ${node.links[link].up}`);
      });
    },
    {
      script: `1s sever a b\n2s partition a\n3s heal
        4s partition a | c\n5s repair a b\n6s sever a c\n7s heal\n8s repair a c`,
    },
  );
  assert.deepEqual(told.flat(), [
    "1s 1 false",
    "2s 2 false",
    "3s 2 true",
    "4s 2 false",
    "7s 1 true",
    "8s 2 true",
  ]);
});
