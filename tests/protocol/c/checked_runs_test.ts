import { deepStrictEqual, match, ok, rejects, strictEqual } from "node:assert";
import { join } from "node:path";
import { ROOT } from "../../support.ts";
import { Folder, PAIR, programs } from "./harness.ts";

const folder = programs();
const lines = Deno.readTextFileSync(folder.at("memory_runs.c")).split("\n");
const lineOf = (mark) => lines.findIndex((line) => line.endsWith(`// ${mark}`)) + 1;
const run = (entry, options = {}) =>
  folder.run(`compile = "-w memory_runs.c -fsanitize=address" rebootfunc = "${entry}" ${PAIR}`, {
    extensions: ["register.c"],
    ...options,
  });
const leaksOf = ({ records }) =>
  records.filter(({ type }) => type === "leak")
    .map(({ place, blocks, bytes }) => [folder.relative(place), blocks, bytes]);

Deno.test("a leak that grows with the run is reported with its line", async () => {
  // Of the 99 that each node loses, its queue's ring still points to the last 4.
  deepStrictEqual(leaksOf(await run("loses", { until: 9.95e6 })), [
    [`memory_runs.c:${lineOf("leaked")}`, 190, 950],
  ]);
});

Deno.test("what is reachable, held by a timer, lost once or lost in a reboot is no leak", async () => {
  const controls = [2e6, 4e6, 6e6, 8e6].map((time) => ({ time, action: "reboot", node: 0 }));
  for (const options of [{}, { controls }]) {
    const result = await run("keeps", options);
    deepStrictEqual([result.failure, leaksOf(result)], [undefined, []]);
  }
});

Deno.test("the memory limit counts what a checked protocol asks for", async () => {
  const { output, failure } = await run("hoards", { memoryLimit: 2 ** 26 });
  strictEqual(output, "10 20 30 40 50 ");
  match(failure.message, /limit of 64 MB/);
});

Deno.test("endless recursion overflows a checked stack too", async () => {
  match((await run("recurses")).failure.message, /stack overflowed/);
});

Deno.test("isolated nodes find nothing of each other's in the heap, stack or library", async () => {
  strictEqual((await run("leaves_traces", { isolate: true })).output, "00 unset,00 unset,");
  strictEqual((await run("leaves_traces")).output, "00 unset,00 set,");
});

Deno.test("what an extension keeps is open to every node", async () => {
  const { output, failure } = await run("extended", { isolate: true });
  deepStrictEqual([output, failure], ["aa", undefined]);
});

Deno.test("opening a file is a short cut, and using a standard stream is not", async () => {
  const { output, failure } = await run("opens", { forbid: ["files"] });
  deepStrictEqual(
    [output, failure.kind, failure.stack[0].line],
    ["streams are free", "forbidden", lineOf("opened")],
  );
  match(failure.message, /fopen/);
});

Deno.test("checking leaves a correct protocol's statistics as they are", async () => {
  const statisticsOf = async (sanitize) =>
    (await folder.run(
      `probframeloss = 3 probframecorrupt = 3 nodemtbf = 200s nodemttr = 1s compile = "twin.c" ${PAIR}`,
      { seed: 7, until: 100e6, sanitize },
    )).statistics;
  const plain = await statisticsOf(false);
  ok(plain.messagesDelivered > 0);
  deepStrictEqual(await statisticsOf(true), plain);
});

Deno.test("a released object links and runs with its memory checked", async () => {
  const released = new Folder(join(ROOT, "tests", "released", "0.1.0"));
  const { failure, statistics } = await released.run(`compile = "stopandwait.o" ${PAIR}`, {
    sanitize: true,
    until: 60e6,
  });
  strictEqual(failure, undefined);
  ok(statistics.messagesDelivered > 0);
});

Deno.test("code that could avoid the checks is refused", async () => {
  using folder = new Folder({
    "asm.c": 'void reboot_node(void) {\n__asm__ volatile("nop"); }',
    "inside.c": "void __checker_leave(void *); void reboot_node(void) { __checker_leave(0); }",
  });
  const build = (file) => folder.load(`compile = "${file}" ${PAIR}`, { sanitize: true });
  await rejects(build("asm.c"), /asm.c:2: error: memory cannot be checked .* assembly language/);
  await rejects(build("inside.c"), /inside.c:1: error: .* starts with __checker_/);
});

Deno.test("a literal that Clang shares with one of its checks can be read", async () => {
  using folder = new Folder({
    "logs.c": `#include <cnet.h>
      static int boots[2];
      static int next(int n) { return n + 1; }
      static int onward(int n) { int kept[2] = { n }; boots[kept[n]]++; __attribute__((musttail)) return next(n); }
      EVENT_HANDLER(reboot_node) {
        boots[nodeinfo.nodenumber]++;
        static const char *const where = __FILE__;
        fprintf(stdout, "%s %s %s %d\\n", __FILE__, where, __func__, onward(0));
      }`,
  });
  const { output, failure } = await folder.run(`compile = "logs.c" ${PAIR}`, { sanitize: true });
  strictEqual(failure, undefined);
  strictEqual(folder.relative(output), "logs.c logs.c reboot_node 1\n".repeat(2));
});
