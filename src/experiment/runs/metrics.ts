/**
 * The figures that are compared.
 *
 * @module
 */
import { goodputOf, type Statistics } from "../../core/statistics.ts";

/** Each figure's short heading, its title, and the unit in which it is stored. */
export const METRICS = {
  goodput: { heading: "goodput", title: "Goodput", unit: "bit/s" },
  efficiency: { heading: "efficiency", title: "Efficiency", unit: "%" },
  deliveryMean: { heading: "delivery", title: "Mean delivery time", unit: "us" },
  deliveryP50: { heading: "p50", title: "Median delivery time", unit: "us" },
  deliveryP95: { heading: "p95", title: "Delivery time, 95th percentile", unit: "us" },
  deliveryP99: { heading: "p99", title: "Delivery time, 99th percentile", unit: "us" },
  messages: { heading: "messages", title: "Messages delivered", unit: "" },
  incorrect: { heading: "incorrect", title: "Messages refused", unit: "" },
  frames: { heading: "frames", title: "Frames transmitted", unit: "" },
  cost: { heading: "cost", title: "Transmission cost", unit: "" },
} as const;

/** The name of one of {@link METRICS}, or of a figure of flows, links or measurements. */
export type Metric = string;
export const METRIC_NAMES = Object.keys(METRICS) as (keyof typeof METRICS)[];

/** One run's figures. A run that delivered nothing has no delivery times. */
export type Figures = Partial<Record<Metric, number>>;

export function figuresOf(statistics: Statistics, deliveryTimes: number[]): Figures {
  const sorted = Float64Array.from(deliveryTimes).sort();
  const percentile = (percent: number): number | undefined =>
    sorted[Math.ceil(percent * sorted.length / 100) - 1];
  return {
    goodput: goodputOf(statistics),
    efficiency: statistics.efficiency,
    deliveryMean: sorted.length > 0 ? statistics.totalDeliveryTime / sorted.length : undefined,
    deliveryP50: percentile(50),
    deliveryP95: percentile(95),
    deliveryP99: percentile(99),
    messages: statistics.messagesDelivered,
    incorrect: statistics.messagesIncorrect,
    frames: statistics.framesTransmitted,
    cost: statistics.cost,
  };
}
