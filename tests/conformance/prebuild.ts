// Fills the cache with one compiler, where each run would load its own. It is a program, because
// what is cached depends on the working folder, which tests in one process cannot change.
import { loadScenario } from "../../src/engine/scenario/scenario.ts";

for (const folder of Deno.args) {
  Deno.chdir(folder);
  await loadScenario({ path: "TOPOLOGY" });
}
