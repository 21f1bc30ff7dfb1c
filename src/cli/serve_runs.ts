/**
 * The child process of `compare` and `check`. It answers jobs until its standard input ends, which
 * is also how it learns that its parent has died.
 *
 * @module
 */
import { join } from "node:path";
import { Machine } from "../engine/machine.ts";
import { placeNodes } from "../engine/placement.ts";
import { loadScenario, type Scenario } from "../engine/scenario.ts";
import { realLocation } from "../engine/scope.ts";
import { type Answer, type Job, linesOf, type Outcome } from "../experiment/jobs.ts";
import { judge } from "../experiment/judge.ts";
import { measure } from "../experiment/measure.ts";
import { explain } from "../experiment/story.ts";
import type { Trial } from "../experiment/trial.ts";
import { InputError } from "../support/errors.ts";
import { Arguments } from "./arguments.ts";
import { controlsOf, horizonOf, runOptionsOf, scenarioOptionsOf, topologyOf } from "./settings.ts";
import type { Terminal } from "./terminal.ts";

interface Loaded {
  key: string;
  scenario: Scenario;
  args: string[];
  warnings: string[];
}

class Server {
  readonly #terminal: Terminal;
  readonly #scratch?: string;
  #loaded?: Loaded;
  #machine?: Machine;
  #machineOwner?: string;
  /** The memory that the process held before any protocol ran, the compiler's included. */
  #baseline = 0;

  constructor(terminal: Terminal, scratch: string | undefined) {
    this.#terminal = terminal;
    this.#scratch = scratch && realLocation(scratch);
  }

  async answer(job: Job): Promise<Answer> {
    try {
      const result = await this.#perform(job);
      return { result, spent: this.#machine?.closed || (result as Outcome).finding?.costly };
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      return { problem: error.message, spent: this.#machine?.closed };
    }
  }

  async #perform(job: Job): Promise<Answer["result"]> {
    const given = new Arguments(job.setup.settings, job.setup.operands);
    const { scenario, args, warnings } = await this.#load(given);
    if (job.task === "build") {
      placeNodes(scenario, args, "per-scope"); // Refuses what the topology may not ask for.
      return { profile: scenario.profile, sources: scenario.sources, warnings };
    }
    this.#emptyScratch();
    const trial: Trial = {
      scenario,
      horizon: horizonOf(given),
      timeLimit: job.limits.run,
      options: {
        ...runOptionsOf(given, args),
        workers: "per-scope",
        emptyInput: true,
        controls: controlsOf(given, scenario.network),
        machine: this.#machineFor(given.value("protocol")),
        handlerTimeout: job.limits.handler || undefined,
        memoryLimit: job.limits.memory,
        processMemoryLimit: this.#baseline + job.limits.memory,
      },
    };
    if (job.task === "explain") return await explain(trial, job.finding, job.focus);
    return job.task === "judge" ? await judge(trial, job.stalls) : await measure(trial);
  }

  async #load(given: Arguments): Promise<Loaded> {
    const { source, args } = topologyOf(given);
    const shaping = given.uses.filter(({ name }) => name !== "seed");
    const key = JSON.stringify([source, args, shaping]);
    if (this.#loaded?.key === key) return this.#loaded;
    const warnings: string[] = [];
    const before = Deno.memoryUsage().rss;
    const scenario = await loadScenario(source, {
      ...scenarioOptionsOf(given, this.#terminal),
      onWarning: (text) => warnings.push(text.trimEnd()),
      onProgress: undefined,
    });
    this.#baseline = (this.#baseline || before) + Math.max(0, Deno.memoryUsage().rss - before);
    // Files are written in the first of the folders, and read from any.
    if (this.#scratch) scenario.policy.folders = [this.#scratch, ...scenario.policy.folders];
    return this.#loaded = { key, scenario, args, warnings };
  }

  /** Workers outlive a run, and with them anything that a protocol put on `globalThis`. */
  #machineFor(protocol: string | undefined): Machine {
    if (this.#machine && this.#machineOwner === protocol) return this.#machine;
    this.#machine?.close();
    this.#machineOwner = protocol;
    return this.#machine = new Machine({ workerPermissions: true });
  }

  #emptyScratch(): void {
    if (!this.#scratch) return;
    for (const { name } of Deno.readDirSync(this.#scratch)) {
      Deno.removeSync(join(this.#scratch, name), { recursive: true });
    }
  }
}

export async function run([scratch]: string[], terminal: Terminal): Promise<number> {
  const server = new Server(terminal, scratch);
  const failed = Promise.withResolvers<never>();
  const listen = async (): Promise<number> => {
    // A job is not awaited, so that the end of the input is noticed while it runs.
    for await (const line of linesOf(Deno.stdin.readable)) {
      server.answer(JSON.parse(line)).then((answer) => {
        terminal.out(`${JSON.stringify(answer)}\n`);
        terminal.flush();
      }).catch(failed.reject);
    }
    return 0;
  };
  return await Promise.race([listen(), failed.promise]);
}
