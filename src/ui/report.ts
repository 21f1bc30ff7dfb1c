/**
 * One run as a page that needs no server.
 *
 * @module
 */
import type { Failure } from "../engine/failure.ts";
import type { SimulationOptions } from "../engine/options.ts";
import type { Scenario } from "../engine/scenario/scenario.ts";
import type { Simulation } from "../engine/simulation.ts";
import type { Account } from "./account.ts";
import { renderDocument } from "./document.ts";
import type { FigureLog } from "./figures/figure_log.ts";
import { History } from "./run/history.ts";
import { problemOf } from "./problem.ts";
import { sceneOf } from "./scene.ts";
import type { Report } from "./wire.ts";

const HISTORY_LIMITS = { budget: 3 * 2 ** 20, frameBytes: 256 };

export function historyForReport(scenario: Scenario, run: SimulationOptions): History {
  return new History(scenario, run.args ?? [], HISTORY_LIMITS);
}

/** All that a report is made from. */
export interface Reported {
  title: string;
  seed: number;
  simulation: Simulation;
  figureLog: FigureLog;
  history: History;
  account: Account;
  failure?: Failure;
}

export async function renderReport(
  { title, seed, simulation, figureLog, history, account, failure }: Reported,
): Promise<string> {
  const { scenario } = simulation;
  const failed = failure && (failure.kind !== "exit" || failure.status !== 0);
  const problem = failed ? problemOf(failure, scenario, history) : undefined;
  const contents: Report["contents"] = {};
  for (const entry of history.entries.items) {
    if (entry.kind !== "frame") continue;
    const { frame: _, ...rest } = history.contentsOf(entry);
    contents[entry.order] = rest;
  }
  const report: Report = {
    format: 1,
    title,
    account,
    scene: sceneOf(scenario, seed),
    statistics: simulation.statistics(),
    ...figureLog.figures(simulation),
    entries: history.entries.items,
    contents,
    complete: !history.entries.overflowed,
    problem,
  };
  return (await renderDocument("report.tsx", report)).html;
}
