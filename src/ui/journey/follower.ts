/**
 * Gives the live view its journeys: from a marked replay where that repeats the run, and otherwise
 * from headers.
 *
 * @module
 */
import type { SimulationOptions } from "../../engine/options.ts";
import type { Horizon } from "../../engine/simulation.ts";
import type { Machine } from "../../engine/workers/machine.ts";
import type { History } from "../run/history.ts";
import type { LiveRun } from "../run/live_run.ts";
import type { TimeTravel } from "../run/travel.ts";
import type { Followed, Journey } from "../wire.ts";
import type { Cargo } from "./cargo.ts";
import { Headers } from "./headers.ts";
import { absent, journeyOf, noJourney, timeOf } from "./journey.ts";
import { MarkedReplay } from "./marked_replay.ts";

const HAS_EFFECTS = "a run that uses files or has other permissions is not replayed";
const DIFFERS = "the run goes differently when its messages are marked";

/** Where the run stands, short of any handler that has failed. */
function aimOf({ moment, ended, shutDown, simulation }: LiveRun): Required<Horizon> {
  const events = simulation.ownEvents - Number(ended && !shutDown);
  return { time: moment.time, events: moment.settled && !ended ? Infinity : events };
}

export class Follower {
  #replay?: MarkedReplay;
  readonly #headers = new WeakMap<History, Headers>();

  constructor(
    readonly optionsToRepeat: (
      travel: TimeTravel,
    ) => ((machine: Machine) => SimulationOptions) | undefined,
    readonly onNews: () => void,
  ) {}

  /** It answers at once with what is known, and calls `onNews` when there is more. */
  journeyOf(followed: Followed, travel: TimeTravel): Journey {
    const { history, simulation: { now }, scenario: { network } } = travel.run;
    if (timeOf(followed) > now) return absent(followed, now);
    const cargo = this.#cargoFor(followed, travel);
    if (!cargo) return noJourney(followed, "Following it…");
    const names = network.nodes.map(({ name }) => name);
    return journeyOf(followed, { entries: history.entries.items, names, now, cargo });
  }

  /** The run is no longer the one that was replayed. */
  forget(): void {
    this.#replay?.close();
    this.#replay = undefined;
  }

  #cargoFor(followed: Followed, travel: TimeTravel): Cargo | undefined {
    const { run, scenario } = travel, { ownEvents } = run.simulation;
    const optionsFor = this.optionsToRepeat(travel);
    if (!optionsFor) return this.#byHeaders(run, HAS_EFFECTS);
    const time = timeOf(followed);
    const { first = 0, until = Infinity } = this.#replay ?? {};
    if (ownEvents < first || time > until) this.forget();
    const replay = this.#replay ??= new MarkedReplay(scenario, optionsFor, ownEvents);
    if (replay.differsFrom(run.history.entries.items)) return this.#byHeaders(run, DIFFERS);
    const aim = aimOf(run), lags = replay.lagsBehind(aim);
    // Whatever goes wrong with it leaves the headers to go by.
    if (lags && !replay.isBusy) replay.catchUp(aim).catch(() => {}).then(this.onNews);
    const isKnown = replay.reached &&
      ("frame" in followed ? replay.hasPassed(followed.frame) : time <= replay.reached.time);
    if (isKnown) return replay;
    return lags ? undefined : this.#byHeaders(run, "the handler that sent it is not replayed");
  }

  #byHeaders({ history, scenario }: LiveRun, whyOnlyHeaders: string): Cargo {
    const headers = this.#headers.getOrInsertComputed(
      history,
      () => new Headers(scenario.profile, (frame) => history.contentsOf(frame)),
    );
    return headers.cargoOf(history.entries.items, whyOnlyHeaders);
  }
}
