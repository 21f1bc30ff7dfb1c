/**
 * Explains a finding, by running its seed again and watching more closely.
 *
 * @module
 */
import type { Finding, Focus } from "../../diagnosis/finding.ts";
import { RECORDED_GROUPS, Recording, type Write } from "../../diagnosis/recording/recording.ts";
import { Narrator, type Replay, type Story } from "../../diagnosis/story/story.ts";
import type { Scenario } from "../../engine/scenario/scenario.ts";
import type { Simulation } from "../../engine/simulation.ts";
import { conduct, proceed, type Trial } from "../runs/trial.ts";

/** The most handler calls that are recorded, and how many of them may come before the trouble. */
const MOST_EVENTS = 250_000, EVENTS_BEFORE = 100_000;

/** A run that is slow for some other reason than its traffic is not waited for again. */
const OVERLOAD_MS = 5000;

/** The handler calls that are recorded. */
interface Stretch {
  first: number;
  last?: number;
}

/** The same for two runs only if they went alike. */
function signatureOf(simulation: Simulation): string {
  return JSON.stringify(simulation.statistics());
}

/** Runs plainly, to learn which stretch to record and how a faithful replay of it ends. */
async function rehearse(
  trial: Trial,
  { since, until, events }: Focus,
): Promise<Stretch & { signature: string; isLimited?: boolean }> {
  let [first, last]: (number | undefined)[] = [undefined, events];
  const { simulation, finding } = await conduct(trial, {}, async (simulation) => {
    if (since !== undefined) {
      await proceed(simulation, { time: since });
      first = Math.max(0, simulation.events - EVENTS_BEFORE);
      last = first + MOST_EVENTS;
    }
    await proceed(simulation, { time: until, events: last });
  });
  first ??= Math.max(0, simulation.events - MOST_EVENTS);
  return { first, last, signature: signatureOf(simulation), isLimited: finding?.costly };
}

async function record(
  trial: Trial,
  focus: Focus,
  { first, last }: Stretch,
): Promise<Omit<Replay, "everyFaultCounts"> & { signature: string }> {
  const recording = new Recording(trial.options.marksMessages ?? false);
  const listener = {
    watch: RECORDED_GROUPS.slice(0, 2),
    onRecord: recording.record.bind(recording),
  };
  const { simulation } = await conduct(trial, listener, async (simulation) => {
    if (first > 0) await proceed(simulation, { time: focus.until, events: first });
    recording.hasBegun = true;
    simulation.watch(RECORDED_GROUPS);
    await proceed(simulation, { time: focus.until, events: last });
  });
  recording.finish();
  const { scenario, now: end } = simulation;
  return {
    scenario,
    recording,
    end,
    failing: simulation.failingCalls(),
    signature: signatureOf(simulation),
  };
}

/** Drawing handlers are a protocol's code and may change its run, so they get a run of their own. */
async function drawingsOf(
  trial: Trial,
  frames: Write[],
  until: number,
): Promise<Map<number, string>> {
  const wanted = new Map(frames.filter(({ fields }) => !fields).map((each) => [each.frame, each]));
  const labels = new Map<number, string>();
  if (wanted.size === 0) return labels;
  const times = [...wanted.values()].map(({ time }) => time).sort((a, b) => a - b);
  // A frame is drawn when its last bit leaves.
  let last = 0;
  await conduct(trial, {
    onRecord(record): void {
      if (record.type === "sent") {
        const { node, time, length } = wanted.get(record.frame) ?? record;
        if (node !== record.node || time !== record.time || length !== record.length) {
          wanted.clear();
        }
        if (wanted.has(record.frame)) last = Math.max(last, record.end);
      } else if (record.type === "drawing" && wanted.has(record.frame)) {
        labels.set(record.frame, record.text);
      }
    },
  }, async (simulation) => {
    if (times[0] > 0) await proceed(simulation, { time: times[0] - 1 });
    simulation.watch(["frames", "drawings"]);
    await proceed(simulation, { time: Math.min(times.at(-1)! + 1, until) });
    if (last >= simulation.now) await proceed(simulation, { time: Math.min(last + 1, until) });
  });
  return labels;
}

/**
 * `revealing` is the same scenario, built to report its paths. It, and marked messages, are used only
 * if they leave the run as it was: a protocol may go by a payload's bytes, or by where things lie.
 */
export async function explain(
  trial: Trial,
  revealing: Scenario,
  { finding, focus, shrunk }: { finding: Finding; focus: Focus; shrunk: boolean },
): Promise<Story> {
  if (focus.isOverload) trial = { ...trial, timeLimit: OVERLOAD_MS };
  const stretch = await rehearse(trial, focus);
  if (stretch.isLimited) return { sentence: finding.sentence, timeline: [] };
  for (const scenario of [revealing, trial.scenario]) {
    for (const marksMessages of [true, false]) {
      const attempt = { ...trial, scenario, options: { ...trial.options, marksMessages } };
      // After a limit, a process cannot run another.
      if (trial.options.machine?.closed) break;
      const { signature, ...replay } = await record(attempt, focus, stretch);
      if (signature !== stretch.signature) continue;
      const narrator = new Narrator({ ...replay, everyFaultCounts: shrunk }, focus);
      // A hang may lie in the same microsecond as the last frame.
      const until = focus.events === undefined ? focus.until : focus.until - 1;
      return narrator.story(
        finding,
        await drawingsOf(trial, narrator.frames.filter(({ time }) => time <= until), until),
      );
    }
  }
  return { sentence: finding.sentence, timeline: [] };
}
