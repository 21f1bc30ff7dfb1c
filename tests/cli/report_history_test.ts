// A report's diagram comes from a replay, and must be what watching the run itself would give.
import assert from "node:assert/strict";
import { denet, folderWith } from "../support.ts";

const protocol = (more = "") =>
  `import { defineFrame } from "denet";
  const Frame = defineFrame({ count: "u32" });
  export default (node) => {
    let count = 0;
    node.on("timer1", () => {
      node.writePhysical(1, Frame.encode({ count: ++count }));
      node.startTimer("timer1", 1000);
      ${more}
    });
    node.on("physicalReady", () => void node.readPhysical());
    node.on("drawFrame", (bytes) => ({ text: "n" + Frame.decode(bytes).count }));
    if (node.number === 0) node.startTimer("timer1", 1000);
  };`;
const NET = `bandwidth = 10Mbps propagationdelay = 100us probframeloss = 3
  host a { wan to b } host b { }`;

async function reportOf(files, flags, options = {}) {
  using folder = folderWith({ NET, ...files });
  const { stdout } = await denet(`-W -T -S 1 -s ${flags} --report r.html NET`, {
    cwd: folder.path,
    ...options,
  });
  const report = JSON.parse(folder.read("r.html").match(/id="data">(.*?)<\/script>/s)[1]);
  const frames = report.entries.filter(({ kind }) => kind === "frame").map((frame) => {
    const { time, fate, label, arrivals } = frame,
      { hex, trace, fields } = report.contents[frame.order];
    return { time, fate, label, arrivals, hex, trace, fields };
  });
  return { ...report, frames, stdout };
}

const ENDINGS = {
  "a short run": ["", "-e 50ms"],
  "a long run": ["", "-e 9s"],
  "an error": [`if (count === 7000) throw new Error("no");`, "-e 9s"],
  "a hang": ["while (count === 7000);", "-e 9s -m 0.03"],
};
for (const [name, [more, flags]] of Object.entries(ENDINGS)) {
  Deno.test(`the diagram of ${name} is the same as if the run had been watched`, async () => {
    const files = { "protocol.ts": protocol(more) };
    const replayed = await reportOf(files, flags);
    // With a permission, the run is not repeated.
    const watched = await reportOf(files, `${flags} --allow env=HOME`);
    assert(replayed.frames.length >= 49);
    assert.deepEqual(replayed.frames.slice(-1000), watched.frames.slice(-1000));
    assert.equal(replayed.complete, watched.complete);
    assert.equal(replayed.problem?.title, watched.problem?.title);
    assert.equal(replayed.problem?.lastCalls.at(-1).text, watched.problem?.lastCalls.at(-1).text);
  });
}

Deno.test("a report leaves a run's figures as they are, and labels frames whatever ends it", async () => {
  using folder = folderWith({ NET, "protocol.ts": protocol() });
  for (const end of ["9s", "9000e"]) {
    const { stdout, frames } = await reportOf({ "protocol.ts": protocol() }, `-e ${end}`);
    assert.equal(stdout, (await denet(`-W -T -S 1 -s -e ${end} NET`, { cwd: folder.path })).stdout);
    assert.equal(frames.at(-2).label, `n${frames.at(-2).fields[0].text}`);
  }
});

Deno.test("a quiet end does not leave the diagram empty", async () => {
  const quiet = `if (count === 100) node.on("timer1", () => {});`;
  const source = protocol(quiet).replace("let count", `node.on("periodic", () => {}); $&`);
  const { frames } = await reportOf({ "protocol.ts": source }, "-e 20s -f 1ms");
  assert.equal(frames.length, 100);
});

const C = (when, use) =>
  `#include <cnet.h>
  #include <stdio.h>
  static int count;
  static EVENT_HANDLER(tick) {
    size_t length = sizeof count;
    if (++count == ${when}) { ${use} }
    CNET_write_physical(1, &count, &length);
    CNET_start_timer(EV_TIMER1, 1000, 0);
  }
  EVENT_HANDLER(reboot_node) {
    CNET_set_handler(EV_TIMER1, tick, 0);
    if (nodeinfo.nodenumber == 0) CNET_start_timer(EV_TIMER1, 1000, 0);
  }`;
const countsOf = ({ frames }) =>
  frames.map(({ hex }) => new Int32Array(Uint8Array.fromHex(hex).buffer)[0]);

Deno.test("a run that comes to use a file does so once, and its diagram is whole", async () => {
  const append = `FILE *log = fopen("log", "a"); fputs("x", log); fclose(log);`;
  using folder = folderWith({ NET, "protocol.c": C(40, append) });
  await denet("-W -T -e 100ms --report r.html NET", { cwd: folder.path });
  assert.equal(folder.read("log"), "x");
  const report = await reportOf({ "protocol.c": C(40, append) }, "-e 100ms");
  assert.deepEqual(countsOf(report), Array.from({ length: 100 }, (_, at) => at + 1));
  assert(report.complete);
});

Deno.test("a run that reads standard input is drawn from there on, and says so", async () => {
  const report = await reportOf({ "protocol.c": C(3, `scanf("%d", &count);`) }, "-e 5ms", {
    stdin: "70\n",
  });
  assert.deepEqual(countsOf(report), [70, 71, 72]);
  assert(!report.complete);
});
