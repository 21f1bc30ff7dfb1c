import type { Finding, Focus } from "../../diagnosis/finding.ts";
import { Narrator, type Story } from "../../diagnosis/story.ts";
import { conduct, proceed, type Trial } from "../runs/trial.ts";

/** Explains a finding, by running its seed again and watching more closely. */
export async function explain(trial: Trial, finding: Finding, focus: Focus): Promise<Story> {
  const narrator = new Narrator(trial.scenario, focus);
  const { since, until, events } = focus;
  await conduct(trial, { onRecord: (record) => narrator.record(record) }, async (simulation) => {
    if (since > 0) await proceed(simulation, { time: since - 1, events });
    simulation.watch(["messages", "frames", "handlers", "states"]);
    await proceed(simulation, { time: until, events });
  });
  return narrator.story(finding);
}
