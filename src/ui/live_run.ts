/**
 * One simulation, and all that the view remembers of it.
 *
 * @module
 */
import type { RecordGroup, SimulationRecord } from "../core/records.ts";
import { type Statistics, statisticsBetween } from "../core/statistics.ts";
import { checkControl, type Control, type TimedControl } from "../engine/control.ts";
import type { Failure } from "../engine/failure.ts";
import type { Machine } from "../engine/machine.ts";
import type { RunOptions } from "../engine/options.ts";
import type { Scenario } from "../engine/scenario.ts";
import { type Horizon, Simulation } from "../engine/simulation.ts";
import { InputError } from "../support/errors.ts";
import { LONGEST_RUN } from "../support/period.ts";
import { DetailBudget } from "./detail_budget.ts";
import { Displays } from "./displays.ts";
import { History, HISTORY_GROUPS, VIEW_EVENTS } from "./history.ts";
import { Timeline } from "./timeline.ts";

const HISTORY_LIMITS = { budget: 16 * 2 ** 20, frameBytes: 2048 };
const ALWAYS_WATCHED: RecordGroup[] = ["text", "states", "display"];
/** How long a slice should take, so that the page is answered promptly. */
const SLICE_MS = 20;
const SMALLEST_SLICE = 16;
const LONGEST_STEP_MS = 1000;

export interface RunOutcome {
  failure?: Failure;
  /** The run is being replaced by another, or its output has failed. */
  abandoned?: boolean;
  /** The lines that say what interrupted a run which then failed. */
  interruption?: string;
}

/** Where a run's records go besides the page. */
export interface RunListener {
  readonly watch: readonly RecordGroup[];
  record(record: SimulationRecord): void;
  redirect: NonNullable<RunOptions["onRedirect"]>;
  flush(): void;
  /** Called once. */
  finish(simulation: Simulation, outcome: RunOutcome): Promise<void>;
}

export interface LiveOptions extends RunOptions {
  horizon: Horizon;
  quiet: boolean;
  updatePeriod: number;
  /** Record nothing before this time, and everything after it. */
  recordFrom?: number;
}

/** Its methods must not overlap. Those that advance throw `ProtocolError` if a protocol fails. */
export class LiveRun {
  readonly simulation: Simulation;
  readonly history: History;
  readonly displays: Displays;
  readonly timeline: Timeline = new Timeline();
  /** Those given in advance, then those made by hand. */
  readonly controls: TimedControl[];
  /** What happened in the latest update period. */
  latest?: Statistics;
  /** Whether the events just run were recorded in full. */
  recording = true;
  /** When the last two slices began. */
  readonly sliceStarts: [number, number] = [0, 0];
  readonly #budget = new DetailBudget();
  #periodStart: Statistics;
  #slice = SMALLEST_SLICE;
  /** Every event up to this time has run. */
  #settledAt = -1;

  constructor(
    readonly scenario: Scenario,
    readonly options: LiveOptions & { machine: Machine },
    readonly listener: RunListener,
  ) {
    this.history = new History(scenario, options.args ?? [], HISTORY_LIMITS);
    this.displays = new Displays(scenario.network, options.quiet);
    this.controls = [...options.controls ?? []];
    this.simulation = new Simulation(scenario, {
      ...options,
      onRecord: (record) => {
        listener.record(record);
        this.displays.record(record);
        // Frames that only a capture asked for would bring the cost of recording back.
        if (this.recording || !("frame" in record)) this.history.record(record);
      },
      onRedirect: listener.redirect,
    });
    this.#periodStart = this.simulation.statistics();
  }

  get reachedHorizon(): boolean {
    const { time = LONGEST_RUN, events = Infinity } = this.options.horizon;
    return this.simulation.events >= events || this.#settledAt >= time;
  }

  /** Whether nothing will happen until the user acts. */
  get idle(): boolean {
    return this.simulation.idle && this.options.period?.time === undefined;
  }

  setUpdatePeriod(period: number): void {
    this.options.updatePeriod = period;
    this.simulation.setUpdatePeriod(period);
  }

  /** Runs towards `time` for a short while, and says whether it got there. */
  async runSlice(time: number): Promise<boolean> {
    const { simulation, options: { recordFrom } } = this;
    const [began, before] = [performance.now(), simulation.events];
    let allowed = this.#budget.available();
    if (recordFrom !== undefined) allowed = simulation.now < recordFrom ? 0 : Infinity;
    const stop = allowed === 0 ? Math.min(time, recordFrom ?? time) : time;
    this.#record(allowed > 0);
    const size = Math.min(this.#slice, allowed || Infinity);
    this.sliceStarts.splice(0, 2, this.sliceStarts[1], simulation.now);
    await this.#advance(stop, before + size);

    const count = simulation.events - before;
    const elapsed = performance.now() - began;
    if (this.recording) this.#budget.spend(count);
    if (elapsed > 2 * SLICE_MS) this.#slice = Math.max(SMALLEST_SLICE, Math.floor(this.#slice / 2));
    else if (count >= this.#slice && elapsed < SLICE_MS) this.#slice *= 2;
    return this.#settledAt >= time;
  }

  /** Runs one handler, passing over those raised only for the view's sake. */
  async step(): Promise<void> {
    const { simulation } = this;
    const deadline = performance.now() + LONGEST_STEP_MS;
    this.#record(true);
    while (!this.idle && !this.reachedHorizon && performance.now() < deadline) {
      const before = simulation.events;
      await this.#advance(Math.max(simulation.now, simulation.quietUntil), before + 1);
      if (simulation.events > before && !VIEW_EVENTS.includes(simulation.lastHandler!.event)) {
        return;
      }
    }
  }

  /** Carries out controls at the next microsecond, or plans those that have a delay. */
  async control(controls: (Control & { delay?: number })[]): Promise<void> {
    const { simulation } = this;
    let time = simulation.now + 1;
    for (const control of controls) {
      checkControl(control, this.scenario.network);
      const { node, delay = 0 } = control;
      if (!Number.isSafeInteger(delay) || delay < 0) throw new InputError(`${delay} is no delay`);
      // Node n first boots at n microseconds, and until then it would not notice.
      if (node !== undefined && this.displays.stateOf(node) === "unbooted") {
        time = Math.max(time, node + 1);
      }
    }
    for (const { delay = 0, ...control } of controls) {
      this.controls.push(simulation.control(control, time + delay));
    }
    this.#record(true);
    await this.#advance(time, Infinity);
  }

  #record(on: boolean): void {
    const { simulation } = this;
    if (this.recording && !on) this.history.mark("gap", { time: simulation.now, node: 0 }, "");
    this.recording = on;
    simulation.watch([...ALWAYS_WATCHED, ...this.listener.watch, ...on ? HISTORY_GROUPS : []]);
  }

  /** Stops on the way for each sample that is due, and around the last whole update period. */
  async #advance(time: number, events: number): Promise<void> {
    const { simulation, timeline, options: { horizon, updatePeriod } } = this;
    const end = Math.min(time, horizon.time ?? LONGEST_RUN);
    const limit = Math.min(events, horizon.events ?? Infinity);
    const last = end - end % updatePeriod;
    do {
      const edge = [last - updatePeriod, last].find((edge) => edge > this.#periodStart.time);
      const stop = Math.min(end, timeline.next, Math.max(edge ?? end, simulation.now));
      if (await simulation.advance({ time: stop, events: limit }) !== "time") break;
      this.#settledAt = stop;
      if (stop === timeline.next) timeline.add(simulation.statistics());
      if (edge !== undefined && stop >= edge) this.#endPeriod();
    } while (this.#settledAt < end);
    // At a speed that cannot be kept up, no edge is reached and the period is longer.
    if (simulation.now - this.#periodStart.time > updatePeriod) this.#endPeriod();
    this.listener.flush();
  }

  #endPeriod(): void {
    const totals = this.simulation.statistics();
    this.latest = statisticsBetween(this.#periodStart, totals);
    this.#periodStart = totals;
  }
}
