/**
 * One run as a page that needs no server.
 *
 * @module
 */
import type { SimulationRecord } from "../core/records.ts";
import type { Failure } from "../engine/failure.ts";
import type { SimulationOptions } from "../engine/options.ts";
import type { Scenario } from "../engine/scenario/scenario.ts";
import type { Simulation } from "../engine/simulation.ts";
import type { Account } from "./account.ts";
import { renderDocument } from "./document.ts";
import { FigureLog } from "./figures/figure_log.ts";
import { History } from "./run/history.ts";
import { problemOf } from "./problem.ts";
import { sceneOf } from "./scene.ts";
import type { Report } from "./wire.ts";

const HISTORY_LIMITS = { budget: 3 * 2 ** 20, frameBytes: 256 };

export class ReportRecorder {
  readonly #history: History;
  readonly figureLog: FigureLog;

  constructor(
    readonly title: string,
    readonly scenario: Scenario,
    readonly run: SimulationOptions,
  ) {
    this.#history = new History(scenario, run.args ?? [], HISTORY_LIMITS);
    this.figureLog = new FigureLog(scenario.network);
  }

  record(record: SimulationRecord): void {
    this.#history.record(record);
    this.figureLog.record(record);
  }

  render(simulation: Simulation, account: Account, failure?: Failure): string {
    const history = this.#history;
    const failed = failure && (failure.kind !== "exit" || failure.status !== 0);
    const problem = failed ? problemOf(failure, this.scenario, history) : undefined;
    const contents: Report["contents"] = {};
    for (const entry of history.entries.items) {
      if (entry.kind !== "frame") continue;
      const { frame: _, ...rest } = history.contentsOf(entry);
      contents[entry.order] = rest;
    }
    const report: Report = {
      format: 1,
      title: this.title,
      account,
      scene: sceneOf(this.scenario, this.run.seed ?? 0),
      statistics: simulation.statistics(),
      ...this.figureLog.figures(simulation),
      entries: history.entries.items,
      contents,
      complete: !history.entries.overflowed,
      problem,
    };
    return renderDocument("report.tsx", report).html;
  }
}
