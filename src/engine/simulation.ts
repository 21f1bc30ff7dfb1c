import {
  ErrorCode,
  NodeField,
  NodeState,
  Reason,
  Setting,
  Status,
  Word,
} from "../../core-wasm/assembly/abi.ts";
import type { Core } from "../core/core.ts";
import type { EventName } from "../core/names.ts";
import { drainRecords, setWatch } from "../core/record_reader.ts";
import type { RecordGroup, Refusal } from "../core/records.ts";
import { forbidShortCuts } from "../core/short_cuts.ts";
import { pendingTimers } from "../core/timers.ts";
import type { Fault } from "../protocol/binding.ts";
import type { Host, Language } from "../protocol/language.ts";
import type { Look } from "../protocol/inspection.ts";
import { InputError } from "../support/errors.ts";
import { LONGEST_RUN } from "../support/period.ts";
import { applyControl, checkControl, type Control, type TimedControl } from "./controls/control.ts";
import { WorkerSet } from "./workers/worker_set.ts";
import { type Answer, InspectionChannel } from "../protocol/worker/inspection_channel.ts";
import { LoopWatch } from "./endless_loops.ts";
import { type FailingCall, FailingCalls } from "./failing_calls.ts";
import { ProtocolError } from "./failure.ts";
import { type Inspection, inspectionText, type Query, variableText } from "./inspection.ts";
import { eventName, unitOf } from "./node_language.ts";
import { loadCore } from "./load.ts";
import { Machine } from "./workers/machine.ts";
import { DEFAULT_MEMORY_LIMIT, type SimulationOptions } from "./options.ts";
import { type Group, placeNodes } from "./workers/placement.ts";
import { Readings } from "./readings.ts";
import type { Scenario } from "./scenario/scenario.ts";
import { Watchdog } from "./workers/watchdog.ts";

/** How far to run: every event up to `time`, or until there have been `events` handler calls. */
export interface Horizon {
  time?: number;
  events?: number;
}

export type StopReason = "time" | "events" | "interrupted";

/**
 * One run of a scenario. Between calls of {@link advance} the supervisor holds the baton, so the
 * network stands still and can be inspected. Always {@link close} it.
 */
export class Simulation extends Readings {
  readonly #options: SimulationOptions;
  readonly #machine: Machine;
  readonly #core: Core;
  readonly #workers: WorkerSet;
  readonly #watchdog: Watchdog;
  readonly #loops: LoopWatch;
  /** By thread. */
  readonly #groups: Group[];
  readonly #hosts = new Map<Language, Host | undefined>();
  readonly #failingCalls: FailingCalls;
  /** Not yet applied, latest first. */
  readonly #controls: TimedControl[] = [];
  #state: "fresh" | "stopped" | "running" | "ended" = "fresh";
  #controlsApplied = 0;
  #interrupted = false;
  #stuck = false;
  #lastRefusal?: Refusal;
  #closing?: Promise<void>;

  constructor(scenario: Scenario, options: SimulationOptions = {}) {
    const machine = options.machine ?? new Machine();
    super(scenario, machine.core);
    this.#options = options;
    const groups = placeNodes(scenario, options.args ?? [], options.workers, options.hasView);
    this.#groups = groups;
    const inOrder = (options.controls ?? []).toSorted((a, b) => a.time - b.time);
    for (const control of inOrder.reverse()) {
      checkControl(control, scenario.network);
      this.#controls.push(control);
    }

    this.#machine = machine;
    this.#core = this.#machine.core;
    this.#machine.onDrain = () => this.#drain();
    this.#failingCalls = new FailingCalls(this.#core, scenario);
    loadCore(this.#core, scenario, groups, options);
    setWatch(this.#core, options.watch ?? []);
    forbidShortCuts(this.#core, options.forbid ?? []);
    for (const { language } of scenario.programs.units) {
      this.#hosts.set(language, language.host?.());
    }
    this.#machine.onClose = () => this.#rescue();
    const debugged = options.debugging && groups.find(({ unit }) => unit.language.isDebuggable);
    this.#workers = new WorkerSet(
      this.#machine,
      groups,
      ({ unit: { language, built }, nodes, sharesForSpeed }, thread) => ({
        thread,
        code: built.code,
        extras: this.#hosts.get(language)?.extrasFor(
          {
            built,
            profile: scenario.profile,
            sharesForSpeed,
            pausesAtStart: groups[thread] === debugged,
          },
        ),
        nodes,
        nodeCount: scenario.network.nodes.length,
        folders: scenario.policy.folders,
        verbosity: options.verbosity ?? 0,
        hasView: options.hasView ?? false,
        emptyInput: options.emptyInput,
        isolate: options.isolate || scenario.policy.sandbox,
        strict: options.strict ?? false,
        memoryLimit: options.memoryLimit ?? DEFAULT_MEMORY_LIMIT,
      }),
      {
        onDrain: (resume) => this.#drain(options.listensBehind ? resume : undefined),
        onFileChange: options.onFileChange,
        channel: groups.some(({ unit }) => unit.built.isInspectable)
          ? new InspectionChannel()
          : undefined,
      },
    );
    this.#loops = new LoopWatch(scenario.programs.sites, () => this.visits());
    this.#watchdog = new Watchdog(this.#core, options, (fault) => {
      this.#stuck = true;
      const { outOfMemoryStatus = 1 } = unitOf(scenario, this.#core.words[Word.Node]).language;
      this.#workers.abandon(
        fault.kind === "limit" ? { ...fault, status: outOfMemoryStatus } : fault,
      );
    }, (isFirst) => this.#loops.look(isFirst));
  }

  /** For how many real milliseconds the present handler has been running. Ask at any time. */
  get handlerMs(): number {
    return this.#watchdog.stuckMs;
  }

  /** No event or control is due before this time; Infinity if nothing is left to happen. */
  get quietUntil(): number {
    return Math.min(this.#core.calls.earliestEvent(), this.#controls.at(-1)?.time ?? Infinity);
  }

  get idle(): boolean {
    return this.#core.calls.isIdle() !== 0 && this.#controls.length === 0;
  }

  get controlsApplied(): number {
    return this.#controlsApplied;
  }

  /** The calls that have failed so far, whether or not the protocol noticed, oldest first. */
  failingCalls(): FailingCall[] {
    return this.#failingCalls.all();
  }

  /**
   * A node's variables and timers. It can be asked whenever the run stands still, even after a
   * protocol's error, until {@link close}. Variables need a scenario that was built with `inspect`.
   */
  inspect(node: number, query: Query = {}): Inspection {
    if (this.#state === "running") throw new Error("cannot inspect a node while advancing");
    if (!this.scenario.network.nodes[node]) throw new InputError(`there is no node ${node}`);
    const look: Partial<Look> & { missing?: string } = this.#lookInto(node, query);
    const { hasOwnTimerIds } = unitOf(this.scenario, node).language;
    const timers = pendingTimers(this.#core, node).map(({ id, event, due, data }) => ({
      id: hasOwnTimerIds ? Number(data) : id,
      event,
      due,
      data: look.timerData?.[id] ?? (hasOwnTimerIds ? "(cannot be seen)" : String(data)),
    }));
    const inspection = { node, time: this.now, variables: look.variables ?? [], timers };
    return look.missing === undefined ? inspection : { ...inspection, missing: look.missing };
  }

  #lookInto(node: number, query: Query): Answer {
    if (this.#stuck) return { missing: "a handler has not returned" };
    if (this.nodeValue(node, NodeField.State) === NodeState.Unbooted) {
      return { missing: "it has not booted yet" };
    }
    return this.#workers.ask(this.nodeValue(node, NodeField.Thread), { node, query });
  }

  /** The `updateGui` event that is already planned keeps its time. */
  setUpdatePeriod(period: number): void {
    this.#core.settings[Setting.UpdateTime] = period;
  }

  /** Changes which optional records are made. */
  watch(groups: readonly RecordGroup[]): void {
    setWatch(this.#core, groups);
    // A binding notices only when it is given the baton.
    if (this.#state === "running") this.#watchdog.requestBaton();
  }

  /**
   * Plans a control for `time`, by default the next microsecond, and returns it with that time.
   * The same timed controls given in advance replay the run exactly. Not for use during `advance`.
   */
  control(control: Control, time?: number): TimedControl {
    if (this.#state === "running") throw new Error("cannot plan a control while advancing");
    checkControl(control, this.scenario.network);
    const earliest = this.#state === "fresh" ? 0 : this.now + 1;
    const timed = { ...control, time: time ?? earliest };
    if (!(timed.time >= earliest)) {
      throw new InputError(`cannot act at ${timed.time} us: the time is already ${this.now} us`);
    }
    const place = this.#controls.findLastIndex((other) => other.time > timed.time) + 1;
    this.#controls.splice(place, 0, timed);
    return timed;
  }

  /** Takes back what {@link control} returned, unless it has acted. */
  withdraw(control: TimedControl): void {
    const index = this.#controls.indexOf(control);
    if (index >= 0) this.#controls.splice(index, 1);
  }

  /** Runs on, and says why it stopped. Throws {@link ProtocolError} if a protocol fails. */
  async advance({ time = LONGEST_RUN, events = Infinity }: Horizon = {}): Promise<StopReason> {
    const { samplers = [] } = this.#options;
    while (true) {
      const due = this.#controls.at(-1)?.time ?? Infinity;
      const end = Math.min(time, due - 1);
      const stop = Math.min(end, ...samplers.map(({ next }) => next));
      const status = await this.#runUntil(stop, events);
      if (status === Status.Interrupted) return "interrupted";
      if (status === Status.EventsReached) return "events";
      for (const sampler of samplers) if (sampler.next <= stop) sampler.take(this);
      if (stop < end) continue;
      if (due > time) return "time";
      this.#core.calls.skipTo(due);
      while (this.#controls.at(-1)?.time === due) {
        const control = this.#controls.pop()!;
        this.#controlsApplied++;
        if (control.action === "show") this.#show(control.node, control.variable);
        else applyControl(this.#core, control, this.scenario.network);
      }
    }
  }

  /** Makes the present or next `advance` return. A handler that will not stop becomes a hang. */
  interrupt(): void {
    this.#interrupted = this.#watchdog.impatient = true;
    this.#watchdog.requestBaton();
  }

  /** Raises every node's shutdown event, which ends the run. */
  async shutDown(): Promise<void> {
    this.#expectStopped();
    this.#core.calls.shutDown();
    while (await this.#runUntil(this.now, Infinity) !== Status.Finished);
    const finished = this.#workers.lastThread;
    for (const [thread, { unit }] of this.#groups.entries()) {
      if (!unit.language.reportsAtEnd || thread === finished) continue;
      this.#workers.firstThread = thread;
      while (await this.#runUntil(this.now, Infinity) !== Status.Finished);
    }
    this.#state = "ended";
  }

  /** Frees the workers. The figures can still be read until the machine is used again. */
  close(): Promise<void> {
    if (this.#state === "running") {
      this.#workers.abandon({ kind: "exit", message: "it was closed", status: 1, stack: [] });
    }
    this.#state = "ended";
    return this.#closing ??= this.#workers.dismiss(this.#stuck).then(() => {
      if (!this.#options.machine) this.#machine.close();
    });
  }

  #show(node: number, variable?: string): void {
    const { name } = this.scenario.network.nodes[node];
    const spell = (event: EventName): string => eventName(this.scenario, node, event);
    const text = variable === undefined
      ? inspectionText(this.inspect(node), name, spell)
      : variableText((query) => this.inspect(node, query), name, variable);
    // After whatever earlier controls have recorded.
    this.#drain();
    const bytes = new TextEncoder().encode(text);
    this.#options.onRecord?.({ type: "stdout", time: this.now, node, bytes });
  }

  #rescue(): void {
    for (const host of this.#hosts.values()) host?.rescue?.();
  }

  #expectStopped(): void {
    if (this.#state === "running") throw new Error("the simulation is already advancing");
    if (this.#state === "ended") throw new Error("the simulation has ended");
  }

  async #runUntil(time: number, events: number): Promise<Status> {
    this.#expectStopped();
    this.#state = "running";
    this.#core.calls.setLimits(time, events);
    this.#watchdog.start();
    try {
      const status = await this.#lendBaton();
      if (this.#state === "running") this.#state = "stopped";
      return status;
    } catch (error) {
      this.#state = "ended";
      this.#rescue();
      throw error;
    } finally {
      this.#watchdog.stop();
    }
  }

  async #lendBaton(): Promise<Status> {
    while (!this.#interrupted) {
      this.#watchdog.lendBaton();
      const turn = await this.#workers.run();
      this.#core.synchronise();
      this.#drain();
      if ("fault" in turn) throw this.#errorFor(turn.fault);
      if (turn.status !== Status.Interrupted) return turn.status;
      this.#options.onProgress?.();
    }
    this.#interrupted = false;
    return Status.Interrupted;
  }

  #drain(onTaken?: () => void): void {
    const { onRecord, onRedirect } = this.#options;
    drainRecords(this.#core, (record) => {
      if (record.type === "redirect") {
        const done = onRedirect?.(record.stream, record.node, record.name) ?? true;
        this.#core.words[Word.Reply] = done ? 0 : -ErrorCode.BadArg;
        return;
      }
      if (record.type === "failedAt") return this.#failingCalls.see(record);
      if (record.type === "refused") this.#lastRefusal = record;
      onRecord?.(record);
    }, { keep: this.#stuck, borrows: this.#options.borrowsBytes, onTaken });
  }

  #errorFor(fault: Fault): ProtocolError {
    const handler = this.lastHandler;
    const call = this.#failingCalls.behind(fault);
    const wasRefused = call?.reason === Reason.Refused;
    return new ProtocolError({
      ...fault,
      stack: fault.kind === "hang"
        ? [...this.#hosts.values()].flatMap((host) => host?.stackOfHang?.() ?? []).concat(
          this.#loops.endless(),
        )
        : fault.stack,
      node: handler &&
        { number: handler.node, name: this.scenario.network.nodes[handler.node].name },
      event: handler?.event,
      time: this.now,
      seed: this.#options.seed ?? 0,
      dialect: this.scenario.programs.dialect,
      refusal: wasRefused ? this.#lastRefusal : undefined,
      call: wasRefused ? undefined : call,
    });
  }
}
