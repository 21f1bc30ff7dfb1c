/**
 * What the page is told about a run's figures.
 *
 * @module
 */
import type { Statistics } from "../../core/statistics.ts";
import type { LinkLoad } from "../../core/traffic.ts";
import type { QueueLimit } from "../../topology/network.ts";
import type { RunDetails } from "../../report/figures/details.ts";
import type { Point } from "../../report/figures/series.ts";

/** The most lines on a chart. */
export const MOST_LINES = 6;

/** Running totals at one moment. */
export type Sample = Pick<
  Statistics,
  | "time"
  | "messagesGenerated"
  | "messagesDelivered"
  | "bytesDelivered"
  | "totalDeliveryTime"
  | "framesTransmitted"
  | "framesLost"
  | "framesCorrupted"
  | "frameCollisions"
>;

/** One flow's or link's running total at each sample. */
export interface Totals {
  name: string;
  totals: number[];
}

/** One name's values, at the first nodes to use it. */
export interface Measured {
  name: string;
  counter: boolean;
  lines: { node: string; points: Point[] }[];
  /** How many nodes have used it. */
  nodes: number;
}

export interface RunFigures {
  samples: Sample[];
  /** The bytes delivered by the first flows that the topology declares. */
  flowBytes: Totals[];
  /** The microseconds that frames have waited in the longest queues. */
  queueTimes: Totals[];
  /** The frames dropped by the full queues that have dropped most. */
  drops: Totals[];
  /** Those dropped by all queues, if every one is followed. */
  allDrops?: number[];
  measured: Measured[];
  details: RunDetails;
}

/** One end's attributes as they now stand. */
export interface LinkSettings {
  /** How it is coping with them. */
  load: LinkLoad;
  probframeloss: number;
  probframecorrupt: number;
  lossburst: number;
  costperbyte: number;
  costperframe: number;
  bandwidth: number;
  /** The rest can be set only if this is true. */
  wan: boolean;
  propagationdelay: number;
  queuelimit: QueueLimit;
  probframeduplicate: number;
  probframereorder: number;
  reorderdelay: number;
}
