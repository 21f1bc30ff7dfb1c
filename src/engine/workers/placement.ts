/**
 * Shares the nodes out among workers.
 *
 * @module
 */
import { MAX_THREADS } from "../../../core-wasm/assembly/abi.ts";
import type { NodeSetup } from "../../protocol/binding.ts";
import { type Language, languageOf } from "../../protocol/languages.ts";
import { InputError } from "../../support/errors.ts";
import type { Scope } from "../../support/scope.ts";
import type { Network } from "../../topology/mod.ts";
import { type Policy, scopeOf, unite } from "../scenario/grants.ts";
import type { Machine } from "./machine.ts";
import type { Scenario } from "../scenario/scenario.ts";

/** A worker for each TypeScript node, or one for each distinct set of permissions. */
export type Placement = "per-node" | "per-scope";

/** The most TypeScript nodes that get a worker each by default. */
export const PER_NODE_LIMIT = 32;

/** The nodes of one worker. */
export interface Group {
  language: Language;
  scope: Scope;
  nodes: NodeSetup[];
  /** Whether its nodes share only for speed, and could tell if their arrays had slabs in common. */
  ownSlabs: boolean;
}

export function countTypeScriptNodes({ network, programs }: Scenario): number {
  const isTypeScript = (compile: string): boolean =>
    programs.byCompileString.get(compile)!.language === "typescript";
  return network.nodes.reduce((total, node) => total + Number(isTypeScript(node.compile)), 0);
}

/**
 * Passing the baton is quick only while every worker, and the supervisor, has a core. That matters
 * only to a run that goes as fast as it can.
 */
function defaultPlacement(scriptNodes: number, isPaced: boolean, couldTell: boolean): Placement {
  if (scriptNodes > PER_NODE_LIMIT) return "per-scope";
  const haveCores = scriptNodes < navigator.hardwareConcurrency;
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
  const perNode = language !== "c" && likely === "per-node";
  const workers = nodes.slice(0, perNode ? 2 : 1).map((node) =>
    machine.acquire(language, scopeOf(node, language, policy), policy.sandbox)
  );
  for (const worker of workers) machine.release(worker);
}

/** The placement of a run that names none. `isPaced` means by the real clock, or by a viewer. */
export function placementFor(scenario: Scenario, isPaced: boolean): Placement {
  const { programs: { reach }, policy: { sandbox } } = scenario;
  const couldTell = !sandbox && reach?.builtIns !== false;
  return defaultPlacement(countTypeScriptNodes(scenario), isPaced, couldTell);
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
  const sharesForSpeed = !placement && !programs.shareModules &&
    countTypeScriptNodes(scenario) <= PER_NODE_LIMIT;
  const scopes = new Map<string, { scope: Scope; text: string }>();
  const groups = new Map<
    string | number,
    Pick<Group, "language" | "nodes"> & { scopes: Set<Scope> }
  >();

  network.nodes.forEach((node, number) => {
    const { language, program } = programs.byCompileString.get(node.compile)!;
    const request = `${language} ${node.allow ?? ""}`;
    if (!scopes.has(request)) {
      const scope = scopeOf(node, language, policy);
      scopes.set(request, { scope, text: JSON.stringify(scope) });
    }
    const { scope, text } = scopes.get(request)!;
    const together = language === "c" || programs.shareModules;
    const key = together ? language : chosen === "per-node" ? number : text;
    if (!groups.has(key)) groups.set(key, { language, nodes: [], scopes: new Set() });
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
  return [...groups.values()].map(({ language, scopes, nodes }) => ({
    language,
    scope: unite(...scopes),
    nodes,
    ownSlabs: sharesForSpeed && nodes.length > 1 && (programs.reach?.slabs ?? false),
  }));
}
