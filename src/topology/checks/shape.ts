/**
 * What parsing guarantees, checked for a network that a program built.
 *
 * @module
 */

import { grouped } from "../../support/digits.ts";
import { InputError } from "../../support/errors.ts";
import { type Attribute, ATTRIBUTES } from "../attributes/attributes.ts";
import { LINK_KINDS, NODE_KINDS } from "../text/keywords.ts";
import { isWord } from "../text/lexer.ts";
import { LIMITS, nameLengthProblem } from "../limits.ts";
import type { Network, NetworkLink } from "../network.ts";
import { quoted } from "../text/source.ts";
import { isLabName } from "../json/fields.ts";
import { PROFILE_NAMES, queueRoom, rangeProblem } from "../attributes/values.ts";

/** Throws unless names are words, values are in range and the ends of each link agree. */
export function checkShape(network: Network): void {
  const { nodes, segments, profile } = network;
  if (profile !== undefined && !PROFILE_NAMES.includes(profile)) {
    const known = PROFILE_NAMES.map(quoted).join(", ");
    throw new InputError(`the profile must be one of ${known}, not ${JSON.stringify(profile)}`);
  }
  if (nodes.length > LIMITS.nodes) {
    throw new InputError(`too many nodes: the limit is ${grouped(LIMITS.nodes)}`);
  }
  checkNames("node", nodes, profile === "labs");
  checkNames("segment", segments, profile === "labs");
  refuse("the map", valueProblem(network.map, ATTRIBUTES.map));
  const ofSegments = [...ATTRIBUTES.node, ...ATTRIBUTES.lan, ...ATTRIBUTES.segment]
    .filter(({ key }) => ["x", "y", "bandwidth", "jitter", "slotTime"].includes(key));
  for (const segment of segments) {
    refuse(`segment ${segment.name}`, valueProblem(segment, ofSegments));
  }
  nodes.forEach((node, number) => {
    if (!NODE_KINDS.includes(node.type)) refuse(node.name, `unknown node type "${node.type}"`);
    refuse(node.name, nameLengthProblem(node.name) ?? valueProblem(node, ATTRIBUTES.node));
    const peers = new Set([number]);
    node.links.forEach((link, index) => {
      const problem = linkProblem(network, link, number, index + 1, peers);
      if (problem) refuse(`link ${index + 1} of ${node.name}`, problem);
    });
  });
}

function refuse(owner: string, problem: string | undefined): void {
  if (problem) throw new InputError(`${owner}: ${problem}`);
}

function checkNames(what: string, named: readonly { name: string }[], isLabs: boolean): void {
  const seen = new Set<string>();
  for (const { name } of named) {
    if (!isWord(name) && !(isLabs && isLabName(name))) {
      const rule = 'a letter, then letters, digits, "_", "-" or "."';
      throw new InputError(`${what} name ${quoted(name)} must be ${rule}`);
    }
    if (seen.has(name.toLowerCase())) throw new InputError(`two ${what}s are named ${name}`);
    seen.add(name.toLowerCase());
  }
}

function isText(value: unknown): boolean {
  return typeof value === "string";
}

function valueProblem(owner: object, attributes: readonly Attribute[]): string | undefined {
  for (const { key, type, initial } of attributes) {
    const value = (owner as Record<string, unknown>)[key];
    if (value === undefined && (initial === undefined || key === "tile")) continue;
    const wanted = type === "string" ? type : type === "bool" ? "boolean" : "number";
    if (key === "rebootArgs" && Array.isArray(value)) continue;
    if (type === "names" && Array.isArray(value) && value.every(isText)) continue;
    if (key === "rebootArgs" || type === "names") return `${key} must be an array of strings`;
    if (type === "queueLimit" && queueRoom(value)) continue;
    if (type === "queueLimit") return `${key} must be text such as "20frames" or "65536bytes"`;
    // deno-lint-ignore valid-typeof
    if (typeof value !== wanted) return `${key} must be a ${wanted}`;
    const problem = typeof type === "object" && rangeProblem(type, value as number);
    if (problem) return `${key} cannot be ${value}: ${problem}`;
  }
  return undefined;
}

function linkProblem(
  { nodes, segments }: Network,
  link: NetworkLink,
  node: number,
  number: number,
  peers: Set<number>,
): string | undefined {
  if (!LINK_KINDS.includes(link.type)) return `unknown link type "${link.type}"`;
  if (!Number.isInteger(link.nicAddress) || link.nicAddress < 0 || link.nicAddress >= 2 ** 48) {
    return "nicAddress must be a 48-bit number";
  }
  if (link.type === "wan") {
    if (peers.has(link.peer)) return "a WAN link must lead to another node, and only one to each";
    peers.add(link.peer);
    const far = nodes[link.peer]?.links[link.peerLink - 1];
    if (far?.type !== "wan" || far.peer !== node || far.peerLink !== number) {
      return `link ${link.peerLink} of node ${link.peer} does not lead back to it`;
    }
  }
  if (link.type === "lan" && !segments[link.segment]) return `there is no segment ${link.segment}`;
  return valueProblem(link, ATTRIBUTES[link.type]) ??
    (link.type === "wlan" ? valueProblem(link.radio ?? {}, ATTRIBUTES.radio) : undefined);
}
