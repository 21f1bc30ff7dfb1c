import { FigureGatherer } from "../runs/gatherer.ts";
import type { Outcome } from "../runs/jobs.ts";
import { conduct, proceed, type Trial } from "../runs/trial.ts";

/** One run of `compare`. A protocol may end it early by exiting with status 0. */
export async function measure(trial: Trial): Promise<Outcome> {
  const gatherer = new FigureGatherer(trial.scenario.network);
  const { simulation, finding, failure } = await conduct(
    trial,
    { watch: gatherer.watch, onRecord: (record) => gatherer.record(record) },
    async (simulation) => {
      await proceed(simulation, trial.horizon);
      await simulation.shutDown();
    },
  );
  if (finding && !(failure?.kind === "exit" && failure.status === 0)) return { finding };
  return { figures: gatherer.figures(simulation), overlaps: simulation.sparedOverlaps() };
}
