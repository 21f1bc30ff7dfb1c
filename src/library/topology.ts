/**
 * Turns the library's topologies and options into the engine's.
 *
 * @module
 */
import { fileURLToPath } from "node:url";
import { PROFILES } from "../core/profiles.ts";
import * as engine from "../engine/scenario/scenario.ts";
import { InputError } from "../support/errors.ts";
import { exists } from "../support/files.ts";
import { quoteSource } from "../support/words.ts";
import { checkNetwork, type Network, printTopology, quoteAttributeValue } from "../topology/mod.ts";
import type { LoadOptions, Topology } from "./types.ts";

function pathOf(place: string | URL): string {
  if (typeof place === "string" && !place.startsWith("file:")) return place;
  if (new URL(place).protocol === "file:") return fileURLToPath(place);
  throw new InputError(`cannot read ${place}: only files can be read`);
}

export function sourceOf(topology: Topology): engine.TopologySource {
  if (typeof topology === "string" && /\{.*\}/s.test(topology) && /\s/.test(topology)) {
    if (!exists(topology)) throw new InputError("give a topology's text as { text }");
  }
  if (typeof topology === "string" || topology instanceof URL) return { path: pathOf(topology) };
  const folder = topology.folder && pathOf(topology.folder);
  if ("text" in topology) return { text: topology.text, folder };
  if (!("network" in topology)) {
    throw new InputError("a topology is a path, a URL, { text } or { network }");
  }
  // As text, overrides apply to it, and later changes to the caller's data do not.
  checkNetwork(topology.network);
  return { text: printTopology(topology.network), folder };
}

export function scenarioOptionsOf(options: LoadOptions): engine.ScenarioOptions {
  const { protocol, set = {}, define = {}, profile, allow, sanitize, inspect, onWarning } = options;
  if (profile !== undefined && !Object.hasOwn(PROFILES, profile)) {
    const known = Object.keys(PROFILES).join(", ");
    throw new InputError(`the profile must be one of ${known}, not "${profile}"`);
  }
  const overrides = Object.entries(set).map(([name, value]) => [name, String(value)]);
  if (protocol !== undefined) {
    const path = pathOf(protocol);
    const compile = path !== protocol || exists(path) ? quoteSource(path) : path;
    overrides.push(["compile", quoteAttributeValue(compile)]);
  }
  const macros = Object.entries(define).map(([name, value]) => ({ name, value: String(value) }));
  return {
    overrides: Object.fromEntries(overrides),
    macros,
    profile,
    allow,
    sanitize,
    inspect: inspect || !!options.onTimeline,
    paths: !!options.onTimeline,
    onWarning,
  };
}

/**
 * Reads a topology as plain data, with every default filled in. No protocol is built. The data can
 * be changed, and then run as `{ network }`.
 *
 * @example
 * ```ts
 * import { readNetwork, simulate } from "denet";
 *
 * const network = readNetwork("topologies/stopandwait/STOPANDWAIT");
 * network.nodes[0].links[0].probFrameLoss = 1; // In one direction only.
 * const { framesLost } = await simulate({ network, folder: "topologies/stopandwait" }, "1m");
 * ```
 */
export function readNetwork(topology: Topology, options: LoadOptions = {}): Network {
  return engine.readNetwork(sourceOf(topology), scenarioOptionsOf(options));
}
