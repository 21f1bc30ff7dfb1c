/**
 * Writes a topology from a description of it.
 *
 * @module
 */
import { InputError } from "../support/errors.ts";
import { findAttribute } from "../topology/attributes/attributes.ts";
import { LINK_KINDS, type LinkKind, NODE_KINDS } from "../topology/text/keywords.ts";
import { isWord } from "../topology/text/lexer.ts";
import { type NodeType, parseAttributeValue } from "../topology/mod.ts";
import { formatValue } from "../topology/attributes/values.ts";
import type { Attributes } from "./types.ts";

/** A network to be built. What it leaves out has the defaults of a topology file. */
export interface TopologyPlan {
  /** Defaults for every node and link, and the map's attributes. */
  attributes?: Attributes;
  /** A bare name is a host. */
  nodes: (string | { name: string; type?: NodeType; attributes?: Attributes })[];
  /** Each joins its nodes: two by a WAN link, which is the default, or any number otherwise. */
  links: { nodes: string[]; type?: "wan" | "lan" | "wlan"; attributes?: Attributes }[];
}

function settingsOf(attributes: Attributes = {}, kind?: LinkKind): string[] {
  return Object.entries(attributes).map(([given, text]) => {
    const variable = /^var\s+(\S+)$/.exec(given)?.[1];
    if (variable && isWord(variable)) return `var ${variable} = ${formatValue("string", text)}`;
    const attribute = findAttribute(given, kind);
    const value = parseAttributeValue(attribute?.name ?? given, String(text));
    return `${attribute!.name} = ${formatValue(attribute!.type, value)}`;
  });
}

function block(opening: string, settings: string[]): string {
  return `${opening} { ${settings.join(", ")} }`;
}

/**
 * Makes a topology from lists of nodes and links.
 *
 * @example
 * ```ts
 * import { buildTopology, simulate } from "denet";
 *
 * const nodes = ["a", "b", "c", "d", "e"];
 * const ring = buildTopology({
 *   attributes: { compile: "topologies/flooding/flooding.ts", maxmessagesize: "500bytes" },
 *   nodes,
 *   links: nodes.map((name, index) => ({ nodes: [name, nodes[(index + 1) % nodes.length]] })),
 * });
 * console.log((await simulate(ring, "1m")).averageDeliveryTime);
 * ```
 */
export function buildTopology(plan: TopologyPlan): { text: string } {
  const nodes = plan.nodes.map((node) => typeof node === "string" ? { name: node } : node);
  const bodies = new Map<string, string[]>();
  for (const { name, type = "host", attributes } of nodes) {
    if (!isWord(name)) {
      throw new InputError(
        `node name "${name}" must be a letter, then letters, digits, "_", "-" or "."`,
      );
    }
    if (!NODE_KINDS.includes(type)) throw new InputError(`${name}: unknown node type "${type}"`);
    if (bodies.has(name)) throw new InputError(`there are two nodes named ${name}`);
    bodies.set(name, settingsOf(attributes));
  }

  const segments: string[] = [];
  for (const { nodes: ends, type = "wan", attributes } of plan.links) {
    const stranger = ends.find((name) => !bodies.has(name));
    if (stranger !== undefined) {
      throw new InputError(`a link joins "${stranger}", which is no node`);
    }
    if (!LINK_KINDS.includes(type)) throw new InputError(`unknown link type "${type}"`);
    if (type === "wan" && ends.length !== 2) {
      throw new InputError(`a WAN link joins two nodes, not ${ends.length}: ${ends.join(", ")}`);
    }
    const settings = settingsOf(attributes, type);
    const segment = `segment${segments.length + 1}`;
    if (type === "lan") segments.push(block(`lansegment ${segment}`, settings));
    ends.forEach((name, index) => {
      const link = type === "lan"
        ? `lan to ${segment}`
        : block(type === "wan" ? `wan to ${ends[1 - index]}` : "wlan", settings);
      bodies.get(name)!.push(link);
    });
  }
  const blocks = nodes.map(({ name, type = "host" }) =>
    block(`${type} ${name}`, bodies.get(name)!)
  );
  const lines = ["numberaswritten = true", ...settingsOf(plan.attributes), ...segments, ...blocks];
  return { text: `${lines.join("\n")}\n` };
}
