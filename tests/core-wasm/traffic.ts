import { flowsOf, flowsOmitted, linkLoadsOf } from "../../src/core/traffic.ts";
import { Machine } from "../../src/engine/workers/machine.ts";
import { simulate } from "../simulate.ts";

let machine: Machine | undefined;

/** As `simulate`, with the figures of flows and links. */
export async function withTraffic(...[topology, protocol, options]: Parameters<typeof simulate>) {
  if (!machine || machine.closed) machine = new Machine({ workerPermissions: true });
  const run = await simulate(topology, protocol, { ...options, machine });
  const { core } = machine;
  return {
    ...run,
    only: (type: string) => run.records.filter((record) => record.type === type),
    flows: flowsOf(core),
    omitted: flowsOmitted(core),
    loads: [...linkLoadsOf(core)],
  };
}
