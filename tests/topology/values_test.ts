import assert from "node:assert/strict";
import {
  chanceOf,
  expandNodePattern,
  isAttribute,
  parseAttributeValue,
} from "../../src/topology/mod.ts";
import { messageOf, PAIR, parse, refuses } from "./helpers.ts";

Deno.test("units scale their numbers", () => {
  const cases: Record<string, Record<string, number | string | boolean>> = {
    messagerate: { "7us": 7, "7 usecs": 7, "250ms": 250e3, "1.1msec": 1100, "1.5s": 1.5e6, "0": 0 },
    nodemtbf: { "86400secs": 86400e6, "1.5e2S": 150e6 },
    mtu: { "100": 100, "2KB": 2048, "2Kbytes": 2048, "8k": 8192, "8K bytes": 8192 },
    transmitbufsize: { "1MByte": 2 ** 20, "1MBbytes": 2 ** 20, "1.5kB": 1536 },
    bandwidth: { "56Kbps": 56e3, "56kbps": 56e3, "56K bps": 56e3, "2KBps": 16e3, "1.5mbps": 1.5e6 },
    "lan-bandwidth": { "3Bps": 24, "1MBps": 8e6, "1Gbps": 1e9 },
    x: { "2.": 2, "-3.5": -3.5, "40px": 40 },
    costperbyte: { "3c": 3 },
    probframeloss: {
      "-2": 0,
      "3": 3,
      "3%": 0.03,
      "0.7 %": 0.007,
      "0.03": 0.03,
      "1 / 8": 0.125,
      "0%": 0,
    },
    queuelimit: {
      "20frames": "20frames",
      "1 Frame": "1frames",
      "64KB": "65536bytes",
      None: "none",
    },
    lossburst: { "2.5": 2.5, "4 frames": 4 },
    "wlan-ber": { "0.000005": 5e-6, "5e-6": 5e-6 },
    "wlan-frequency": { "2400MHz": 2.4, "5.2GHz": 5.2 },
    "wlan-txpower": { "100mW": 20, "-3dBm": -3 },
    "wlan-txcurrent": { "2.5mA": 2.5 },
    address: { "4294967294": -2 },
    trace: { "TRUE": true, "false": false },
    compile: { "a.ts b.ts": "a.ts b.ts", '"a.ts"': "a.ts", "": "" },
  };
  for (const [name, values] of Object.entries(cases)) {
    for (const [text, value] of Object.entries(values)) {
      assert.equal(parseAttributeValue(name, text), value, `${name} = ${text}`);
    }
  }
});

Deno.test("a bad value's message names the cause", () => {
  const cases: [string, string, RegExp][] = [
    ["bandwidth", "56KBPS", /bits or bytes: write Kbps or KBps/],
    ["mtu", "8Kb", /bits or bytes/],
    ["messagerate", "1,5s", /cannot hold a comma: write a decimal point/],
    ["messagerate", "5", /needs a unit/],
    ["messagerate", "5 secnds", /unknown unit "secnds".*did you mean "seconds"/],
    ["messagerate", "-1s", /the least is 0usec/],
    ["messagerate", "0.5us", /not a whole number of usec/],
    ["messagerate", "1s 2s", /nothing after the value/],
    ["bandwidth", "56Kbs", /unknown unit "Kbs".*did you mean "Kbps"/],
    ["bandwidth", "5000Mbps", /the most is 2147483647bps/],
    ["mtu", "0bytes", /the least is 1bytes/],
    ["probframeloss", "1.5", /such as 3%, 0.03 or 1\/8, or a whole n for one frame in 2\^n/],
    ["probframeloss", "101%", /cannot be "101%": a chance is from 0% to 100%/],
    ["probframeloss", "-0.5", /from 0% to 100%/],
    ["probframeloss", "0/0", /from 0% to 100%/],
    ["probframeloss", "1/", /a number after "\/"/],
    ["probframeloss", "0,5%", /cannot hold a comma/],
    ["queuelimit", "20", /needs a unit: expected a limit such as 20frames or 64KB/],
    ["queuelimit", "0", /needs a unit/],
    ["queuelimit", "20 packets", /unknown unit "packets"/],
    ["queuelimit", "2.5frames", /not a whole number of frames/],
    ["queuelimit", "-1frames", /the least is 0frames/],
    ["queuelimit", "64Kb", /bits or bytes/],
    ["lossburst", "0.5", /at least 1 frame/],
    ["ber", "2", /the most is 1/],
    ["wlan-txpower", "0mW", /cannot be "0mW"/],
    ["x", "−5", /U\+2212/],
    ["trace", "yes", /expected true or false/],
    ["trace", "toggle", /not toggle/],
    ["bandwith", "1bps", /unknown attribute "bandwith"; did you mean "bandwidth"\?/],
    ["mtbf", "1s", /"nodemtbf" or "linkmtbf"/],
  ];
  for (const [name, text, expected] of cases) {
    assert.match(messageOf(() => parseAttributeValue(name, text)), expected);
  }
});

Deno.test("isAttribute knows synonyms and prefixes, in any case", () => {
  assert.ok(["MessageRate", "wan-mtbf", "lan-mttr", "logfile", "wlan-ber"].every(isAttribute));
  assert.ok(!["RATE", "constructor", "wan-txpower", ""].some(isAttribute));
});

Deno.test("strings follow cnet's escapes, and may have curly quotes", () => {
  const compile = (text: string) => parse(`compile = ${text}\n${PAIR}`).nodes[0].compile;
  assert.equal(compile(String.raw`"a\"b\\c\nd\qe"`), String.raw`a"b\c\nde`);
  assert.equal(compile('"a \\\n b\nc"'), "a  b\nc");
  for (const text of ["“a b”", "„a b“", '"a b”', '“a\u00a0b"']) assert.equal(compile(text), "a b");
  assert.equal(compile('"say “hi”"'), "say “hi”");
  assert.match(parse(`compile = "src\\main.c" ${PAIR}`).warnings[0], /"\\m" is dropped/);
  refuses(`compile = "a.c\n${PAIR}`, /T:1:11: this string has no closing quote/);
  refuses("compile = 'a.c'", /expected a string in double quotes/);
});

Deno.test("node patterns expand", () => {
  const node = { name: "Ana", number: 7, address: -2 };
  const expand = (pattern: string) => expandNodePattern(pattern, node);
  assert.equal(expand("%n.%i.%d.%a.%I"), "Ana.7.7.4294967294.255.255.255.254");
  assert.equal(expand("[%5n][%-4n][%03i][%3i]"), "[  Ana][Ana ][007][  7]");
  assert.equal(expand("%q%%n%"), "%%n%");
  assert.equal(expand("%99999999999n").length, 255);
});

Deno.test("a huge rate in a file is lowered, with a warning", () => {
  const { named, warnings } = parse(`bandwidth = 99999999Mbps\n${PAIR}`);
  assert.equal(named.a.links[0].bandwidth, 2 ** 31 - 1);
  assert.match(warnings[0], /T:1:13: .*the most is 2147483647bps, which is used instead/);
});

Deno.test("a whole chance is one in 2^n, and all of 100% is not mistaken for it", () => {
  const chance = (text: string) => chanceOf(Number(parseAttributeValue("probframeloss", text)));
  assert.deepEqual(["0", "1", "3", "1%", "100%", "1/1"].map(chance), [0, 0.5, 0.125, 0.01, 1, 1]);
  assert.match(parse(`probframeloss = 1.0\n${PAIR}`).warnings[0], /one frame in 2; .* write 100%/);
});

Deno.test("mistakes in flows and queues are refused at their place", () => {
  const rest = "wan to r } router r { wan to Sink } host Sink { }";
  refuses(`host a { sendto = snik ${rest}`, /^T:1:6: a's sendto names "snik".*mean "Sink"/);
  refuses(`host a { sendto = "sink r" ${rest}`, /routers have no application layer/);
  parse('sendto = "Zoe\u0308" host a { wan to Zoë } host Zoë { }');
  refuses(`host a { sendstart = 2s sendstop = 1s ${rest}`, /sendstop must be after/);
  refuses(`host a { lan to L { queuelimit = 1KB } ${rest}`, /^T:1:21: .* of a WAN link, not/);
  refuses(`queuelimit = 20\n${PAIR}`, /^T:1:14: queuelimit needs a unit/);
});

Deno.test("the names of attributes can still name nodes and types", () => {
  const { network } = parse(`hosttype saturated { } wantype queuelimit { }
    probframeloss = 2 saturated sendto { queuelimit to none } saturated none { }`);
  assert.deepEqual(network.nodes.map(({ name }) => name), ["sendto", "none"]);
});

Deno.test("a bit error rate as a percentage is refused, with what to write", () => {
  refuses(`ber = 0.7%\n${PAIR}`, /cannot be a percentage.*; write 0.007\n/);
});

Deno.test("a word after a time is its unit, unless it starts something else", () => {
  assert.equal(parse(`messagerate = 2 seconds\n${PAIR}`).named.a.messageRate, 2e6);
  refuses(`messagerate = 2 weeks\n${PAIR}`, /^T:1:17: unknown unit "weeks"/);
  refuses(`messagerate = 2\n${PAIR}`, /^T:1:15: messagerate needs a unit/);
  const { named } = parse(`hosttype Second { } wantype m { }
    nodemtbf = 0 Second a { nodemttr = 0 m to b } Second b { messagerate = 3 second }`);
  assert.deepEqual([named.a.links.length, named.b.messageRate], [1, 3e6]);
});
