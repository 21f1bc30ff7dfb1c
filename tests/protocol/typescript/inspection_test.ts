import assert from "node:assert/strict";
import { join } from "node:path";
import { ProtocolError } from "../../../src/engine/failure.ts";
import { loadScenario } from "../../../src/engine/scenario/scenario.ts";
import { Simulation } from "../../../src/engine/simulation.ts";
import { SECOND, TWO_HOSTS } from "../../simulate.ts";
import { denet, folderWith } from "../../support.ts";
import { flattened, recordsOf } from "../../inspecting.ts";

async function start(files, options = {}, runOptions = {}) {
  using folder = folderWith({ NET: TWO_HOSTS, ...files });
  const path = join(folder.path, "NET");
  const scenario = await loadScenario({ path }, { inspect: true, ...options });
  const printed = [];
  const simulation = new Simulation(scenario, {
    ...runOptions,
    watch: ["text"],
    onRecord: ({ bytes }) => bytes && printed.push(new TextDecoder().decode(bytes)),
  });
  return { simulation, printed, [Symbol.asyncDispose]: () => simulation.close() };
}

const KINDS = `import { defineFrame, type Node } from "denet";
import { makeCounter } from "./counter.ts";
const Frame = defineFrame({ seq: "u8" });
export let exported = 1, second = 2;
const { destructured, list: [renamed] } = { destructured: "two\\nlines", list: [5n] };
declare const absent: number;
enum Colour { Red }
class Window {
  #size = 4;
  static #made = 0;
  get #hidden() { return touch("private getter"); }
  #method() {}
  constructor(readonly base: number) {}
}
let touched = "";
function touch(by: string) { touched += by; }
export default function reboot(node: Node): void {
  let ticks = 0;
  const alias = node, counter = makeCounter();
  const table = new Map<unknown, unknown>([["a", 1], [2, { deep: [true] }], [{ k: 1 }, null]]);
  const seen = new Set([3, "x"]);
  const bytes = new Uint8Array([1, 255]), words = new Int32Array([-1, 2]);
  const window = new Window(7);
  const ring = { next: { next: {} } };
  ring.next.next = ring;
  const long = Array.from({ length: 100 }, (_, index) => index);
  const traps = new Proxy({}, { get: () => () => touch("trap") });
  const proxy = new Proxy({}, traps);
  const sly = {
    get getter() { return touch("getter"); },
    toString() { touch("toString"); },
    toJSON() { touch("toJSON"); },
    heir: Object.create(proxy),
    map: new (class Own extends Map { get size() { return touch("size"); } *entries() { touch("entries"); } })(),
  };
  for (let index = 0; index < 1; index++) { var hoisted = -0; let inner = 1; }
  node.on("timer1", () => {
    exported++;
    long[99] = ++ticks;
    counter();
    node.startTimer("timer1", 1_000_000, { ticks });
    if (ticks === 3) throw new Error("three");
  });
  node.startTimer("timer1", 1_000_000);
  node.startTimer("timer2", 9_000_000, 42);
}`;
const COUNTER = `const step = 10;
export const makeCounter = () => { let count = 0; return () => count += step; };`;

for (const sandbox of [false, true]) {
  Deno.test(`every kind of value is read, and no code runs${sandbox ? ", in a sandbox" : ""}`, async () => {
    await using run = await start({ "protocol.ts": KINDS, "counter.ts": COUNTER }, { sandbox });
    const { simulation } = run;
    assert.match(simulation.inspect(0).missing, /not booted/);
    await simulation.advance({ time: SECOND });
    const first = simulation.inspect(0);
    assert.deepEqual(first.variables.map(({ name }) => name.replace(/.*\//, "")), [
      ...["exported", "second", "destructured", "renamed", "touched", "ticks", "table", "seen"],
      ...["bytes", "words", "window", "ring", "long", "traps", "proxy", "sly", "hoisted"],
      ...["makeCounter()", "counter.ts"],
    ]);
    const all = flattened(first.variables);
    const expected = {
      "exported": "number 2",
      "destructured": 'string "two\\nlines"',
      "renamed": "bigint 5n",
      "ticks": "number 1",
      'table["a"]': "number 1",
      "table[2].deep": "Array(1) [true]",
      "table[#2].key": "Object {k: 1}",
      "seen": 'Set(2) [3, "x"]',
      "bytes": "Uint8Array(2) <01 ff>",
      "words": "Int32Array(2) [-1, 2]",
      "window": "Window {base: 7, #size: 4}",
      "ring.next.next": "Object (back to ring)",
      "proxy": "Proxy (cannot be opened)",
      "sly.getter": "getter (not called)",
      "sly.map": "Own(0) {}",
      "hoisted": "number -0",
      "makeCounter().count": "number 10",
    };
    for (const [path, text] of Object.entries(expected)) {
      assert.equal(`${all.get(path)?.type} ${all.get(path)?.value}`, text, path);
    }

    assert.deepEqual(first.timers.map(({ event, due, data }) => [event, due, data]), [
      ["timer1", 2 * SECOND, "{ticks: 1}"],
      ["timer2", 9 * SECOND, "42"],
    ]);
    assert.equal(all.get("long").more, 84);
    const [opened] = simulation.inspect(0, { only: "long", open: { long: 100 } }).variables;
    assert.deepEqual([opened.children[99].value, opened.more], ["1", undefined]);
    assert.equal(simulation.inspect(0, { only: "long[99]" }).variables[0].value, "1");
    assert.deepEqual(simulation.inspect(0, { only: "long[100]" }).variables, []);

    await assert.rejects(simulation.advance({ time: 9 * SECOND }), ProtocolError);
    const last = flattened(simulation.inspect(0).variables);
    assert.equal(last.get("ticks").value, "3");
    assert.equal(last.get("touched").value, '""');
    assert.equal(last.get("long").value, all.get("long").value);
    assert.notEqual(last.get("long").digest, all.get("long").digest);
    assert.equal(last.get("bytes").digest, all.get("bytes").digest);
    assert.equal(simulation.inspect(1, { only: "ticks" }).variables[0].value, "2");
    await simulation.close();
    assert.match(simulation.inspect(0).missing, /closed/);
  });
}

Deno.test("a reboot that fails shows how far it got, and its line", async () => {
  const source = `export default (node) => {
    let early = 1;
    node.on("timer1", () => early + late);
    null.boom;
    let late = 2;
  };`;
  await using run = await start({ "protocol.ts": source });
  const error = await run.simulation.advance().catch((thrown) => thrown);
  assert.equal(error.failure.stack[0].line, 4);
  const values = run.simulation.inspect(0).variables.map(({ value }) => value);
  assert.deepEqual(values, ["1", "(not set yet)"]);
});

Deno.test("show prints variables and timers, with no character that moves the cursor", async () => {
  const source = `export default (node) => {
    const peers = new Map([["\\x1b[2J", { cost: 1, via: [2] }]]), list = [1, 2];
    list.push(new (class { static name = "A\\nB\\x1b" })());
    node.on("timer1", () => peers);
    node.startTimer("timer1", 500, "late");
  };`;
  const controls = [{ action: "show", node: 1, time: 200 }];
  await using run = await start({ "protocol.ts": source }, {}, { controls });
  await run.simulation.advance({ time: 300 });
  assert.deepEqual(run.printed.join("").split("\n"), [
    "b at 200 us",
    "  peers: Map(1)",
    '    "\\u001b[2J": Object',
    "      cost: number = 1",
    "      via: Array(1) = [2]",
    "  list: Array(3) = [1, 2, {}]",
    '  timer 1000: timer1 in 301 us, with data "late"',
    "",
  ]);
  assert.equal(run.simulation.inspect(1, { only: "list[2]" }).variables[0].type, "A B\ufffd");
});

Deno.test("show opens one variable, and folds its rows that are all zero", async () => {
  using folder = folderWith({
    "NET": 'compile = "p.c" host a { wan to b } host b { }',
    "p.c": `#include <cnet.h>
      struct { int cost, via; } table[40]; int other = 5;
      EVENT_HANDLER(reboot_node) { table[7].cost = 3; }`,
  });
  const { stdout } = await denet(["-W", "-T", "-e", "1s", "--at", "1ms show b table", "NET"], {
    cwd: folder.path,
  });
  assert.match(
    stdout,
    /\[0\] to \[6\]: all zero\n.*\[7\].*cost: 3.*\n.*\[8\] to \[39\]: all zero/,
  );
  assert.doesNotMatch(stdout, /other/);
});

Deno.test("a protocol cannot reach the probe", async () => {
  const guesses = [
    `eval("typeof __denet" + "Probe")`,
    `new Function("return typeof __denet" + "Probe")()`,
    `typeof globalThis["__denet" + "Probe"]`,
    "typeof __denetProbe",
    "typeof __denet\\u0050robe",
    "typeof outer[2]",
  ];
  for (const guess of guesses) {
    const source = `const outer = arguments; export default () => { console.log(${guess}); };`;
    await using run = await start({ "protocol.ts": source });
    await run.simulation.advance({ time: 1 });
    assert.deepEqual(run.printed, ["undefined\n", "undefined\n"], guess);
  }
});

Deno.test("without the build option there are no variables, and the look says why", async () => {
  await using run = await start({ "protocol.ts": KINDS, "counter.ts": COUNTER }, {
    inspect: false,
  });
  await run.simulation.advance({ time: 1 });
  assert.match(run.simulation.inspect(0).missing, /not built for inspection/);
});

Deno.test("looking after every handler changes no example's run", async () => {
  for (const name of ["stopandwait", "selectiverepeat", "routing"]) {
    const path = join(import.meta.dirname, "../../../topologies", name, name.toUpperCase());
    const looked = await recordsOf(path, { inspect: true });
    assert.ok(looked.records.length > 300 && looked.variables > 0, name);
    assert.deepEqual(looked.records, (await recordsOf(path, {})).records, name);
  }
});

Deno.test("a function shows its name, or that it has none", async () => {
  await using run = await start({
    "protocol.ts": `class Link { receive() {} }
      const held = [new Link().receive.bind(null), Link, Math.max, () => 0, class {}];
      export default () => void held;`,
  });
  await run.simulation.advance({ time: SECOND });
  assert.equal(
    run.simulation.inspect(0, { only: "held" }).variables[0].value,
    "[bound receive(), Link(), max(), (anonymous), (anonymous)]",
  );
});
