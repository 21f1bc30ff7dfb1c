/**
 * Everything that is known of a run besides cnet's statistics.
 *
 * @module
 */
import type { Simulation } from "../../engine/simulation.ts";
import type { Measurements, MeasurementSummary } from "./measurements.ts";
import { type Traffic, trafficOf } from "./traffic.ts";

export interface RunDetails extends Traffic {
  measurements: MeasurementSummary[];
  measurementsOmitted: number;
}

/** The first `most`, shared among the names so that none is crowded out. */
export function someOf<T extends MeasurementSummary>(all: T[], most: number): T[] {
  if (all.length <= most) return all;
  const groups = [...Map.groupBy(all, ({ name }) => name).values()];
  const share = Math.max(1, Math.floor(most / groups.length));
  return groups.flatMap((group) => group.slice(0, share)).slice(0, most);
}

/** No list is longer than `most`. */
export function detailsOf(
  simulation: Simulation,
  measured: Measurements,
  most: number,
): RunDetails {
  const all = measured.summaries(simulation.now);
  const measurements = someOf(all, most);
  const measurementsOmitted = all.length - measurements.length;
  return { ...trafficOf(simulation, most), measurements, measurementsOmitted };
}
