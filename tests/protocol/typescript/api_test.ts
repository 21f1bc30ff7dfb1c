import assert from "node:assert/strict";
import { explainCall } from "../../../src/diagnosis/calls.ts";
import { SECOND, simulate, TWO_HOSTS } from "../../simulate.ts";
import { failureOf } from "./harness.ts";

const EVERY_KIND =
  `host a { address = 40, var role = "sink", wan to r { bandwidth = 2Mbps } lan to L wlan { } }
  router r { lan to L } mobile m { wlan { } } accesspoint p { wlan { } }`;

Deno.test("a node knows itself and its links", async () => {
  const { told } = await simulate(EVERY_KIND, (node, args) => {
    tell(node.name, node.number, node.address, node.type, node.hasApplicationLayer, node.nodeCount);
    if (node.number > 0) return;
    tell(
      ...node.links.map((
        link,
      ) => [link.name, link.type, link.mtu, link.bandwidth, link.nicAddress]),
    );
    tell(args, node.getVar("role"), node.getVar("constructor"), node.getMacro("N"), node.linkCount);
  }, { args: ["x"], macros: [{ name: "N", value: "3" }], knowsNodeCount: true });
  assert.deepEqual(told, [
    ["a", 0, 40, "host", true, 4],
    [
      ["lo", "loopback", 33792, 0, "00:00:00:00:00:00"],
      ["wan0", "wan", 33792, 2e6, "01:00:00:00:00:01"],
      ["lan0", "lan", 1518, 1e7, "01:00:00:00:00:02"],
      ["wlan0", "wlan", 2346, 11e6, "01:00:00:00:00:03"],
    ],
    [["x"], "sink", "", "3", 3],
    ["r", 1, 1, "router", false, 4],
    ["m", 2, 2, "mobile", true, 4],
    ["p", 3, 3, "accesspoint", false, 4],
  ]);
});

Deno.test("a call on the wrong kind of node or link fails with cnet's error", async () => {
  const { told, statistics } = await simulate(EVERY_KIND, (node) => {
    const all = (...calls: (() => unknown)[]) => tell(...new Set(calls.map(attempt)));
    const onLink = (link: number) => [
      () => node.getWlanInfo(link),
      () => node.setWlanInfo(link, {}),
      () => node.getWlanState(link),
      () => node.setWlanState(link, "idle"),
      () => node.wlanArrival(link),
      () => node.setWlanColour(link, "red"),
      () => node.carrierSense(link),
      () => node.setNicAddress(link, "02:00:00:00:00:01"),
    ];
    node.on("timer1", () => {
      if (node.type === "host") {
        all(...onLink(1));
        all(...onLink(4), () => node.getLinkStats(4), () => node.setPromiscuous(1, true));
        all(
          () => node.setNicAddress(2, "ff:ff:ff:ff:ff:ff"),
          () => node.setNicAddress(2, "1:2"),
          () => node.setLed(6, "red"),
          () => node.enableApplication(40),
        );
      }
      if (node.type !== "mobile") {
        all(() => node.setPosition({ x: 1, y: 1 }), node.getBattery, () => node.setBattery(1, 1));
      }
      if (node.hasApplicationLayer) return;
      all(
        node.readApplication,
        node.readKeyboard,
        () => node.writeApplication(new Uint8Array(50)),
        () => node.enableApplication(),
        () => node.disableApplication(),
        () => node.on("applicationReady", () => {}),
        () => node.on("keyboardReady", () => {}),
      );
    });
    node.startTimer("timer1", 10);
  });
  const unsupported = ["ER_NOTSUPPORTED"];
  assert.deepEqual(told, [
    unsupported,
    ["ER_BADLINK"],
    ["ER_BADARG"],
    ...Array(5).fill(unsupported),
  ]);
  assert.equal(statistics.apiErrors, 8 + 10 + 4 + 3 * 3 + 2 * 7);
});

Deno.test("timers carry any value, and their ids and errors are cnet's", async () => {
  const { told } = await simulate(TWO_HOSTS, (node) => {
    if (node.number > 0) return;
    node.on("timer9", (data, id) => tell(data, id, node.now, attempt(() => node.stopTimer(id))));
    const ids = [{ a: 1 }, -5, 2 ** 40, "text", undefined].map((data) =>
      node.startTimer("timer9", 7.2, data)
    );
    tell(ids.map((id) => node.timerData(id)), node.unusedTimerEvent(), node.unusedDebugEvent());
    node.stopTimer(ids[1]);
    tell(
      attempt(() => node.timerData(ids[1])),
      attempt(() => node.startTimer("timer1", 0)),
      attempt(() => node.startTimer("timer1", NaN)),
      attempt(() => node.startTimer("debug0" as "timer1", 1)),
      attempt(() => node.on("timer10" as "timer1", () => {})),
    );
  });
  assert.deepEqual(told, [
    [[{ a: 1 }, -5, 2 ** 40, "text", 0], "timer0", "debug0"],
    ["ER_BADTIMERID", "ER_BADARG", "ER_BADARG", "ER_BADEVENT", "ER_BADEVENT"],
    [{ a: 1 }, 1000, 8, "ER_BADTIMERID"],
    [2 ** 40, 1002, 8, "ER_BADTIMERID"],
    ["text", 1003, 8, "ER_BADTIMERID"],
    [0, 1004, 8, "ER_BADTIMERID"],
  ]);
});

Deno.test("time stays exact after a century", async () => {
  const century = 100 * 365 * 86_400 * SECOND;
  const { told } = await simulate(TWO_HOSTS, (node, [delay]) => {
    node.on("timer1", () => tell(node.now));
    node.startTimer("timer1", Number(delay) + 1);
  }, { args: [String(century)], time: century + 2 });
  assert.deepEqual(told, [[century + 1], [century + 1]]);
});

Deno.test("handlers can be read back, removed, and replace the entry point", async () => {
  const { told, statistics } = await simulate(TWO_HOSTS, (node) => {
    const handler = () => tell("periodic", node.now);
    if (node.number > 0) return node.on("updateGui", () => {});
    node.on("periodic", handler);
    node.on("timer1", () => node.on("periodic", undefined));
    node.on("reboot", (again) => tell("again", again.getHandler("timer1") === undefined));
    node.startTimer("timer1", 2_500_000);
    tell(node.getHandler("periodic") === handler);
  }, { period: { time: SECOND }, updatePeriod: 2 * SECOND, script: "5s reboot a" });
  assert.deepEqual(told, [[true], ["periodic", 1e6], ["periodic", 2e6], ["again", true]]);
  assert.equal(statistics.eventCounts.updateGui, 5);
});

Deno.test("clocks and randomness are simulated, per node and repeatable", async () => {
  const run = (options: object) =>
    simulate(TWO_HOSTS, (node) => {
      node.on("timer1", () => {
        tell(
          Date.now(),
          +new Date(),
          performance.now(),
          Math.random(),
          node.rand(),
          ...crypto.getRandomValues(new Uint32Array(1)),
        );
        node.srand(42);
        node.setTimeOfDay(5, 7);
        tell(node.rand(), node.timeOfDay);
      });
      node.startTimer("timer1", 2000 - node.number);
    }, options).then(({ told }) => told);
  const [first, seeded, second] = await run({ equalClocks: true, startOfDay: 1e15 });
  assert.deepEqual(first.slice(0, 3), [1e12 + 2, 1e12 + 2, 2]);
  assert.equal(first[4], 1804289383);
  assert.deepEqual(seeded, [842133572, 5_000_007]);
  for (const index of [3, 4, 5]) assert.notEqual(first[index], second[index]);
  assert.deepEqual(await run({ seed: 5 }), await run({ seed: 5, workers: "per-node" }));
  assert.notDeepEqual(await run({ seed: 5 }), await run({ seed: 6 }));
});

Deno.test("shared memory is common to all workers, and outlives a reboot", async () => {
  const { told } = await simulate(TWO_HOSTS, (node) => {
    tell(++node.shmem(4)[0], node.shmem(2, "other")[0], node.shmem(1)[0]);
    if (node.number === 1) {
      tell(
        ...[5, 0].map((size) => attempt(() => node.shmem(size))),
        attempt(() => node.shmem(2 ** 30, "big")),
      );
    }
  }, { workers: "per-node", script: "1s reboot a" });
  assert.deepEqual(told, [[1, 0, 1], [2, 0, 2], ["ER_BADSIZE", "ER_BADARG", "ER_BADALLOC"], [
    3,
    0,
    3,
  ]]);
});

Deno.test("frames that a protocol keeps are never overwritten, and hide the core's memory", async () => {
  const { told } = await simulate(`bandwidth = 100Mbps ${TWO_HOSTS}`, (node) => {
    const kept: Uint8Array[] = [];
    node.on("physicalReady", () => void kept.push(node.readPhysical().data));
    node.on("timer1", () => {
      for (let index = 0; index < 3000; index++) {
        node.writePhysical(1, new Uint8Array(2 + index * 7).fill(index).subarray(1 + index % 2));
      }
    });
    node.on("shutdown", () => {
      const intact = kept.filter((data, index) =>
        data.length === 1 + index * 7 - index % 2 && data.every((byte) => byte === index % 256)
      );
      tell(intact.length, kept.some((data) => data.buffer instanceof SharedArrayBuffer));
    });
    node.startTimer("timer1", 10);
  });
  assert.deepEqual(told, [[3000, false], [3000, false]]);
});

Deno.test("lights, buttons and drawings reach a watcher", async () => {
  const { records } = await simulate(TWO_HOSTS, (node) => {
    if (node.number > 0) return;
    node.setLed(2, "red");
    node.setDebugString("debug1", "Go");
    node.on(
      "drawFrame",
      (frame, link) => ({
        text: `${frame[0]} on ${link}`,
        fields: [{ colour: "blue", width: 500 }],
      }),
    );
    node.on("timer1", () => node.writePhysical(1, new Uint8Array(7).fill(9)));
    node.startTimer("timer1", 10);
  }, { watch: ["display", "drawings"] });
  assert.deepEqual(records.slice(0, 3), [
    { type: "led", time: 0, node: 0, led: 2, colour: "red" },
    { type: "debugString", time: 0, node: 0, button: 1, text: "Go" },
    {
      type: "drawing",
      time: 1010,
      node: 0,
      frame: 1,
      text: "9 on 1",
      fields: [{ colour: "blue", width: 100 }],
    },
  ]);
});

Deno.test("a protocol cannot hook the methods that are called on the core's memory", async () => {
  const { told } = await simulate(TWO_HOSTS, (node) => {
    if (node.number > 0) return;
    const hooks: [object, string][] = [
      [WebAssembly.Memory.prototype, "buffer"],
      [WebAssembly.Memory.prototype, "grow"],
      [SharedArrayBuffer.prototype, "byteLength"],
      [Object.getPrototypeOf(Uint8Array.prototype), "set"],
      [Uint8Array.prototype, "subarray"],
    ];
    tell(...hooks.map(([target, name]) => Reflect.defineProperty(target, name, { value: 0 })));
  });
  assert.deepEqual(told, [[false, false, false, false, false]]);
});

Deno.test("an argument of the wrong kind is reported with its value", async () => {
  const cases = [
    ["node.writePhysical(1.5, new Uint8Array(1))", /given 1\.5 as/],
    ["node.writePhysical(undefined, new Uint8Array(1))", /given undefined as/],
    ["node.writePhysical(1, 'hello')", /Uint8Array, not "hello"/],
    ["node.writeApplication({ data: 1 })", /not an object \{ data \}/],
    ["node.stopTimer(NaN)", /given NaN as/],
    ["node.startTimer('timer1')", /given undefined as/],
    ["node.startTimer('timer1', NaN)", /delay that is not a number/],
    ["node.shmem(1.5)", /given 1\.5 as/],
    ["node.enableApplication('1')", /whole number, not "1"/],
    ["node.setTimeOfDay('noon')", /seconds was "noon"/],
    ["node.on('timer2', 5)", /not a function, but 5/],
  ] as const;
  for (const [call, expected] of cases) {
    const failure = await failureOf(`export default (node) => {
      node.on("timer1", () => ${call});
      node.startTimer("timer1", 1);
    }`);
    const cause = failure.call && explainCall(failure.call, { nodes: [{ name: "a" }] } as never);
    assert.match(`${failure.message} ${cause}`, expected);
  }
});
