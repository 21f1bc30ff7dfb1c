/**
 * The rows of the Python labs' statistics file, which their plotting scripts read.
 *
 * @module
 */
import { LinkField } from "../../../core-wasm/assembly/abi.ts";
import type { Readings } from "../../engine/readings.ts";

/** As Python's `csv` ends them. */
const LINE_END = "\r\n";

export const LAB_HEADINGS: string = [
  "Time (usec)",
  "Events Raised",
  "Messages Generated",
  "Messages Delivered",
  "Average Delivery Time (usec)",
  "Frames Transmitted",
  "Frames Received",
  "Frame Collisions",
  "Bytes Received (Physical)",
  "Bytes Received (Application)",
  "Efficiency (AL/PL)",
].join() + LINE_END;

function bytesRead(run: Readings): number {
  let total = 0;
  run.scenario.network.nodes.forEach(({ links }, node) => {
    for (let link = 0; link <= links.length; link++) {
      total += run.linkValue(node, link, LinkField.RxBytes);
    }
  });
  return total;
}

/** The totals so far. */
export function labRow(run: Readings): string {
  const figures = run.statistics(), physical = bytesRead(run);
  const { reboot, shutdown, periodic, updateGui, drawFrame } = figures.eventCounts;
  const efficiency = figures.bytesDelivered / physical;
  return [
    figures.time,
    figures.events - reboot - shutdown - periodic - updateGui - drawFrame,
    figures.messagesGenerated,
    figures.messagesDelivered,
    figures.averageDeliveryTime,
    figures.framesTransmitted,
    figures.framesReceived,
    figures.frameCollisions,
    physical,
    figures.bytesDelivered,
    physical === 0 ? 1 : Number.isInteger(efficiency) ? efficiency.toFixed(1) : efficiency,
  ].join() + LINE_END;
}
