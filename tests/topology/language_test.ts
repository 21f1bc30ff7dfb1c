import assert from "node:assert/strict";
import type { NetworkNode, WlanLink } from "../../src/topology/mod.ts";
import { PAIR, parse } from "./helpers.ts";

const bandwidths = (node: NetworkNode) => node.links.map(({ bandwidth }) => bandwidth);
const places = (items: { x: number; y: number }[]) => items.map(({ x, y }) => [x, y]);

Deno.test("an empty body has cnet 3.4's defaults", () => {
  const { a } = parse("host a { wan to b, lan to L, wlan } host b { }").named;
  assert.deepEqual(
    [a.compile, a.rebootFunction, a.messageRate, a.minMessageSize, a.maxMessageSize, a.iconTitle],
    ["protocol.c", undefined, 1e6, 48, 32768, "%i: %n"],
  );
  assert.deepEqual(a.links.map((link) => [link.bandwidth, link.propagationDelay, link.mtu]), [
    [56e3, 100e3, 33792],
    [10e6, 52, 1518],
    [11e6, 5, 2346],
  ]);
  assert.equal((a.links[2] as WlanLink).radio.txPowerDBm, 14.771);
  assert.equal(Object.getPrototypeOf(a.vars), null);
  const { map } = parse(PAIR);
  assert.deepEqual([map.width, map.height, map.scale], [400, 300, 1]);
});

Deno.test("nodes and links are numbered by first mention, or as written", () => {
  const text = "host a { wan to d, east of c } host c { wlan, wan to D } host d { wan to c }";
  const summary = ({ nodes }: { nodes: NetworkNode[] }) =>
    nodes.map(({ name, links }) =>
      `${name} ${
        links.map((link) => link.type === "wan" ? `${link.peer}.${link.peerLink}` : "air")
      }`
    );
  assert.deepEqual(summary(parse(text)), ["a 1.1", "d 0.1,2.2", "c air,1.2"]);
  const written = parse(`numberaswritten = true ${text}`);
  assert.deepEqual(summary(written), ["a 2.2", "c air,2.1", "d 1.2,0.1"]);
});

Deno.test("a hub with many links still has one to each neighbour", () => {
  const spokes = Array.from({ length: 40 }, (_, i) => `host n${i} { wan to hub }`).join(" ");
  const { hub } = parse(`host hub { } ${spokes} router r { wlan }`).named;
  const again = parse(`${spokes} host hub { wan to n3, wan to n39, wan to q, wan to q } host q {}`);
  assert.deepEqual([hub.links.length, again.named.hub.links.length], [40, 41]);
});

Deno.test("each WAN end takes top level, type, body, link type and block", () => {
  const { named } = parse(`
    bandwidth = 1bps
    hosttype Fast { bandwidth = 2bps }
    wantype Trunk { bandwidth = 4bps }
    host a { wan to b, wan to c, wan to d }
    bandwidth = 9bps
    Fast b { }
    host c { Trunk to b, Trunk to d { bandwidth = 5bps }, bandwidth = 3bps }
    host d { }
    host e { wan to a }`);
  assert.deepEqual(Object.values(named).map(bandwidths), [
    [1, 1, 1, 1],
    [2, 2],
    [3, 4, 5],
    [1, 1],
    [9],
  ]);
});

Deno.test("defaults are copied at first mention, but for messages and trace", () => {
  const { a, b, c } = parse(`
    nodemtbf = 1s  var v = "early"
    host a { wan to b }
    nodemtbf = 2s  var v = "late"
    host b { trace = false, messagerate = 5s }
    host c { wan to b, var w = "own", winopen = toggle, buffered = toggle }
    messagerate = 3s  trace = true  maxmessagesize = 1KB`).named;
  const summary = (n: NetworkNode) => [n.mtbf, { ...n.vars }, n.messageRate, n.trace];
  assert.deepEqual(summary(a), [1e6, { v: "early" }, 3e6, true]);
  assert.deepEqual(summary(b), [1e6, { v: "early" }, 5e6, false]);
  assert.deepEqual(summary(c), [2e6, { v: "late", w: "own" }, 3e6, true]);
  assert.deepEqual([a.maxMessageSize, c.winOpen, c.links[0].buffered], [1024, true, false]);
});

Deno.test("a node type starts from the defaults at its definition, whenever it is used", () => {
  const { b } = parse(`
    nodemtbf = 1s  routertype Router { nodemttr = 9s, address = 7 }  nodemtbf = 2s
    host a { wan to b }  Router b { }  host c { wan to b }`).named;
  assert.deepEqual([b.type, b.mtbf, b.mttr, b.address], ["router", 1e6, 9e6, 1]);
});

Deno.test("a LAN interface takes its segment's values on joining, then its node's and its own", () => {
  const { named, segments } = parse(`
    lansegment L { bandwidth = 1bps, lan-slottime = 9us }
    host a { lan to L { } }
    lansegment l { lan-bandwidth = 2bps }
    host b { lan L, lan join L { bandwidth = 4bps } }
    host c { lan-bandwidth = 3bps, lan to L { nicaddr = a0:00:00:00:00:0F } }`);
  assert.deepEqual(Object.values(named).map(bandwidths), [[1], [2, 4], [3]]);
  assert.deepEqual(segments, [{ name: "L", x: 50, y: 100, bandwidth: 2, jitter: 0, slotTime: 9 }]);
  assert.equal(named.c.links[0].nicAddress, 0xa0000000000f);
});

Deno.test("radio settings stay with their node, and copies take all but addresses", () => {
  const { nodes } = parse(`
    mobile m { address = 50, wlan-txpower = 3dBm
               wlan { jitter = 1ms, nicaddr = 02:00:00:00:00:01 } } x10
    mobile other { wlan { } }`);
  const summary = (
    { name, address, links: [link] }: NetworkNode,
  ) => [name, address, link.jitter, (link as WlanLink).radio.txPowerDBm, link.nicAddress];
  assert.deepEqual([nodes[0], nodes[9], nodes[10]].map(summary), [
    ["m00", 50, 1000, 3, 0x020000000001],
    ["m09", 9, 1000, 3, 0x010909090901],
    ["other", 10, 0, 14.771, 0x010a0a0a0a01],
  ]);
});

Deno.test("default NIC addresses are cnet's, and stay unique past 256 nodes", () => {
  assert.deepEqual(parse(PAIR).nodes.map(({ links }) => links[0].nicAddress), [0x010000000001, 0]);
  const { nodes } = parse("mobile m { wlan } x600");
  assert.equal(new Set(nodes.map(({ links }) => links[0].nicAddress)).size, 600);
});

Deno.test("any word is a name, keywords take any case, and separators are free", () => {
  const { nodes } = parse(`;, HOST c { ; Link To east { MTU: 9, }; X: 4 /* **/ } // end
    Host east { wan to gw-1.lab } host gw-1.lab { args = " p  q " } node Zürich { wan to C }`);
  assert.deepEqual(nodes.map(({ name }) => name), ["c", "east", "gw-1.lab", "Zürich"]);
  assert.deepEqual([nodes[0].x, nodes[0].links[0].mtu, nodes[2].rebootArgs], [4, 9, ["p", "q"]]);
});

Deno.test("compass placements wait for their anchors, and survive circles", () => {
  const chain = parse(`host a { north east 2 of b, wlan } host b { south of c, x = 7, wlan }
    host c { x = 300, y = 400, wlan }`);
  assert.deepEqual(places(chain.nodes), [[207, 300], [7, 500], [300, 400]]);
  const circle = parse("host a { west of b, wlan } host b { east of a, wlan }");
  assert.deepEqual(places(circle.nodes), [[50, 50], [150, 50]]);
});

Deno.test("segments, their members and the rest are laid out as in cnet", () => {
  const { nodes, segments, map } = parse(`mapwidth = 100
    host a { lan to L } host b { lan to L } host c { lan to M }
    host d { x = 700, y = 50.5, lan to M } host e { wlan }`);
  assert.deepEqual(places(segments), [[50, 100], [625, 0.5]]);
  assert.deepEqual(places(nodes), [[75, 50], [125, 150], [650, -49.5], [700, 50.5], [150, 150]]);
  assert.deepEqual([map.width, map.height], [700, 150]);
  const crowd = parse("mobile m { wlan } x100").map;
  assert.deepEqual([crowd.width, crowd.height], [950, 950]);
});

Deno.test("top-level attributes of the file and the map", () => {
  const { map, traceFile, extensions } = parse(`bgimage = "a.gif"  drawframes = true
    tracefile = "t"  extension = "a.c"  extension = "b.c"  icon = "mac"  ostype = "sun" ${PAIR}`);
  assert.deepEqual([map.image, map.drawFrames, traceFile], ["a.gif", true, "t"]);
  assert.deepEqual(extensions, ["a.c", "b.c"]);
});

Deno.test("cnet 2.0's ethernet blocks, and the hints that date a file", () => {
  const hints: string[] = [];
  const text = `lan-bandwidth = 1bps  delay = 5usec  jitter = 1us
    ethernet Lab { x=10,y=20,00:90:27:62:58:84 host a { link to far }
                   nicaddr = 00:90:27:62:58:85 router r { }  nicaddr 0a:00:00:00:00:01 host b { } }
    host far { }`;
  const { named, segments } = parse(text, { onOldSyntax: (hint) => hints.push(hint) });
  assert.deepEqual(hints, ["microseconds", "ethernet"]);
  assert.deepEqual(named.a.links.map(({ type }) => type), ["wan", "lan"]);
  assert.deepEqual(
    [named.a.links[1], named.r.links[0], named.b.links[0]].map(({ nicAddress }) => nicAddress),
    [0x009027625884, 0x009027625885, 0x0a0000000001],
  );
  assert.deepEqual([segments[0].x, segments[0].y, segments[0].bandwidth], [10, 20, 10e6]);
});

Deno.test("old defaults, a base address, and top-level link values that reach back", () => {
  const text = `address = 100 ${PAIR} mtu = 99`;
  const summary = (
    { address, minMessageSize, maxMessageSize, links: [link] }: NetworkNode,
  ) => [address, minMessageSize, maxMessageSize, link.bandwidth, link.propagationDelay, link.mtu];
  assert.deepEqual(summary(parse(text, { oldDefaults: true }).named.b), [
    101,
    100,
    8192,
    100e6,
    1e6,
    99,
  ]);
  assert.deepEqual(summary(parse(text).named.b), [1, 48, 32768, 56e3, 100e3, 33792]);
});

Deno.test("the file beats defaults, and overrides beat the file", () => {
  const text = `host a { compile = "own.c", var v = "1", wan to b { probframeloss = 1 }, lan to L }
    host b { allow = "read=maps", wlan { txpower = 1dBm } }`;
  const defaults = { compile: "d.c", rebootFunction: "f", trace: true, buffered: false };
  const plain = parse(text, { defaults }).named;
  assert.deepEqual([plain.a.compile, plain.b.compile, plain.b.allow], [
    "own.c",
    "d.c",
    "read=maps",
  ]);
  assert.deepEqual([plain.a.rebootFunction, plain.a.trace], ["f", true]);
  assert.ok([...plain.a.links, ...plain.b.links].every(({ buffered }) => !buffered));

  const overrides = {
    compile: "a.ts",
    probframeloss: "3",
    "wlan-txpower": "20dBm",
    "lan-bandwidth": "5bps",
    "var v": "2",
    mapscale: "2",
  };
  const { named: { a, b }, segments, map } = parse(text, { defaults, overrides });
  assert.deepEqual([a.compile, a.vars.v, b.vars.v, map.scale], ["a.ts", "2", "2", 2]);
  assert.deepEqual([...a.links, ...b.links].map((link) => link.probFrameLoss), [3, 0, 3, 0]);
  assert.deepEqual([a.links[1].bandwidth, segments[0].bandwidth], [5, 5]);
  assert.equal((b.links[1] as WlanLink).radio.txPowerDBm, 20);
});
