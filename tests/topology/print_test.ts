import assert from "node:assert/strict";
import * as fc from "fast-check";
import { InputError } from "../../src/support/errors.ts";
import {
  checkNetwork,
  type Network,
  parseTopology,
  printTopology,
  randomTopology,
} from "../../src/topology/mod.ts";
import { damagedText, topologyText } from "./generate.ts";
import { messageOf, PAIR, parse } from "./helpers.ts";

/** Set FUZZ_RUNS for a longer search. */
const numRuns = Number(Deno.env.get("FUZZ_RUNS") ?? 300);

function assertReloads(network: Network) {
  checkNetwork(network);
  assert.deepEqual(parseTopology(printTopology(network)), network);
}

Deno.test("any topology reloads from its printed form", async () => {
  const property = fc.property(topologyText, fc.boolean(), (text, oldDefaults) => {
    assertReloads(parseTopology(text, { oldDefaults }));
  });
  await fc.assert(property, { seed: 1, numRuns });
});

Deno.test("damaged text is refused with an InputError, or reloads", async () => {
  const property = fc.property(damagedText, (text) => {
    let network;
    try {
      network = parse(text).network;
    } catch (error) {
      if (error instanceof InputError) return;
      throw error;
    }
    assertReloads(network);
  });
  await fc.assert(property, { seed: 2, numRuns: numRuns * 3 });
});

Deno.test("printing has cnet's layout", () => {
  const text = printTopology(parse("host a { wan to b { delay = 5ms } } host b { }").network);
  assert.match(text, /^\/\* global attributes \*\/\nmaptile = "clouds.gif"\n/);
  assert.match(text, /^messagerate {14}= 1000000usec$/m);
  assert.match(text, /^wan-linkmtbf {13}= 0usec\t\t\/\* will not fail \*\/$/m);
  assert.ok(text.includes(
    "host a {\n    x=50.0, y=50.0\n\n    wan to b {\t/* wan0 */\n" +
      "         nicaddr         = 01:00:00:00:00:01\n" +
      "         wan-propagationdelay= 5000usec\n    }\n}\n",
  ));
});

Deno.test("numberaswritten is printed only when first mentions would renumber", () => {
  const usesIt = (text: string) => printTopology(parse(text).network).includes("numberaswritten");
  assert.equal(usesIt(`${PAIR} host c { wan to b }`), false);
  assert.equal(usesIt("host a { } host b { } host c { wan to a, wan to b }"), true);
});

Deno.test("a placement that lands on -1 is not reloaded as unset", () => {
  const { network, named } = parse("host a { x=99 y=5 } host b { west of a, wan to a }");
  assert.equal(named.b.x, -1);
  assertReloads(network);
});

Deno.test("random networks are connected, sparse, repeatable and reload", async () => {
  const property = fc.property(fc.integer({ min: 2, max: 120 }), fc.nat(), (count, seed) => {
    const warnings: string[] = [];
    const network = randomTopology(count, seed, { onWarning: (text) => warnings.push(text) });
    assert.deepEqual(warnings, []);
    assert.equal(new Set(network.nodes.map(({ x, y }) => `${x},${y}`)).size, count);
    assert.ok(network.nodes.every(({ links }) => links.length >= 1 && links.length <= 4));
    assert.deepEqual(randomTopology(count, seed), network);
    assertReloads(network);
  });
  await fc.assert(property, { seed: 3, numRuns: 40 });
});

Deno.test("random networks follow cnet's names, the seed and the options", () => {
  const lastName = (count: number) => randomTopology(count, 1).nodes.at(-1)!.name;
  assert.deepEqual([10, 11, 100, 101].map(lastName), ["host9", "host10", "host99", "host100"]);
  assert.equal(randomTopology(11, 1).nodes[0].name, "host00");
  assert.equal(randomTopology(40, 1).nodes.flatMap(({ links }) => links).length, 120);
  assert.notDeepEqual(randomTopology(20, 1), randomTopology(20, 2));
  const options = { defaults: { compile: "a.ts" }, overrides: { probframeloss: "3" } };
  const [first] = randomTopology(5, 1, options).nodes;
  assert.deepEqual([first.compile, first.links[0].probFrameLoss], ["a.ts", 3]);
  assert.match(messageOf(() => randomTopology(1, 1)), /from 2 to 1,000,000 nodes, not 1/);
});
