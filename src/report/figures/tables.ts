/**
 * What `--tables` prints.
 *
 * @module
 */
import { formatTable } from "../../support/formats.ts";
import type { RunDetails } from "./details.ts";

/** Four figures, or all those before the point. */
function figure(value: number): string {
  return String(Math.abs(value) >= 1000 ? Math.round(value) : Number(value.toPrecision(4)));
}

function table(head: string[], rows: string[][], omitted: number, names = 1): string {
  if (rows.length === 0) return "";
  const more = omitted > 0 ? `and ${omitted} more\n` : "";
  return formatTable([head, ...rows], (column) => column >= names) + more;
}

function flowTable({ flows, flowsOmitted }: RunDetails): string {
  return table(
    ["Flow", "Generated", "Delivered", "Goodput (bit/s)", "Mean delivery (us)", "Longest (us)"],
    flows.map((flow) => [
      `${flow.source} > ${flow.destination}`,
      ...[flow.messagesGenerated, flow.messagesDelivered, Math.round(flow.goodput)].map(String),
      ...[flow.averageDeliveryTime, flow.maxDeliveryTime].map((time) =>
        flow.messagesDelivered > 0 ? String(time) : "-"
      ),
    ]),
    flowsOmitted,
  );
}

function linkTable({ links, linksOmitted }: RunDetails): string {
  return table(
    ["Link", "Frames", "Utilisation", "Mean queue", "Peak queue", "Drops"],
    links.map(({ node, to, frames, utilisation, meanQueue, peakQueue, drops }) => [
      `${node} > ${to}`,
      String(frames),
      `${(100 * utilisation).toFixed(1)}%`,
      meanQueue.toFixed(2),
      String(peakQueue),
      String(drops),
    ]),
    linksOmitted,
  );
}

function measurementTable({ measurements, measurementsOmitted }: RunDetails): string {
  return table(
    ["Measurement", "Node", "Last", "Least", "Greatest", "Mean", "Over time", "Values"],
    measurements.map(({ name, node, counter, last, min, max, mean, timeMean, count }) => [
      name,
      node,
      figure(last),
      ...[min, max, mean, timeMean, count].map((value) => counter ? "" : figure(value)),
    ]),
    measurementsOmitted,
    2,
  );
}

/** `goodput` is that of the whole network. */
export function formatDetails(details: RunDetails, goodput: number): string {
  const fairness = details.fairness === undefined
    ? ""
    : `, fairness ${details.fairness.toFixed(3)}`;
  return [
    `Goodput ${Math.round(goodput)} bit/s${fairness}\n`,
    flowTable(details),
    linkTable(details),
    measurementTable(details),
  ].filter(Boolean).join("\n");
}
