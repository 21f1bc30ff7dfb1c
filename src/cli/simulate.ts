/**
 * The main command: cnet's command line.
 *
 * @module
 */
import { Machine } from "../engine/machine.ts";
import { anticipateWorkers, countTypeScriptNodes, PER_NODE_LIMIT } from "../engine/placement.ts";
import { buildOptionsFor, loadScenario, readNetwork, type Scenario } from "../engine/scenario.ts";
import { InputError } from "../support/errors.ts";
import { printTopology } from "../topology/mod.ts";
import { type Arguments, parseArguments, UsageError } from "./arguments.ts";
import { runHeadless } from "./headless.ts";
import { helpText, VERSION } from "./help.ts";
import { ALL_OPTIONS } from "./options.ts";
import {
  controlsOf,
  horizonOf,
  isOn,
  runOptionsOf,
  scenarioOptionsOf,
  seedOf,
  topologyOf,
} from "./settings.ts";
import type { Terminal } from "./terminal.ts";

function describe(given: Arguments, scenario: Scenario, terminal: Terminal): void {
  const { network: { nodes }, profile, programs } = scenario;
  if (given.has("verbose")) {
    const ends = nodes.reduce((total, node) => total + node.links.length, 0);
    terminal.say(`denet ${VERSION}\nseed ${seedOf(given)}\nprofile ${profile}`);
    terminal.say(`${nodes.length} nodes, ${ends} link ends`);
  }
  const count = countTypeScriptNodes(scenario);
  const byDefault = !given.has("workers") && !programs.shareModules;
  if (count > PER_NODE_LIMIT && byDefault && !isOn(given, "quiet")) {
    terminal.say(
      `denet: ${count} TypeScript nodes, so those with equal permissions share a worker`,
    );
  }
}

async function compileOnly(given: Arguments, terminal: Terminal): Promise<void> {
  if (given.operands.length === 0) throw new UsageError("-J needs something to compile");
  const { compileObjects } = await import("../protocol/c/build.ts");
  await compileObjects(given.operands, buildOptionsFor(".", scenarioOptionsOf(given, terminal)));
}

/** Like cnet with no display, a run with no one at the terminal is headless. */
function wantsView(given: Arguments, terminal: Terminal): boolean {
  if (isOn(given, "no-run")) return false;
  if (given.has("ui")) return true;
  return !isOn(given, "headless") && terminal.interactive && Deno.stdout.isTerminal();
}

/** Returns the exit status. */
export async function simulate(words: string[], terminal: Terminal): Promise<number> {
  const given = parseArguments(words, ALL_OPTIONS);
  if (given.has("help") || given.has("version")) {
    terminal.out(given.has("help") ? helpText() : `denet ${VERSION}\n`);
    return 0;
  }
  if (given.has("physical-layer")) {
    throw new InputError("-P, a replacement physical layer, is not supported");
  }
  if (given.has("traditional")) terminal.say("*** warning: -k is ignored; old C needs no option");
  if (isOn(given, "objects")) {
    await compileOnly(given, terminal);
    return 0;
  }

  horizonOf(given); // A mistake in it should not have to wait for the compiler.
  const { source, args } = topologyOf(given);
  const run = runOptionsOf(given, args);
  const options = scenarioOptionsOf(given, terminal);
  if (isOn(given, "print")) {
    terminal.out(printTopology(readNetwork(source, options)));
    return 0;
  }
  if (wantsView(given, terminal)) {
    const { runView } = await import("./view.ts");
    return await runView({ given, source, options, run }, terminal);
  }
  const machine = new Machine({ workerPermissions: true });
  const scenario = await loadScenario(source, {
    ...options,
    onParsed: (network, policy) => anticipateWorkers(machine, network, policy, run.workers),
  });
  const controls = controlsOf(given, scenario.network);
  if (isOn(given, "no-run")) return 0;
  describe(given, scenario, terminal);
  return await runHeadless(given, scenario, { ...run, controls, machine }, terminal);
}
