import type { SimulationRecord } from "../../core/records.ts";
import type { Outcome } from "../runs/jobs.ts";
import { figuresOf } from "../runs/metrics.ts";
import { conduct, proceed, type Trial } from "../runs/trial.ts";

/** One run of `compare`. A protocol may end it early by exiting with status 0. */
export async function measure(trial: Trial): Promise<Outcome> {
  const deliveryTimes: number[] = [];
  const onRecord = (record: SimulationRecord): void => {
    if (record.type === "delivered") deliveryTimes.push(record.time - record.created);
  };
  const { simulation, finding, failure } = await conduct(
    trial,
    { watch: ["messages"], onRecord },
    async (simulation) => {
      await proceed(simulation, trial.horizon);
      await simulation.shutDown();
    },
  );
  if (finding && !(failure?.kind === "exit" && failure.status === 0)) return { finding };
  return { figures: figuresOf(simulation.statistics(), deliveryTimes) };
}
