import { grouped } from "../support/digits.ts";
import { InputError } from "../support/errors.ts";
import { findAttribute } from "./attributes/attributes.ts";
import { buildNetwork } from "./build.ts";
import { Components } from "./checks/components.ts";
import { gridSide } from "./parser/layout.ts";
import { LIMITS } from "./limits.ts";
import type { Network } from "./network.ts";
import type { TopologyOptions } from "./options.ts";
import { looseText, warner } from "./text/source.ts";

const MAX_LINKS = 4;
/** Half of the eight directions; each is found from its other end as well. */
const DIRECTIONS = [[1, 0], [-1, 1], [0, 1], [1, 1]];

type Pair = readonly [number, number];
/** Gives a whole number from 0 up to, but not including, `bound`. */
type Random = (bound: number) => number;

/**
 * A connected network of `nodes` hosts on a square grid, each with at most four links to its
 * nearest neighbours. It depends only on `nodes` and `seed`.
 */
export function randomTopology(
  nodes: number,
  seed: number,
  options: TopologyOptions = {},
): Network {
  if (!Number.isInteger(nodes) || nodes < 2 || nodes > LIMITS.nodes) {
    const range = `from 2 to ${grouped(LIMITS.nodes)}`;
    throw new InputError(`a random network must have ${range} nodes, not ${nodes}`);
  }
  const random = seededRandom(seed);
  const side = gridSide(nodes);
  let cells: number[];
  let links: Pair[] | undefined;
  do {
    const all = Array.from({ length: side * side }, (_, cell) => cell);
    cells = shuffle(all, random).slice(0, nodes).sort((a, b) => a - b);
    links = chooseLinks(nodes, shuffle(neighbours(cells, side), random));
  } while (!links);

  const digits = Math.min(3, String(nodes - 1).length);
  const [x, y] = [findAttribute("x")!, findAttribute("y")!];
  return buildNetwork(looseText(""), options, warner(options.onWarning), (draft) => {
    cells.forEach((cell, number) => {
      draft.define(`host${String(number).padStart(digits, "0")}`, 0, "host").layer = [
        { attribute: x, value: 50 + 75 * (cell % side) },
        { attribute: y, value: 50 + 75 * Math.floor(cell / side) },
      ];
    });
    for (const [a, b] of shuffle(links, random)) draft.wan(draft.nodes[a], draft.nodes[b], 0);
  });
}

/** Each node with the nearest other in each direction. */
function neighbours(cells: number[], side: number): Pair[] {
  const nodeAt = new Int32Array(side * side).fill(-1);
  cells.forEach((cell, node) => nodeAt[cell] = node);
  const pairs: Pair[] = [];
  cells.forEach((cell, node) => {
    for (const [dx, dy] of DIRECTIONS) {
      let x = cell % side + dx;
      let y = Math.floor(cell / side) + dy;
      for (; x >= 0 && x < side && y < side; x += dx, y += dy) {
        if (nodeAt[y * side + x] === -1) continue;
        pairs.push([node, nodeAt[y * side + x]]);
        break;
      }
    }
  });
  return pairs;
}

/**
 * A spanning tree, then more links up to three for every two nodes; nothing if the tree fails.
 * The tree comes first because full nodes could otherwise wall one of their neighbours in.
 */
function chooseLinks(nodes: number, candidates: Pair[]): Pair[] | undefined {
  const components = new Components(nodes);
  const degrees = new Uint8Array(nodes);
  const chosen: Pair[] = [];
  const hasRoom = ([a, b]: Pair): boolean => degrees[a] < MAX_LINKS && degrees[b] < MAX_LINKS;
  const choose = (pair: Pair): void => {
    for (const node of pair) degrees[node]++;
    chosen.push(pair);
  };
  const spare: Pair[] = [];
  for (const pair of candidates) {
    if (hasRoom(pair) && components.join(...pair)) choose(pair);
    else spare.push(pair);
  }
  if (chosen.length < nodes - 1) return undefined;
  const wanted = nodes < 6 ? 0 : Math.floor(3 * nodes / 2);
  for (const pair of spare) if (chosen.length < wanted && hasRoom(pair)) choose(pair);
  return chosen;
}

function shuffle<Item>(items: Item[], random: Random): Item[] {
  for (let i = items.length - 1; i > 0; i--) {
    const j = random(i + 1);
    [items[i], items[j]] = [items[j], items[i]];
  }
  return items;
}

/** A counter passed through a mixing function. */
function seededRandom(seed: number): Random {
  let state = mix(mix(seed | 0) ^ Math.floor(seed / 2 ** 32));
  return (bound) => {
    state = (state + 0x9e3779b9) | 0;
    return Math.floor(mix(state) / 2 ** 32 * bound);
  };
}

function mix(value: number): number {
  let bits = Math.imul(value ^ (value >>> 16), 0x85ebca6b);
  bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
  return (bits ^ (bits >>> 16)) >>> 0;
}
