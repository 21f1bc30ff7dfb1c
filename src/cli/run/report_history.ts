/**
 * The end of a run in detail, for its report. Detail makes a run ten times slower, so as far as a
 * run can be repeated it goes unwatched, and a replay is watched for just its last stretch.
 *
 * @module
 */
import type { RecordGroup, SimulationRecord } from "../../core/records.ts";
import type { Horizon, Simulation } from "../../engine/simulation.ts";
import type { Machine } from "../../engine/workers/machine.ts";
import { hasSameTraffic } from "../../experiment/check/review.ts";
import { conduct, proceed } from "../../experiment/runs/trial.ts";
import { historyForReport } from "../../ui/report.ts";
import { type History, HISTORY_GROUPS } from "../../ui/run/history.ts";
import type { Ending, ObservedRun } from "./observer.ts";
import { memoryToRepeat, optionsToRepeat } from "./second_run.ts";

/** How many handler calls are watched. If they leave too little to draw, many more are. */
const STRETCH = 4000, FEWEST_ENTRIES = 500, GROWTH = 16;
/** With more records than this, what came before them would not be shown. */
const MOST_WAITING = 100_000;
const WITHOUT_DRAWINGS = HISTORY_GROUPS.filter((group) => group !== "drawings");
/** Time for a handler that never ends to do what it does first. */
const HANG_MS = 100;

export interface Recovered {
  history: History;
  /** Whether a replay was seen to go as the run did. */
  isRepeated: boolean;
  /** Whether that was so only without drawings. */
  lacksDrawings?: boolean;
}

/** Drawing a frame is an event, which must not count. */
async function advanceTo(simulation: Simulation, { time, events }: Horizon): Promise<void> {
  for (let before = -1; simulation.ownEvents < events! && simulation.events > before;) {
    before = simulation.events;
    await proceed(simulation, { time, events: before + events! - simulation.ownEvents });
  }
}

export class ReportHistory {
  readonly #observed: ObservedRun;
  readonly #groups: RecordGroup[];
  /** What is watched in the run itself: at first waiting for a replay's, and then alone. */
  #watched?: SimulationRecord[] | History;

  constructor(observed: ObservedRun) {
    const { settings: { horizon, fast }, scenario, run } = this.#observed = observed;
    // A drawing would shift a limit that is counted in events.
    this.#groups = horizon.events === undefined ? HISTORY_GROUPS : WITHOUT_DRAWINGS;
    const mayRepeat = fast && !run.hasView && !run.debugging &&
      Object.keys(scenario.policy.granted).length === 0;
    if (!mayRepeat) this.#watched = historyForReport(scenario, run);
  }

  /** It grows when a protocol first uses a file. */
  get watch(): RecordGroup[] {
    return this.#watched ? this.#groups : [];
  }

  record(record: SimulationRecord): void {
    const watched = this.#watched;
    if (!watched) {
      if (record.type === "shortCut" && record.shortCut === "files") this.#watched = [];
    } else if (!Array.isArray(watched)) watched.record(record);
    else if (watched.push(record) > MOST_WAITING) this.#watched = this.#withWaiting();
  }

  get needsReplay(): boolean {
    return !this.#watched || Array.isArray(this.#watched);
  }

  /** What there is with no replay. */
  alone(): Recovered {
    const watched = this.#watched;
    const history = watched && !Array.isArray(watched) ? watched : this.#withWaiting();
    return { history, isRepeated: false };
  }

  /** Undefined if the run does not go the same way again. */
  async recover(ending: Ending, machine: Machine): Promise<Recovered | undefined> {
    // A protocol's handler for drawings may change its run.
    for (const groups of [HISTORY_GROUPS, WITHOUT_DRAWINGS]) {
      for (let stretch = STRETCH; !machine.closed; stretch *= GROWTH) {
        const history = await this.#replay(ending, machine, groups, stretch);
        if (!history) break;
        const { items, overflowed } = this.#withWaiting(history).entries;
        if (items.length >= FEWEST_ENTRIES || !overflowed || machine.closed) {
          return { history, isRepeated: !this.#watched, lacksDrawings: groups !== HISTORY_GROUPS };
        }
      }
    }
  }

  #withWaiting(history?: History): History {
    if (!history) {
      history = historyForReport(this.#observed.scenario, this.#observed.run);
      history.entries.overflowed = true;
    }
    for (const record of (this.#watched ?? []) as SimulationRecord[]) history.record(record);
    return history;
  }

  /** It goes as far as the run did, or to its first use of a file. */
  async #replay(
    ending: Ending,
    machine: Machine,
    groups: RecordGroup[],
    stretch: number,
  ): Promise<History | undefined> {
    const { scenario, run } = this.#observed;
    const { simulation: original, failure, wasStopped } = ending;
    const statistics = original.statistics(), { shutdown } = statistics.eventCounts;
    const [time, events] = [original.now, original.ownEvents - shutdown];
    const isHang = failure?.kind === "hang";
    const history = historyForReport(scenario, run);
    let isWatching = false;
    const onRecord = (record: SimulationRecord): void => {
      if (isWatching || record.type === "commas") history.record(record);
    };
    const options = {
      ...optionsToRepeat(this.#observed, ending, machine),
      handlerTimeout: undefined,
      processMemoryLimit: memoryToRepeat(this.#observed),
    };
    const trial = { scenario, options, horizon: { time }, timeLimit: 0 };
    const replayed = await conduct(trial, { onRecord }, async (simulation) => {
      await advanceTo(simulation, { time, events: this.#watched ? 0 : events - stretch });
      history.entries.overflowed = simulation.events > 0;
      history.endGap(simulation.events);
      isWatching = true;
      simulation.watch(groups);
      await advanceTo(simulation, { time, events: events - Number(isHang && !shutdown) });
      if (isHang) setTimeout(() => simulation.interrupt(), HANG_MS);
      // A run that was stopped may have left events of its last microsecond.
      const end = wasStopped && !isHang ? time - 1 : time;
      if (isHang || simulation.now < end) await proceed(simulation, { time: end });
      if (shutdown) await simulation.shutDown();
    });
    if (this.#watched) return replayed.failure?.kind === "forbidden" ? history : undefined;
    // These end in the middle of a handler, wherever that has got to.
    const isAlike = isHang || failure?.kind === "limit"
      ? replayed.simulation.ownEvents >= events
      : hasSameTraffic({ ...replayed.simulation.statistics(), time }, statistics);
    return isAlike ? history : undefined;
  }
}
