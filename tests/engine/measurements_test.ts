import assert from "node:assert/strict";
import { pendingTimers } from "../../src/core/timers.ts";
import { Machine } from "../../src/engine/workers/machine.ts";
import { Folder } from "../protocol/c/harness.ts";
import { simulate, TWO_HOSTS } from "../simulate.ts";

Deno.test("measurements come in order with other records, and counters outlive reboots", async () => {
  const { records } = await simulate(TWO_HOSTS, (node) => {
    node.measure("größe", node.number - 0.5);
    node.count("boots");
    node.setLed(0, "red");
    node.count("boots", 0.25);
  }, { watch: ["measurements", "display"], script: "1s reboot b" });
  const lines = records.filter(({ type }) => type !== "idle").map((record) =>
    record.type === "measured"
      ? `${record.time} ${record.node} ${record.name}${record.counter ? "+" : "="}${record.value}`
      : record.type
  );
  assert.deepEqual(lines, [
    ...["0 0 größe=-0.5", "0 0 boots+1", "led", "0 0 boots+1.25"],
    ...["1 1 größe=0.5", "1 1 boots+1", "led", "1 1 boots+1.25"],
    ...["1000000 1 größe=0.5", "1000000 1 boots+2.25", "led", "1000000 1 boots+2.5"],
  ]);
});

Deno.test("a measurement succeeds or fails alike, watched or not", async () => {
  for (const watch of [[], ["measurements"]]) {
    const { told, records } = await simulate(TWO_HOSTS, (node) => {
      tell(attempt(() => node.measure("x", 1)), attempt(() => node.measure("x", 1 / 0)));
    }, { watch });
    assert.deepEqual(told[0], ["ok", "ER_BADARG"]);
    assert.equal(records.filter(({ type }) => type === "measured").length, 2 * watch.length);
  }
});

const C_TWIN = `#include <cnet.h>
static char bytes[MAX_MESSAGE_SIZE];
static EVENT_HANDLER(ready) {
    CnetAddr to;
    CnetQueueInfo queue;
    size_t length = sizeof bytes;
    CHECK(CNET_read_application(&to, bytes, &length));
    CHECK(CNET_write_physical(1, bytes, &length));
    CHECK(CNET_get_queueinfo(1, &queue));
    double seen[] = {queue.frames, queue.bytes, queue.maxframes, queue.maxbytes, queue.drops,
                     linkinfo[1].bandwidth, linkinfo[1].propagationdelay};
    for (int i = 0; i < 7; i++) CHECK(CNET_measure((char[]){'a' + i, 0}, seen[i]));
}
static EVENT_HANDLER(arrived) {
    size_t length = sizeof bytes;
    CHECK(CNET_read_physical(NULL, bytes, &length));
    CHECK(CNET_count("bytes", length));
}
EVENT_HANDLER(reboot_node) {
    CNET_measure("refused", CNET_measure(NULL, 1) + CNET_count("", 1) + CNET_get_queueinfo(2, NULL));
    CNET_set_handler(EV_APPLICATIONREADY, ready, 0);
    CNET_set_handler(EV_PHYSICALREADY, arrived, 0);
    CNET_enable_application(ALLNODES);
}`;

const SCRIPT_TWIN = `export default function (node) {
  node.measure("refused", -3);
  node.on("applicationReady", () => {
    node.writePhysical(1, node.readApplication().data);
    const { bandwidth, propagationDelay } = node.links[1];
    [...Object.values(node.getQueueInfo(1)), bandwidth, propagationDelay]
      .forEach((value, i) => node.measure("abcdefg"[i], value === Infinity ? -1 : value));
  });
  node.on("physicalReady", () => node.count("bytes", node.readPhysical().data.length));
  node.enableApplication();
}`;

Deno.test("C and TypeScript see and measure the same on a congested, unruly link", async () => {
  using folder = new Folder({ "twin.c": C_TWIN, "twin.ts": SCRIPT_TWIN });
  const measuredBy = async (file: string) =>
    (await folder.run(
      `compile = "${file}" messagerate = 20ms maxmessagesize = 500bytes queuelimit = 5frames
       probframeloss = 10% lossburst = 3 probframeduplicate = 5% probframereorder = 1/8
       sendto = b sendstart = 1s sendstop = 9s ${TWO_HOSTS}`,
      {
        profile: "standard",
        watch: ["measurements"],
        controls: [
          { time: 5e6, action: "set", attribute: "bandwidth", value: 64_000 },
          { time: 5e6, action: "set", attribute: "propagationdelay", value: 7000 },
        ],
      },
    )).records.filter(({ type }) => type === "measured");
  const inC = await measuredBy("twin.c");
  const last = Object.fromEntries(inC.map(({ name, value }) => [name, value]));
  assert.deepEqual([last.c, last.d, last.f, last.g], [5, -1, 64_000, 7000]);
  assert.ok(last.e > 50 && last.bytes > 10_000);
  assert.deepEqual(await measuredBy("twin.ts"), inC);
});

Deno.test("a node's pending timers can be listed, soonest first", async () => {
  const machine = new Machine({ workerPermissions: true });
  await simulate(TWO_HOSTS, (node) => {
    node.startTimer("timer2", 9e12, -7);
    node.startTimer("timer1", 5);
    node.startTimer("timer3", 2e7, 4);
  }, { machine });
  assert.deepEqual(pendingTimers(machine.core, 1), [
    { id: 1002, event: "timer3", due: 2e7 + 1, data: 4n },
    { id: 1000, event: "timer2", due: 9e12 + 1, data: -7n },
  ]);
  machine.close();
});
