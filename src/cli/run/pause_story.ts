/**
 * The story that `--pause-at` shows. The run is made again with no view, to where `check` would take
 * it, and is then checked as a report's is.
 *
 * @module
 */
import type { Statistics } from "../../core/statistics.ts";
import type { Finding } from "../../diagnosis/finding.ts";
import type { Horizon, Simulation } from "../../engine/simulation.ts";
import { Machine } from "../../engine/workers/machine.ts";
import { explain } from "../../experiment/check/explain.ts";
import { hasSameTraffic } from "../../experiment/check/review.ts";
import { conduct, proceed, type Trial } from "../../experiment/runs/trial.ts";
import type { LiveStory } from "../../ui/account.ts";
import { DEFAULT_HORIZON } from "../settings/experiment.ts";
import { diagnosisOf } from "./diagnosis.ts";
import type { Ending, ObservedRun } from "./observer.ts";
import { checkForReport } from "./report_check.ts";
import { isHarmless, memoryToRepeat, optionsToRepeat } from "./second_run.ts";

/** For each run that is made here. */
const TIME_LIMIT_MS = 10_000;
const HAS_EFFECTS =
  "that means running it again, and its protocols use files or have other permissions";

function unchecked(why: string): LiveStory {
  return { obstacle: `This run was not checked for stalls and wrong deliveries: ${why}.` };
}

class Inquiry {
  readonly #atPause: Statistics;

  constructor(readonly observed: ObservedRun, readonly pause: Ending, readonly builtAt: number) {
    this.#atPause = pause.simulation.statistics();
  }

  /** The command to step through a failure has lost `check`'s `-e`, so two ends may be tried. */
  async tell(signal: AbortSignal): Promise<LiveStory | undefined> {
    const { horizon } = this.observed.settings, { time } = this.#atPause;
    const here = { time: Math.max(1, time) };
    if ((horizon.time ?? horizon.events) !== undefined) return await this.#check(horizon, signal);
    if (this.pause.failure) return await this.#check(here, signal);
    // An endless loop lies one microsecond after its pause.
    const usual = await this.#check({ time: Math.max(DEFAULT_HORIZON, time + 1) }, signal);
    if (!usual || signal.aborted || time >= DEFAULT_HORIZON) return usual;
    const { name, time: found } = "diagnosis" in usual ? usual.diagnosis : { name: "", time: -1 };
    if (found === time || name === "HANG") return usual;
    const sooner = await this.#check(here, signal);
    return sooner && "diagnosis" in sooner ? sooner : usual;
  }

  async #onMachine<Result>(
    horizon: Horizon,
    use: (trial: Trial) => Promise<Result>,
  ): Promise<Result> {
    const { observed, observed: { scenario } } = this;
    const machine = new Machine({ workerPermissions: true });
    try {
      const options = {
        ...optionsToRepeat(observed, this.pause, machine),
        processMemoryLimit: memoryToRepeat(observed),
      };
      return await use({ scenario, options, horizon, timeLimit: TIME_LIMIT_MS });
    } finally {
      machine.close();
    }
  }

  #check(horizon: Horizon, signal: AbortSignal): Promise<LiveStory | undefined> {
    return this.#onMachine(horizon, async (trial) => {
      let atPause: Statistics | undefined;
      const drive = async (simulation: Simulation): Promise<void> => {
        signal.onabort = () => simulation.interrupt();
        await proceed(simulation, { ...horizon, time: this.#atPause.time });
        atPause = simulation.statistics();
        await proceed(simulation, horizon);
        await simulation.shutDown();
      };
      const { simulation, failure, finding } = await conduct(trial, {}, drive);
      signal.onabort = null;
      if (signal.aborted) return undefined;
      const isHang = failure?.kind === "hang";
      if (finding?.costly && !isHang) return unchecked("that would take too much time or memory");
      const isAlike = hasSameTraffic(atPause ?? simulation.statistics(), this.#atPause) &&
        (this.pause.failure ? failure?.time === this.pause.failure.time : atPause !== undefined);
      if (!isAlike) return unchecked("it went differently when it was run again");
      if (isHang) return await this.#explainHang(finding!, horizon);
      // A second run may use no files, whatever the first may.
      if (failure?.kind === "forbidden" && !this.pause.failure) {
        return unchecked("if it goes on, it takes a short cut that is not allowed here");
      }
      return await this.#review({ simulation, failure }, horizon);
    });
  }

  async #review(ending: Ending, horizon: Horizon): Promise<LiveStory | undefined> {
    const { scenario, settings, run } = this.observed;
    const { diagnosis, notes, checkCommand } = await checkForReport(
      { scenario, settings: { ...settings, horizon }, run: { ...run, hasView: false } },
      ending,
      // So that sources saved since the build are not taken for the ones that ran.
      { elapsed: Date.now() - this.builtAt },
    );
    // Other notes are about a run that passes, and come with no advice to check it.
    return diagnosis ? { diagnosis } : checkCommand ? { obstacle: notes.join(" ") } : undefined;
  }

  /** A review would meet the loop again, and each meeting keeps a core busy for good. */
  async #explainHang(finding: Finding, horizon: Horizon): Promise<LiveStory> {
    const { focus, sentence } = finding;
    const story = focus && await this.#onMachine(
      horizon,
      (trial) => explain(trial, trial.scenario, { finding, focus, shrunk: false }),
    );
    return { diagnosis: diagnosisOf(finding, story ?? { sentence, timeline: [] }) };
  }
}

/** `pause` is read at once, since the live run goes on. `builtAt` is by `Date.now`. */
export function prepareStory(
  observed: ObservedRun,
  pause: Ending,
  builtAt: number,
): (signal: AbortSignal) => Promise<LiveStory | undefined> {
  const kind = pause.failure?.kind;
  // The page already shows these, and they are costly to meet again.
  if (kind === "hang" || kind === "limit") return () => Promise.resolve(undefined);
  if (!isHarmless(observed, pause)) return () => Promise.resolve(unchecked(HAS_EFFECTS));
  const inquiry = new Inquiry(observed, pause, builtAt);
  return (signal) => inquiry.tell(signal);
}
