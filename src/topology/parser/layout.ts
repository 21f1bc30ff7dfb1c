/**
 * Gives every node and segment a position, and the map a size. An unset coordinate is NaN.
 *
 * @module
 */

import { InputError } from "../../support/errors.ts";
import type { Draft, DraftNode } from "./draft.ts";
import type { Network, NetworkNode } from "../network.ts";
import { quoted } from "../text/source.ts";
import { COORDINATE, rangeProblem } from "../attributes/values.ts";

type Axis = "x" | "y";

const AXES = [["x", "width", 400], ["y", "height", 300]] as const;
/** The length of segment that each member takes, and its distance from the cable. */
const MEMBER_GAP = 50;

/** The side of the smallest square grid with a cell for each of `count` nodes. */
export function gridSide(count: number): number {
  return Math.floor(Math.sqrt(Math.max(0, count - 1))) + 1;
}

/** Fills in the unset coordinates of `network`, whose nodes are in the order of `draft`'s. */
export function layOut(network: Network, draft: Draft): void {
  const { nodes, map } = network;
  for (const [axis] of AXES) followPlacements(nodes, draft.nodes, axis);
  placeSegments(network, draft);
  const side = gridSide(nodes.length);
  for (const [axis, extent, usual] of AXES) {
    const asked = Math.max(Math.trunc(map[extent]), largest(nodes, axis));
    const onGrid = (number: number): number =>
      50 + 100 * (axis === "x" ? number % side : Math.floor(number / side));
    followPlacements(nodes, draft.nodes, axis, onGrid);
    map[extent] = Math.max(asked || usual, largest(nodes, axis));
    const isLost = (item: Record<Axis, number>): boolean => !!rangeProblem(COORDINATE, item[axis]);
    const lost = nodes.find(isLost) ?? network.segments.find(isLost);
    if (lost) throw new InputError(`${quoted(lost.name)} is too far away for any map`);
  }
}

function largest(nodes: NetworkNode[], axis: Axis): number {
  let most = 0;
  for (const node of nodes) if (node[axis] > most) most = node[axis];
  return Math.ceil(most);
}

/**
 * Places each node that stands `east of` another, after that other. Where such a chain ends in an
 * unplaced node or runs in a circle, `fallback` starts it off; without one it stays unset.
 */
function followPlacements(
  nodes: NetworkNode[],
  drafts: DraftNode[],
  axis: Axis,
  fallback?: (number: number) => number,
): void {
  const seen = new Uint8Array(nodes.length);
  const chain: DraftNode[] = [];
  const isUnset = (draft: DraftNode): boolean => Number.isNaN(nodes[draft.number][axis]);
  for (let end of drafts) {
    while (end.placement && !seen[end.number] && isUnset(end)) {
      seen[end.number] = 1;
      chain.push(end);
      end = end.placement.anchor;
    }
    if (fallback && isUnset(end)) nodes[end.number][axis] = fallback(end.number);
    for (let draft = chain.pop(); draft; draft = chain.pop()) {
      const { anchor, [axis]: offset } = draft.placement!;
      if (isUnset(draft)) nodes[draft.number][axis] = nodes[anchor.number][axis] + offset;
    }
  }
}

function placeSegments({ nodes, segments }: Network, draft: Draft): void {
  const sideOf = (member: number): number => member % 2 === 0 ? -MEMBER_GAP : MEMBER_GAP;
  const along = (member: number): number => MEMBER_GAP * (member + 0.5);
  let longest = 0;
  for (const { index, members } of draft.segments) {
    const placed = members.findIndex(({ number }) => !isNaN(nodes[number].x + nodes[number].y));
    const column = Math.floor(index / 2);
    const segment = segments[index];
    // As in cnet, a segment with only one coordinate is placed afresh.
    if (Number.isNaN(segment.x + segment.y)) {
      const member = placed === -1 ? undefined : nodes[members[placed].number];
      segment.x = member ? member.x - along(placed) : 50 * (column + 1) + column * longest;
      segment.y = member ? member.y - sideOf(placed) : 100 + 200 * (index % 2);
    }
    longest = Math.max(longest, MEMBER_GAP * members.length);
  }
  for (const { index, members } of draft.segments) {
    const { x, y } = segments[index];
    members.forEach((member, i) => {
      if (member.placement) return;
      const node = nodes[member.number];
      if (Number.isNaN(node.x)) node.x = x + along(i);
      if (Number.isNaN(node.y)) node.y = y + sideOf(i);
    });
  }
}
