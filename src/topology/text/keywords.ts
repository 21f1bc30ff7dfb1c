/**
 * The words that give a topology its structure. None is reserved: any word can be a name.
 *
 * @module
 */

import type { NetworkLink, NodeType } from "../network.ts";

/** The three kinds of link. */
export type LinkKind = NetworkLink["type"];

export const LINK_KINDS: readonly LinkKind[] = ["wan", "lan", "wlan"];
export const NODE_KINDS: readonly NodeType[] = ["host", "router", "mobile", "accesspoint"];

export const NODE_WORDS = new Map<string, NodeType>([
  ...NODE_KINDS.map((kind) => [kind, kind] as const),
  ["node", "host"],
]);

export const NODE_TYPE_WORDS = new Map<string, NodeType>(
  NODE_KINDS.map((kind) => [`${kind}type`, kind]),
);

export const LINK_WORDS = new Map<string, LinkKind>([
  ...LINK_KINDS.map((kind) => [kind, kind] as const),
  ["link", "wan"],
  ["wireless", "wlan"],
]);

export const LINK_TYPE_WORDS = new Map<string, LinkKind>([
  ...LINK_KINDS.map((kind) => [`${kind}type`, kind] as const),
  ["linktype", "wan"],
]);

/** The step that each compass word takes along x and y. */
export const COMPASS = new Map<string, readonly [number, number]>([
  ["north", [0, -1]],
  ["south", [0, 1]],
  ["east", [1, 0]],
  ["west", [-1, 0]],
  ["northeast", [1, -1]],
  ["northwest", [-1, -1]],
  ["southeast", [1, 1]],
  ["southwest", [-1, 1]],
]);

/** The words that start a definition at top level. */
export const DEFINITION_WORDS: ReadonlySet<string> = new Set([
  ...NODE_WORDS.keys(),
  ...NODE_TYPE_WORDS.keys(),
  ...LINK_TYPE_WORDS.keys(),
  "lansegment",
  "ethernet",
]);

/** The words that start an item of a node's body. */
export const BODY_WORDS: ReadonlySet<string> = new Set([
  ...LINK_WORDS.keys(),
  ...COMPASS.keys(),
  "var",
]);

export const KEYWORDS: ReadonlySet<string> = new Set([...DEFINITION_WORDS, ...BODY_WORDS]);
