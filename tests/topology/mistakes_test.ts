import assert from "node:assert/strict";
import { didYouMean } from "../../src/support/suggest.ts";
import { checkNetwork, type Network, type WanLink } from "../../src/topology/mod.ts";
import { messageOf, PAIR, parse, refuses } from "./helpers.ts";

Deno.test("an error gives the place, the line and a suggestion", () => {
  assert.equal(
    messageOf(() => parse("host a {\n    bandwith = 56Kbps\n}")),
    'T:2:5: unknown attribute "bandwith"; did you mean "bandwidth"?\n' +
      "    2 |     bandwith = 56Kbps\n" +
      "      |     ^^^^^^^^",
  );
});

Deno.test("suggestions are near or absent", () => {
  assert.equal(didYouMean("hsot", ["router", "hosttype", "host"]), '; did you mean "host"?');
  assert.equal(didYouMean("PERTH", ["Perth"]), '; did you mean "Perth"?');
  assert.equal(didYouMean("banana", ["host", "bandwidth"]), "");
});

Deno.test("syntax errors name their cause", () => {
  const cases: Record<string, RegExp> = {
    "hots a { }": /T:1:1: unknown word "hots"; did you mean "host"/,
    "host a { wan to b\nhost b { }": /T:2:1: expected "}" to close "a" before "host"/,
    "host a {\n wan to b\n": /T:1:8: this "{" is never closed/,
    "host a { } }": /this "}" has no "{"/,
    "host a { } wan to b": /"wan" belongs inside a node/,
    "host 1 { }": /starting with a letter/,
    "host a\n\n": /T:1:7: expected "{" after "a", but found nothing more/,
    "host a { wan b }": /expected "to"/,
    "host a { east b }": /expected "of"/,
    "host a { wan to A }": /cannot link to itself/,
    "bandwidth 56Kbps": /expected "=" after bandwidth/,
    "host a { mapwidth = 4 }": /only at top level/,
    "host a { wlan { lan-mtu = 4 } }": /attribute of a LAN link, not of a WLAN link/,
    "host a { wan to b { messagerate = 1s } }": /attribute of a node/,
    "host a { nicaddr = 02:00:00:00:00:01 }": /belongs in a link's block/,
    "host a { wlan { nicaddr = 02:00:00:00:01 } }": /six octets/,
    "hosttype T { wlan { } }": /only attributes/,
    "host a { }\n/* oops": /T:2:1: this comment is never closed/,
    "host a { } router a { }": /already defined as a host/,
    "mobile m { wlan } x0": /at least 1/,
    "mobile m1 { wlan } mobile m { wlan } x2": /a copy would be called "m1"/,
    "host a { east 1e99 of b }": /too far away/,
    "host perth { wlan } host b { east of prth }": /"prth" is never defined; did you mean "perth"/,
  };
  for (const [text, expected] of Object.entries(cases)) refuses(text, expected);
  refuses(PAIR, /^unknown attribute "mut"; did you mean "mtu"/, { overrides: { mut: "1" } });
});

Deno.test("a network that cannot run is refused", () => {
  const cases: Record<string, RegExp> = {
    "": /^T: a network needs at least 2 hosts or mobiles, but this one has 0$/,
    "host a { wan to r } router r { }": /this one has 1/,
    [`${PAIR}router lone { }`]: /T:3:8: router lone has no links/,
    [`${PAIR}host c { address = 1, wan to a }`]: /b and c have the same address \(1\)/,
    [`${PAIR}accesspoint p { wan to a }`]: /accesspoint p has no wireless link/,
    [`host ${"n".repeat(32)} { }`]: /too long: 32 bytes, and the most is 31/,
    [`host ${"é".repeat(16)} { }`]: /too long: 32 bytes/,
    [`minmessagesize = 10 ${PAIR}`]: /minmessagesize \(10\) is below the least possible, 48/,
    [`maxmessagesize = 64KB ${PAIR}`]: /maxmessagesize \(65536\) is above/,
    [`minmessagesize = 2KB maxmessagesize = 1KB ${PAIR}`]: /\(2048\) is above its maxmessagesize/,
    "host a { } host b { }": /a has no links[^]*b has no links[^]*\n2 errors found$/,
  };
  for (const [text, expected] of Object.entries(cases)) refuses(text, expected);
});

Deno.test("doubtful things draw one warning and carry on", () => {
  const nic = "lan to L { nicaddr = 02:00:00:00:00:01 }";
  const cases: Record<string, RegExp> = {
    "host perth { wan to prth }": /T:1:21: node "prth" is never defined, so it becomes a host; did/,
    [`${PAIR}host a { x = 4 }`]: /T:3:6: node "a" is defined again/,
    [`${PAIR}host c { wan to d } host d { }`]: /not connected: no path joins a and c/,
    [`host a { ${nic} } host b { ${nic} }`]: /same NIC address \(02:00:00:00:00:01\) on L/,
    [`${PAIR}router r { x = 3, messagerate = 1s, wan to a }`]: /routers have no application layer/,
    "host a { wan to m } mobile m { }": /mobile m has a wired link/,
    [`wantype W { } linktype w { } ${PAIR}`]: /type "w" is redefined/,
    [`address = 5 ${PAIR}`]: /address at top level is ignored/,
  };
  for (const [text, expected] of Object.entries(cases)) {
    const { warnings } = parse(text);
    assert.equal(warnings.length, 1, text);
    assert.match(warnings[0], expected);
  }
  const wireless = "host a { wan to p } accesspoint p { wlan } mobile m { wlan }";
  assert.deepEqual(parse(wireless).warnings, []);
});

Deno.test("checkNetwork finds a program's mistakes", () => {
  const cases: [(network: Network) => unknown, RegExp][] = [
    [({ nodes }) => nodes[1].address = 0, /^a and b have the same address/],
    [({ nodes }) => nodes[1].name = "A", /two nodes are named A/],
    [({ nodes }) => nodes[1].name = "two words", /must be a letter, then/],
    [({ nodes }) => nodes[0].x = NaN, /a: x cannot be NaN/],
    [({ nodes }) => Object.assign(nodes[0], { compile: 4 }), /compile must be a string/],
    [({ nodes }) => nodes[0].links[0].bandwidth = 0, /link 1 of a: bandwidth cannot be 0/],
    [({ nodes }) => (nodes[0].links[0] as WanLink).peerLink = 2, /does not lead back/],
    [({ segments }) => segments.pop(), /there is no segment 0/],
  ];
  for (const [spoil, expected] of cases) {
    const { network } = parse("host a { wan to b } host b { lan to L }");
    spoil(network);
    assert.match(messageOf(() => checkNetwork(network)), expected);
  }
});
