/**
 * Moves a live run to any moment that it has seen, by running it again from the start.
 *
 * @module
 */
import type { TimedControl } from "../../engine/controls/control.ts";
import type { Machine } from "../../engine/workers/machine.ts";
import { placementFor } from "../../engine/workers/placement.ts";
import type { Scenario } from "../../engine/scenario/scenario.ts";
import { VIEW_EVENTS } from "./history.ts";
import { type Moment, ReplayLog } from "./replay_log.ts";
import { type LiveOptions, LiveRun, type RunListener, type RunOutcome } from "./live_run.ts";
import { ProtocolFiles } from "./protocol_files.ts";
import { Retreat } from "./retreat.ts";
import type { Place } from "../wire.ts";

/** How many of the handlers before the destination are recorded for the diagram and the trace. */
const RECORDED = 3000;
/** How many are run singly, to see what each does to the variables. */
const WATCHED = 24;
/** How far short of its destination a step back waits for more. */
const ROOM_FOR_STEPS = 100;

export interface TravelHost {
  /** A machine that is fit to run on. */
  machine(): Machine;
  /** While `isRepeating`, the terminal has already shown what the listener is told. */
  listen(isRepeating: () => boolean): Promise<RunListener>;
}

export class TimeTravel {
  /** Counts the times that the run has begun again. */
  pass = 0;
  /** Set while a journey is under way: how much is done, from 0 to 1. */
  progress?: number;
  /** Whether a replay has differed from the run, as it can if a protocol reads what others write. */
  strayed = false;
  run!: LiveRun;
  readonly replayLog: ReplayLog = new ReplayLog();
  readonly #files = new ProtocolFiles();
  /** Absent once it has finished. */
  #listener?: RunListener;
  #rewriting = false;
  #cancelled = false;

  private constructor(
    readonly scenario: Scenario,
    readonly options: LiveOptions,
    readonly host: TravelHost,
  ) {}

  static async begin(
    scenario: Scenario,
    options: LiveOptions,
    host: TravelHost,
  ): Promise<TimeTravel> {
    const travel = new TimeTravel(scenario, options, host);
    await travel.#listen();
    travel.run = travel.#newRun();
    return travel;
  }

  /** Whether any file would be left short if the run stayed where it is. */
  get owesOutput(): boolean {
    return this.#listener !== undefined || this.#files.changed;
  }

  /** The controls made in the page. */
  get byHand(): TimedControl[] {
    return this.replayLog.controls;
  }

  /** Only the first ending of a run is reported. */
  async report(outcome: RunOutcome): Promise<void> {
    const listener = this.#listener;
    this.#listener = undefined;
    await listener?.finish(this.run.simulation, { ...outcome, byHand: this.byHand });
  }

  /** Leaves the run where its journey has come to. */
  cancel(): void {
    this.#cancelled = true;
  }

  /** Goes no further than the run has been. Throws `ProtocolError` if it comes to a failure. */
  async goTo({ time, events }: Place): Promise<void> {
    const { replayLog } = this;
    if (events === undefined ? time >= replayLog.end.time : events > replayLog.end.events) {
      return await this.#travel(replayLog.end);
    }
    const settled = events === undefined;
    await this.#travel({ time, events: events ?? replayLog.eventsBy(time), settled });
  }

  /** Undoes the latest handlers, passing over those raised only for the view's sake. */
  async back(retreat: Retreat = new Retreat()): Promise<void> {
    const { moment, ended, shutDown, simulation: { ownEvents, lastHandler } } = this.run;
    if (!ended && moment.events === 0) return;
    const { end } = this.replayLog;
    // The shutdown handlers are undone together, and one that failed is undone whatever its kind.
    const from = shutDown
      ? end.ownEvents! + 1
      : ownEvents + Number(ended && VIEW_EVENTS.includes(lastHandler?.event ?? ""));
    const wanted = (): number => Math.max(0, from - retreat.steps);
    const left = (): number => wanted() - this.run.simulation.ownEvents;
    // Some of the handlers still to run may be the view's, in which case this moves on.
    const shortBy = (count: number): Moment => ({
      time: moment.time,
      events: this.run.simulation.events + left() - count,
      settled: false,
    });
    let asked: number;
    do {
      asked = retreat.steps;
      await this.#journey(true, async () => {
        this.run.figureLog.expect(this.replayLog.timeBefore(wanted() - ROOM_FOR_STEPS) - 1);
        await this.#approach(() => shortBy(ROOM_FOR_STEPS), 0);
        await retreat.linger(() => left() > 0 && !this.#cancelled);
        await this.#approach(() => shutDown && retreat.steps === 1 ? end : shortBy(0));
      });
      // A step that came too late for this replay needs another.
    } while (retreat.steps > asked && !this.#cancelled && left() < 0);
  }

  /** Comes to the present again, recording what led to it. */
  async revisit(): Promise<void> {
    await this.#travel(this.run.moment, true);
  }

  /** Gives up what lay ahead. The files are begun again, so that they tell one story. */
  async forgetFuture(): Promise<void> {
    const { run, replayLog } = this;
    if (!run.inPast && this.#listener) return;
    await this.report({ abandoned: true });
    this.#rewriting = true;
    try {
      await this.#listen();
      replayLog.cut(run.moment, run.changesMade);
      replayLog.redirections.length = 0;
      await this.#travel(replayLog.end, true);
    } finally {
      this.#rewriting = false;
    }
  }

  async #listen(): Promise<void> {
    this.#listener = await this.host.listen(() => this.#rewriting);
  }

  #newRun(): LiveRun {
    // A replay is placed for speed, unless protocols could tell that they share a worker.
    const hurries = this.pass > 0 &&
      !this.scenario.programs.units.some(({ built }) => built.sharing?.needsHiding);
    const options = {
      ...this.options,
      workers: this.options.workers ?? (hurries ? placementFor(this.scenario, false) : undefined),
      machine: this.host.machine(),
      onFileChange: (path: string) => this.#files.remember(path),
    };
    const listener = (isNew: boolean): RunListener | undefined =>
      isNew || this.#rewriting ? this.#listener : undefined;
    return new LiveRun(this.scenario, options, this.replayLog, listener);
  }

  async #rewind(): Promise<void> {
    const old = this.run;
    await old.simulation.close();
    this.#files.restore();
    this.pass++;
    this.run = this.#newRun();
    this.run.displays.keepChoicesOf(old.displays);
    this.run.variables.asked = old.variables.asked;
  }

  #travel(target: Moment, afresh = false): Promise<void> {
    return this.#journey(afresh || this.run.ended || this.run.hasPassed(target), () => {
      this.run.figureLog.expect(target.settled ? target.time : target.time - 1);
      return this.#approach(() => target);
    });
  }

  async #journey(rewinds: boolean, approach: () => Promise<void>): Promise<void> {
    this.#cancelled = false;
    this.progress = 0;
    try {
      if (rewinds) await this.#rewind();
      await approach();
    } finally {
      this.progress = undefined;
    }
  }

  async #approach(aim: () => Moment, watched = WATCHED): Promise<void> {
    const { run, run: { simulation } } = this;
    const from = simulation.events;
    let singles = 4 * watched;
    while (true) {
      const target = aim();
      // For a time, the count of events is only a guess. For a handler, the time is only a check.
      const time = target.settled ? target.time : this.replayLog.end.time;
      if (run.hasReached(target) || run.reachedHorizon || run.hasSettled(time)) {
        this.strayed ||= !target.settled && simulation.now > target.time;
        return;
      }
      if (this.#cancelled && !this.#rewriting) return;
      const left = target.events - simulation.events;
      if (left > RECORDED) await run.replaySlice(time, target.events - RECORDED, false);
      else if (left > watched) await run.replaySlice(time, target.events - watched, true);
      else if (singles-- > 0) await run.nudge(time);
      else await run.replaySlice(time, target.settled ? Infinity : target.events, true);
      this.progress = Math.min(1, (simulation.events - from) / (target.events - from || 1));
    }
  }
}
