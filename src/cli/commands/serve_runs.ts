/**
 * The child process of `compare` and `check`. It answers jobs until its standard input ends, which
 * is also how it learns that its parent has died.
 *
 * @module
 */
import { Machine } from "../../engine/workers/machine.ts";
import { placeNodes } from "../../engine/workers/placement.ts";
import { loadScenario, type Scenario } from "../../engine/scenario/scenario.ts";
import { explain } from "../../experiment/check/explain.ts";
import { judge } from "../../experiment/check/judge.ts";
import { findUnsetValue } from "../../experiment/check/unset_values.ts";
import { measure } from "../../experiment/compare/measure.ts";
import { type Request, sealAnswer } from "../../experiment/runs/channel.ts";
import { type Answer, type Job, type Outcome, RubricError } from "../../experiment/runs/jobs.ts";
import { watchParent } from "../../experiment/runs/orphan.ts";
import type { Trial } from "../../experiment/runs/trial.ts";
import { InputError } from "../../support/errors.ts";
import { linesOf } from "../../support/lines.ts";
import { join } from "../../support/path.ts";
import { isWithin, realLocation } from "../../support/scope.ts";
import { surveyInputs } from "../run/files.ts";
import { planOfSetup } from "../settings/experiment.ts";
import { controlsOf, type Plan } from "../settings/plan.ts";
import type { Terminal } from "../terminal/terminal.ts";

/** Room for the recording that a story is told from. */
const RECORDING_BYTES = 2 ** 30;

interface Loaded {
  key: string;
  scenario: Scenario;
  warnings: string[];
}

class Server {
  readonly #scratch?: string;
  #loaded?: Loaded;
  #machine?: Machine;
  #machineOwner?: string;
  /** The memory that the process held before any protocol ran, the compiler's included. */
  #baseline = 0;

  constructor(scratch: string | undefined) {
    this.#scratch = scratch && realLocation(scratch);
  }

  async answer(job: Job): Promise<Answer> {
    try {
      const result = await this.#perform(job);
      return { result, spent: this.#machine?.closed || (result as Outcome).finding?.costly };
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      return {
        problem: error.message,
        isRubricError: error instanceof RubricError,
        spent: this.#machine?.closed,
      };
    }
  }

  async #perform(job: Job): Promise<Answer["result"]> {
    const plan = planOfSetup(job.setup);
    if (job.task === "survey") return await surveyInputs(plan);
    const concealed = job.limits.concealed ?? [];
    const paths = job.covers;
    const loaded = await this.#load({ ...plan, scenario: { ...plan.scenario, paths } }, concealed);
    const { scenario, warnings } = loaded;
    // C's frames have fields only in a build for inspection, which lays checked code out alike.
    const options = { ...plan.scenario, paths: true, inspect: scenario.programs.sanitized };
    const explains = job.task === "explain" || (job.task === "build" && job.toExplain);
    const revealing = explains && await this.#load({ ...plan, scenario: options }, concealed);
    if (job.task === "build") {
      placeNodes(scenario, [], "per-scope"); // Refuses what the topology may not ask for.
      const { profile, sources, programs: { sanitized, sites } } = scenario, all = [...warnings];
      controlsOf(plan, scenario.network, (text) => all.push(text));
      const isLossy = scenario.network.nodes.some(({ links }) =>
        links.some(({ probFrameLoss, probFrameCorrupt, ber }) =>
          probFrameLoss || probFrameCorrupt || ber
        )
      );
      return { profile, sources, warnings: all, sanitized, isLossy, sites };
    }
    this.#emptyScratch();
    const { events } = job.task === "judge" ? job : {};
    const trial: Trial = {
      scenario,
      horizon: {
        ...plan.horizon,
        ...events && { events: Math.min(events, plan.horizon.events ?? events) },
      },
      timeLimit: job.limits.run,
      options: {
        ...plan.run,
        workers: "per-scope",
        isolate: true,
        strict: job.task !== "measure",
        emptyInput: true,
        controls: controlsOf(plan, scenario.network),
        machine: this.#machineFor(plan.scenario.overrides?.compile),
        handlerTimeout: job.limits.handler || undefined,
        memoryLimit: job.limits.memory,
        processMemoryLimit: this.#baseline + job.limits.memory + (explains ? RECORDING_BYTES : 0),
      },
    };
    if (job.task === "explain") return await explain(trial, (revealing || loaded).scenario, job);
    if (job.task === "findUnset") return await findUnsetValue(trial);
    return job.task === "judge"
      ? await judge(trial, job.rules, job.listHarms)
      : await measure(trial);
  }

  async #load({ source, scenario: options }: Plan, concealed: string[]): Promise<Loaded> {
    const key = JSON.stringify([source, options, concealed]);
    if (this.#loaded?.key === key) return this.#loaded;
    const warnings: string[] = [];
    const before = Deno.memoryUsage().rss;
    const scenario = await loadScenario(source, {
      ...options,
      onRead(path): void {
        if (!concealed.some((secret) => isWithin(secret, realLocation(path)))) return;
        throw new InputError("a submission cannot be built from the rubric, or another's files");
      },
      onWarning: (text) => warnings.push(text.trimEnd()),
    });
    this.#baseline = (this.#baseline || before) + Math.max(0, Deno.memoryUsage().rss - before);
    // Files are written in the first of the folders, and read from any.
    const { policy } = scenario;
    const open = policy.folders.filter((folder) =>
      !concealed.some((secret) => isWithin(folder, secret))
    );
    if (this.#scratch) policy.folders = [this.#scratch, ...open];
    return this.#loaded = { key, scenario, warnings };
  }

  /** A protocol gets workers that no other has used. */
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
  // Standard output is for answers, whatever a lecturer's function prints.
  console.log =
    console.info =
    console.debug =
    console.dir =
    console.table =
      console.error;
  const server = new Server(scratch);
  const failed = Promise.withResolvers<never>();
  let watcher: Worker | undefined;
  const listen = async (): Promise<number> => {
    // A job is not awaited, so that the end of the input is noticed while it runs.
    for await (const line of linesOf(Deno.stdin.readable)) {
      const { job, secret }: Request = JSON.parse(line);
      if (job.task === "judge" && job.rules.module) watcher ??= watchParent();
      server.answer(job).then(async (answer) => {
        terminal.out(await sealAnswer(answer, secret));
        terminal.flush();
      }).catch(failed.reject);
    }
    return 0;
  };
  return await Promise.race([listen(), failed.promise]);
}
