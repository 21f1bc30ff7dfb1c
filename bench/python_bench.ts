// Python's example beside TypeScript's, and what a run costs before its first event.
import { fileURLToPath } from "node:url";
import { loadScenario } from "../src/engine/scenario/scenario.ts";
import { Simulation } from "../src/engine/simulation.ts";
import { Machine } from "../src/engine/workers/machine.ts";

const machine = new Machine();
addEventListener("unload", () => machine.close());

async function add(group: string, example: string, events: number, isolate = false): Promise<void> {
  const path = fileURLToPath(new URL(`../topologies/${example}`, import.meta.url));
  const scenario = await loadScenario({ path });
  const name = `${example}${isolate ? ", isolated" : ""}`;
  Deno.bench({ group, name, n: 3, warmup: 1 }, async () => {
    const simulation = new Simulation(scenario, {
      machine,
      isolate,
      workers: "per-scope",
      seed: 1,
    });
    await simulation.advance({ events });
    await simulation.close();
  });
}

await add("100,000 events", "stopandwait/STOPANDWAIT", 100_000);
await add("100,000 events", "python/stopandwait/STOPANDWAIT", 100_000);
await add("starting Python again", "python/stopandwait/STOPANDWAIT", 2);
await add("starting Python again", "python/stopandwait/STOPANDWAIT", 2, true);
