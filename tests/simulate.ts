import { join } from "node:path";
import type { Node } from "../mod.ts";
import type { SimulationRecord } from "../src/core/records.ts";
import { Machine } from "../src/engine/workers/machine.ts";
import type { SimulationOptions } from "../src/engine/options.ts";
import { loadScenario, type ScenarioOptions } from "../src/engine/scenario/scenario.ts";
import { parseScript } from "../src/engine/controls/script.ts";
import { Simulation } from "../src/engine/simulation.ts";
import { folderWith } from "./support.ts";

export const SECOND = 1_000_000;
export const TWO_HOSTS = "host a { wan to b } host b { }";

const PRELUDE = `import { ALL_NODES, CnetError, crc32, defineFrame, ipChecksum } from "denet";
function attempt(call) {
  try { return call() ?? "ok"; } catch (error) { return error.code ?? error.message; }
}
function tell(...values) { console.log(JSON.stringify(values)); }
`;

declare global {
  /** Inside a protocol: the call's result, "ok", or its error's code. */
  function attempt(call: () => unknown): unknown;
  /** Inside a protocol: adds an entry to `told`. */
  function tell(...values: unknown[]): void;
}

/** A protocol's source, from a function that uses nothing but its parameters and the prelude. */
export function sourceOf(protocol: (node: Node, args: string[]) => unknown) {
  return `${PRELUDE}export default ${protocol};`;
}

type Options = SimulationOptions & ScenarioOptions & {
  time?: number;
  script?: string;
  files?: Record<string, string>;
};

let machine: Machine | undefined;

/** Runs a protocol in this process, which is much quicker than the command line. */
export async function simulate(
  topology: string,
  protocol: (node: Node, args: string[]) => unknown,
  options: Options = {},
) {
  using folder = folderWith({ "protocol.ts": sourceOf(protocol), NET: topology, ...options.files });
  const scenario = await loadScenario({ path: join(folder.path, "NET") }, options);
  if (!machine || machine.closed) machine = new Machine({ workerPermissions: true });
  const records: SimulationRecord[] = [];
  // deno-lint-ignore no-explicit-any
  const told: any[][] = [];
  const simulation = new Simulation(scenario, {
    workers: "per-scope",
    machine,
    controls: parseScript(options.script ?? "", scenario.network, "script"),
    ...options,
    watch: ["text", ...options.watch ?? []],
    onRecord(record) {
      if (record.type === "print") told.push(JSON.parse(new TextDecoder().decode(record.bytes)));
      else records.push(record);
    },
  });
  try {
    await simulation.advance({ time: options.time ?? 10 * SECOND });
    await simulation.shutDown();
    return { told, records, statistics: simulation.statistics() };
  } finally {
    await simulation.close();
  }
}

export function assertNear(actual: number, expected: number, tolerance: number) {
  if (Math.abs(actual - expected) <= tolerance) return;
  throw new Error(`${actual} is not within ${tolerance} of ${expected}`);
}

/** Whether `hits` out of `trials` is within four standard deviations of `chance`. */
export function assertChance(hits: number, trials: number, chance: number) {
  assertNear(hits / trials, chance, 4 * Math.sqrt(chance * (1 - chance) / trials));
}
