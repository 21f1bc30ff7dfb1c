import { goodputOf } from "../core/statistics.ts";
import type { Simulation } from "../engine/simulation.ts";
import type { Measurements } from "../report/figures/measurements.ts";
import { trafficOf } from "../report/figures/traffic.ts";
import type { Snapshot } from "./types.ts";

/** `measurements` must have been given the run's `measured` records. */
export function snapshotOf(engine: Simulation, measurements: Measurements): Snapshot {
  const statistics = engine.statistics();
  const nodes = engine.scenario.network.nodes.map(({ name, links }, node) => [name, {
    ...engine.nodeStats(node),
    links: Array.from({ length: links.length + 1 }, (_, link) => engine.linkStats(node, link)),
  }]);
  return {
    ...statistics,
    goodput: goodputOf(statistics),
    nodes: Object.fromEntries(nodes),
    ...trafficOf(engine),
    measurements: measurements.summaries(engine.now),
  };
}
