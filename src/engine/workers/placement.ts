/**
 * Shares the nodes out among workers.
 *
 * @module
 */
import { MAX_THREADS } from "../../../core-wasm/assembly/abi.ts";
import type { NodeSetup } from "../../protocol/binding.ts";
import type { Language } from "../../protocol/language.ts";
import { languageOf } from "../../protocol/languages.ts";
import { InputError } from "../../support/errors.ts";
import type { Scope } from "../../support/scope.ts";
import type { Network } from "../../topology/mod.ts";
import { type Policy, scopeOf, unite } from "../scenario/grants.ts";
import type { CodeUnit } from "../scenario/programs.ts";
import type { Machine } from "./machine.ts";
import type { Scenario } from "../scenario/scenario.ts";

/** A worker for each node whose language allows that, or one for each distinct set of permissions. */
export type Placement = "per-node" | "per-scope";

/** The most nodes that get a worker each by default. */
export const PER_NODE_LIMIT = 32;

/** The nodes of one worker. */
export interface Group {
  unit: CodeUnit;
  scope: Scope;
  nodes: NodeSetup[];
  /** Whether several nodes share it only for speed. */
  sharesForSpeed: boolean;
}

/** Whether all of its nodes are in one worker, whatever the placement. */
export function mustShare({ language, built }: CodeUnit): boolean {
  return !!(language.hasOneWorker || built.sharing?.isRequired);
}

/** The language of each node that a placement applies to. */
export function placedNodes({ network, programs }: Scenario): Language[] {
  return network.nodes.map(({ compile }) => programs.byCompileString.get(compile)!.unit.language)
    .filter(({ hasOneWorker }) => !hasOneWorker);
}

/**
 * Passing the baton is quick only while every worker, and the supervisor, has a core. That matters
 * only to a run that goes as fast as it can.
 */
function defaultPlacement(nodeCount: number, isPaced: boolean, couldTell: boolean): Placement {
  if (nodeCount > PER_NODE_LIMIT) return "per-scope";
  const haveCores = nodeCount < navigator.hardwareConcurrency;
  return isPaced || couldTell || haveCores ? "per-node" : "per-scope";
}

/** Starts the first workers that the network is likely to need. */
export function anticipateWorkers(
  machine: Machine,
  { nodes }: Network,
  policy: Policy,
  placement?: Placement,
  isPaced: boolean = false,
): void {
  const language = languageOf(nodes[0].compile);
  const likely = placement ?? defaultPlacement(nodes.length, isPaced, false);
  const perNode = !language.hasOneWorker && likely === "per-node";
  const workers = nodes.slice(0, perNode ? 2 : 1).map((node) =>
    machine.acquire(language, scopeOf(node, language, policy), policy.sandbox)
  );
  for (const worker of workers) machine.release(worker);
}

/** The placement of a run that names none. `isPaced` means by the real clock, or by a viewer. */
export function placementFor(scenario: Scenario, isPaced: boolean): Placement {
  const { programs: { units }, policy: { sandbox } } = scenario;
  const couldTell = !sandbox && units.some(({ built }) => built.sharing?.needsIsolation);
  return defaultPlacement(placedNodes(scenario).length, isPaced, couldTell);
}

/** `args` are the reboot arguments of nodes that have none of their own. */
export function placeNodes(
  scenario: Scenario,
  args: string[],
  placement?: Placement,
  isPaced: boolean = false,
): Group[] {
  const { network, programs, policy } = scenario;
  const chosen = placement ?? placementFor(scenario, isPaced);
  const sharesForSpeed = !placement && placedNodes(scenario).length <= PER_NODE_LIMIT;
  const scopes = new Map<string, { scope: Scope; text: string }>();
  const groups = new Map<
    string | number,
    Pick<Group, "unit" | "nodes"> & { scopes: Set<Scope> }
  >();

  network.nodes.forEach((node, number) => {
    const { unit, program } = programs.byCompileString.get(node.compile)!;
    const { language } = unit;
    const request = `${language.id} ${node.allow ?? ""}`;
    if (!scopes.has(request)) {
      const scope = scopeOf(node, language, policy);
      scopes.set(request, { scope, text: JSON.stringify(scope) });
    }
    const { scope, text } = scopes.get(request)!;
    const key = mustShare(unit) ? language.id : chosen === "per-node" ? number : language.id + text;
    if (!groups.has(key)) groups.set(key, { unit, nodes: [], scopes: new Set() });
    const group = groups.get(key)!;
    const setup: NodeSetup = { number, name: node.name, program, args: node.rebootArgs ?? args };
    if (node.rebootFunction !== undefined) setup.entry = node.rebootFunction;
    if (Object.keys(node.vars).length > 0) setup.vars = node.vars;
    group.nodes.push(setup);
    group.scopes.add(scope);
  });

  if (groups.size > MAX_THREADS) {
    throw new InputError(
      `this network needs ${groups.size} workers, and the limit is ${MAX_THREADS}; ` +
        `use --workers per-scope, with fewer distinct allow attributes`,
    );
  }
  return [...groups.values()].map(({ unit, scopes, nodes }) => ({
    unit,
    scope: unite(...scopes),
    nodes,
    sharesForSpeed: sharesForSpeed && nodes.length > 1 && !mustShare(unit),
  }));
}
