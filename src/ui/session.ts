/**
 * The life of the live view: building, running, pausing and restarting.
 *
 * @module
 */
import { basename } from "node:path";
import type { TimedControl } from "../engine/control.ts";
import { type Failure, ProtocolError } from "../engine/failure.ts";
import { Machine } from "../engine/machine.ts";
import type { Scenario } from "../engine/scenario.ts";
import { InputError } from "../support/errors.ts";
import { LONGEST_RUN } from "../support/period.ts";
import type { Backdrop } from "./backdrop.ts";
import { type LiveOptions, LiveRun, type RunListener } from "./live_run.ts";
import { problemOf } from "./problem.ts";
import { SourceWatch } from "./source_watch.ts";
import { type Command, type Phase, type Problem, type Speed, SPEEDS } from "./wire.ts";

const TICK_MS = 25;
const SOURCE_CHECK_MS = 400;
/** A run that falls further behind the clock than this does not try to catch up. */
const LONGEST_LAG_MS = 250;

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
  /** Throws `InputError` for a mistake in the user's files. */
  build(onRead: (path: string) => void): Promise<Build>;
  listen(scenario: Scenario, options: LiveOptions): Promise<RunListener>;
  onBroken(error: InputError): void;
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
  run?: LiveRun;
  readonly #closed = Promise.withResolvers<number>();
  readonly #sourceTimer = setInterval(() => this.#checkSources(), SOURCE_CHECK_MS);
  readonly #waiting = new Set<() => void>();
  #sources = new SourceWatch();
  #machine?: Machine;
  #status = 0;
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
    // A handler that never returns must not hold up the way out.
    this.#quitting ||= command.type === "quit";
    if (this.#quitting) this.run?.simulation.interrupt();
    return this.#perform(() => this.#obey(command));
  }

  get #active(): LiveRun | undefined {
    return this.phase === "paused" || this.phase === "running" ? this.run : undefined;
  }

  async #obey(command: Command): Promise<void> {
    if (this.phase === "closed") return;
    const run = this.#active;
    switch (command.type) {
      case "run":
        return run && this.#go();
      case "pause":
      case "step":
        if (run) this.phase = "paused";
        return command.type === "step" ? await run?.step() : undefined;
      case "speed":
        if (!SPEEDS.includes(command.speed)) throw new InputError("there is no such speed");
        this.speed = command.speed;
        return this.#setAnchor();
      case "updatePeriod":
        if (!(Number.isSafeInteger(command.period) && command.period > 0)) break;
        this.host.options.updatePeriod = command.period;
        return this.run?.setUpdatePeriod(command.period);
      case "quiet":
        if (!this.build?.scenario.network.nodes[command.node]) throw new InputError("no such node");
        return this.run?.displays.setQuiet(command.node, command.quiet === true);
      case "control":
        if (!run) throw new InputError("the run has ended; restart it first");
        if (!Array.isArray(command.controls) || !command.controls.every(Boolean)) break;
        return await run.control(command.controls);
      case "restart":
        return await this.#restart(this.phase === "running");
      case "replay":
        return await this.#replay();
      case "quit":
        if (run) await this.#guard(() => this.#finish(run));
        return this.#close();
    }
    throw new InputError("there is no such command");
  }

  #perform(work: () => Promise<void>): Promise<void> {
    return this.exclusively(async () => {
      try {
        await this.#guard(async () => {
          await work();
          if (this.#active?.reachedHorizon) await this.#finish(this.#active);
        });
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
      await this.#fail(this.run!, error.failure);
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
    const { simulation, options: { horizon, recordFrom } } = run;
    let speed = recordFrom === undefined ? this.speed : "unlimited";
    // An idle network is waiting for its user, and must not race to the end of time.
    const unbounded = speed === "unlimited" && horizon.time === undefined;
    if (unbounded && run.idle) speed = 1;
    let target = unbounded ? Math.max(2 * simulation.now, simulation.quietUntil) : LONGEST_RUN;
    if (speed !== "unlimited") {
      const { real, simulated } = this.#anchor;
      target = simulated + Math.floor((performance.now() - real) * 1000 * speed);
    }
    const arrived = await run.runSlice(Math.max(target, simulation.now));
    if (speed === "unlimited" || target - simulation.now > LONGEST_LAG_MS * 1000 * speed) {
      this.#setAnchor();
    }
    this.#planTick(arrived && speed !== "unlimited" ? TICK_MS : 0);
  }

  async #finish(run: LiveRun): Promise<void> {
    await run.simulation.shutDown();
    this.phase = "finished";
    await run.listener.finish(run.simulation, {});
  }

  async #fail(run: LiveRun, failure: Failure): Promise<void> {
    const { simulation, scenario, history } = run;
    const orderly = failure.kind === "exit" && failure.status === 0;
    this.phase = orderly ? "finished" : "failed";
    this.#status = this.#quitting && failure.kind === "hang" ? 0 : failure.status;
    if (!orderly) {
      this.problem = problemOf(failure, scenario, history);
      if (!run.recording) Object.assign(this.problem, { unrecorded: true, lastCalls: [] });
    }
    await run.listener.finish(simulation, { failure });
  }

  /** Runs again, with the same controls, recording the moments before the failure. */
  async #replay(): Promise<void> {
    const { run } = this;
    if (!run || this.phase !== "failed") return;
    await this.#discardRun();
    await this.#begin({ controls: run.controls, recordFrom: run.sliceStarts[0] });
    this.#go();
  }

  async #restart(go: boolean): Promise<void> {
    await this.#discardRun();
    try {
      if (!this.build || this.#sources.changed().length > 0) {
        this.build = undefined;
        this.changed = [];
        const sources = this.#sources = new SourceWatch();
        this.build = await this.host.build((path) => sources.add(path));
      }
      await this.#begin({ controls: this.build.controls });
      if (go) this.#go();
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.phase = "broken";
      this.#status = 1;
      this.problem = { title: "The simulation cannot start", text: error.message, lastCalls: [] };
      this.host.onBroken(error);
    }
  }

  async #discardRun(): Promise<void> {
    const { run } = this;
    await this.#active?.listener.finish(run!.simulation, { abandoned: true });
    this.phase = "building";
    this.run = this.problem = undefined;
    this.#status = 0;
    this.#announce();
    await run?.simulation.close();
  }

  async #begin(extra: Partial<LiveOptions>): Promise<void> {
    const { scenario } = this.build!;
    if (this.#machine?.closed !== false) this.#machine = new Machine({ workerPermissions: true });
    const options = { ...this.host.options, ...extra, machine: this.#machine };
    this.run = new LiveRun(scenario, options, await this.host.listen(scenario, options));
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
