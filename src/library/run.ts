import { SHORT_CUTS } from "../core/names.ts";
import { leakNotice, noticesOf } from "../diagnosis/notices.ts";
import { ProtocolError } from "../engine/failure.ts";
import type { Query } from "../engine/inspection.ts";
import type { Machine } from "../engine/workers/machine.ts";
import type { Scenario } from "../engine/scenario/scenario.ts";
import { parseScript } from "../engine/controls/script.ts";
import { Simulation as Engine } from "../engine/simulation.ts";
import { formatFailure } from "../report/failure.ts";
import { Measurements } from "../report/figures/measurements.ts";
import { TimelineTrace } from "../report/timeline.ts";
import { InputError } from "../support/errors.ts";
import { LONGEST_RUN } from "../support/period.ts";
import { didYouMean } from "../support/suggest.ts";
import { microsecondsOf } from "./duration.ts";
import { publish, RECORD_GROUPS, type SimulationRecord } from "./records.ts";
import { SimulationError } from "./simulation_error.ts";
import { snapshotOf } from "./snapshot.ts";
import type {
  Duration,
  Inspection,
  LoadOptions,
  Results,
  RunOptions,
  Simulation,
  Snapshot,
} from "./types.ts";

const DEFAULT_HANG_SECONDS = 10;
const POINT_LIMITS = { names: 32, nodes: 32, points: 4000 };

function checkOptions(
  { seed = 0, record = [], hangAfter = 1, forbid = [], fill = 0 }: RunOptions,
): void {
  if ((fill & 0xff) !== fill) {
    throw new InputError(`fill must be a byte, from 0 to 255, not ${fill}`);
  }
  if (!Number.isSafeInteger(seed) || seed < 0) {
    throw new InputError(`the seed must be a whole number from 0, not ${seed}`);
  }
  if (!(hangAfter > 0)) throw new InputError(`hangAfter must be more than 0, not ${hangAfter}`);
  const odd = forbid.find((shortCut) => !SHORT_CUTS.includes(shortCut));
  if (odd !== undefined) {
    throw new InputError(`cannot forbid "${odd}"; the short cuts are ${SHORT_CUTS.join(", ")}`);
  }
  const unknown = record.find((group) => !RECORD_GROUPS.includes(group));
  if (unknown === undefined) return;
  throw new InputError(`cannot record "${unknown}"; the groups are ${RECORD_GROUPS.join(", ")}`);
}

/** The library's view of one of the engine's simulations. */
export class Run implements Simulation {
  readonly records: SimulationRecord[] = [];
  readonly #samples: Snapshot[] = [];
  readonly #leaks: string[] = [];
  readonly #measurements: Measurements;
  readonly #sampleEvery: number;
  readonly #engine: Engine;
  readonly #onClosed: () => void;
  readonly #timeline?: TimelineTrace;
  #moving = false;
  /** The machine may by now be another run's, so the engine must not be asked. */
  #last?: Snapshot;
  #closing?: Promise<void>;

  /** `onClosed` is called when the machine is free again. */
  constructor(
    scenario: Scenario,
    options: RunOptions & Pick<LoadOptions, "onTimeline">,
    machine: Machine,
    onClosed: () => void,
  ) {
    checkOptions(options);
    const { network } = scenario;
    const { record = [], sampleEvery, period, onRecord = (one) => this.records.push(one) } =
      options;
    this.#sampleEvery = sampleEvery === undefined
      ? Infinity
      : microsecondsOf(sampleEvery, "sampleEvery", 1);
    this.#onClosed = onClosed;
    this.#measurements = new Measurements(network, POINT_LIMITS);
    this.#timeline = options.onTimeline && new TimelineTrace(scenario, options.onTimeline);
    this.#engine = new Engine(scenario, {
      fill: options.fill,
      seed: options.seed,
      args: options.args,
      reportCorruption: options.reportCorruption,
      acceptAnyOrder: options.acceptAnyOrder,
      knowsNodeCount: options.knowsNodeCount,
      period: period === undefined ? undefined : { time: microsecondsOf(period, "period", 1) },
      controls: parseScript((options.controls ?? []).join("\n"), network, "controls"),
      handlerTimeout: 1000 * (options.hangAfter ?? DEFAULT_HANG_SECONDS),
      forbid: options.forbid,
      workers: "per-scope",
      emptyInput: true,
      machine,
      watch: [...record, "measurements", ...this.#timeline?.watch ?? []],
      onRecord: (raw): void => {
        if (raw.type === "leak") this.#leaks.push(leakNotice(raw));
        if (raw.type === "measured") this.#measurements.record(raw);
        this.#timeline?.record(raw);
        const published = publish(raw, record, network);
        if (published) onRecord(published);
      },
    });
  }

  get now(): number {
    return this.#last?.time ?? this.#engine.now;
  }

  async advance(duration: Duration): Promise<void> {
    const end = Math.min(this.now + microsecondsOf(duration, "the duration", 0), LONGEST_RUN);
    await this.#move(async () => {
      while (await this.#runToSample(end) && this.now < end);
    });
  }

  async step(count = 1): Promise<boolean> {
    if (!Number.isSafeInteger(count) || count < 1) {
      throw new InputError(`the number of steps must be a whole number from 1, not ${count}`);
    }
    return await this.#move(async () => {
      const events = this.#engine.events + count;
      // Not in one leap, which would take the clock to its end if too few events are left.
      for (let stride = 1; this.#engine.events < events; stride *= 2) {
        const { quietUntil } = this.#engine;
        if (quietUntil > LONGEST_RUN || this.now === LONGEST_RUN) return false;
        const next = Math.min(Math.max(quietUntil, this.now + stride), LONGEST_RUN);
        await this.#runToSample(next, events);
      }
      return true;
    });
  }

  control(action: string): void {
    this.#expectStill();
    const controls = parseScript(`0s ${action}`, this.#engine.scenario.network, "control");
    if (controls.length > 0 && /[\r\n]/.test(action)) {
      throw new InputError("control takes one action, on one line");
    }
    for (const control of controls) this.#engine.control(control);
  }

  snapshot(): Snapshot {
    if (this.#last) return structuredClone(this.#last);
    this.#expectStill();
    return this.#figures();
  }

  inspect(node: string, query?: Query): Inspection {
    this.#expectStill();
    const names = this.#engine.scenario.network.nodes.map(({ name }) => name);
    const number = names.indexOf(node);
    if (number < 0) {
      throw new InputError(`there is no node "${node}"${didYouMean(String(node), names)}`);
    }
    return { ...this.#engine.inspect(number, query), node };
  }

  async finish(): Promise<Results> {
    await this.#move(() => this.#engine.shutDown());
    const shortCuts = this.#engine.shortCuts();
    const warnings = [...this.#leaks, ...noticesOf(this.#engine)];
    await this.close();
    const measurements = this.#measurements.series(this.now);
    const kept = { measurements, samples: this.#samples, records: this.records };
    return { ...this.#last!, ...kept, shortCuts, warnings };
  }

  close(): Promise<void> {
    return this.#closing ??= this.#engine.close().then(() => {
      this.#timeline?.flush();
      this.#last = this.#figures();
      this.#onClosed();
    });
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }

  #expectStill(): void {
    if (this.#closing) throw new Error("the simulation has ended");
    if (this.#moving) throw new Error("the simulation is still running: await the call before");
  }

  /** Stops early at a sample's time, to take it. False if the limit of events stopped it. */
  async #runToSample(end: number, events?: number): Promise<boolean> {
    const due = (this.#samples.length + 1) * this.#sampleEvery;
    if (await this.#engine.advance({ time: Math.min(end, due), events }) !== "time") return false;
    if (due <= end) this.#samples.push(this.#figures());
    return true;
  }

  /** A run that fails is closed, so that no worker is left behind. */
  async #move<T>(work: () => Promise<T>): Promise<T> {
    this.#expectStill();
    this.#moving = true;
    try {
      return await work();
    } catch (error) {
      const abandoned = this.#closing !== undefined;
      await this.close();
      if (abandoned) throw new Error("the simulation was closed while it ran");
      if (!(error instanceof ProtocolError)) throw error;
      const { kind, code, node, time, seed } = error.failure;
      const report = formatFailure(error.failure, this.#engine.scenario).trimEnd() || error.message;
      throw new SimulationError(report, { kind, code, node: node?.name, time, seed });
    } finally {
      this.#moving = false;
    }
  }

  #figures(): Snapshot {
    return snapshotOf(this.#engine, this.#measurements);
  }
}
