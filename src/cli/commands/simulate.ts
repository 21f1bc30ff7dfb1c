/**
 * The main command: cnet's command line.
 *
 * @module
 */
import { Machine } from "../../engine/workers/machine.ts";
import {
  anticipateWorkers,
  mustShare,
  PER_NODE_LIMIT,
  placedNodes,
  type Placement,
  placementFor,
} from "../../engine/workers/placement.ts";
import {
  buildOptionsFor,
  loadScenario,
  readNetwork,
  type Scenario,
  type ScenarioOptions,
} from "../../engine/scenario/scenario.ts";
import { languageOf } from "../../protocol/languages.ts";
import type { BuildOptions } from "../../protocol/binding.ts";
import { InputError } from "../../support/errors.ts";
import { compilerCommand } from "../../support/self.ts";
import { VERSION } from "../../support/version.ts";
import { printTopology } from "../../topology/mod.ts";
import { narrated } from "../run/narration.ts";
import { controlsOf, showsNodes } from "../settings/plan.ts";
import { readRequest, type Request, type RunSettings } from "../settings/simulation.ts";
import type { Terminal } from "../terminal/terminal.ts";
import { helpText } from "./help.ts";

function describe(
  { run, quiet, verbose }: RunSettings,
  scenario: Scenario,
  placement: Placement,
  terminal: Terminal,
): void {
  const { network: { nodes }, profile, programs } = scenario;
  if (verbose) {
    const ends = nodes.reduce((total, node) => total + node.links.length, 0);
    terminal.say(`denet ${VERSION}\nseed ${run.seed}\nprofile ${profile}`);
    terminal.say(`${nodes.length} nodes, ${ends} link ends`);
  }
  const placed = placedNodes(scenario);
  const haveChoice = !programs.units.every(mustShare);
  if (verbose && placed.length > 0) {
    terminal.say(`workers ${haveChoice ? placement : "one for all"}`);
  }
  if (placed.length > PER_NODE_LIMIT && !run.workers && haveChoice && !quiet) {
    terminal.say(
      `denet: ${placed.length} ${
        placed[0].name
      } nodes, so those with equal permissions share a worker`,
    );
  }
}

async function compileObjects(strings: string[], options: BuildOptions): Promise<void> {
  for (const [language, own] of Map.groupBy(strings, languageOf)) {
    const builder = await language.builder();
    if (!builder.compileObjects) {
      throw new InputError(`-J cannot compile ${own[0]}: ${language.name} has no object files`);
    }
    await builder.compileObjects(own, options);
  }
}

async function buildAndRun(
  request: Extract<Request, { action: "run" | "print" | "build" }>,
  options: ScenarioOptions,
  terminal: Terminal,
): Promise<number> {
  const { source, run } = request;
  const isPaced = request.action === "run" && !request.fast;
  const machine = new Machine({ workerPermissions: true });
  const scenario = await loadScenario(source, {
    ...options,
    inspect: options.inspect || showsNodes(request),
    onParsed: (network, policy) =>
      anticipateWorkers(machine, network, policy, run.workers, isPaced),
  });
  const controls = controlsOf(request, scenario.network, options.onWarning);
  if (request.action !== "run") return 0;
  const placement = run.workers ?? placementFor(scenario, isPaced);
  describe(request, scenario, placement, terminal);
  // A fast run is left to choose for itself, so that it knows when nodes share only for speed.
  const workers = isPaced ? placement : run.workers;
  // Loaded only now, while the workers are loading their own modules.
  const { runHeadless } = await import("../run/headless.ts");
  return await runHeadless(
    { settings: request, scenario, run: { ...run, workers, controls, machine } },
    terminal,
  );
}

/** Returns the exit status. */
export async function simulate(words: string[], terminal: Terminal): Promise<number> {
  const request = readRequest(words, {
    atTerminal: terminal.interactive && Deno.stdout.isTerminal(),
    warn: (text) => terminal.warn(text),
  });
  if (request.action === "help" || request.action === "version") {
    terminal.out(request.action === "help" ? helpText() : `denet ${VERSION}\n`);
    return 0;
  }
  if ("debugPort" in request && request.debugPort !== undefined) {
    await (await import("../run/debugger.ts")).awaitDebugger(request.debugPort);
  }
  if (request.action === "view") {
    const { runView } = await import("../run/view.ts");
    return await runView(request, terminal);
  }
  const options = { ...narrated(request, terminal), compilerProcess: compilerCommand() };
  if (request.action === "objects") {
    await compileObjects(request.sources, buildOptionsFor(".", options));
    return 0;
  }
  if (request.watch) {
    const { watch } = await import("../run/watch.ts");
    const inspect = options.inspect || showsNodes(request);
    const plan = { ...request, scenario: { ...request.scenario, inspect } };
    const status = await watch({
      plans: [plan],
      quiet: request.quiet,
      run: request.action === "run" ? request : undefined,
    }, terminal);
    if (status !== undefined) return status;
  }
  if (request.action === "print") {
    terminal.out(printTopology(readNetwork(request.source, options)));
    return 0;
  }
  try {
    return await buildAndRun(request, options, terminal);
  } catch (error) {
    if (request.action !== "run" || !(error instanceof InputError)) throw error;
    (await import("../run/unstarted.ts")).sayUnstarted(error, request, terminal);
    return 1;
  }
}
