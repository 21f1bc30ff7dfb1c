/**
 * The life of the live view: building, running, pausing and restarting.
 *
 * @module
 */
import { noticesOf } from "../diagnosis/notices.ts";
import type { TimedControl } from "../engine/controls/control.ts";
import { type Failure, ProtocolError } from "../engine/failure.ts";
import { Machine } from "../engine/workers/machine.ts";
import type { Scenario } from "../engine/scenario/scenario.ts";
import { InputError } from "../support/errors.ts";
import { basename } from "../support/path.ts";
import { LONGEST_RUN } from "../support/period.ts";
import type { Backdrop } from "./backdrop.ts";
import { checkTime, pursue, type Pursuit, timeGoalOf } from "./run/goals.ts";
import type { LiveOptions, LiveRun, RunListener } from "./run/live_run.ts";
import { problemOf } from "./problem.ts";
import { SourceWatch } from "./source_watch.ts";
import { TimeTravel } from "./run/travel.ts";
import {
  type Command,
  type Goal,
  type Phase,
  type Place,
  type Problem,
  type Speed,
  SPEEDS,
} from "./wire.ts";

const TICK_MS = 25;
const SOURCE_CHECK_MS = 100;
/** A run that falls further behind the clock than this does not try to catch up. */
const LONGEST_LAG_MS = 250;
const STRAYED =
  "going back did not repeat the run: a protocol depends on something outside the simulation";

export interface Build {
  scenario: Scenario;
  controls: TimedControl[];
  backdrop?: Backdrop;
}

/** What a session needs from the command line. */
export interface SessionHost {
  title: string;
  options: LiveOptions;
  speed: Speed;
  /** Whether to start running at once. */
  go: boolean;
  /** A time to run to after each build, or to stop short of if a protocol fails. */
  pauseAt?: number;
  /** Throws `InputError` for a mistake in the user's files. */
  build(onRead: (path: string) => void): Promise<Build>;
  /** While `isRepeating`, the terminal has already shown what the listener is told. */
  listen(
    scenario: Scenario,
    options: LiveOptions,
    isRepeating: () => boolean,
  ): Promise<RunListener>;
  onBroken(error: InputError): void;
  /** The command that repeats a run, with the controls made by hand. */
  commandFor(travel: TimeTravel, failure: Failure): string;
  /** The same for a saved script that holds all of a run's controls, up to the time `end`. */
  commandForScript(end: number): string;
}

export class Session {
  phase: Phase = "building";
  speed: Speed;
  /** Counts restarts. */
  runNumber = 0;
  /** Grows whenever there may be something new to show. */
  revision = 0;
  changed: string[] = [];
  problem?: Problem;
  build?: Build;
  travel?: TimeTravel;
  readonly #closed = Promise.withResolvers<number>();
  readonly #sourceTimer = setInterval(() => this.#checkSources(), SOURCE_CHECK_MS);
  readonly #waiting = new Set<() => void>();
  #sources = new SourceWatch();
  #machine?: Machine;
  #status = 0;
  #notices: string[] = [];
  #hung = false;
  /** With `avoidsFailure`, a failure on the way is stepped back from. */
  #quest?: { goal: Goal; pursuit: Pursuit; avoidsFailure: boolean };
  #queue: Promise<unknown> = Promise.resolve();
  #tickTimer?: ReturnType<typeof setTimeout>;
  #tickPlanned = false;
  #quitting = false;
  /** A real time, and the simulated time that belongs to it. */
  #anchor = { real: 0, simulated: 0 };

  constructor(readonly host: SessionHost) {
    this.speed = host.speed;
    this.#inBackground(() => this.#restart(host.go));
  }

  /** Gives the exit status once the session has quit, or the error that ended it. */
  get closed(): Promise<number> {
    return this.#closed.promise;
  }

  get run(): LiveRun | undefined {
    return this.travel?.run;
  }

  get notices(): string[] {
    return this.travel?.strayed ? [STRAYED, ...this.#notices] : this.#notices;
  }

  /** What the run is being run until. */
  get goal(): Goal | undefined {
    return this.#quest?.goal;
  }

  /** Does `work` while the simulation stands still. */
  exclusively<Result>(work: () => Result | Promise<Result>): Promise<Result> {
    const result = this.#queue.then(work);
    this.#queue = result.catch(() => {});
    return result;
  }

  /** Resolves when the revision is no longer `revision`, or after `timeout` milliseconds. */
  changeFrom(revision: number, timeout: number): Promise<void> {
    if (revision !== this.revision) return Promise.resolve();
    return new Promise((resolve) => {
      const done = (): void => {
        clearTimeout(timer);
        this.#waiting.delete(done);
        resolve();
      };
      const timer = setTimeout(done, timeout);
      this.#waiting.add(done);
    });
  }

  /** Throws `InputError` if the command makes no sense. */
  command(command: Command): Promise<void> {
    if (command.type === "cancel" || command.type === "quit") this.travel?.cancel();
    if (command.type === "cancel") return Promise.resolve();
    // A handler that never returns must not hold up the way out.
    this.#quitting ||= command.type === "quit";
    if (this.#quitting) this.run?.simulation.interrupt();
    return this.#perform(() => this.#obey(command));
  }

  get #active(): LiveRun | undefined {
    return this.phase === "paused" || this.phase === "running" ? this.run : undefined;
  }

  async #obey(command: Command): Promise<void> {
    if (this.phase === "closed" || (this.#quitting && command.type !== "quit")) return;
    const run = this.#active;
    switch (command.type) {
      case "run":
        this.#quest = undefined;
        return run && this.#go();
      case "pause":
        return run && this.#pause();
      case "step":
        if (!run) return;
        this.#pause();
        await run.step();
        return await this.#finishIfDue();
      case "back":
        return await this.#journey((travel) => travel.back());
      case "goTo":
        return await this.#goTo(command.place);
      case "until": {
        const { goal } = command;
        return await this.#runUntil(typeof goal === "string" ? timeGoalOf(goal) : goal);
      }
      case "speed":
        if (!SPEEDS.includes(command.speed)) throw new InputError("there is no such speed");
        this.speed = command.speed;
        return this.#setAnchor();
      case "updatePeriod":
        if (!(Number.isSafeInteger(command.period) && command.period > 0)) break;
        this.host.options.updatePeriod = command.period;
        return run && (await this.#newFuture()).setUpdatePeriod(command.period);
      case "quiet":
        if (!this.build?.scenario.network.nodes[command.node]) throw new InputError("no such node");
        return this.run?.displays.setQuiet(command.node, command.quiet === true);
      case "control":
        if (!run) throw new InputError("the run has ended; step back or restart it first");
        if (!Array.isArray(command.controls) || !command.controls.every(Boolean)) break;
        run.check(command.controls);
        await (await this.#newFuture()).control(command.controls);
        return await this.#finishIfDue();
      case "restart":
        return await this.#restart(this.phase === "running");
      case "replay":
        return this.phase === "failed" ? await this.#goTo({ time: LONGEST_RUN }) : undefined;
      case "quit":
        await this.#guard(() => this.#conclude());
        return this.#close();
    }
    throw new InputError("there is no such command");
  }

  #perform(work: () => Promise<void>): Promise<void> {
    return this.exclusively(async () => {
      try {
        await this.#guard(work);
      } catch (error) {
        if (!(error instanceof InputError)) this.#close(error);
        throw error;
      } finally {
        this.#announce();
      }
    });
  }

  #inBackground(work: () => Promise<void>): void {
    this.#perform(work).catch((error) => this.#close(error));
  }

  async #guard(work: () => Promise<void>): Promise<void> {
    try {
      await work();
    } catch (error) {
      if (!(error instanceof ProtocolError)) throw error;
      const retreats = this.#quest?.avoidsFailure;
      await this.#fail(this.run!, error.failure);
      if (retreats && this.problem) await this.#guard(() => this.#obey({ type: "back" }));
    }
  }

  #announce(): void {
    this.revision++;
    for (const wake of this.#waiting) wake();
  }

  #close(error?: unknown): void {
    this.phase = "closed";
    clearInterval(this.#sourceTimer);
    clearTimeout(this.#tickTimer);
    if (error === undefined) this.#closed.resolve(this.#status);
    else this.#closed.reject(error);
  }

  #setAnchor(): void {
    this.#anchor = { real: performance.now(), simulated: this.run?.simulation.now ?? 0 };
  }

  #go(): void {
    this.phase = "running";
    this.#setAnchor();
    this.#planTick(0);
  }

  #pause(): void {
    this.phase = "paused";
    this.#quest = undefined;
  }

  async #journey(go: (travel: TimeTravel) => Promise<void>): Promise<void> {
    const { travel } = this;
    if (!travel) return;
    this.#pause();
    // The tabs that are waiting for news should see the progress.
    this.#announce();
    await go(travel);
  }

  async #goTo(place: Place): Promise<void> {
    checkTime(place?.time);
    const { events = 0 } = place;
    if (!(Number.isInteger(events) && events >= 0)) throw new InputError("there is no such event");
    await this.#journey((travel) => travel.goTo(place));
  }

  async #runUntil(goal: Goal, avoidsFailure = false): Promise<void> {
    if (goal?.kind === "time" && goal.time < (this.travel?.replayLog.end.time ?? 0)) {
      return await this.#goTo({ time: goal.time });
    }
    const run = this.#active;
    if (!run) throw new InputError("the run has ended; step back or restart it first");
    this.#quest = { goal, pursuit: pursue(goal, run), avoidsFailure };
    this.#go();
  }

  /** The run, ready to be acted on: whatever lay ahead of it is given up. */
  async #newFuture(): Promise<LiveRun> {
    const travel = this.travel!;
    const { pass } = travel;
    await travel.forgetFuture();
    if (travel.pass !== pass) {
      this.#forgetEnding();
      this.#quest = undefined;
      this.#setAnchor();
    }
    return travel.run;
  }

  #forgetEnding(): void {
    this.problem = undefined;
    this.#notices = [];
    this.#status = 0;
    this.#hung = false;
  }

  #planTick(delay: number): void {
    if (this.#tickPlanned) return;
    this.#tickPlanned = true;
    const tick = (): void => this.#inBackground(() => this.#tick());
    if (delay === 0) tick();
    else this.#tickTimer = setTimeout(tick, delay);
  }

  async #tick(): Promise<void> {
    this.#tickPlanned = false;
    const run = this.#active;
    if (!run || this.phase !== "running") return;
    const delay = this.#quest ? await this.#pursue(run) : await this.#keepPace(run);
    await this.#finishIfDue();
    this.#planTick(delay);
  }

  async #pursue(run: LiveRun): Promise<number> {
    const { goal, pursuit } = this.#quest!;
    const met = await pursuit();
    if (!met && (goal.kind === "time" || !run.idle)) return 0;
    this.#pause();
    if (!run.recording) await this.#journey((travel) => travel.revisit());
    return 0;
  }

  /** Runs for a short while at the chosen speed, and says how long to wait before going on. */
  async #keepPace(run: LiveRun): Promise<number> {
    const { simulation, options: { horizon } } = run;
    let { speed } = this;
    // An idle network is waiting for its user, and must not race to the end of time.
    const unbounded = speed === "unlimited" && horizon.time === undefined;
    if (unbounded && run.idle) speed = 1;
    let target = unbounded ? Math.max(2 * simulation.now, run.quietUntil) : LONGEST_RUN;
    if (speed !== "unlimited") {
      const { real, simulated } = this.#anchor;
      target = simulated + Math.floor((performance.now() - real) * 1000 * speed);
    }
    const arrived = await run.runSlice(Math.max(target, simulation.now));
    if (speed === "unlimited" || target - simulation.now > LONGEST_LAG_MS * 1000 * speed) {
      this.#setAnchor();
    }
    return arrived && speed !== "unlimited" ? TICK_MS : 0;
  }

  async #finishIfDue(): Promise<void> {
    if (this.#active?.reachedHorizon) await this.#finish(this.#active);
  }

  async #finish(run: LiveRun): Promise<void> {
    this.#quest = undefined;
    await run.finish();
    this.phase = "finished";
    this.#notices = [...noticesOf(run.simulation), ...run.leaks];
    await this.travel!.report({});
  }

  /** A run that is quit in its past ends where it had got to, as its files do. */
  async #conclude(): Promise<void> {
    if (!this.#active || !this.travel!.owesOutput || this.#hung) return;
    if (this.#active.inPast) await this.#goTo({ time: LONGEST_RUN });
    await this.#finish(this.#active);
  }

  async #fail(run: LiveRun, failure: Failure): Promise<void> {
    const { scenario, history } = run;
    this.#quest = undefined;
    this.#hung = failure.kind === "hang";
    const orderly = failure.kind === "exit" && failure.status === 0;
    this.phase = orderly ? "finished" : "failed";
    this.#status = this.#quitting && failure.kind === "hang" ? 0 : failure.status;
    if (!orderly) {
      this.problem = problemOf(
        failure,
        scenario,
        history,
        this.host.commandFor(this.travel!, failure),
      );
      if (!run.recording) Object.assign(this.problem, { unrecorded: true, lastCalls: [] });
    }
    await this.travel!.report({ failure });
  }

  async #restart(go: boolean): Promise<void> {
    await this.#discardRun();
    try {
      const builds = !this.build || this.#sources.changed().length > 0;
      if (builds) {
        this.build = undefined;
        this.changed = [];
        const sources = this.#sources = new SourceWatch();
        this.build = await this.host.build((path) => sources.add(path));
      }
      await this.#begin(this.build!);
      const time = builds ? this.host.pauseAt : undefined;
      if (time !== undefined) await this.#runUntil({ kind: "time", time }, true);
      else if (go) this.#go();
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.phase = "broken";
      this.#status = 1;
      this.problem = { title: "The simulation cannot start", text: error.message, lastCalls: [] };
      this.host.onBroken(error);
    }
  }

  async #discardRun(): Promise<void> {
    const { travel } = this;
    await travel?.report({ abandoned: true });
    this.phase = "building";
    this.travel = this.#quest = undefined;
    this.#forgetEnding();
    this.#announce();
    await travel?.run.simulation.close();
  }

  async #begin({ scenario, controls }: Build): Promise<void> {
    const options = { ...this.host.options, controls };
    this.travel = await TimeTravel.begin(scenario, options, {
      machine: () =>
        this.#machine?.closed === false
          ? this.#machine
          : this.#machine = new Machine({ workerPermissions: true }),
      listen: (isRepeating) => this.host.listen(scenario, options, isRepeating),
    });
    this.runNumber++;
    this.phase = "paused";
  }

  #checkSources(): void {
    if (this.phase === "building") return;
    const changed = this.#sources.changed().map((path) => basename(path));
    if (changed.length === this.changed.length) return;
    this.changed = changed;
    // After a build error there is no run to lose, so there is no need to ask.
    if (this.phase === "broken") this.#inBackground(() => this.#restart(this.host.go));
    else this.#announce();
  }
}
