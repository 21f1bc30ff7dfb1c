import { Core, coreModule, createCoreMemory } from "../src/core/core.ts";
import { loadCore } from "../src/engine/load.ts";
import type { Scenario } from "../src/engine/scenario/scenario.ts";
import { parseTopology } from "../src/topology/mod.ts";

const unexpected = (): never => {
  throw new Error("the core called its host");
};

const core = new Core(coreModule(), createCoreMemory(), {
  drain: unexpected,
  wlanModel: unexpected,
  application: unexpected,
  exhausted: unexpected,
});

/** The core with a network loaded and no workers, so that the caller plays every node. */
export function bareCore(topology = "host a { wan to b } host b { }"): Core {
  const scenario = {
    network: parseTopology(topology),
    profile: "standard",
    programs: { sites: [] },
  };
  loadCore(core, scenario as unknown as Scenario, [], {});
  core.calls.setLimits(2 ** 53, Infinity);
  return core;
}
