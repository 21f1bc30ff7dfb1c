// Going back in the live view, which replays the run from its start.
import { fileURLToPath } from "node:url";
import { loadScenario } from "../src/engine/scenario/scenario.ts";
import { Machine } from "../src/engine/workers/machine.ts";
import { TimeTravel } from "../src/ui/run/travel.ts";

const EVENTS = 100_000;
const TOPOLOGIES = ["stopandwait/STOPANDWAIT", "c/stopandwait/STOPANDWAIT"];

for (const topology of TOPOLOGIES) {
  Deno.bench(`one step back after 100,000 events: ${topology}`, { n: 3, warmup: 0 }, async (b) => {
    const path = fileURLToPath(new URL(`../topologies/${topology}`, import.meta.url));
    const scenario = await loadScenario({ path }, { inspect: true });
    const machine = new Machine();
    const options = { hasView: true, horizon: {}, quiet: false, updatePeriod: 1e6 };
    const travel = await TimeTravel.begin(scenario, options, {
      machine: () => machine,
      listen: () =>
        Promise.resolve({
          watch: [],
          record(): void {},
          redirect: () => true,
          flush(): void {},
          finish: () => Promise.resolve(),
        }),
    });
    // Every frame is drawn, as in a run watched from its start, so the replay is at its dearest.
    while (travel.run.simulation.events < EVENTS) {
      await travel.run.replaySlice(2 ** 50, EVENTS, true);
    }
    b.start();
    await travel.back();
    b.end();
    await travel.run.simulation.close();
    machine.close();
  });
}
