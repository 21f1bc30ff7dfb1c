import { loadScenario } from "../src/engine/scenario/scenario.ts";
import { Simulation } from "../src/engine/simulation.ts";

/** A tree of variables, by path. */
export function flattened(variables, all = new Map()) {
  for (const variable of variables) {
    all.set(variable.path, variable);
    flattened(variable.children ?? [], all);
  }
  return all;
}

/** The records of a run's first events, with a look at each node that has just had one. */
export async function recordsOf(path, options) {
  const records = [];
  const simulation = new Simulation(await loadScenario({ path }, options), {
    seed: 3,
    watch: ["text", "frames", "handlers", "messages"],
    onRecord: (record) => records.push(structuredClone(record)),
  });
  let variables = 0;
  try {
    for (let events = 1; events <= 300; events++) {
      await simulation.advance({ events });
      variables += simulation.inspect(simulation.lastHandler.node).variables.length;
    }
    return { records, variables };
  } finally {
    await simulation.close();
  }
}
