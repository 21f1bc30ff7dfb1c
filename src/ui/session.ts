/**
 * The life of the live view: building, running, pausing and restarting.
 *
 * @module
 */
import { noticesOf } from "../diagnosis/notices.ts";
import type { TimedControl } from "../engine/controls/control.ts";
import { type Failure, ProtocolError } from "../engine/failure.ts";
import type { SimulationOptions } from "../engine/options.ts";
import { Machine } from "../engine/workers/machine.ts";
import type { Scenario } from "../engine/scenario/scenario.ts";
import { InputError } from "../support/errors.ts";
import { basename } from "../support/path.ts";
import { LONGEST_RUN } from "../support/period.ts";
import type { LiveStory } from "./account.ts";
import type { Backdrop } from "./backdrop.ts";
import { Follower } from "./journey/follower.ts";
import { checkTime, pursue, type Pursuit, timeGoalOf } from "./run/goals.ts";
import type { LiveOptions, LiveRun, RunListener } from "./run/live_run.ts";
import { controlsFor, isAwaited, remarkOn } from "./run/by_hand.ts";
import { Pace } from "./run/pace.ts";
import { isBefore, type Moment } from "./run/replay_log.ts";
import { Retreat } from "./run/retreat.ts";
import * as stops from "./run/stops.ts";
import { StoryKeeper } from "./run/story_keeper.ts";
import { problemOf } from "./problem.ts";
import { SourceWatch } from "./source_watch.ts";
import { TimeTravel } from "./run/travel.ts";
import {
  type Command,
  type Goal,
  type HandControl,
  type Phase,
  type Place,
  type Problem,
  type Speed,
  SPEEDS,
  type Stop,
} from "./wire.ts";

const SOURCE_CHECK_MS = 100;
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
  /** Throws `InputError` for a mistake in the user's files. `watch` takes each one read or missed. */
  build(watch: (path: string) => void): Promise<Build>;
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
  commandForScript(end?: number): string;
  /** For running a run again on the side. There are none if that could have effects outside. */
  optionsToRepeat(travel: TimeTravel): ((machine: Machine) => SimulationOptions) | undefined;
  /**
   * Notes how the run stands, and gives a way to have it checked later. That resolves to nothing if
   * all is well.
   */
  prepareStory(
    travel: TimeTravel,
    failure?: Failure,
  ): (signal: AbortSignal) => Promise<LiveStory | undefined>;
}

export class Session {
  phase: Phase = "building";
  /** Counts restarts. */
  runNumber = 0;
  /** Grows whenever there may be something new to show. */
  revision = 0;
  changed: string[] = [];
  problem?: Problem;
  build?: Build;
  travel?: TimeTravel;
  readonly follower: Follower = new Follower(
    (travel) => this.host.optionsToRepeat(travel),
    () => this.#announce(),
  );
  readonly story: StoryKeeper = new StoryKeeper(() => this.#announce());
  readonly #closed = Promise.withResolvers<number>();
  readonly #sourceTimer = setInterval(() => this.#checkSources(), SOURCE_CHECK_MS);
  readonly #waiting = new Set<() => void>();
  readonly #pace: Pace;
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
  #farewell?: string;
  /** It holds only while that run stays at that moment. */
  #stop?: { stop: Stop; run: LiveRun; at: Moment };
  /** The steps back that are last in the queue, to which more can be added. */
  #retreat?: Retreat;

  constructor(readonly host: SessionHost) {
    this.#pace = new Pace(host.speed);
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

  get speed(): Speed {
    return this.#pace.speed;
  }

  /** Why the run stands where it does. */
  get stop(): Stop | undefined {
    if (this.#farewell) return { text: this.#farewell };
    if (!this.#stop || this.#stop.run !== this.run || this.phase === "running") return undefined;
    return isBefore(this.#stop.at, this.#stop.run.moment) ? undefined : this.#stop.stop;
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

  /** Throws `InputError` if it is refused. It may give a remark on one that was carried out. */
  command(command: Command): Promise<string | void> {
    if (command.type === "back") return this.#orderBack();
    this.#retreat = undefined;
    if (command.type === "cancel" || command.type === "quit") this.travel?.cancel();
    if (command.type === "cancel") return Promise.resolve();
    // A handler that never returns must not hold up the way out.
    this.#quitting ||= command.type === "quit";
    if (this.#quitting) this.run?.simulation.interrupt();
    return this.#perform(() => this.#obey(command));
  }

  /** Quits for a reason that the page should give. */
  async quit(reason?: string): Promise<void> {
    this.#farewell ??= reason;
    await this.command({ type: "quit" });
  }

  /** A step that joins others is answered at once. */
  #orderBack(): Promise<void> {
    if (this.#retreat) return Promise.resolve(this.#retreat.add());
    const retreat = this.#retreat = new Retreat();
    return this.#perform(async () => {
      try {
        if (this.phase === "closed" || this.#quitting) return;
        await this.#journey((travel) => travel.back(retreat));
      } finally {
        if (this.#retreat === retreat) this.#retreat = undefined;
      }
    });
  }

  #explain(stop: Stop): void {
    this.#stop = { stop, run: this.run!, at: this.run!.moment };
  }

  #seekStory(failure?: Failure): void {
    const travel = this.travel!;
    if (this.#quitting || travel.byHand.length > 0) return;
    this.story.seek(this.host.prepareStory(travel, failure));
  }

  #expectActive(): LiveRun {
    if (this.#active) return this.#active;
    throw new InputError(
      this.run ? "the run has ended; step back or restart it first" : "there is no run yet",
    );
  }

  get #active(): LiveRun | undefined {
    return this.phase === "paused" || this.phase === "running" ? this.run : undefined;
  }

  async #obey(command: Command): Promise<string | void> {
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
      case "goTo":
        return await this.#goTo(command.place);
      case "until": {
        const { goal } = command;
        return await this.#runUntil(typeof goal === "string" ? timeGoalOf(goal) : goal);
      }
      case "speed":
        if (!SPEEDS.includes(command.speed)) throw new InputError("there is no such speed");
        this.#pace.speed = command.speed;
        return this.#pace.reset(this.run);
      case "updatePeriod":
        if (!(Number.isSafeInteger(command.period) && command.period > 0)) break;
        this.#expectActive();
        this.host.options.updatePeriod = command.period;
        return (await this.#newFuture()).setUpdatePeriod(command.period);
      case "quiet":
        if (!this.build?.scenario.network.nodes[command.node]) throw new InputError("no such node");
        return this.run?.displays.setQuiet(command.node, command.quiet === true);
      case "control":
        return await this.#act(command.controls);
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

  async #act(asked: HandControl[]): Promise<string | undefined> {
    const controls = controlsFor(this.#expectActive(), asked);
    const run = await this.#newFuture();
    const time = run.timeFor(controls);
    const unheard = controls.filter((control) => !isAwaited(run, control));
    await this.#guard(() => run.control(controls));
    const hasActed = this.run === run && run.simulation.now >= time;
    await this.#finishIfDue();
    return hasActed
      ? remarkOn(run, unheard)
      : "the run ended before that could act; step further back";
  }

  #perform<Result>(work: () => Promise<Result>): Promise<Result | undefined> {
    return this.exclusively(async () => {
      try {
        return await this.#guard(work);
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

  async #guard<Result>(work: () => Promise<Result>): Promise<Result | undefined> {
    try {
      return await work();
    } catch (error) {
      if (!(error instanceof ProtocolError)) throw error;
      const retreats = this.#quest?.avoidsFailure;
      await this.#fail(this.run!, error.failure);
      if (retreats && this.problem) this.#seekStory(error.failure);
      if (!retreats || !this.problem || this.#quitting) return;
      await this.#guard(async () => {
        await this.#journey((travel) => travel.back());
        this.#explain(stops.beforeFailure(error.failure));
      });
    }
  }

  #announce(): void {
    this.revision++;
    for (const wake of this.#waiting) wake();
  }

  #close(error?: unknown): void {
    this.phase = "closed";
    this.follower.forget();
    this.story.forget();
    clearInterval(this.#sourceTimer);
    clearTimeout(this.#tickTimer);
    if (error === undefined) this.#closed.resolve(this.#status);
    else this.#closed.reject(error);
  }

  #go(): void {
    this.phase = "running";
    this.#pace.reset(this.run);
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
      await this.#goTo({ time: goal.time });
      if (this.run!.simulation.now === goal.time) this.#explain(stops.atTime(this.run!));
      return;
    }
    this.#quest = { goal, pursuit: pursue(goal, this.#expectActive()), avoidsFailure };
    this.#go();
  }

  /** The run, ready to be acted on: whatever lay ahead of it is given up. */
  async #newFuture(): Promise<LiveRun> {
    const travel = this.travel!;
    const { pass } = travel;
    this.follower.forget();
    this.story.forget();
    await travel.forgetFuture();
    if (travel.pass !== pass) {
      this.#forgetEnding();
      this.#quest = undefined;
      this.#pace.reset(this.run);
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
    const delay = this.#quest ? await this.#pursue(run) : await this.#pace.keep(run);
    await this.#finishIfDue();
    this.#planTick(delay);
  }

  async #pursue(run: LiveRun): Promise<number> {
    const { goal, pursuit, avoidsFailure } = this.#quest!;
    const stop = await pursuit() ?? (goal.kind !== "time" && run.idle && stops.whenIdle());
    if (!stop) return 0;
    this.#pause();
    if (!run.recording) await this.#journey((travel) => travel.revisit());
    this.#explain(avoidsFailure ? stops.atPause(this.run!) : stop);
    if (avoidsFailure) this.#seekStory();
    return 0;
  }

  async #finishIfDue(): Promise<void> {
    if (this.#active?.reachedHorizon) await this.#finish(this.#active);
  }

  async #finish(run: LiveRun): Promise<void> {
    this.#quest = undefined;
    await run.finish();
    this.phase = "finished";
    if (run.reachedHorizon) this.#explain(stops.atHorizon(run));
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
    this.#quest = this.#stop = undefined;
    this.#hung = failure.kind === "hang";
    const orderly = failure.kind === "exit" && failure.status === 0;
    this.phase = orderly ? "finished" : "failed";
    this.#status = this.#quitting && failure.kind === "hang" ? 0 : failure.status;
    if (orderly) this.#explain(stops.atExit(run, failure));
    else {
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
    const builds = !this.build || this.#sources.changed().length > 0;
    if (builds) this.story.forget();
    await this.#discardRun();
    try {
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
    this.follower.forget();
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
