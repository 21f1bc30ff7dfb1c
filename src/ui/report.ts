/**
 * One run as a page that needs no server.
 *
 * @module
 */
import type { SimulationRecord } from "../core/records.ts";
import type { Statistics } from "../core/statistics.ts";
import type { Failure } from "../engine/failure.ts";
import type { RunOptions } from "../engine/options.ts";
import type { Scenario } from "../engine/scenario.ts";
import { renderDocument } from "./document.ts";
import { History } from "./history.ts";
import { problemOf } from "./problem.ts";
import { sceneOf } from "./scene.ts";
import { NOTHING_YET, Timeline } from "./timeline.ts";
import type { Report } from "./wire.ts";

const HISTORY_LIMITS = { budget: 3 * 2 ** 20, frameBytes: 256 };

export class ReportRecorder {
  readonly #history: History;
  readonly #timeline = new Timeline();
  /** Counted from the records, since a listener cannot stop the run to read its figures. */
  readonly #totals = { ...NOTHING_YET };

  constructor(readonly title: string, readonly scenario: Scenario, readonly run: RunOptions) {
    this.#history = new History(scenario, run.args ?? [], HISTORY_LIMITS);
  }

  record(record: SimulationRecord): void {
    const totals = this.#totals;
    this.#sampleUntil(record.time - 1);
    this.#history.record(record);
    if (record.type === "generated") totals.messagesGenerated++;
    if (record.type === "sent") totals.framesTransmitted++;
    if ("fate" in record && record.fate === "lost") totals.framesLost++;
    if (record.type === "arrived" && record.fate === "corrupted") totals.framesCorrupted++;
    if (record.type === "delivered") {
      totals.messagesDelivered++;
      totals.bytesDelivered += record.length;
      totals.totalDeliveryTime += record.time - record.created;
    }
  }

  render(statistics: Statistics, failure?: Failure): string {
    const history = this.#history;
    const failed = failure && (failure.kind !== "exit" || failure.status !== 0);
    const problem = failed ? problemOf(failure, this.scenario, history) : undefined;
    const contents: Report["contents"] = {};
    for (const entry of history.entries.items) {
      if (entry.kind !== "frame") continue;
      const { hex, trace } = history.contentsOf(entry);
      contents[entry.order] = { hex, trace };
    }
    this.#sampleUntil(statistics.time);
    const report: Report = {
      format: 1,
      title: this.title,
      scene: sceneOf(this.scenario, this.run.seed ?? 0),
      statistics,
      samples: this.#timeline.samples,
      entries: history.entries.items,
      contents,
      complete: !history.entries.overflowed,
      problem,
    };
    return renderDocument("report.tsx", report).html;
  }

  #sampleUntil(time: number): void {
    while (this.#timeline.next <= time) this.#timeline.add(this.#totals);
  }
}
