import assert from "node:assert/strict";
import { PROFILES } from "../../src/core/profiles.ts";
import { loadScenario } from "../../src/engine/scenario/scenario.ts";
import { checkNetwork, printTopology } from "../../src/topology/mod.ts";
import { folderWith } from "../support.ts";
import { PAIR, parse, refuses } from "./helpers.ts";

Deno.test("a topology names any profile, gets its defaults, and prints it", () => {
  for (const [name, { oldDefaults }] of Object.entries(PROFILES)) {
    for (const value of [name, `"${name}"`, name.toUpperCase()]) {
      const { network, named, warnings } = parse(`address = 50 ${PAIR} profile = ${value}`);
      assert.equal(network.profile, name);
      assert.equal(named.a.links[0].bandwidth, oldDefaults ? 100e6 : 56e3);
      assert.deepEqual([named.b.address, warnings.length], oldDefaults ? [51, 0] : [1, 1]);
      assert.deepEqual(parse(printTopology(network)).network, network);
    }
  }
});

Deno.test("an option beats the topology's profile, which beats the dialect's", async () => {
  using folder = folderWith({ "protocol.ts": "export default function () {}" });
  const load = async (text, options = {}) => {
    const { profile, network } = await loadScenario({ text, folder: folder.path }, options);
    return [profile, network.profile, network.nodes[0].links[0].bandwidth];
  };
  const old = `profile = 2.0 ${PAIR}`;
  assert.deepEqual(await load(PAIR), ["standard", undefined, 56e3]);
  assert.deepEqual(await load(old), ["2.0", "2.0", 100e6]);
  assert.deepEqual(await load(old, { profile: "3.4" }), ["3.4", "3.4", 56e3]);
  assert.deepEqual(await load(old, { overrides: { profile: "3.4" } }), ["3.4", "3.4", 56e3]);
  assert.deepEqual(await load(`profile = 3.4 ${PAIR}`, { dialect: "1.7" }), ["3.4", "3.4", 56e3]);
});

Deno.test("a bad profile is refused with its place", () => {
  refuses(`profile = standrad ${PAIR}`, /^T:1:11: expected one of standard, 3.4.*mean "standard"/);
  refuses(`profile = 3.5 ${PAIR}`, /^T:1:11: .* but found "3.5"\n/);
  refuses("host a { profile = 3.4 }", /^T:1:10: profile can be set only at top level/);
  assert.throws(() => checkNetwork({ ...parse(PAIR).network, profile: 3.4 }), /"labs", not 3.4/);
});

Deno.test("profile is still free as the name of a node, a type or a variable", () => {
  const { named, profile } = parse(`hosttype profile { var profile = "x" }
    profile b { wan to profile } host profile { east of b }`);
  assert.deepEqual([Object.keys(named), profile], [["b", "profile"], undefined]);
});
