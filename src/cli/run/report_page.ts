/**
 * The `--report` option.
 *
 * @module
 */
import { OutputError } from "../../report/sink.ts";
import { InputError, reason } from "../../support/errors.ts";
import { HISTORY_GROUPS } from "../../ui/history.ts";
import { ReportRecorder } from "../../ui/report.ts";
import type { ObservedRun, Observer } from "./observer.ts";

export function observe(path: string, { settings, scenario, run }: ObservedRun): Observer {
  try {
    // Found out now rather than after the run, and without emptying an earlier report.
    Deno.openSync(path, { append: true, create: true }).close();
  } catch (error) {
    throw new InputError(`cannot create ${path}: ${reason(error)}`);
  }
  const recorder = new ReportRecorder(settings.title, scenario, run);
  // Drawing a frame is an event, which would shift a limit or period that is counted in events.
  const countsEvents = (settings.horizon.events ?? run.period?.events) !== undefined;
  return {
    watch: HISTORY_GROUPS.filter((group) => group !== "drawings" || !countsEvents),
    record: (record) => recorder.record(record),
    finish(simulation, failure): void {
      const html = recorder.render(simulation.statistics(), failure);
      try {
        Deno.writeTextFileSync(path, html);
      } catch (error) {
        throw new OutputError(`cannot write to ${path}: ${reason(error)}`);
      }
    },
  };
}
