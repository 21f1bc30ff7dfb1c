/**
 * Explains a finding, by running its seed again and watching more closely.
 *
 * @module
 */
import type { RecordGroup, SimulationRecord } from "../../core/records.ts";
import type { Write } from "../../diagnosis/episodes.ts";
import type { Finding, Focus } from "../../diagnosis/finding.ts";
import { Narrator, type Story, STORY_GROUPS } from "../../diagnosis/story.ts";
import type { Labeller } from "../../diagnosis/timeline.ts";
import { conduct, type Ending, proceed, type Trial } from "../runs/trial.ts";

function watch(
  trial: Trial,
  { since, until, events }: Focus,
  groups: RecordGroup[],
  onRecord: (record: SimulationRecord) => void,
): Promise<Ending> {
  return conduct(trial, { onRecord }, async (simulation) => {
    if (since > 0) await proceed(simulation, { time: since - 1, events });
    simulation.watch(groups);
    await proceed(simulation, { time: until, events });
  });
}

/** Drawing handlers are a protocol's code and may change its run, so they get a run of their own. */
async function drawingsOf(trial: Trial, focus: Focus, frames: Write[]): Promise<Labeller> {
  const wanted = new Map(frames.filter(({ fields }) => !fields).map((each) => [each.frame, each]));
  const labels = new Map<number, string>();
  if (wanted.size > 0) {
    // Drawings count as events, so a hang is kept clear of by its time.
    const until = focus.events === undefined ? focus.until : focus.until - 1;
    await watch(trial, { since: focus.since, until }, ["frames", "drawings"], (record) => {
      if (record.type === "sent") {
        const { node, time, length } = wanted.get(record.frame) ?? record;
        if (node !== record.node || time !== record.time || length !== record.length) {
          wanted.clear();
        }
      } else if (record.type === "drawing" && wanted.has(record.frame)) {
        labels.set(record.frame, record.text);
      }
    });
  }
  return ({ frame }) => labels.get(frame);
}

export async function explain(
  trial: Trial,
  { finding, focus, shrunk }: { finding: Finding; focus: Focus; shrunk: boolean },
): Promise<Story> {
  const narrator = new Narrator(trial.scenario, focus, shrunk);
  const { simulation } = await watch(trial, focus, STORY_GROUPS, (each) => narrator.record(each));
  // What never happened cannot be told from a run that met a limit on the way.
  if (simulation.now < focus.until && focus.events === undefined) {
    return { sentence: finding.sentence, timeline: [] };
  }
  const failing = simulation.failingCalls();
  return narrator.story(finding, failing, await drawingsOf(trial, focus, narrator.frames));
}
