import type { RecordGroup, SimulationRecord } from "../../core/records.ts";
import type { Simulation } from "../../engine/simulation.ts";
import { Measurements } from "../../report/figures/measurements.ts";
import type { Network } from "../../topology/mod.ts";
import { detailFiguresOf } from "./detail_metrics.ts";
import { type Figures, figuresOf } from "./metrics.ts";

/** Follows one run, and gives all its figures. */
export class FigureGatherer {
  readonly watch: readonly RecordGroup[] = ["messages", "measurements"];
  readonly #deliveryTimes: number[] = [];
  readonly #measurements: Measurements;

  constructor(network: Network) {
    this.#measurements = new Measurements(network);
  }

  record(record: SimulationRecord): void {
    if (record.type === "delivered") this.#deliveryTimes.push(record.time - record.created);
    else if (record.type === "measured") this.#measurements.record(record);
  }

  figures(simulation: Simulation): Figures {
    return {
      ...figuresOf(simulation.statistics(), this.#deliveryTimes),
      ...detailFiguresOf(simulation, this.#measurements),
    };
  }
}
