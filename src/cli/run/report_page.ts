/**
 * The `--report` option.
 *
 * @module
 */
import { OutputError } from "../../report/sink.ts";
import { reason } from "../../support/errors.ts";
import { printable } from "../../support/formats.ts";
import { HISTORY_GROUPS } from "../../ui/run/history.ts";
import { ReportRecorder } from "../../ui/report.ts";
import { expectWritable } from "./files.ts";
import type { Ending, ObservedRun, Observer } from "./observer.ts";
import { commandToRepeat } from "./replay.ts";
import { checkForReport } from "./report_check.ts";

export interface ReportPage extends Observer {
  /** Comes after all else, so that the page can tell of it. */
  write(ending: Ending, warnings: string[]): Promise<void>;
}

export function observe(path: string, observed: ObservedRun): ReportPage {
  const { settings, scenario, run } = observed;
  expectWritable(path);
  const recorder = new ReportRecorder(settings.title, scenario, run);
  // Drawing a frame is an event, which would shift a limit or period that is counted in events.
  const countsEvents = (settings.horizon.events ?? run.period?.events) !== undefined;
  const began = Date.now();
  let idleAt: number | undefined;
  return {
    watch: [
      "measurements",
      ...HISTORY_GROUPS.filter((group) => group !== "drawings" || !countsEvents),
    ],
    sampler: recorder.figureLog,
    record(record): void {
      if (record.type === "idle") idleAt = record.time;
      recorder.record(record);
    },
    async write(ending, warnings): Promise<void> {
      const account = {
        command: commandToRepeat(observed, ending),
        warnings: warnings.map(printable),
        ...await checkForReport(observed, ending, { elapsed: Date.now() - began, idleAt }),
      };
      const html = recorder.render(ending.simulation, account, ending.failure);
      try {
        Deno.writeTextFileSync(path, html);
      } catch (error) {
        throw new OutputError(`cannot write to ${path}: ${reason(error)}`);
      }
    },
  };
}
