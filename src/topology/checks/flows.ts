/**
 * What a host's entry says of its messages: whom they are for, and when they are made.
 *
 * @module
 */

import { didYouMean } from "../../support/suggest.ts";
import type { Network, NetworkNode } from "../network.ts";
import { quoted } from "../text/source.ts";

/** A suggestion is sought among this many names, so that a huge network stays quick. */
const NAMES_COMPARED = 1000;

/** An accent can be stored with its letter or after it. */
function keyOf(name: string): string {
  return name.normalize().toLowerCase();
}

export function hasApplication({ type }: NetworkNode): boolean {
  return type === "host" || type === "mobile";
}

/** Whether its application layer can generate a message at this time, if a protocol lets it. */
export function maySend(node: NetworkNode, time: number): boolean {
  const { name, sendTo, sendStart = 0, sendStop } = node;
  const hasTarget = sendTo?.some((target) => keyOf(target) !== keyOf(name)) ?? true;
  return hasApplication(node) && hasTarget && time >= sendStart && time < (sendStop || Infinity);
}

/** Finds a node's number by its name in any letter case. It costs nothing until it is used. */
export function nodeFinder({ nodes }: Network): (name: string) => number | undefined {
  let numbers: Map<string, number> | undefined;
  return (name) => {
    numbers ??= new Map(nodes.map((node, number) => [keyOf(node.name), number]));
    return numbers.get(keyOf(name));
  };
}

/** What is wrong with a host's flows, as a clause that can follow its name and "'s". */
export function flowProblem(
  { sendTo = [], sendStart = 0, sendStop }: NetworkNode,
  { nodes }: Network,
  find: (name: string) => number | undefined,
): string | undefined {
  if (sendStop && sendStop <= sendStart) return "sendstop must be after its sendstart";
  for (const name of sendTo) {
    const target = nodes[find(name) ?? -1];
    if (!target) {
      const names = nodes.slice(0, NAMES_COMPARED).map((node) => node.name);
      const advice = didYouMean(name, names) ||
        (/^none$/i.test(name) ? '; for none, write ""' : "");
      return `sendto names ${quoted(name)}, which is no node${advice}`;
    }
    if (!hasApplication(target)) {
      return `sendto names ${target.name}, but ${target.type}s have no application layer`;
    }
  }
  return undefined;
}
