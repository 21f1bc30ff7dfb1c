import assert from "node:assert/strict";
import { join } from "node:path";
import { prepareStory } from "../../src/cli/run/pause_story.ts";
import { readRequest, type RunSettings } from "../../src/cli/settings/simulation.ts";
import { loadScenario } from "../../src/engine/scenario/scenario.ts";
import { Simulation } from "../../src/engine/simulation.ts";
import { pairRunning, TIMERLESS } from "../ui/harness.ts";

/** The story at 9 s of a run of `TIMERLESS`, whose first go has these controls. */
async function storyOf(attributes: string, controls = []) {
  using folder = pairRunning(TIMERLESS, attributes);
  const words = ["--pause-at", "9s", join(folder.path, "NET")];
  const settings = readRequest(words, { atTerminal: false, warn() {} }) as RunSettings;
  const scenario = await loadScenario(settings.source, settings.scenario);
  const simulation = new Simulation(scenario, { ...settings.run, controls });
  await simulation.advance({ time: 9e6 });
  const tell = prepareStory({ settings, scenario, run: settings.run }, { simulation }, Date.now());
  await simulation.close();
  return await tell(new AbortController().signal);
}

const options = { sanitizeOps: false, sanitizeResources: false };

Deno.test("a paused run has a story only if something is wrong with it", options, async () => {
  assert.equal(await storyOf(""), undefined);
  assert.equal((await storyOf("probframeloss = 2")).diagnosis.name, "STALL");
});

Deno.test("no story is told of a run that goes differently the second time", options, async () => {
  const { obstacle } = await storyOf("", [{ action: "crash", node: 0, time: 1e6 }]);
  assert.match(obstacle, /went differently/);
});
