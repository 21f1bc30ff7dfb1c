/**
 * denet: a network simulator for teaching. This module is both what a protocol imports and a
 * library that runs simulations.
 *
 * @example
 * ```ts
 * import { simulate } from "denet";
 *
 * const { goodput, efficiency } = await simulate("topologies/stopandwait/STOPANDWAIT", "10m");
 * console.log(`${goodput} bit/s, ${efficiency}% efficient`);
 * ```
 *
 * @module
 */
import { expectSupportedDeno } from "./src/support/deno_version.ts";

expectSupportedDeno();

export * from "./src/protocol/typescript/api.ts";

export { benchProtocols } from "./src/library/benchmarks.ts";
export { buildTopology, type TopologyPlan } from "./src/library/build.ts";
export type { RecordGroup, SimulationRecord } from "./src/library/records.ts";
export type * from "./src/library/rubric.ts";
export { SimulationError } from "./src/library/simulation_error.ts";
export { createSimulator, simulate } from "./src/library/simulator.ts";
export { readNetwork } from "./src/library/topology.ts";
export type * from "./src/library/types.ts";

export type { ShortCut } from "./src/core/names.ts";
export type { PendingTimer, Query as InspectionQuery, Variable } from "./src/engine/inspection.ts";
export type { ProfileName } from "./src/core/profiles.ts";
export type { FrameFate, NodeStateName } from "./src/core/records.ts";
export type { Statistics } from "./src/core/statistics.ts";
export type { MeasurementSeries, MeasurementSummary } from "./src/report/figures/measurements.ts";
export type { FlowFigures, LinkFigures, Traffic } from "./src/report/figures/traffic.ts";
export { InputError, type Place } from "./src/support/errors.ts";
export type {
  LanLink,
  LinkAttributes,
  LinkBase,
  MapAttributes,
  Network,
  NetworkLink,
  NetworkNode,
  QueueLimit,
  Segment,
  WanLink,
  WlanLink,
} from "./src/topology/network.ts";
