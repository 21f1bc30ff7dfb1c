/**
 * The `--stats-csv` option.
 *
 * @module
 */
import { LAB_PERIOD } from "../../core/profiles.ts";
import type { Readings } from "../../engine/readings.ts";
import { LAB_HEADINGS, labRow } from "../../report/figures/lab_statistics.ts";
import type { ObservedRun, Observer } from "./observer.ts";

export function observe(write: (text: string) => void, { settings, run }: ObservedRun): Observer {
  const period = run.statsPeriod ?? LAB_PERIOD;
  write(LAB_HEADINGS);
  const sampler = {
    next: period,
    take(simulation: Readings): void {
      write(labRow(simulation));
      // With no end given, the rows of a run that has nothing left to do would never end.
      const isOver = settings.horizon.time === undefined && simulation.idle && !run.hasView;
      sampler.next = isOver ? Infinity : simulation.now + period;
    },
  };
  return { watch: [], sampler, record(): void {} };
}
