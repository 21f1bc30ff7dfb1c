import assert from "node:assert/strict";
import * as fc from "fast-check";
import { InputError } from "../../src/support/errors.ts";
import { chanceOf, checkNetwork, printTopology } from "../../src/topology/mod.ts";
import { PAIR, parse, refuses } from "./helpers.ts";

const HOSTS = [{ name: "A", links: [{ to: "B" }] }, { name: "B" }];
const json = (topology) => JSON.stringify({ module: "arq", hosts: HOSTS, ...topology }, null, 1);
const MIXED = json({
  probframecorrupt: 3,
  mobiles: [{ x: 5, y: 6 }],
  lansegments: [{ name: "Lab one" }, { name: "slow", bandwidth: "1Mbps" }],
  hosts: [
    { links: [{ to: "C", bandwidth: "2Kbps", probframeloss: 2 }, { "lan to": "slow" }] },
    { messagerate: "20ms", links: [{ "lan to": "Lab one" }, { to: "Host 1" }] },
    { name: "C", links: [{ to: "Host 1", propagationdelay: "7" }, { "lan to": "Lab one" }] },
  ],
});

Deno.test("a JSON topology has the labs' profile and defaults", () => {
  const { profile, named: { A }, warnings } = parse(json({}));
  assert.deepEqual([profile, A.compile, warnings], ["labs", "arq.py", []]);
  assert.deepEqual([A.messageRate, A.minMessageSize, A.maxMessageSize], [1e6, 1, 300]);
  assert.deepEqual([A.links[0].bandwidth, A.links[0].propagationDelay], [57_344, 2_500_000]);
});

Deno.test("nodes are numbered as listed, links as created, and attributes hold for one end", () => {
  const { nodes, segments } = parse(MIXED);
  assert.deepEqual(nodes.map(({ name }) => name), ["Host 1", "Host 2", "C", "Mobile 1"]);
  assert.deepEqual(
    nodes.map(({ links }) => links.map((link) => link.peer ?? link.type)),
    [[2, "lan", 1], ["lan", 0], [0, "lan"], ["wlan"]],
  );
  const ends = [nodes[0], nodes[2]].map((
    { links: [end] },
  ) => [end.bandwidth, end.propagationDelay, end.probFrameLoss]);
  assert.deepEqual(ends, [[2048, 2_500_000, 2], [57_344, 7, 0]]);
  assert.deepEqual(segments.map(({ bandwidth }) => bandwidth), [10 * 2 ** 20, 2 ** 20]);
  assert.ok(nodes.every(({ links }) => links.every((link) => link.probFrameCorrupt === 3)));
  assert.deepEqual([nodes[1].messageRate, nodes[3].links[0].bandwidth], [20_000, 11e6]);
});

Deno.test("a JSON network passes the checks, and prints as a file that reloads", () => {
  const { network } = parse(MIXED);
  checkNetwork(network);
  const renamed = JSON.stringify(network).replace(/(Host|Mobile|Lab) /g, "$1_");
  assert.deepEqual(
    JSON.parse(JSON.stringify(parse(printTopology(network)).network)),
    JSON.parse(renamed),
  );
});

Deno.test("overrides and profiles apply to either language", () => {
  const overrides = { compile: "x.ts", probframeloss: "3" };
  const { A } = parse(json({}), { overrides, profile: "standard" }).named;
  assert.deepEqual([A.compile, A.links[0].probFrameLoss, A.minMessageSize], ["x.ts", 3, 48]);
  assert.equal(parse(PAIR, { profile: "labs" }).named.a.maxMessageSize, 300);
  assert.equal(parse(`profile = labs ${PAIR}`).named.a.minMessageSize, 1);
});

Deno.test("what the labs ignore, or read surprisingly, gets a warning", () => {
  const { warnings, named } = parse(
    json({ probframeloss: 0, hosts: [{ ...HOSTS[0], winx: 0 }, HOSTS[1]] }),
  );
  assert.equal(chanceOf(named.A.links[0].probFrameLoss), 1);
  assert.equal(warnings.length, 2);
  assert.match(warnings[0], /^T:\d+:\d+: .*0 means every frame/);
  assert.match(warnings[1], /"winx" is ignored/);
});

Deno.test("each mistake in JSON gets its place and cause", () => {
  refuses('{\n "module": "a",\n}', /^T:2:15: .*no comma before "}"/);
  refuses('{\n "module": "a"\n "hosts": []}', /^T:3:2: .*expected "," or "}"/);
  refuses("{ 'module': 1 }", /^T:1:3: .*plain double quotes/);
  refuses("{ // note\n}", /^T:1:3: .*no comments/);
  refuses('{ "hosts": [ {}', /^T:1:12: .*never closed/);
  refuses('{ "module": "a\n}', /^T:1:13: .*not closed/);
  refuses("// note\n{}", /^T:1:1: .*no comments/);
  refuses("{} {}", /^T:1:4: .*nothing after/);
  refuses(`{"hosts":${"[".repeat(1e5)}`, /nested too deeply/);
  refuses('{ "bandwith": "1Mbps" }', /^T:1:3: .*unknown key "bandwith".*"bandwidth"/);
  refuses('{ "bandwidth": "1MBps" }', /^T:1:16: .*expected a rate/);
  refuses('{ "bandwidth": "0bps" }', /^T:1:16: .*the least is/);
  refuses('{ "probframeloss": 0.5 }', /^T:1:20: .*one frame in 2\^n/);
  refuses('{ "hosts": {} }', /^T:1:12: .*expected a list/);
  refuses('{ "hosts": [3] }', /^T:1:13: .*expected a host/);
  const linked = (link) => json({ hosts: [{ name: "Perth" }, { links: [link] }] });
  refuses(linked({ to: "Pert" }), /^T:10:12: .*no host called "Pert".*"Perth"/);
  refuses(linked({ "lan to": "LAB" }), /no LAN segment called "LAB"/);
  refuses(linked({}), /needs one of "to" and "lan to"/);
  refuses(linked({ to: "Host 2" }), /cannot link to itself/);
  refuses(json({ hosts: [{ name: "A" }, { name: "a" }] }), /already a node called "A"/);
  refuses(json({ hosts: [{}, { name: "Host_1" }] }), /already a node called "Host 1"/);
  refuses(json({ hosts: [{ name: "../A" }, {}] }), /expected letters/);
});

Deno.test("damaged JSON is read only if it is still JSON, and never crashes the reader", () => {
  const edits = [fc.nat(MIXED.length - 2), fc.nat(3), fc.string({ maxLength: 2 })];
  fc.assert(
    fc.property(...edits, (at, cut, added) => {
      const text = MIXED.slice(0, at + 1) + added + MIXED.slice(at + 1 + cut);
      try {
        parse(text);
      } catch (error) {
        return assert.ok(error instanceof InputError);
      }
      assert.equal(typeof JSON.parse(text), "object");
    }),
    { seed: 1, numRuns: 2000 },
  );
});
