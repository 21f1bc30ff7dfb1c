/**
 * One simulation, and all that the view remembers of it.
 *
 * @module
 */
import type { EventName } from "../../core/names.ts";
import type { RecordGroup, SimulationRecord } from "../../core/records.ts";
import { type Statistics, statisticsBetween } from "../../core/statistics.ts";
import { leakNotice } from "../../diagnosis/notices.ts";
import { areOnOneLink, type Control, type TimedControl } from "../../engine/controls/control.ts";
import { type Failure, ProtocolError } from "../../engine/failure.ts";
import type { Machine } from "../../engine/workers/machine.ts";
import type { Sampler, SimulationOptions } from "../../engine/options.ts";
import type { Scenario } from "../../engine/scenario/scenario.ts";
import { type Horizon, Simulation } from "../../engine/simulation.ts";
import { LONGEST_RUN } from "../../support/period.ts";
import { DetailBudget } from "./detail_budget.ts";
import { Displays } from "./displays.ts";
import { FigureLog } from "../figures/figure_log.ts";
import { History, HISTORY_GROUPS, VIEW_EVENTS } from "./history.ts";
import type { Change, Moment, ReplayLog } from "./replay_log.ts";
import { Undelivered } from "./undelivered.ts";
import { Variables } from "./variables.ts";

const HISTORY_LIMITS = { budget: 16 * 2 ** 20, frameBytes: 2048 };
const ALWAYS_WATCHED: RecordGroup[] = ["text", "states", "display", "measurements"];
/** How long a slice should take, so that the page is answered promptly. */
const SLICE_MS = 20;
const SMALLEST_SLICE = 16;
/** How many of a slice's handlers are run singly while variables are on show. */
const WATCHED_IN_SLICE = 16;
const DETAIL_GROUPS = HISTORY_GROUPS.filter((group) => group !== "drawings");
const LONGEST_STEP_MS = 1000;

export interface RunOutcome {
  failure?: Failure;
  /** The run is being replaced by another, or its output has failed. */
  abandoned?: boolean;
  /** What interrupted it; empty if that has been said. */
  interruption?: string;
  /** The failure of output that ended it. */
  stoppedBy?: Error;
  /** The controls made in the page. */
  byHand?: TimedControl[];
}

/** Where a run's records go besides the page. */
export interface RunListener {
  readonly watch: readonly RecordGroup[];
  readonly samplers?: readonly Sampler[];
  record(record: SimulationRecord): void;
  redirect: NonNullable<SimulationOptions["onRedirect"]>;
  flush(): void;
  /** Called once. */
  finish(simulation: Simulation, outcome: RunOutcome): Promise<void>;
}

export interface LiveOptions extends SimulationOptions {
  horizon: Horizon;
  quiet: boolean;
  updatePeriod: number;
}

export interface Handler {
  node: number;
  event: EventName;
}

export type DelayedControl = Control & { delay?: number };

/**
 * It repeats what its replay log holds, and from the replay log's end adds to it. Its methods must not
 * overlap. Those that advance throw `ProtocolError` if a protocol fails.
 */
export class LiveRun {
  readonly simulation: Simulation;
  readonly history: History;
  readonly displays: Displays;
  readonly variables: Variables;
  readonly leaks: string[] = [];
  readonly figureLog: FigureLog;
  readonly undelivered: Undelivered = new Undelivered();
  /** What happened in the latest update period. */
  latest?: Statistics;
  /** Whether the events just run were recorded in full. */
  recording = true;
  /** Whether it has failed or shut down. */
  ended = false;
  shutDown = false;
  /** How many of the replay log's changes have been made. */
  changesMade = 0;
  readonly #replayLog: ReplayLog;
  readonly #listenerFor: (isNew: boolean) => RunListener | undefined;
  /** For each of the replay log's controls, the simulation's own copy. */
  readonly #planned = new Map<TimedControl, TimedControl>();
  #listener?: RunListener;
  #redirections = 0;
  #drawings = false;
  readonly #budget = new DetailBudget();
  #periodStart: Statistics;
  #slice = SMALLEST_SLICE;
  /** Every event up to this time has run. */
  #settledAt = -1;

  constructor(
    readonly scenario: Scenario,
    readonly options: LiveOptions & { machine: Machine },
    replayLog: ReplayLog,
    /** Who, if anyone, is to hear of events that are new, or of those that are repeated. */
    listenerFor: (isNew: boolean) => RunListener | undefined,
  ) {
    this.#replayLog = replayLog;
    this.#listenerFor = listenerFor;
    this.history = new History(scenario, options.args ?? [], HISTORY_LIMITS);
    this.figureLog = new FigureLog(scenario.network);
    this.displays = new Displays(scenario.network, options.quiet);
    this.simulation = new Simulation(scenario, {
      ...options,
      // One that has heard these events before is not due until they are over.
      samplers: listenerFor(true)?.samplers,
      onRecord: (record) => {
        this.#listener?.record(record);
        if (record.type === "leak") this.leaks.push(leakNotice(record));
        this.displays.record(record);
        this.figureLog.record(record);
        if (this.recording) this.undelivered.record(record);
        // Frames that only a capture asked for would bring the cost of recording back.
        if (this.recording || !("frame" in record)) this.history.record(record);
      },
      onRedirect: (...request) =>
        replayLog.redirections[this.#redirections++] ??= this.#listener?.redirect(...request) ??
          true,
    });
    this.variables = new Variables(this.simulation);
    this.#periodStart = this.simulation.statistics();
  }

  get reachedHorizon(): boolean {
    const { time = LONGEST_RUN, events = Infinity } = this.options.horizon;
    return this.simulation.ownEvents >= events || this.#settledAt >= time;
  }

  get moment(): Moment {
    const { now: time, events, ownEvents } = this.simulation;
    return { time, events, ownEvents, settled: this.hasSettled(time) };
  }

  /** Whether it has yet to come as far as it has been before. */
  get inPast(): boolean {
    return !this.ended && !this.hasReached(this.#replayLog.end);
  }

  /** Whether nothing will happen until the user acts. */
  get idle(): boolean {
    return this.simulation.idle && this.options.period?.time === undefined && !this.inPast;
  }

  /** Nothing happens before this time. */
  get quietUntil(): number {
    const { now, quietUntil } = this.simulation;
    return Math.max(now, Math.min(quietUntil, this.#nextStop?.time ?? Infinity));
  }

  hasSettled(time: number): boolean {
    return this.#settledAt >= time;
  }

  hasReached({ time, events, settled }: Moment): boolean {
    return settled ? this.hasSettled(time) : this.simulation.events >= events;
  }

  hasPassed({ time, events, settled }: Moment): boolean {
    const here = this.moment;
    return settled ? here.time > time : here.events + Number(here.settled) > events;
  }

  setUpdatePeriod(updatePeriod: number): void {
    this.#change({ updatePeriod });
  }

  /** Runs towards `time` for a short while, and says whether it got there. */
  async runSlice(time: number): Promise<boolean> {
    const { simulation } = this;
    const before = simulation.events;
    const allowed = this.#budget.available();
    const singles = allowed > 0 && this.variables.asked.length > 0 ? WATCHED_IN_SLICE : 0;
    const isDone = (): boolean => this.hasSettled(time) || this.reachedHorizon;
    for (let count = 0; count < singles && !isDone(); count++) await this.nudge(time, false);
    if (!isDone()) await this.replaySlice(time, before + (allowed || Infinity), allowed > 0);
    if (this.recording) this.#budget.spend(simulation.events - before);
    return this.hasSettled(time);
  }

  /** Runs for a short while towards `time`, or until there have been `events` handler calls. */
  async replaySlice(time: number, events: number, records: boolean): Promise<void> {
    const { simulation } = this;
    const [began, before] = [performance.now(), simulation.events];
    this.#record(records);
    try {
      await this.#advance(time, Math.min(events, before + this.#slice));
    } finally {
      if (simulation.events > before) this.variables.forget();
    }
    const [count, elapsed] = [simulation.events - before, performance.now() - began];
    if (elapsed > 2 * SLICE_MS) this.#slice = Math.max(SMALLEST_SLICE, Math.floor(this.#slice / 2));
    else if (count >= this.#slice && elapsed < SLICE_MS) this.#slice *= 2;
  }

  /**
   * Runs at most one handler, by `time`, and gives it. What it changes is noted if its node's
   * variables are on show, or with `speculates` if they soon may be.
   */
  async nudge(time = this.quietUntil, speculates = true): Promise<Handler | undefined> {
    const { simulation, variables } = this;
    const before = simulation.events;
    this.#record(true);
    variables.prepare(speculates);
    try {
      await this.#advance(time, before + 1);
    } finally {
      if (simulation.events > before) variables.noteHandler(simulation.lastHandler!);
    }
    return simulation.events > before ? simulation.lastHandler : undefined;
  }

  /** Runs one handler, passing over those raised only for the view's sake. */
  async step(): Promise<void> {
    const deadline = performance.now() + LONGEST_STEP_MS;
    while (!this.idle && !this.reachedHorizon && performance.now() < deadline) {
      const handler = await this.nudge();
      if (handler && !VIEW_EVENTS.includes(handler.event)) return;
    }
  }

  /** When these would act: at the next microsecond that they can. */
  timeFor(controls: Control[]): number {
    // Node n first boots at n microseconds, and until then it would not notice.
    const boots = controls.map(({ node }) =>
      node !== undefined && this.displays.stateOf(node) === "unbooted" ? node : 0
    );
    return boots.reduce((latest, boot) => Math.max(latest, boot), this.simulation.now) + 1;
  }

  /** Carries out checked controls, or plans those that have a delay. */
  async control(controls: DelayedControl[]): Promise<void> {
    const time = this.timeFor(controls);
    // The latest word on a link stands, so the repair that would end a timed outage is dropped.
    const withdrawn = this.#replayLog.controls.filter((planned) =>
      planned.time > this.simulation.now &&
      controls.some((control) => areOnOneLink(control, planned, this.scenario.network))
    );
    this.#change({
      controls: controls.map(({ delay = 0, ...control }) => ({ ...control, time: time + delay })),
      withdrawn,
    });
    for (let count = 0; !this.hasSettled(time) && !this.reachedHorizon; count++) {
      if (count < WATCHED_IN_SLICE) await this.nudge(time);
      else await this.replaySlice(time, Infinity, true);
    }
  }

  async finish(): Promise<void> {
    this.ended = this.shutDown = true;
    this.#tuneIn();
    this.variables.forget();
    await this.simulation.shutDown();
  }

  /** Where the replay log next calls for a stop. */
  get #nextStop(): Moment | undefined {
    const { changes, end } = this.#replayLog;
    return changes[this.changesMade]?.at ?? (this.inPast ? end : undefined);
  }

  #change(change: Change): void {
    this.#replayLog.changes.push({ ...change, at: this.moment });
    this.#makeChanges();
  }

  /** Those of the present moment. It is done on leaving, so that acting here can replace them. */
  #makeChanges(): void {
    const { simulation } = this;
    const { changes } = this.#replayLog;
    while (this.changesMade < changes.length && this.hasReached(changes[this.changesMade].at)) {
      const change = changes[this.changesMade++];
      if ("drawings" in change) this.#drawings = change.drawings;
      else if ("updatePeriod" in change) {
        simulation.setUpdatePeriod(this.options.updatePeriod = change.updatePeriod);
      } else {
        for (const control of change.withdrawn) simulation.withdraw(this.#planned.get(control)!);
        // Only a replay that has strayed can be late for one.
        for (const control of change.controls.filter(({ time }) => time > simulation.now)) {
          this.#planned.set(control, simulation.control(control, control.time));
        }
      }
    }
  }

  #record(on: boolean): void {
    const { now: time, events } = this.simulation;
    if (this.recording && !on) {
      this.history.beginGap(time);
      this.undelivered.forget();
    }
    if (!this.recording && on) this.history.endGap(events);
    this.recording = on;
  }

  /** Chooses the records for the stretch ahead, and who hears them. */
  #tuneIn(): void {
    const isNew = !this.inPast;
    this.#makeChanges();
    if (isNew && this.#drawings !== this.recording) this.#change({ drawings: this.recording });
    this.#listener = this.#listenerFor(isNew);
    this.simulation.watch([
      ...ALWAYS_WATCHED,
      ...this.#listener?.watch ?? [],
      ...this.recording ? DETAIL_GROUPS : [],
      ...this.#drawings ? ["drawings" as const] : [],
    ]);
  }

  /** Goes in stretches, between the moments at which the replay log has something to say. */
  async #advance(time: number, events: number): Promise<void> {
    try {
      while (true) {
        this.#tuneIn();
        const stop = this.#nextStop;
        await this.#runTo(
          stop?.settled ? Math.min(time, stop.time) : time,
          stop?.settled === false ? Math.min(events, stop.events) : events,
        );
        const arrived = this.hasSettled(time) || this.simulation.events >= events;
        if (arrived || !stop || !this.hasReached(stop)) break;
      }
      if (!this.inPast) this.#replayLog.extend(this.moment);
    } catch (error) {
      this.ended = true;
      // To come this far again is to meet the failure again.
      if (error instanceof ProtocolError) this.#replayLog.extend({ ...this.moment, settled: true });
      throw error;
    }
  }

  /** Stops on the way for each sample that is due, and around the last whole update period. */
  async #runTo(time: number, events: number): Promise<void> {
    const { simulation, figureLog, options: { horizon, updatePeriod } } = this;
    const end = Math.min(time, horizon.time ?? LONGEST_RUN);
    // The view's events do not use up the count, so this limit may be met and then move on.
    const viewEvents = simulation.events - simulation.ownEvents;
    const limit = Math.min(events, (horizon.events ?? Infinity) + viewEvents);
    const last = end - end % updatePeriod;
    do {
      const edge = [last - updatePeriod, last].find((edge) => edge > this.#periodStart.time);
      const stop = Math.min(end, figureLog.next, Math.max(edge ?? end, simulation.now));
      if (await simulation.advance({ time: stop, events: limit }) !== "time") break;
      this.#settledAt = stop;
      if (stop === figureLog.next) figureLog.take(simulation);
      if (edge !== undefined && stop >= edge) this.#endPeriod();
    } while (this.#settledAt < end);
    // At a speed that cannot be kept up, no edge is reached and the period is longer.
    if (simulation.now - this.#periodStart.time > updatePeriod) this.#endPeriod();
    this.#listener?.flush();
  }

  #endPeriod(): void {
    const totals = this.simulation.statistics();
    this.latest = statisticsBetween(this.#periodStart, totals);
    this.#periodStart = totals;
  }
}
