import assert from "node:assert/strict";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import {
  buildTopology,
  createSimulator,
  InputError,
  readNetwork,
  simulate,
  SimulationError,
} from "../../mod.ts";
import { denet, folderWith, ROOT } from "../support.ts";

const FOLDER = join(ROOT, "topologies", "stopandwait");
const TOPOLOGY = join(FOLDER, "STOPANDWAIT");
const PAIR = "host a { wan to b } host b { }";

Deno.test("a run gives the command line's figures", async () => {
  const [results, { stdout }] = await Promise.all([
    simulate(pathToFileURL(TOPOLOGY), "2m", { seed: 3, set: { probframeloss: 2 } }),
    denet([..."-W -T --json -e 2m -S 3 --set probframeloss=2".split(" "), TOPOLOGY]),
  ]);
  const { format: _, seed: _s, profile: _p, final: _f, ...expected } = JSON.parse(stdout);
  const { nodes: { Perth, Sydney }, samples, records, ...statistics } = results;
  assert.deepEqual({ ...statistics, measurementsOmitted: 0 }, {
    ...expected,
    shortCuts: [],
    warnings: [],
  });
  assert.equal(results.goodput, expected.bytesDelivered * 8 / 120);
  assert.equal(Perth.messagesReceived + Sydney.messagesReceived, expected.messagesDelivered);
  assert.equal(Perth.links[1].txFrames + Sydney.links[1].txFrames, expected.framesTransmitted);
  assert.deepEqual([samples, records], [[], []]);
});

Deno.test("running leaves the caller's permissions alone", async () => {
  await simulate(TOPOLOGY, "1s");
  for (const name of ["read", "write", "env", "run"] as const) {
    assert.equal(Deno.permissions.querySync({ name }).state, "granted");
  }
});

Deno.test("runs at once, in turn, stepped or sampled all agree", async () => {
  await using simulator = await createSimulator(TOPOLOGY);
  const together = await Promise.all([0, 1, 2].map((seed) => simulator.run("1m", { seed })));
  assert.notDeepEqual(together[0], together[1]);
  assert.deepEqual(await simulator.run(60e6, { seed: 2 }), together[2]);

  const simulation = simulator.start({ seed: 1, sampleEvery: "10s" });
  assert(await simulation.step());
  assert.equal(simulation.snapshot().events, 1);
  assert(await simulation.step(99));
  assert.equal(simulation.snapshot().events, 100);
  await simulation.advance(60e6 - simulation.now);
  const { samples, ...rest } = await simulation.finish();
  assert.deepEqual({ ...rest, samples: [] }, together[1]);
  assert.deepEqual(samples.map(({ time }) => time / 1e6), [10, 20, 30, 40, 50, 60]);
  assert.deepEqual(samples[2].nodes, (await simulator.run("30s", { seed: 1 })).nodes);
  assert.equal(simulation.snapshot().framesLost, rest.framesLost, "its machine has been reused");
  await assert.rejects(simulation.advance("1s"), /has ended/);
});

Deno.test("a control acts as the same one given in advance", async () => {
  await using simulator = await createSimulator(join(ROOT, "topologies", "routing", "ROUTING"));
  const simulation = simulator.start({ record: ["states"] });
  await simulation.advance("20s");
  assert.throws(() => simulation.control("sever West Nort"), /did you mean "North"/);
  simulation.control("sever West North");
  await simulation.advance("20s");
  const results = await simulation.finish();
  const down = { type: "linkState", time: 20_000_001, node: "West", link: 2, up: false };
  assert.deepEqual(results.records.find(({ type }) => type === "linkState"), down);
  const controls = ["20000001us sever West North"];
  assert.deepEqual(await simulator.run("40s", { controls, record: ["states"] }), results);
});

Deno.test("records name their nodes, and agree with the figures", async () => {
  const results = await simulate(TOPOLOGY, "1m", {
    record: ["messages", "frames", "text", "handlers"],
  });
  const byType = Object.groupBy(results.records, ({ type }) => type);
  assert.equal(byType.delivered!.length, results.messagesDelivered);
  assert.equal(byType.sent!.length, results.framesTransmitted);
  assert.equal(byType.handler!.length, results.events);
  assert.equal(byType.print!.length, results.eventCounts.timer1);
  for (const record of results.records) {
    if (record.type === "delivered") {
      assert.deepEqual([record.node, record.source].sort(), ["Perth", "Sydney"]);
    }
    if (record.type === "print") assert.match(record.text, /^timeout: sending [01] again\n$/);
  }
});

Deno.test("a network can be changed as data, and still overridden", async () => {
  const network = readNetwork(TOPOLOGY, { set: { probframeloss: 0 } });
  network.nodes[0].links[0].probFrameLoss = 1;
  const options = { set: { probframecorrupt: 0 }, record: ["frames" as const] };
  const { records } = await simulate({ network, folder: FOLDER }, "1m", options);
  const mishaps = records.flatMap((r) =>
    r.type === "sent" && r.fate !== "intact" ? `${r.node} ${r.fate}` : []
  );
  assert.deepEqual(new Set(mishaps), new Set(["Perth lost"]));
  network.nodes[0].links[0].bandwidth = -1;
  await assert.rejects(simulate({ network }, "1s"), /link 1 of Perth/);
});

Deno.test("a topology can be built from lists", () => {
  const title = 'a "quoted" } \\ title';
  const { nodes, segments } = readNetwork(buildTopology({
    attributes: { messagerate: "2s" },
    nodes: ["a", { name: "r", type: "router", attributes: { icontitle: title, "var k": 1 } }, "b"],
    links: [
      { nodes: ["a", "r"], attributes: { bandwidth: "1Mbps" } },
      { nodes: ["r", "b"], type: "lan", attributes: { bandwidth: "5Mbps", probframeloss: 3 } },
      { nodes: ["a", "b"], type: "wlan", attributes: { txpower: "3dBm" } },
    ],
  }));
  assert.deepEqual(
    nodes.map(({ name, links }) => [name, ...links.map((l) => `${l.type} ${l.bandwidth / 1e6}`)]),
    [
      ["a", "wan 1", "wlan 11"],
      ["r", "wan 1", "lan 5"],
      ["b", "lan 5", "wlan 11"],
    ],
  );
  assert.deepEqual([nodes[1].iconTitle, nodes[1].vars.k, nodes[2].messageRate], [title, "1", 2e6]);
  assert.deepEqual([segments[0].bandwidth, nodes[2].links[0].probFrameLoss], [5e6, 3]);
  assert.throws(() => buildTopology({ nodes: ["a b"], links: [] }), /node name "a b"/);
  assert.throws(() => buildTopology({ nodes: ["a"], links: [{ nodes: ["a", "z"] }] }), /"z"/);
});

Deno.test("a protocol's failure or exit is an error, and the simulator carries on", async () => {
  using folder = folderWith({
    "my protocol.ts": `export default function (node, [what]) {
      if (what === "exit") node.exit(0);
      if (what === "bad" && node.name === "b") node.writePhysical(9, new Uint8Array(1));
    }`,
  });
  const protocol = join(folder.path, "my protocol.ts");
  await using simulator = await createSimulator({ text: PAIR }, { protocol });
  await assert.rejects(simulator.run("1s", { args: ["exit"] }), { kind: "exit", node: "a" });
  const error = await simulator.run("1s", { args: ["bad"], seed: 4 }).catch((thrown) => thrown);
  assert(error instanceof SimulationError);
  assert.deepEqual([error.code, error.node, error.time, error.seed], ["ER_BADLINK", "b", 1, 4]);
  assert.match(error.message, /my protocol.ts, line 3/);

  const simulation = simulator.start();
  assert.equal(await simulation.step(5), false);
  assert(simulation.now < 10, "the clock stays where the last event was");
});

Deno.test("short cuts are reported or forbidden, and a call that keeps failing is warned of", async () => {
  using folder = folderWith({
    "protocol.ts": `export default function (node) {
      node.on("timer1", () => {
        node.writeDirect(1 - node.address, new Uint8Array(1));
        for (let attempt = 0; attempt < 200; attempt++) {
          try { node.writePhysical(9, new Uint8Array(1)); } catch {}
        }
      });
      node.on("physicalReady", () => node.readPhysical());
      node.startTimer("timer1", 1000);
    }`,
  });
  await using simulator = await createSimulator({ text: PAIR, folder: folder.path });
  const { shortCuts, warnings } = await simulator.run("1s", { forbid: ["shared"] });
  assert.deepEqual(shortCuts, ["direct"]);
  assert.match(warnings.join("\n"), /writePhysical.*ER_BADLINK/);
  await assert.rejects(simulator.run("1s", { forbid: ["direct"] }), {
    name: "SimulationError",
    message: /writeDirect/,
  });
  await assert.rejects(simulator.run("1s", { forbid: ["drect"] }), /cannot forbid "drect"/);
});

Deno.test("sanitize stops at a memory mistake, and warns of a leak", async () => {
  using folder = folderWith({
    "protocol.c": `#include <cnet.h>
      #include <stdlib.h>
      static char *volatile block;
      static EVENT_HANDLER(leak) { block = malloc(1000); CNET_start_timer(EV_TIMER1, 1000, 0); }
      EVENT_HANDLER(reboot_node) {
        block = malloc(8);
        if (((char **)data)[0]) block[8] = 1;
        CNET_set_handler(EV_TIMER1, leak, 0);
        CNET_start_timer(EV_TIMER1, 1000, 0);
      }`,
  });
  const topology = { text: PAIR, folder: folder.path };
  await using simulator = await createSimulator(topology, { sanitize: true });
  assert.match((await simulator.run("1s")).warnings.join("\n"), /never freed/);
  await assert.rejects(simulator.run("1s", { args: ["overrun"] }), /protocol.c, line 7/);
});

Deno.test("a node can be inspected by name, and shown by a control", async () => {
  await using simulator = await createSimulator(join(ROOT, "topologies/gobackn/GOBACKN"), {
    inspect: true,
  });
  const simulation = simulator.start();
  await simulation.advance("100ms");
  const { node, variables: [window], timers } = simulation.inspect("Perth", { only: "window" });
  assert.deepEqual([node, window.value, timers.map(({ event }) => event)], ["Perth", "7", [
    "timer1",
  ]]);
  assert.throws(() => simulation.inspect("Pert"), /did you mean "Perth"/);
  const { records } = await simulate(TOPOLOGY, "1s", {
    controls: ["1s show Perth"],
    record: ["text"],
  });
  assert.match(records.at(-1).text, /^Perth at 1000000 us\n.* = /);
});

Deno.test("bad input is an InputError that says why", async () => {
  const cases: [() => Promise<unknown>, RegExp][] = [
    [() => simulate("MISSING", "1s"), /cannot open MISSING/],
    [() => simulate(PAIR, "1s"), /as \{ text \}/],
    [() => simulate(TOPOLOGY, "10"), /it needs a unit/],
    [() => simulate(TOPOLOGY, NaN), /the duration must be/],
    [() => simulate(TOPOLOGY, "1s", { seed: 0.5 }), /the seed must be/],
    [() => simulate(TOPOLOGY, "1s", { set: { bandwith: 1 } }), /did you mean "bandwidth"/],
    [() => simulate(TOPOLOGY, "1s", { sampleEvery: 0 }), /sampleEvery must be/],
    [() => simulate(TOPOLOGY, "1s", { controls: ["1s crash X"] }), /no node "X"/],
  ];
  for (const [attempt, complaint] of cases) {
    await assert.rejects(
      attempt,
      (error) => error instanceof InputError && complaint.test(error.message),
    );
  }
});

/** Runs Deno in a user's own project, which has no unstable flags. */
async function inProject(words: string[], files: Record<string, string>) {
  const { imports } = JSON.parse(Deno.readTextFileSync(join(ROOT, "deno.json")));
  const denet = pathToFileURL(join(ROOT, "mod.ts")).href;
  const configuration = JSON.stringify({
    imports: { sucrase: imports.sucrase, "@yowasp/clang": imports["@yowasp/clang"], denet },
  });
  using folder = folderWith({ "deno.json": configuration, ...files });
  const options = {
    args: words,
    cwd: folder.path,
    env: { NO_COLOR: "1" },
    signal: AbortSignal.timeout(60_000),
  };
  const { code, stdout, stderr } = await new Deno.Command(Deno.execPath(), options).output();
  assert.equal(code, 0, new TextDecoder().decode(stderr));
  return new TextDecoder().decode(stdout);
}

Deno.test("a program ends by itself after a hang and an unclosed simulator", async () => {
  const output = await inProject(["run", "-A", "main.ts"], {
    "protocol.ts": `export default function (node, [loop]) { while (loop); }`,
    "main.ts": `import { createSimulator } from "denet";
      const simulator = await createSimulator({ text: ${JSON.stringify(PAIR)} });
      await simulator.run("1s", { args: ["loop"], hangAfter: 0.5 }).catch((e) => console.log(e.kind));
      console.log((await simulator.run("1s")).eventCounts.reboot);`,
  });
  assert.equal(output, "hang\n2\n");
});

Deno.test("importing the library needs no permission, so it starts nothing", async () => {
  const main = `import * as denet from "denet"; console.log(typeof denet.simulate);`;
  assert.equal(
    await inProject(["run", "--no-prompt", "main.ts"], { "main.ts": main }),
    "function\n",
  );
});

Deno.test("protocols become one bench group, named with their simulated figures", async () => {
  const output = await inProject(["bench", "-A", "--no-check", "--json", "a_bench.ts"], {
    "a_bench.ts": `import { benchProtocols } from "denet";
      await benchProtocols(${JSON.stringify(TOPOLOGY)}, "10s", { mine: "stopandwait.ts" });`,
  });
  const { goodput, efficiency } = await simulate(TOPOLOGY, "10s");
  const [{ group, baseline, name }] = JSON.parse(output).benches;
  assert.deepEqual([group, baseline], ["STOPANDWAIT", true]);
  assert(
    name.includes(`${(goodput / 1000).toFixed(1)} kbit/s`) && name.includes(efficiency.toFixed(1)),
    name,
  );
});
