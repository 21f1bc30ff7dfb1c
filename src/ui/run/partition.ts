/**
 * The partition that a run has now.
 *
 * @module
 */
import { NodeField } from "../../../core-wasm/assembly/abi.ts";
import type { Simulation } from "../../engine/simulation.ts";
import type { NodeDetail } from "../wire.ts";

/** As a `partition` control gives them, without the nodes that it left out. */
export function groupsOf(simulation: Simulation): number[][] {
  const sides = Map.groupBy(
    simulation.scenario.network.nodes.keys(),
    (node) => simulation.nodeValue(node, NodeField.Side),
  );
  sides.delete(0);
  return [...sides.values()];
}

export function isolationOf(simulation: Simulation, node: number): NodeDetail["isolation"] {
  if (simulation.nodeValue(node, NodeField.Side) === 0) return undefined;
  const group = groupsOf(simulation).find((group) => group.includes(node))!;
  return group.length === 1 ? "cut off" : "partitioned";
}

/** The groups once `node` has been given one of its own. */
export function groupsWithout(simulation: Simulation, node: number): number[][] {
  const others = groupsOf(simulation).map((group) => group.filter((other) => other !== node));
  return [...others.filter((group) => group.length > 0), [node]];
}
