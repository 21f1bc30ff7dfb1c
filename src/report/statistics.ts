/**
 * Statistics as cnet prints them. Scripts match on the labels, the one colon and the line order.
 *
 * @module
 */
import { cnetEventName, type Dialect, EVENT_NAMES, NODE_TYPES } from "../core/names.ts";
import { type Statistics, statisticsBetween } from "../core/statistics.ts";
import type { Network } from "../topology/mod.ts";
import { decimal } from "./decimal.ts";

const JSON_FORMAT = 1;
const LABEL_WIDTH = 36;

/** The figures of a block, in order. */
export const STATISTIC_LABELS: [Exclude<keyof Statistics, "eventCounts">, string][] = [
  ["time", "Simulation time"],
  ["events", "Events raised"],
  ["apiErrors", "API errors"],
  ["messagesGenerated", "Messages generated"],
  ["messagesDelivered", "Messages delivered"],
  ["messagesIncorrect", "Messages incorrect"],
  ["messageBandwidth", "Message bandwidth"],
  ["averageDeliveryTime", "Average delivery time"],
  ["framesTransmitted", "Frames transmitted"],
  ["framesReceived", "Frames received"],
  ["framesCorrupted", "Frames corrupted"],
  ["framesLost", "Frames lost"],
  ["frameCollisions", "Frame collisions"],
  ["efficiency", "Efficiency (bytes AL) / (bytes PL)"],
  ["cost", "Transmission cost"],
];

export interface StatisticsStyle {
  /** Include the figures that are zero. */
  zeros?: boolean;
  /** Show the change since the last block. */
  incremental?: boolean;
  /** One Efficiency line for each period and no more, as scripts for cnet 1.7 and 2.0 expect. */
  onePerPeriod?: boolean;
  /** A line of JSON for each block, which also holds these fields. */
  json?: { seed: number; profile: string };
  dialect?: Dialect;
}

function formatStatistics(statistics: Statistics, style: StatisticsStyle = {}): string {
  const line = (label: string, value: number, text = String(value), always = false): string =>
    value !== 0 || style.zeros || always ? `${label.padEnd(LABEL_WIDTH)}: ${text}\n` : "";
  const figures = STATISTIC_LABELS.map(([name, label]) => {
    const value = statistics[name];
    if (name !== "efficiency") return line(label, value);
    return line(label, value, decimal(value, 2), style.onePerPeriod);
  });
  const events = EVENT_NAMES.map((event) =>
    line(cnetEventName(event, style.dialect), statistics.eventCounts[event] ?? 0)
  );
  return [...figures, ...events].join("");
}

function formatHeading({ nodes }: Network): string {
  const counts = NODE_TYPES.map((type) => {
    const count = nodes.filter((node) => node.type === type).length;
    return `${count} ${type}${count === 1 ? "" : "s"}`;
  });
  return `${counts.join(", ")}\n`;
}

/** Turns a run's successive statistics into blocks of text. */
export class StatisticsReport {
  #previous?: Statistics;

  constructor(readonly network: Network, readonly style: StatisticsStyle) {}

  periodic(statistics: Statistics): string {
    return this.#block(statistics, false);
  }

  /** `more` holds further fields for the JSON. */
  final(statistics: Statistics, more?: object): string {
    const { onePerPeriod, incremental, json } = this.style;
    if (onePerPeriod && !json && statistics.time === this.#previous?.time) return "";
    const heading = incremental || json ? "" : formatHeading(this.network);
    return heading + this.#block(statistics, true, more);
  }

  #block(total: Statistics, final: boolean, more?: object): string {
    const { incremental, json } = this.style;
    const shown = incremental ? statisticsBetween(this.#previous, total) : total;
    this.#previous = total;
    if (!json) return formatStatistics(shown, this.style);
    return `${JSON.stringify({ format: JSON_FORMAT, ...json, final, ...shown, ...more })}\n`;
  }
}
