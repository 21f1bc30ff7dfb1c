/** Generators of topology text, for the round-trip and fuzz tests. */

import * as fc from "fast-check";
import { type Attribute, ATTRIBUTES } from "../../src/topology/attributes/attributes.ts";
import {
  BURST,
  CHANCE,
  COORDINATE,
  DISTANCE,
  formatValue,
} from "../../src/topology/attributes/values.ts";

const NAMES = ["a", "B", "c", "to", "host", "x2", "gw-1.lab", "Zürich"];
const name = fc.constantFrom(...NAMES);
const string = fc.string({ unit: fc.constantFrom(...'ab "\\\n#”/*%nü'), maxLength: 6 })
  .map((text) => formatValue("string", text));

function valueFor({ key, type }: Attribute): fc.Arbitrary<string> {
  if (type === "string") return string;
  if (type === "bool") return fc.constantFrom("true", "false", "toggle");
  if (type === "profile") return fc.constantFrom("standard", "3.4", "2.0");
  if (type === "names") return fc.constant('""');
  if (type === "queueLimit") return fc.constantFrom("none", "0frames", "20 frames", "1.5KB");
  if (key === "sendStart") return fc.constantFrom("0", "1.5s");
  if (key === "sendStop") return fc.constantFrom("0", "2m");
  if (type === BURST) return fc.constantFrom("0", "1", "2.5", "4frames");
  if (type === CHANCE) {
    const fraction = fc.double({ min: 0, max: 1, noNaN: true }).map(String);
    return fc.oneof(fraction, fc.constantFrom("-2", "3", "70", "0.7%", "100 %", "1/3", "1e-9"));
  }
  if (key === "minMessageSize") return fc.constantFrom("48bytes", "100");
  if (key === "maxMessageSize") return fc.constantFrom("1KB", "32768 bytes");
  if (type === COORDINATE) return fc.constantFrom("-1", "99", "0.1", "-250.5", "1e3", "0");
  const max = type === DISTANCE ? 1e4 : Math.min(type.max, 1e12);
  const range = { min: Math.max(type.min, -100), max };
  return (type.whole ? fc.integer(range) : fc.double({ ...range, noNaN: true }))
    .map((value) => formatValue(type, value));
}

function settings(...groups: (readonly Attribute[])[]): fc.Arbitrary<string> {
  const one = fc.constantFrom(...groups.flat().filter(({ key }) => key !== "address"))
    .chain((attribute) => valueFor(attribute).map((value) => `${attribute.name} = ${value}`));
  return fc.array(one, { maxLength: 3 }).map((lines) => lines.join("\n"));
}

function joined(...parts: (string | fc.Arbitrary<string>)[]): fc.Arbitrary<string> {
  return fc.tuple(...parts.map((part) => typeof part === "string" ? fc.constant(part) : part))
    .map((texts) => texts.join(" "));
}

const { file, map, node, wan, lan, wlan, radio, segment } = ATTRIBUTES;
const nic = fc.constantFrom("", "", "nicaddr = a2:00:00:00:00:0F", "nicaddr=00:00:00:00:00:00");
const segmentName = fc.constantFrom("L", "join", "bus");
const variable = joined("var", fc.constantFrom("v", "V", "constructor"), "=", string);
const nodeSettings = fc.oneof(settings(node), settings(wan, lan, wlan, radio), variable);

function nodeNamed(own: string, names: string[]): fc.Arbitrary<string> {
  const other = fc.constantFrom(...names.filter((name) => name !== own));
  const link = fc.oneof(
    { weight: 3, arbitrary: joined("wan to", other, "{", settings(wan), nic, "}") },
    joined("lan to", segmentName, "{", settings(lan), nic, "}"),
    joined("wlan {", settings(wlan, radio), nic, "}"),
  );
  const placement = joined(fc.constantFrom("west", "south east", "north 2"), "of", other);
  const sendTo = fc.constantFrom(`sendto = ${names[0]}`, `sendto = "${names[1]}, ${names[0]}"`);
  const items = fc.array(fc.oneof(link, nodeSettings, placement, sendTo), { maxLength: 4 });
  const index = names.indexOf(own);
  const kind = index < 2 ? fc.constant("host") : fc.constantFrom("router", "mobile", "T");
  const address = fc.constantFrom("", `address = ${100 + index}`, `address = ${-2 - index}`);
  return joined(kind, own, "{", address, link, items.map((texts) => texts.join(", ")), "}");
}

const topItem = fc.oneof(
  nodeSettings,
  settings(file, map),
  joined("lansegment", segmentName, "{", settings(lan, segment, node.slice(0, 2)), "}"),
  fc.constant(""),
);

/** A valid topology that may use any attribute, anywhere it is allowed. */
export const topologyText: fc.Arbitrary<string> = fc.uniqueArray(name, { minLength: 2 }).chain(
  (names) =>
    joined(
      joined("hosttype T {", nodeSettings, "}\n"),
      ...names.map((own) => joined(topItem, "\n", nodeNamed(own, names), "\n")),
      fc.constantFrom("", "mobile walker { x = 5 wlan { } } x3\n"),
      topItem,
    ),
);

const FRAGMENTS = [
  ..."{}=:,;\"“”'\\#()<>!?-+./*\n\0\u00a0\ud800",
  ..."/* */ // ## ... 0 -1 1e999 99999999999 1,5 0x 8K ms KBPS 0mW x0 x12 x9999999".split(" "),
  ..."host mobile accesspoint ethernet lansegment wantype hosttype wan lan wlan to of".split(" "),
  ..."% none frames sendto queuelimit east var nicaddr toggle address __proto__ defined __VA_ARGS__ __VA_OPT__( F( M"
    .split(" "),
  ..."if ifdef elif else endif define undef include error".split(" ").map((name) => `\n#${name} `),
  "00:00:00:00:00:01",
  "\n#define M M F(M) ",
  "\n#define F(p, ...) #p p##p F __VA_ARGS__ ",
  "\n#if (1 << 70) / 2 ? -1 : 0u ",
];

const edit = fc.record({
  at: fc.nat(),
  cut: fc.constantFrom(0, 0, 1, 3, 20),
  insert: fc.array(fc.constantFrom(...FRAGMENTS), { maxLength: 5 }),
  glue: fc.constantFrom("", " "),
});

/** Text that is nearly a topology, or nothing but pieces of one. */
export const damagedText: fc.Arbitrary<string> = fc.tuple(
  fc.oneof(topologyText, fc.constant("")),
  fc.array(edit, { minLength: 1, maxLength: 4 }),
).map(([valid, edits]) =>
  edits.reduce((text, { at, cut, insert, glue }) => {
    const offset = at % (text.length + 1);
    return text.slice(0, offset) + insert.join(glue) + text.slice(offset + cut);
  }, valid)
);
