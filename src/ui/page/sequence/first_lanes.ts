/**
 * The nodes that a diagram starts with.
 *
 * @module
 */
import type { Scene } from "../../wire.ts";
import { carryNodes } from "../selection.ts";

const MOST = 4;

/** Every node that WAN links lead to from `start`, nearest first, with the one before it. */
function routesFrom({ nodes }: Scene, start: number): Map<number, number | undefined> {
  const before = new Map<number, number | undefined>([[start, undefined]]);
  for (const node of before.keys()) {
    for (const end of nodes[node].links) {
      if (end.type === "wan" && !before.has(end.peer)) before.set(end.peer, node);
    }
  }
  return before;
}

/**
 * The route of the first declared flow, or else from the first node to the farthest, so that frames
 * pass from each lane to the next. Any room that is left goes to the nearest other nodes.
 */
export function firstLanes(scene: Scene): number[] {
  const start = scene.firstFlow?.source ?? 0, before = routesFrom(scene, start);
  const routeTo = (end: number): number[] => {
    const route = [end];
    while (route.at(-1) !== start) route.push(before.get(route.at(-1)!) ?? start);
    return route.reverse();
  };
  const nearest = [...before.keys()];
  const route = routeTo(scene.firstFlow?.destination ?? nearest.at(-1)!);
  const lanes = new Set([
    ...route,
    ...nearest.slice(0, MOST),
    ...scene.nodes.slice(0, MOST).keys(),
  ]);
  const first = [...lanes].slice(0, MOST);
  return scene.nodes.length === 2 ? first.sort() : first;
}

/** After a rebuild that leaves too few of them for a frame to pass between, it starts afresh. */
export function carryLanes(lanes: number[], from: Scene, to: Scene): number[] {
  const kept = carryNodes(lanes, from, to);
  return kept.length < Math.min(2, lanes.length) ? firstLanes(to) : kept;
}
