/**
 * The library's ways to run a network.
 *
 * @module
 */
import { Machine, type MachineOptions } from "../engine/workers/machine.ts";
import type { ProfileName } from "../core/profiles.ts";
import { loadScenario, type Scenario } from "../engine/scenario/scenario.ts";
import { InputError } from "../support/errors.ts";
import type { Network } from "../topology/mod.ts";
import { Run } from "./run.ts";
import { SimulationError } from "./simulation_error.ts";
import { scenarioOptionsOf, sourceOf } from "./topology.ts";
import type {
  Duration,
  LoadOptions,
  Results,
  RunOptions,
  Simulation,
  Simulator,
  Topology,
} from "./types.ts";

/** Workers keep a process alive, so those of a simulator that is never closed end by themselves. */
const IDLE_MS = 1000;

class PooledSimulator implements Simulator {
  readonly #scenario: Scenario;
  readonly #machineOptions: MachineOptions;
  readonly #onTimeline: LoadOptions["onTimeline"];
  readonly #idle: Machine[] = [];
  readonly #runs = new Set<Run>();
  #timer?: ReturnType<typeof setTimeout>;
  #closed = false;

  constructor(scenario: Scenario, { workerPermissions, onTimeline }: LoadOptions) {
    this.#onTimeline = onTimeline;
    this.#machineOptions = { workerPermissions };
    this.#scenario = scenario;
  }

  get network(): Network {
    return structuredClone(this.#scenario.network);
  }

  get profile(): ProfileName {
    return this.#scenario.profile;
  }

  async run(duration: Duration, options?: RunOptions): Promise<Results> {
    await using simulation = this.start(options);
    await simulation.advance(duration);
    return await simulation.finish();
  }

  start(options: RunOptions = {}): Simulation {
    if (this.#closed) throw new Error("the simulator is closed");
    const machine = this.#idle.pop() ?? new Machine(this.#machineOptions);
    try {
      const run: Run = new Run(
        this.#scenario,
        { ...options, onTimeline: this.#onTimeline },
        machine,
        () => {
          this.#runs.delete(run);
          this.#rest(machine);
        },
      );
      this.#runs.add(run);
      return run;
    } catch (error) {
      machine.close();
      throw error;
    }
  }

  async close(): Promise<void> {
    this.#closed = true;
    await Promise.all([...this.#runs].map((run) => run.close()));
    this.#dismissIdle();
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }

  #rest(machine: Machine): void {
    if (!machine.closed) this.#idle.push(machine);
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.#dismissIdle(), IDLE_MS);
  }

  #dismissIdle(): void {
    clearTimeout(this.#timer);
    for (const machine of this.#idle.splice(0)) machine.close();
  }
}

/**
 * Reads a topology and builds its protocols, to be run many times or step by step. A mistake in
 * either is thrown as an `InputError`.
 *
 * @example Many seeds
 * ```ts
 * import { createSimulator } from "denet";
 *
 * await using simulator = await createSimulator("topologies/gobackn/GOBACKN", {
 *   define: { WINDOW: 3 },
 * });
 * for (let seed = 0; seed < 5; seed++) console.log((await simulator.run("1m", { seed })).goodput);
 * ```
 *
 * @example Step by step
 * ```ts
 * import { createSimulator } from "denet";
 *
 * await using simulator = await createSimulator("topologies/routing/ROUTING");
 * const simulation = simulator.start();
 * await simulation.advance("20s");
 * simulation.control("sever West North");
 * await simulation.advance("20s");
 * console.log(simulation.snapshot().nodes.South.links[2].txFrames);
 * ```
 */
export async function createSimulator(
  topology: Topology,
  options: LoadOptions = {},
): Promise<Simulator> {
  const scenario = await loadScenario(sourceOf(topology), scenarioOptionsOf(options));
  return new PooledSimulator(scenario, options);
}

/**
 * Runs a topology once. If a protocol fails, it throws a `SimulationError`.
 *
 * @example
 * ```ts
 * import assert from "node:assert";
 * import { simulate } from "denet";
 *
 * const results = await simulate("topologies/stopandwait/STOPANDWAIT", "10m", {
 *   set: { probframeloss: 2 },
 *   seed: 7,
 * });
 * assert(results.messagesDelivered > 500);
 * assert.equal(results.messagesIncorrect, 0);
 * ```
 */
export async function simulate(
  topology: Topology,
  duration: Duration,
  options: LoadOptions & RunOptions = {},
): Promise<Results> {
  const inspect = options.controls?.some((line) => /^\s*\S+\s+show\s/im.test(line));
  try {
    await using simulator = await createSimulator(topology, { inspect, ...options });
    return await simulator.run(duration, options);
  } catch (error) {
    // These are complete, so a test's report should show only the caller's lines.
    if (error instanceof InputError || error instanceof SimulationError) {
      Error.captureStackTrace(error, simulate);
    }
    throw error;
  }
}
