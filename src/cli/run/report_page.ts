/**
 * The `--report` option.
 *
 * @module
 */
import { OutputError } from "../../report/sink.ts";
import { reason } from "../../support/errors.ts";
import { HISTORY_GROUPS } from "../../ui/run/history.ts";
import { ReportRecorder } from "../../ui/report.ts";
import { expectWritable } from "./files.ts";
import type { ObservedRun, Observer } from "./observer.ts";

export function observe(path: string, { settings, scenario, run }: ObservedRun): Observer {
  expectWritable(path);
  const recorder = new ReportRecorder(settings.title, scenario, run);
  // Drawing a frame is an event, which would shift a limit or period that is counted in events.
  const countsEvents = (settings.horizon.events ?? run.period?.events) !== undefined;
  return {
    watch: [
      "measurements",
      ...HISTORY_GROUPS.filter((group) => group !== "drawings" || !countsEvents),
    ],
    sampler: recorder.figureLog,
    record: (record) => recorder.record(record),
    finish(simulation, failure): void {
      const html = recorder.render(simulation, failure);
      try {
        Deno.writeTextFileSync(path, html);
      } catch (error) {
        throw new OutputError(`cannot write to ${path}: ${reason(error)}`);
      }
    },
  };
}
