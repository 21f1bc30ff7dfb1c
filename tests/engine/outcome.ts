import type { SimulationRecord } from "../../src/core/records.ts";
import { type Failure, ProtocolError } from "../../src/engine/failure.ts";
import { withLanguage } from "../../src/engine/failing_calls.ts";
import { Machine } from "../../src/engine/workers/machine.ts";
import type { SimulationOptions } from "../../src/engine/options.ts";
import { loadScenario, type ScenarioOptions } from "../../src/engine/scenario/scenario.ts";
import { parseScript } from "../../src/engine/controls/script.ts";
import { Simulation } from "../../src/engine/simulation.ts";
import { SECOND, sourceOf } from "../simulate.ts";
import { folderWith } from "../support.ts";

type Options = SimulationOptions & ScenarioOptions & {
  time?: number;
  script?: string;
  files?: Record<string, string>;
};

let machine: Machine | undefined;

/** All that a run leaves behind. The protocol is a function, or the folder that holds it. */
export async function outcomeOf(
  topology: string,
  protocol: Parameters<typeof sourceOf>[0] | string,
  options: Options = {},
) {
  const isFolder = typeof protocol === "string";
  using written = folderWith(
    isFolder ? {} : { "protocol.ts": sourceOf(protocol), ...options.files },
  );
  const folder = isFolder ? protocol : written.path;
  const scenario = await loadScenario({ text: topology, folder }, options);
  if (!machine || machine.closed) machine = new Machine({ workerPermissions: true });
  const records: SimulationRecord[] = [];
  const simulation = new Simulation(scenario, {
    workers: "per-scope",
    machine,
    controls: parseScript(options.script ?? "", scenario.network, "script"),
    ...options,
    onRecord: (record) => void records.push(record),
  });
  let failure: Failure | undefined;
  try {
    await simulation.advance({ time: options.time ?? 10 * SECOND });
  } catch (error) {
    if (!(error instanceof ProtocolError)) throw error;
    failure = error.failure;
  } finally {
    await simulation.close();
  }
  const only = <Type extends SimulationRecord["type"]>(type: Type) =>
    records.filter((record) => record.type === type) as (SimulationRecord & { type: Type })[];
  return {
    network: scenario.network,
    records,
    only,
    failure,
    failed: only("failed").map((record) => withLanguage(simulation.scenario, record)),
    failingCalls: simulation.failingCalls(),
    unhandled: simulation.unhandled(),
    shortCuts: simulation.shortCuts(),
    sparedOverlaps: simulation.sparedOverlaps(),
  };
}
