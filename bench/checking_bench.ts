// What memory checking costs. It should make no run more than 3 times slower.
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { Machine } from "../src/engine/workers/machine.ts";
import { loadScenario, type TopologySource } from "../src/engine/scenario/scenario.ts";
import { Simulation } from "../src/engine/simulation.ts";
import { parsePeriod } from "../src/support/period.ts";
import { WORKLOADS } from "./workloads.ts";

const machine = new Machine();
addEventListener("unload", () => machine.close());

async function compare(group: string, source: TopologySource, time: number): Promise<void> {
  for (const sanitize of [false, true]) {
    const scenario = await loadScenario(source, { sanitize });
    const name = `${group}, ${sanitize ? "checked" : "plain"}`;
    Deno.bench({ group, name, baseline: !sanitize, n: 3, warmup: 1 }, async () => {
      const simulation = new Simulation(scenario, { machine, seed: 1 });
      await simulation.advance({ time });
      await simulation.shutDown();
      await simulation.close();
    });
  }
}

for (const { name, folder, args } of WORKLOADS) {
  const time = parsePeriod(args[args.indexOf("-e") + 1])!.time! / 10;
  await compare(name, { path: join(folder, "TOPOLOGY") }, time);
}

await compare("churn", {
  text: `compile = "churn.c" bandwidth = 1Gbps messagerate = 10ms maxmessagesize = 2000bytes
         host a { wan to b } host b {}`,
  folder: fileURLToPath(new URL("protocols", import.meta.url)),
}, 100e6);
