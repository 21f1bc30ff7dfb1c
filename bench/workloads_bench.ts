// Whole simulations in this process, with the workers already started.
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { Machine } from "../src/engine/workers/machine.ts";
import type { Placement } from "../src/engine/workers/placement.ts";
import { loadScenario, type Scenario } from "../src/engine/scenario/scenario.ts";
import { type Horizon, Simulation } from "../src/engine/simulation.ts";
import { parsePeriod } from "../src/support/period.ts";
import { mobileField, wanGrid } from "./networks.ts";
import { WORKLOADS } from "./workloads.ts";

const machine = new Machine();
addEventListener("unload", () => machine.close());

function bench(
  group: string,
  name: string,
  scenario: Scenario,
  horizon: Horizon,
  workers: Placement = "per-scope",
): void {
  Deno.bench({ group, name, n: 3, warmup: 1 }, async (timer) => {
    const simulation = new Simulation(scenario, { machine, workers, seed: 1 });
    await simulation.advance({ events: scenario.network.nodes.length });
    timer.start();
    await simulation.advance(horizon);
    timer.end();
    await simulation.close();
  });
}

for (const { name, folder, args, twin } of WORKLOADS) {
  const path = join(folder, "TOPOLOGY");
  const horizon = { time: parsePeriod(args[args.indexOf("-e") + 1])!.time! / 10 };
  const group = `a tenth of ${name}`;
  bench(group, `${name} in C`, await loadScenario({ path }), horizon);
  const twinned = await loadScenario({ path }, { overrides: { compile: twin! }, profile: "3.4" });
  bench(group, `${name} in TypeScript`, twinned, horizon);
}

function scenarioOf(text: string, compile: string): Promise<Scenario> {
  const folder = fileURLToPath(new URL("protocols", import.meta.url));
  return loadScenario({ text, folder }, { overrides: { compile } });
}

const volley = await scenarioOf(wanGrid(2), "volley.ts");
for (const workers of ["per-scope", "per-node"] as const) {
  bench("worker hand-off", `50,000 events, ${workers}`, volley, { events: 50_000 }, workers);
}

for (const count of [1000, 10_000]) {
  const field = await scenarioOf(mobileField(count), "drift.ts");
  bench("constant density", `500,000 events of ${count} mobiles`, field, {
    events: count + 500_000,
  });
}
