/**
 * The `--report` option.
 *
 * @module
 */
import type { RecordGroup } from "../../core/records.ts";
import { Machine } from "../../engine/workers/machine.ts";
import { OutputError } from "../../report/sink.ts";
import { reason } from "../../support/errors.ts";
import { printable } from "../../support/formats.ts";
import { FigureLog } from "../../ui/figures/figure_log.ts";
import { renderReport } from "../../ui/report.ts";
import { onInterrupt } from "../terminal/signals.ts";
import type { Terminal } from "../terminal/terminal.ts";
import { expectWritable } from "./files.ts";
import type { Ending, ObservedRun, Observer } from "./observer.ts";
import { commandToRepeat } from "./replay.ts";
import { checkForReport } from "./report_check.ts";
import { type Recovered, ReportHistory } from "./report_history.ts";

export interface ReportPage extends Observer {
  /** Comes after all else, so that the page can tell of it. */
  write(ending: Ending, warnings: string[]): Promise<void>;
}

/** A run that took less than this is repeated without a word. */
const NOTICEABLE_MS = 2000;
const NO_DIAGRAM = "The sequence diagram is empty, since it is drawn from a replay, and that " +
  "was interrupted or went differently.";
const NO_DRAWINGS = "Frames lack their drawn labels, since the handler that draws them failed or " +
  "changed the run.";

async function recover(
  detail: ReportHistory,
  ending: Ending,
  machine: Machine,
): Promise<Recovered | undefined> {
  const interrupted = Promise.withResolvers<undefined>();
  const stopListening = onInterrupt(() => interrupted.resolve(undefined));
  try {
    return await Promise.race([detail.recover(ending, machine), interrupted.promise]);
  } finally {
    stopListening();
  }
}

export function observe(path: string, observed: ObservedRun, terminal: Terminal): ReportPage {
  const { settings: { title, quiet }, scenario, run: { seed = 0 } } = observed;
  expectWritable(path);
  const detail = new ReportHistory(observed), figureLog = new FigureLog(scenario.network);
  const began = Date.now();
  let idleAt: number | undefined;
  return {
    get watch(): RecordGroup[] {
      return ["measurements", ...detail.watch];
    },
    sampler: figureLog,
    record(record): void {
      if (record.type === "idle") idleAt = record.time;
      detail.record(record);
      figureLog.record(record);
    },
    async write(ending, warnings): Promise<void> {
      const { simulation, failure } = ending, elapsed = Date.now() - began;
      const machine = detail.needsReplay
        ? new Machine({ workerPermissions: true, isReused: true })
        : undefined;
      if (machine && elapsed > NOTICEABLE_MS && !quiet) {
        terminal.status("repeating the run for its report; Ctrl-C skips that");
      }
      const recovered = machine && await recover(detail, ending, machine);
      const { history, isRepeated } = recovered ?? detail.alone();
      const repeatedOn = isRepeated && !failure ? machine : undefined;
      const isLost = machine && !recovered && history.entries.items.length === 0;
      const checked = isLost
        ? { notes: [NO_DIAGRAM] }
        : await checkForReport(observed, ending, { elapsed, idleAt, repeatedOn });
      machine?.close();
      if (recovered?.lacksDrawings) checked.notes.push(NO_DRAWINGS);
      const account = {
        command: commandToRepeat(observed, ending),
        warnings: warnings.map(printable),
        ...checked,
      };
      const html = await renderReport({
        title,
        seed,
        simulation,
        figureLog,
        history,
        account,
        failure,
      });
      try {
        Deno.writeTextFileSync(path, html);
      } catch (error) {
        throw new OutputError(`cannot write to ${path}: ${reason(error)}`);
      }
    },
  };
}
