/**
 * The topology that the page saves.
 *
 * @module
 */
import type { Scenario } from "../engine/scenario/scenario.ts";
import type { Simulation } from "../engine/simulation.ts";
import { exists } from "../support/files.ts";
import { resolve } from "../support/path.ts";
import { sourcesOf } from "../support/words.ts";
import { homeNote, printTopology } from "../topology/mod.ts";
import { currentNetwork } from "./settings.ts";

/** The folder from which the network's protocols are found by the names that it gives them. */
export function homeOf({ network, policy: { folders } }: Scenario): string {
  const names = sourcesOf(network.nodes[0].compile);
  const holdsThem = (folder: string): boolean =>
    names.some((name) => exists(resolve(folder, name)));
  return folders.find(holdsThem) ?? folders.at(-1)!;
}

export function savedTopology(simulation: Simulation): string {
  const note = homeNote(homeOf(simulation.scenario));
  return `${note}\n${printTopology(currentNetwork(simulation))}`;
}
