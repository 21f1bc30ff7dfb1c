import { deepStrictEqual, doesNotMatch, match, rejects, strictEqual } from "node:assert";
import { inferDialect } from "../../../src/protocol/c/toolchain/source/dialect.ts";
import { Folder, PAIR, programs } from "./harness.ts";

const folder = programs();

Deno.test("1.7: milliseconds, int lengths, EV_TIMER10 and ER_OUTOFSEQ", async () => {
  const { output, said, scenario } = await folder.run(
    `compile = "v17.c" propagationdelay = 7ms messagerate = 60s
     minmessagesize = 100bytes maxmessagesize = 100bytes
     host a { address = 9, wan to b } host b { }`,
    { until: 6000e6 },
  );
  match(said, /^v17\.c: taken to be for cnet 1\.7, .* because it uses time_in_ms; --dialect/m);
  strictEqual(scenario.profile, "1.7");
  deepStrictEqual(output.split("\n"), [
    "delay 7 rate 60000 address 9 sum 6f91",
    "a: ER_BADTIMER (Invalid CnetTimerID passed to a function)",
    "EV_TIMER10 10 at 21",
    "11 100 22 refused 1",
    "early: ER_OUTOFSEQ (Application Layer given msg out of sequence)",
    "ER_BADARG -1",
    "EV_TIMER1 1 at 5000000",
    "",
  ]);
});

Deno.test("2.0: 64-bit macros, and an Ethernet that filters by address", async () => {
  const hosts = [..."abcd"].map((name) => `host ${name} { lan to wire }`).join(" ");
  const { output, said } = await folder.run(`compile = "v20.c" lansegment wire { } ${hosts}`);
  match(said, /taken to be for cnet 2\.0, with timers in microseconds/);
  deepStrictEqual(output.split("\n"), [
    "4294967301 1 1518",
    "EV_TIMER10 at 1,500,000",
    "b hears, promiscuous 0",
    "d hears, promiscuous 1",
    "",
  ]);
});

Deno.test("an option or a macro overrides the inferred dialect", async () => {
  using own = new Folder({
    "p.c": `#include <cnet.h>
      void tick(CnetEvent ev, CnetTimer timer, CnetData data) {}
      void reboot_node() { CNET_set_handler(EV_TIMER1, tick, 0); CNET_start_timer(EV_TIMER1, 4, 0); }`,
  });
  const firstTick = async (flags: string, dialect?: "2.0") => {
    const topology = `compile = "${flags} p.c" ${PAIR}`;
    const { records, said } = await own.run(topology, { dialect, watch: ["handlers"] });
    const tick = records.find((record) => record.type === "handler" && record.timer > 0);
    return [tick?.time, said.includes("taken to be")];
  };
  deepStrictEqual(await firstTick(""), [4000, true]);
  deepStrictEqual(await firstTick("", "2.0"), [4, false]);
  deepStrictEqual(await firstTick("-DCNET_DIALECT=3"), [4, false]);
  await rejects(firstTick("-DCNET_DIALECT=4"), /must be 1 \(for cnet 1\.7\), 2/);
});

Deno.test("the newest evidence decides the dialect, and the topology breaks a tie", () => {
  const infer = (names: string, newer = false) =>
    inferDialect(new Set(names.split(" ")), newer)?.dialect;
  strictEqual(infer("CnetTimer time_in_usec EVENT_HANDLER"), "3");
  strictEqual(infer("CnetTimer int64_ADD time_in_ms"), "2.0");
  strictEqual(infer("CnetTimestamp", true), "1.7");
  strictEqual(infer("CnetTimer int64_t"), "1.7");
  strictEqual(infer("CnetTimer", true), "2.0");
  strictEqual(infer("printf"), undefined);
});

Deno.test("3: the manual's names work, and a protocol may take old ones for itself", async () => {
  const { output, said } = await folder.run(
    `compile = "v3.c" rebootfunc = "names" host a { var role = "sink", wan to b } host b { }`,
  );
  doesNotMatch(said, /taken to be/);
  deepStrictEqual(output.split("\n"), [
    "4 41 -2 3 4",
    "-1 10 4 0",
    "88 56 136 96 24",
    "5 4|7 8|-1,234,567",
    "sink||(nil)",
    "",
  ]);
});

Deno.test("code that treats positions as integers gets integers", async () => {
  const { output, said } = await folder.run(
    `compile = "positions.c" mapwidth = 500 mapheight = 500
     mobile a { x = 20, y = 30, wlan { } } mobile b { x = 90, y = 30, wlan { } }`,
  );
  match(said, /positions are whole numbers/);
  strictEqual(output, "23,30 in 12 bytes at 25\n");
});
