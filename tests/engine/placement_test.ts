import assert from "node:assert/strict";
import { globSync } from "node:fs";
import { join } from "node:path";
import { placeNodes } from "../../src/engine/workers/placement.ts";
import { loadScenario } from "../../src/engine/scenario/scenario.ts";
import { transpile } from "../../src/protocol/typescript/build/transpile.ts";
import { simulate } from "../simulate.ts";
import { folderWith, ROOT } from "../support.ts";

function withCores(count) {
  Object.defineProperty(navigator, "hardwareConcurrency", { value: count, configurable: true });
  return { [Symbol.dispose]: () => Reflect.deleteProperty(navigator, "hardwareConcurrency") };
}

const CHAIN = "host a { wan to b } host b { wan to c } host c { }";

async function workersFor(topology, body, { cores = 2, workers, paced } = {}) {
  using folder = folderWith({ NET: topology, "protocol.ts": `export default () => { ${body} };` });
  const scenario = await loadScenario({ path: join(folder.path, "NET") });
  using _ = withCores(cores);
  return placeNodes(scenario, [], workers, paced).map(({ nodes }) => nodes.map(({ name }) => name))
    .join(" ");
}

Deno.test("nodes share a worker only when the run is fast and short of cores", async () => {
  assert.equal(await workersFor(CHAIN, ""), "a,b,c");
  assert.equal(await workersFor(CHAIN, "", { cores: 4 }), "a b c");
  assert.equal(await workersFor(CHAIN, "", { paced: true }), "a b c");
  assert.equal(await workersFor(CHAIN, "", { workers: "per-node" }), "a b c");
  assert.equal(await workersFor(CHAIN, "", { cores: 4, workers: "per-scope" }), "a,b,c");
  assert.equal(await workersFor(CHAIN.replace("b {", 'b { allow = "env=X"'), ""), "a,c b");
  assert.equal(await workersFor(CHAIN, "Array.prototype.last = 1;"), "a b c");
});

Deno.test("code that could reach a built-in is told from code that only uses one", async () => {
  const reaches = async (source) => (await transpile(source, "p.ts")).reach.builtIns;
  const couldTell = [
    "Array.prototype.last = function () {};",
    "(Map as any).count++;",
    "const A = Array; A.count = 1;",
    "Object.assign(String.prototype, {});",
    "Object.getPrototypeOf([]).x = 1;",
    "[].__proto__.x = 1;",
    "[].constructor.x = 1;",
    "[]['constructor'].x = 1;",
    "const { constructor: C } = [];",
    "globalThis.Array.prototype.x = 1;",
    "globalThis[name].x = 1;",
    "eval(text);",
    "new Function(text)();",
    "/(a)/.test('a'); f(RegExp.$1);",
    "Error.stackTraceLimit = 0;",
    "Date.now = () => 0;",
    "const shared = { Set };",
    "const f: any = [].push; f.n = 1;",
    "const { trim } = ''; keep(trim);",
    "const list = new Map(); keep(list.get);",
    "queue.push.n = 1;",
    "let f; f = queue.push; const g = f; g.n++;",
    "Object.assign(Math.floor, { n: 1 });",
    "\\u0041rray.x = 1;",
  ];
  const couldNot = [
    "// Set Array.prototype\nconst m = new Map<number, Set<string>>(), t: Uint8Array = f();",
    "class Full extends Error { constructor(readonly n: number) { super(); } }",
    "Array.from<number>(x).map(Number).filter(Boolean); String(Number.MAX_SAFE_INTEGER);",
    "x instanceof Uint8Array; x[Symbol.iterator]; x.constructor.name; undefined; Infinity;",
    "Object.prototype.hasOwnProperty.call(x, 'y'); Math.random = () => 0;",
    "const { link } = read(); send(link, route.next, table.entries.length); [].slice.call(x);",
    "function f(Map: any) { Map.x = 1; } f({ Array: 1 }.Array);",
    "globalThis.count = 1; enum Kind { Data } function Own() {} Own.prototype.x = 1;",
  ];
  for (const source of couldTell) assert.equal(await reaches(source), true, source);
  for (const source of couldNot) assert.equal(await reaches(source), false, source);
  for (const file of globSync("{topologies,bench/workloads}/*/*.ts", { cwd: ROOT })) {
    assert.equal(await reaches(Deno.readTextFileSync(join(ROOT, file))), false, file);
  }
});

Deno.test("nodes that share by default see the slabs that they would have alone", async () => {
  const peek = (node) => {
    node.on("physicalReady", () => {
      const { data } = node.readPhysical();
      tell(data.byteOffset, crc32(new Uint8Array(data.buffer)));
    });
    node.on("timer1", () => {
      node.writePhysical(1, new Uint8Array(3000).fill(node.number + 1));
      node.startTimer("timer1", 1_000_000);
    });
    node.startTimer("timer1", 1000);
  };
  const run = async (workers) =>
    (await simulate(CHAIN, peek, { workers, time: 100e6, script: "20s reboot b" })).told;
  using _ = withCores(2);
  const alone = await run("per-node");
  assert.ok(alone.length > 250);
  assert.deepEqual(await run(undefined), alone);
  assert.notDeepEqual(await run("per-scope"), alone);
});
