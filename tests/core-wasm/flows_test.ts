import assert from "node:assert/strict";
import { MAX_FLOWS } from "../../core-wasm/assembly/abi.ts";
import { assertChance, SECOND } from "../simulate.ts";
import { withTraffic } from "./traffic.ts";

const SIZES = "minmessagesize = 100bytes maxmessagesize = 100bytes";

/** Hands each message straight to its destination, and waits `pause` before it takes another. */
function courier(node, [pause]) {
  node.on("applicationReady", () => {
    const { destination, data } = node.readApplication();
    node.writeDirect(destination, data);
    if (!pause) return;
    node.disableApplication();
    node.startTimer("timer1", Number(pause));
  });
  node.on("timer1", () => node.enableApplication());
  node.on("physicalReady", () => node.writeApplication(node.readPhysical().data));
  node.enableApplication();
}

function star(own: string, others = 'sendto = ""') {
  return `${SIZES} ${others} host a { ${own} wan to b wan to c wan to d } host b {} host c {} host d {}`;
}

Deno.test("a saturated host sends from its start to its stop, and its flow says how fast", async () => {
  const { flows, only } = await withTraffic(
    star("sendto = C sendstart = 2s sendstop = 4s saturated = true"),
    courier,
    { args: ["9999"], watch: ["messages"] },
  );
  const times = only("generated").map(({ time }) => time);
  assert.deepEqual(times, Array.from({ length: 200 }, (_, index) => 2e6 + index * 10_000));
  assert.deepEqual(flows, [{
    ...{ source: 0, destination: 2, declared: true, messagesGenerated: 200 },
    ...{ messagesDelivered: 200, bytesDelivered: 20_000, totalDeliveryTime: 200_000 },
    ...{ averageDeliveryTime: 1000, maxDeliveryTime: 1000, activeTime: 2e6, goodput: 80_000 },
  }]);
});

Deno.test("messages go evenly to the named hosts, at their rate, under any profile", async () => {
  for (const profile of ["standard", "3.4"]) {
    const { flows } = await withTraffic(
      star('sendto = "d, b a b" messagerate = 1ms sendstart = 5s'),
      courier,
      { profile },
    );
    const [b, d] = flows.map((flow) => flow.messagesGenerated);
    assert.deepEqual(flows.map((flow) => flow.destination), [1, 3]);
    assert.ok(Math.abs(b + d - 5000) < 60);
    assertChance(b, b + d, 0.5);
  }
});

Deno.test("a protocol can disable a named host, but cannot enable another", async () => {
  const { flows } = await withTraffic(star('sendto = "b c" saturated = true'), (node) => {
    if (node.number > 0) return;
    let left = 5;
    node.on("applicationReady", () => {
      node.readApplication();
      if (--left === 0) node.disableApplication(2);
    });
    node.enableApplication();
    node.disableApplication(1);
    node.enableApplication(3);
  });
  assert.deepEqual(flows.map((flow) => [flow.destination, flow.messagesGenerated]), [[1, 0], [
    2,
    5,
  ]]);
});

Deno.test("neither a pause nor a reboot lets a host send after its stop", async () => {
  const { only } = await withTraffic(star("sendto = b sendstop = 4s saturated = true"), courier, {
    args: ["999999"],
    script: "1500ms reboot a\n2500001us pause a 3s\n7s reboot a",
    watch: ["messages"],
  });
  assert.deepEqual(only("generated").map(({ time }) => time), [1, 1_000_001, 1_500_001]);
});

Deno.test("undeclared flows add up to the totals, and only so many are kept", async () => {
  const { flows, statistics } = await withTraffic(star("", "messagerate = 50ms"), courier);
  assert.equal(flows.length, 12);
  for (const name of ["messagesGenerated", "bytesDelivered", "totalDeliveryTime"]) {
    assert.equal(flows.reduce((sum, flow) => sum + flow[name], 0), statistics[name]);
  }
  const crowd = await withTraffic(
    `${SIZES} messagerate = 5ms mobile m { wlan } x150`,
    courier,
    { time: SECOND },
  );
  assert.equal(crowd.flows.length, MAX_FLOWS);
  assert.ok(crowd.omitted > 3000 && crowd.omitted <= 150 * 149 - MAX_FLOWS);
});
