import type { Network } from "../topology/mod.ts";

/**
 * The number of hops from `start` to each node that can be reached over the links that `works`
 * accepts. Radios count as in range.
 */
export function hopsFrom(
  { nodes }: Network,
  start: number,
  works: (node: number, link: number) => boolean = () => true,
): Map<number, number> {
  const mediaOf = (node: number): string[] =>
    nodes[node].links.flatMap((link, index) => {
      if (!works(node, index + 1)) return [];
      if (link.type === "wan") return `${Math.min(node, link.peer)}-${Math.max(node, link.peer)}`;
      return link.type === "lan" ? `lan ${link.segment}` : "air";
    });
  const members = new Map<string, number[]>();
  for (const node of nodes.keys()) {
    for (const medium of mediaOf(node)) members.getOrInsert(medium, []).push(node);
  }
  const hops = new Map([[start, 0]]);
  for (const [node, distance] of hops) {
    for (const medium of mediaOf(node)) {
      members.get(medium)?.forEach((member) => hops.getOrInsert(member, distance + 1));
      members.delete(medium);
    }
  }
  return hops;
}
