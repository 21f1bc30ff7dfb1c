/**
 * The `--csv` option.
 *
 * @module
 */
import type { Readings } from "../../engine/readings.ts";
import {
  growingPeriod,
  MOST_FOLLOWED,
  periodFor,
  PeriodTable,
} from "../../report/figures/periods.ts";
import { Spreadsheet } from "../../report/figures/spreadsheet.ts";
import { attemptAll } from "../../report/sink.ts";
import { listOf } from "../../support/formats.ts";
import { expectWritable } from "./files.ts";
import type { ObservedRun, Observer } from "./observer.ts";

export function observe(
  path: string,
  { settings: { horizon, output }, scenario, run }: ObservedRun,
  warn: (text: string) => void,
): Observer {
  expectWritable(path);
  const table = new PeriodTable(scenario.network);
  const sheet = new Spreadsheet(path, output.limit);
  const period = run.period?.time ?? (horizon.time && periodFor(horizon.time));
  const sampler = {
    next: period || growingPeriod(0),
    take(simulation: Readings): void {
      const { now } = simulation;
      // The last row waits for the shutdown handlers, which may measure too.
      if (now !== horizon.time) sheet.add(table.row(simulation));
      // With no end given, the clock of a run that has nothing left to do leaps to its limit.
      const isOver = !period && simulation.idle && !run.hasView;
      sampler.next = isOver ? Infinity : now + (period || growingPeriod(now));
    },
  };
  return {
    watch: ["measurements"],
    sampler,
    record(record): void {
      if (record.type === "measured") table.record(record);
    },
    finish(simulation): void {
      attemptAll([
        () => simulation.now !== table.time && sheet.add(table.row(simulation)),
        () => sheet.save(table.headings),
      ]);
      if (table.omitted.size === 0) return;
      warn(`${path} has columns for only ${MOST_FOLLOWED} of the ${listOf([...table.omitted])}`);
    },
  };
}
