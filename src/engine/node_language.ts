/**
 * The language of each node of a scenario.
 *
 * @module
 */
import type { EventName } from "../core/names.ts";
import type { CodeUnit } from "./scenario/programs.ts";
import type { Scenario } from "./scenario/scenario.ts";

/** The language of a node, and all that was built of it. */
export function unitOf({ network, programs }: Scenario, node: number): CodeUnit {
  return programs.byCompileString.get(network.nodes[node].compile)!.unit;
}

/** As that node's protocol spells it. */
export function eventName(scenario: Scenario, node: number, event: EventName): string {
  const { language, built } = unitOf(scenario, node);
  return language.vocabulary.event(event, built.dialect);
}
