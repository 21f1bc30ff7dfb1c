/**
 * The tables of flows, links and measurements.
 *
 * @module
 */
import type { JSX } from "preact";
import type { RunFigures } from "../../figures/wire.ts";
import { bitRate, count, duration } from "../format.ts";
import { Table } from "../widgets.tsx";
import { amount, percentage } from "./plots.ts";

function Listing(
  { head, rows, omitted }: { head: string[]; rows: string[][]; omitted: number },
): JSX.Element | null {
  if (rows.length === 0) return null;
  return (
    <section class="listing" aria-label={`${head[0]}s`}>
      <Table rows={[head, ...rows]} />
      {omitted > 0 && <p class="note">and {count(omitted)} more</p>}
    </section>
  );
}

export function DetailTables({ details }: Pick<RunFigures, "details">): JSX.Element {
  return (
    <>
      <Listing
        head={["Flow", "Generated", "Delivered", "Goodput", "Delivery time", "Longest"]}
        omitted={details.flowsOmitted}
        rows={details.flows.map((flow) => [
          `${flow.source} → ${flow.destination}`,
          count(flow.messagesGenerated),
          count(flow.messagesDelivered),
          bitRate(flow.goodput),
          ...[flow.averageDeliveryTime, flow.maxDeliveryTime].map((time) =>
            flow.messagesDelivered > 0 ? duration(time) : "–"
          ),
        ])}
      />
      <Listing
        head={["Link", "Frames", "Utilisation", "Mean queue", "Peak queue", "Drops"]}
        omitted={details.linksOmitted}
        rows={details.links.map((link) => [
          `${link.node} → ${link.to}`,
          count(link.frames),
          percentage(100 * link.utilisation),
          link.meanQueue.toFixed(2),
          count(link.peakQueue),
          count(link.drops),
        ])}
      />
      <Listing
        head={["Measurement", "Last", "Least", "Greatest", "Mean", "Over time"]}
        omitted={details.measurementsOmitted}
        rows={details.measurements.map((
          { name, node, counter, last, min, max, mean, timeMean },
        ) => [
          `${name} at ${node}`,
          amount(last),
          ...[min, max, mean, timeMean].map((value) => counter ? "–" : amount(value)),
        ])}
      />
    </>
  );
}
