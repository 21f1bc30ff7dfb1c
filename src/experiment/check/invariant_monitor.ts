/**
 * Shows a run to the lecturer's functions. They run on the main thread, where no protocol does, and
 * see copies of its records.
 *
 * @module
 */
import type * as engine from "../../core/records.ts";
import type { Finding } from "../../diagnosis/finding.ts";
import type { Simulation } from "../../engine/simulation.ts";
import { publish, type RecordGroup, type SimulationRecord } from "../../library/records.ts";
import type { Invariant } from "../../library/rubric.ts";
import { snapshotOf } from "../../library/snapshot.ts";
import { Measurements } from "../../report/figures/measurements.ts";
import { formatSeconds, SECOND } from "../../support/period.ts";
import type { Network } from "../../topology/mod.ts";
import { type Outcome, RubricError } from "../runs/jobs.ts";
import { onBehalfOf, type TestFunctions } from "./lecturer_module.ts";

type Watcher = ReturnType<Invariant>;

const ALWAYS: RecordGroup[] = ["messages", "states", "measurements"];
const LONGEST_SENTENCE = 500;

export class InvariantMonitor {
  readonly watch: RecordGroup[];
  /** The first. Nothing is looked at after it. */
  breach?: Finding;
  readonly #watchers: [name: string, watcher: Watcher][];
  readonly #records: SimulationRecord[] = [];
  readonly #measurements: Measurements;
  #nextTick = SECOND;
  #ended = false;

  constructor(readonly path: string, readonly functions: TestFunctions, readonly network: Network) {
    this.#measurements = new Measurements(network);
    this.watch = [...ALWAYS, ...functions.record ?? []];
    this.#watchers = Object.entries(functions.invariants ?? {}).map(([name, invariant]) => {
      const watcher = onBehalfOf(path, () => invariant(structuredClone(network)));
      if (typeof watcher === "function") return [name, watcher];
      throw new RubricError(`${path}: the invariant "${name}" must return a function of a record`);
    });
  }

  /** Whether any of the lecturer's functions sees the records. */
  get hasAudience(): boolean {
    return this.#watchers.length > 0 || this.functions.score !== undefined;
  }

  record(raw: engine.SimulationRecord): void {
    if (this.#ended || !this.hasAudience) return;
    // Frames may be watched for another's sake, and must not change what these see.
    if (("frame" in raw && !this.watch.includes("frames"))) return;
    const record = publish(raw, this.watch, this.network);
    if (!record) return;
    this.#tickUntil(record.time - 1);
    this.#show(record);
    if (raw.type === "measured") this.#measurements.record(raw);
    if (this.functions.score) this.#records.push(record);
  }

  end(time: number): void {
    this.#tickUntil(time);
    this.#show({ type: "end", time });
    this.#ended = true;
  }

  /** Takes the run as it stands. Only a run that goes on to pass is shown to the test's function. */
  scorer(simulation: Simulation, seed: number): (() => Outcome["score"]) | undefined {
    const { score } = this.functions;
    const run = score &&
      { ...snapshotOf(simulation, this.#measurements), seed, records: this.#records };
    return run && (() => this.#shareOf(onBehalfOf(this.path, () => score(run))));
  }

  #shareOf(result: unknown): Outcome["score"] {
    if (typeof result === "string") return { share: 0, reason: result.slice(0, LONGEST_SENTENCE) };
    const share = typeof result === "boolean" ? Number(result) : result;
    if (typeof share === "number" && share >= 0 && share <= 1) return { share };
    throw new RubricError(
      `${this.path}: score must return a number from 0 to 1, a boolean or a sentence, not ${result}`,
    );
  }

  #tickUntil(time: number): void {
    if (this.#watchers.length === 0) return;
    for (; this.#nextTick <= time && !this.breach; this.#nextTick += SECOND) {
      this.#show({ type: "tick", time: this.#nextTick });
    }
  }

  #show(record: Parameters<Watcher>[0]): void {
    for (const [name, watcher] of this.#watchers) {
      if (this.breach) return;
      const complaint: unknown = onBehalfOf(this.path, () => watcher(record));
      if (complaint === undefined) continue;
      if (typeof complaint !== "string") {
        throw new RubricError(
          `${this.path}: the invariant "${name}" must return a sentence or nothing, not ${complaint}`,
        );
      }
      this.breach = this.#findingOf(name, complaint.slice(0, LONGEST_SENTENCE), record);
    }
  }

  #findingOf(name: string, complaint: string, record: Parameters<Watcher>[0]): Finding {
    const { time } = record;
    const words = new Set([
      ...complaint.split(/[^\p{L}\p{N}_-]+/u),
      "node" in record && record.node,
    ]);
    const suspects = this.network.nodes.flatMap((node, number) =>
      words.has(node.name) ? number : []
    );
    return {
      name,
      sentence: `at ${formatSeconds(time)}, ${complaint}`,
      time,
      replay: [],
      isBreach: true,
      focus: { until: time, suspects },
    };
  }
}
