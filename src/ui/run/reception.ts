/**
 * The signal bars of a wireless node.
 *
 * @module
 */
import { LinkField, NodeField } from "../../../core-wasm/assembly/abi.ts";
import type { LiveRun } from "./live_run.ts";
import { type Reception, SIGNAL_BARS } from "../wire.ts";

const AXES = [NodeField.X, NodeField.Y, NodeField.Z];

/** The link numbers of a node's radios. */
export function radiosOf({ scenario: { network } }: LiveRun, node: number): number[] {
  return network.nodes[node].links.flatMap(({ type }, index) => type === "wlan" ? index + 1 : []);
}

/** How well it would hear the best placed other radio, by the built-in model's ranges. */
export function receptionOf(run: LiveRun, node: number): Reception | undefined {
  if (radiosOf(run, node).length === 0) return undefined;
  const { simulation, displays, scenario } = run;
  const working = (node: number): number[] =>
    displays.stateOf(node) !== "running"
      ? []
      : radiosOf(run, node).filter((link) => simulation.linkValue(node, link, LinkField.Up));
  // The first of a radio's settings is its frequency.
  const tuned = working(node).map((link) => simulation.linkValue(node, link, LinkField.Radio));
  const here = AXES.map((axis) => simulation.nodeValue(node, axis));
  let [least, from] = [1, undefined as number | undefined];
  for (const other of scenario.network.nodes.keys()) {
    for (const link of other === node ? [] : working(other)) {
      if (!tuned.includes(simulation.linkValue(other, link, LinkField.Radio))) continue;
      const offsets = AXES.map((axis, index) => simulation.nodeValue(other, axis) - here[index]);
      const share = Math.hypot(...offsets) /
        simulation.linkValue(other, link, LinkField.DecodeRange);
      if (share < least) [least, from] = [share, other];
    }
  }
  return { bars: Math.ceil(SIGNAL_BARS * (1 - least)), from };
}
