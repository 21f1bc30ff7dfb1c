import assert from "node:assert/strict";
import type { Node } from "../../mod.ts";
import { assertNear, SECOND, simulate, TWO_HOSTS } from "../simulate.ts";

/** Node a sends its count of seconds each second; both tell all that happens, in seconds. */
function diary(node: Node) {
  const say = (...what: unknown[]) =>
    tell([node.name, Math.round(node.now / 1e5) / 10, ...what].join(" "));
  let count = 0;
  node.on("timer1", () => {
    const outcome = attempt(() => node.writePhysical(1, Uint8Array.of(++count)));
    if (outcome !== "ok") say(outcome);
    node.startTimer("timer1", 1_000_000);
  });
  node.on("physicalReady", () => say("got", node.readPhysical().data[0]));
  node.on("linkState", (link) => say("link", link, node.links[link].up));
  node.on("keyboardReady", () => say("typed", node.readKeyboard(), attempt(node.readKeyboard)));
  node.on("debug3", () => say("pressed"));
  if (node.name === "a") node.startTimer("timer1", 1_000_000);
  else node.on("shutdown", () => say("shutdown"));
}

async function play(script: string, seconds: number) {
  return (await simulate(TWO_HOSTS, diary, { script, time: seconds * SECOND })).told.flat();
}

Deno.test("a severed link drops what is in flight, refuses writes, and tells both ends", async () => {
  assert.deepEqual(await play("2050ms sever b a\n3.5s repair a 1", 4.5), [
    "b 1.1 got 1",
    "a 2.1 link 1 false",
    "b 2 link 1 false",
    "a 3 ER_LINKDOWN",
    "a 3.5 link 1 true",
    "b 3.5 link 1 true",
    "b 4.1 got 4",
    "b 4.5 shutdown",
  ]);
});

Deno.test("a crashed node does nothing until it reboots, with fresh variables and clock", async () => {
  assert.deepEqual(await play("2050ms crash a\n5s reboot a", 6.5), [
    "b 1.1 got 1",
    "b 2.1 got 2",
    "b 6.1 got 1",
    "b 6.5 shutdown",
  ]);
  assert.deepEqual(await play("2050ms restart b\n3.5s crash b", 5), [
    "b 1.1 got 1",
    "b 2 shutdown",
    "b 1.1 got 3",
    "b 3 shutdown",
  ]);
});

Deno.test("a pause postpones timers, and drops the frames written meanwhile", async () => {
  assert.deepEqual(await play("1.5s pause a 3s", 5), [
    "b 1.1 got 1",
    "b 4.6 got 2",
    "b 5 shutdown",
  ]);
  assert.deepEqual(await play("1050ms pause b 2s\n2.5s press b 3", 4.5), [
    "b 1.1 got 1",
    "b 2.5 pressed",
    "b 4.1 got 4",
    "b 4.5 shutdown",
  ]);
});

Deno.test("a typed line is read once", async () => {
  const said = await play('500ms type b héllo # there\n600ms type a " x "', 0.7);
  assert.deepEqual(said.slice(0, 2), [
    "b 0.5 typed héllo # there ER_NOTREADY",
    "a 0.6 typed  x  ER_NOTREADY",
  ]);
});

Deno.test("scripts change loss and message rate, and move mobiles", async () => {
  const { statistics } = await simulate(TWO_HOSTS, diary, {
    script: "100.5s set loss 1 a b\n200.5s loss 0",
    time: 300 * SECOND,
  });
  assertNear(statistics.framesLost, 50, 20);

  const { told } = await simulate("mapwidth = 500 mobile m { wlan { } } x2", (node) => {
    node.on("applicationReady", () => void node.readApplication());
    node.on(
      "shutdown",
      () => tell(node.getNodeStats().messagesGenerated, node.messageRate, node.getPosition()),
    );
    node.enableApplication();
  }, { script: "0s set rate 10ms m1\n1s move m1 400 20.5 3" });
  assertNear(told[0][0], 10, 2);
  assertNear(told[1][0], 1000, 20);
  assert.deepEqual(told[1].slice(1), [10_000, { x: 400, y: 20.5, z: 3 }]);
});

Deno.test("links and nodes are available for mtbf / (mtbf + mttr) of the time", async () => {
  const time = 20_000 * SECOND;
  const topology = `host a { wan to b { linkmtbf = 12s, linkmttr = 1s } }
    host b { wan to a { linkmtbf = 90s, linkmttr = 4s } wan to c } host c { nodemtbf = 6s, nodemttr = 9s }`;
  const { records } = await simulate(topology, () => {}, { time, watch: ["states"] });
  const availability = (changes: { time: number; up: boolean }[]) =>
    changes.reduce(
      (sum, { time: from, up }, index) =>
        sum + (up ? (changes[index + 1]?.time ?? time) - from : 0),
      0,
    ) / time;
  const link = records.filter((record) => record.type === "linkState").filter(({ node }) =>
    node === 0
  );
  assertNear(availability([{ time: 0, up: true }, ...link]), 12 / 16, 0.005);
  const node = records.filter((record) => record.type === "nodeState").filter(({ node }) =>
    node === 2
  );
  assertNear(
    availability(node.map(({ time, state }) => ({ time, up: state === "running" }))),
    6 / 15,
    0.005,
  );
});

Deno.test("with no repair time, a failure lasts", async () => {
  const { statistics } = await simulate(`linkmtbf = 2s ${TWO_HOSTS}`, diary, {
    time: 100 * SECOND,
  });
  assert.equal(statistics.eventCounts.linkState, 2);
});
