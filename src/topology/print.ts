/**
 * Writes a network as a topology file, in the layout of cnet's `-p`.
 *
 * @module
 */

import { type Attribute, ATTRIBUTES } from "./attributes/attributes.ts";
import { isWord } from "./text/lexer.ts";
import { LINK_KINDS, type LinkKind } from "./text/keywords.ts";
import type { Network, NetworkLink, NetworkNode, Segment } from "./network.ts";
import { COORDINATE, formatNicAddress, formatValue } from "./attributes/values.ts";

/** The value that each attribute has where nothing nearer sets it. */
type Defaults = Map<Attribute, unknown>;

const NAME_COLUMNS = 25;
const NODE_INDENT = " ".repeat(4);
const LINK_INDENT = " ".repeat(9);

const INHERITABLE = ATTRIBUTES.node.filter(({ key }) => !["x", "y", "z", "address"].includes(key));
const OF_SEGMENTS = [
  ...ATTRIBUTES.lan.filter(({ key }) => key === "bandwidth" || key === "jitter"),
  ...ATTRIBUTES.segment,
];
const OF_LINKS: Record<LinkKind, readonly Attribute[]> = {
  wan: ATTRIBUTES.wan,
  lan: ATTRIBUTES.lan,
  wlan: [...ATTRIBUTES.wlan, ...ATTRIBUTES.radio],
};

/** JSON allows names such as `Host 1`, which must become words that differ from all the others. */
function withWords<Named extends { name: string }>(all: Named[]): Named[] {
  const taken = new Set(all.map(({ name }) => name.toLowerCase()));
  return all.map((named) => {
    if (isWord(named.name)) return named;
    const stem = named.name.replace(/[^\w.-]/g, "_").replace(/^(?![a-z])/i, "n");
    let name = stem;
    for (let copy = 2; taken.has(name.toLowerCase()); copy++) name = `${stem}_${copy}`;
    taken.add(name.toLowerCase());
    return { ...named, name };
  });
}

/** A topology file that parses back to exactly `given`, with the same numbering. */
export function printTopology(given: Network): string {
  const network = { ...given, nodes: withWords(given.nodes), segments: withWords(given.segments) };
  const { nodes, segments } = network;
  const defaults: Defaults = new Map();
  const blocks = [
    globalBlock(network),
    "/* default node attributes */\n" + chooseDefaults(defaults, INHERITABLE, nodes),
  ];
  const links = nodes.flatMap((node) => node.links);
  for (const kind of LINK_KINDS) {
    const ofKind = links.filter(({ type }) => type === kind);
    if (ofKind.length === 0) continue;
    const lines = chooseDefaults(defaults, OF_LINKS[kind], ofKind);
    blocks.push(`/* default ${kind.toUpperCase()} attributes */\n${lines}`);
  }
  const members = segments.map(() => 0);
  for (const link of links) if (link.type === "lan") members[link.segment]++;
  segments.forEach((segment, index) => {
    const heading = index === 0 ? "/* LAN definitions */\n" : "";
    blocks.push(heading + segmentBlock(segment, members[index], defaults));
  });
  nodes.forEach((node, number) => blocks.push(nodeBlock(network, node, number, defaults)));
  return blocks.join("\n") + "\n";
}

function valueOf(owner: object, { scope, key }: Attribute): unknown {
  const fields = owner as Record<string, unknown>;
  const value = scope === "radio" ? (fields.radio as typeof fields)[key] : fields[key];
  return Array.isArray(value) ? value.join(" ") : value;
}

function line(indent: string, name: string, value: string): string {
  return `${(indent + name).padEnd(NAME_COLUMNS)}= ${value}\n`;
}

function settingLine(indent: string, { name, key, type }: Attribute, value: unknown): string {
  const never = value === 0 && (key === "mtbf" || key === "mttr");
  const remark = key === "mtbf" ? "will not fail" : "never repaired";
  return line(indent, name, formatValue(type, value) + (never ? `\t\t/* ${remark} */` : ""));
}

function globalBlock(network: Network): string {
  let text = "/* global attributes */\n";
  if (network.profile) text += `profile = ${network.profile}\n`;
  for (const attribute of ATTRIBUTES.map) {
    const value = valueOf(network.map, attribute);
    if (value === undefined || (value === attribute.initial && !attribute.listed)) continue;
    text += `${attribute.name} = ${formatValue(attribute.type, value)}\n`;
  }
  const { traceFile, extensions } = network;
  if (traceFile !== undefined) text += `tracefile = ${formatValue("string", traceFile)}\n`;
  for (const extension of extensions) text += `extension = ${formatValue("string", extension)}\n`;
  return mentionsKeepNumbering(network) ? text : `${text}numberaswritten = true\n`;
}

/** Whether cnet's numbering by first mention gives the printed nodes and links their numbers. */
function mentionsKeepNumbering({ nodes }: Network): boolean {
  const created = new Uint32Array(nodes.length);
  let mentioned = 0;
  return nodes.every(({ links }, number) => {
    mentioned = Math.max(mentioned, number + 1);
    return links.every((link, index) => {
      if (link.type === "wan" && link.peer < number) return true;
      if (created[number]++ !== index) return false;
      if (link.type !== "wan") return true;
      if (link.peer === mentioned) mentioned++;
      return link.peer < mentioned && ++created[link.peer] === link.peerLink;
    });
  });
}

/** Makes the commonest value of each attribute its default, and returns the lines that say so. */
function chooseDefaults(
  defaults: Defaults,
  attributes: readonly Attribute[],
  owners: readonly object[],
): string {
  let text = "";
  for (const attribute of attributes) {
    const counts = new Map<unknown, number>([[attribute.initial, 0]]);
    for (const owner of owners) {
      const value = valueOf(owner, attribute);
      counts.set(value, (counts.get(value) ?? 0) + 1);
    }
    let commonest: unknown = attribute.initial;
    // A node cannot take back a default, so an attribute that any node lacks gets none.
    if (!counts.get(undefined)) {
      for (const [value, count] of counts) if (count > counts.get(commonest)!) commonest = value;
    }
    defaults.set(attribute, commonest);
    if (attribute.listed || commonest !== attribute.initial) {
      text += settingLine("", attribute, commonest);
    }
  }
  return text;
}

function differences(
  indent: string,
  owner: object,
  attributes: readonly Attribute[],
  defaults: Defaults,
  segment?: Segment,
): string {
  let text = "";
  for (const attribute of attributes) {
    const value = valueOf(owner, attribute);
    const inherited = (segment && valueOf(segment, attribute)) ?? defaults.get(attribute) ??
      attribute.initial;
    if (value !== inherited) text += settingLine(indent, attribute, value);
  }
  return text;
}

function segmentBlock(segment: Segment, members: number, defaults: Defaults): string {
  const [x, y] = [segment.x, segment.y].map((value) => formatValue(COORDINATE, value));
  return `lansegment ${segment.name} {\t\t/* has ${members} NICS */\n` +
    `${NODE_INDENT}x=${x}, y=${y}\n` +
    `${differences(NODE_INDENT, segment, OF_SEGMENTS, defaults)}}\n`;
}

function coordinate(value: number): string {
  const text = formatValue(COORDINATE, value);
  return /^-?\d+$/.test(text) ? `${text}.0` : text;
}

function nodeBlock(
  network: Network,
  node: NetworkNode,
  number: number,
  defaults: Defaults,
): string {
  let text = `${node.type} ${node.name} {\n`;
  text += `${NODE_INDENT}x=${coordinate(node.x)}, y=${coordinate(node.y)}`;
  text += node.z === 0 ? "\n" : `, z=${coordinate(node.z)}\n`;
  if (node.address !== number) text += line(NODE_INDENT, "address", String(node.address >>> 0));
  text += differences(NODE_INDENT, node, INHERITABLE, defaults);
  for (const name of Object.keys(node.vars).sort()) {
    text += line(NODE_INDENT, `var ${name} `, formatValue("string", node.vars[name]));
  }
  text += "\n";
  const counts = { wan: 0, lan: 0, wlan: 0 };
  for (const link of node.links) text += linkBlock(network, link, counts[link.type]++, defaults);
  return `${text}}\n`;
}

function linkBlock(network: Network, link: NetworkLink, index: number, defaults: Defaults): string {
  const segment = link.type === "lan" ? network.segments[link.segment] : undefined;
  const target = link.type === "wan" ? network.nodes[link.peer] : segment;
  const heading = target ? `${link.type} to ${target.name}` : link.type;
  return `${NODE_INDENT}${heading} {\t/* ${link.type}${index} */\n` +
    (link.nicAddress ? line(LINK_INDENT, "nicaddr", formatNicAddress(link.nicAddress)) : "") +
    differences(LINK_INDENT, link, OF_LINKS[link.type], defaults, segment) +
    `${NODE_INDENT}}\n`;
}
