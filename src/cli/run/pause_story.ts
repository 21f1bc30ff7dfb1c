/**
 * The story that `--pause-at` shows. The run is made again with no view, to where `check` would take
 * it, and is then checked as a report's is.
 *
 * @module
 */
import type { Statistics } from "../../core/statistics.ts";
import type { Horizon, Simulation } from "../../engine/simulation.ts";
import { Machine } from "../../engine/workers/machine.ts";
import { conduct, proceed } from "../../experiment/runs/trial.ts";
import type { LiveStory } from "../../ui/account.ts";
import { DEFAULT_HORIZON } from "../settings/experiment.ts";
import type { Ending, ObservedRun } from "./observer.ts";
import { checkForReport } from "./report_check.ts";
import { isHarmless, optionsToRepeat } from "./second_run.ts";

/** For each run that is made here. */
const TIME_LIMIT_MS = 10_000;
const SPARE_BYTES = 2 ** 29;
const HAS_EFFECTS =
  "that means running it again, and its protocols use files or have other permissions";

function unchecked(why: string): LiveStory {
  return { obstacle: `This run was not checked for stalls and wrong deliveries: ${why}.` };
}

/** Not the count of events, which the view adds to. */
function trafficOf(all: Statistics): string {
  return [all.messagesGenerated, all.messagesDelivered, all.bytesTransmitted].join();
}

class Inquiry {
  readonly #time: number;
  readonly #traffic: string;

  constructor(readonly observed: ObservedRun, readonly pause: Ending, readonly builtAt: number) {
    this.#time = pause.simulation.now;
    this.#traffic = trafficOf(pause.simulation.statistics());
  }

  /** The command to step through a failure has lost `check`'s `-e`, so two ends are tried. */
  async tell(signal: AbortSignal): Promise<LiveStory | undefined> {
    const { horizon } = this.observed.settings, time = this.#time;
    const here = { time: Math.max(1, time) };
    if ((horizon.time ?? horizon.events) !== undefined) return await this.#check(horizon, signal);
    if (this.pause.failure || time >= DEFAULT_HORIZON) return await this.#check(here, signal);
    const usual = await this.#check({ time: DEFAULT_HORIZON }, signal);
    if (!usual || signal.aborted) return undefined;
    if ("diagnosis" in usual && usual.diagnosis.time === time) return usual;
    const sooner = await this.#check(here, signal);
    return sooner && "diagnosis" in sooner ? sooner : usual;
  }

  async #check(horizon: Horizon, signal: AbortSignal): Promise<LiveStory | undefined> {
    const { observed, observed: { scenario }, pause } = this;
    const machine = new Machine({ workerPermissions: true });
    try {
      const processMemoryLimit = Math.min(
        2 * Deno.memoryUsage().rss + SPARE_BYTES,
        observed.run.processMemoryLimit ?? Infinity,
      );
      const options = { ...optionsToRepeat(observed, pause, machine), processMemoryLimit };
      let traffic: string | undefined;
      const drive = async (simulation: Simulation): Promise<void> => {
        signal.onabort = () => simulation.interrupt();
        await proceed(simulation, { ...horizon, time: this.#time });
        traffic = trafficOf(simulation.statistics());
        await proceed(simulation, horizon);
        await simulation.shutDown();
      };
      const trial = { scenario, options, horizon, timeLimit: TIME_LIMIT_MS };
      const { simulation, failure, finding } = await conduct(trial, {}, drive);
      signal.onabort = null;
      if (signal.aborted) return undefined;
      if (finding?.costly) return unchecked("that would take too much time or memory");
      const isAlike = (traffic ?? trafficOf(simulation.statistics())) === this.#traffic &&
        (pause.failure ? failure?.time === pause.failure.time : traffic !== undefined);
      if (!isAlike) return unchecked("it went differently when it was run again");
      // A second run may use no files, whatever the first may.
      if (failure?.kind === "forbidden" && !pause.failure) {
        return unchecked("if it goes on, it takes a short cut that is not allowed here");
      }
      const { diagnosis, notes, checkCommand } = await checkForReport(
        {
          scenario,
          settings: { ...observed.settings, horizon },
          run: { ...observed.run, hasView: false },
        },
        { simulation, failure },
        { elapsed: Date.now() - this.builtAt },
      );
      // Other notes are about a run that passes, and come with no advice to check it.
      return diagnosis ? { diagnosis } : checkCommand ? { obstacle: notes.join(" ") } : undefined;
    } finally {
      machine.close();
    }
  }
}

/** `pause` is read at once, since the live run goes on. `builtAt` is by `Date.now`. */
export function prepareStory(
  observed: ObservedRun,
  pause: Ending,
  builtAt: number,
): (signal: AbortSignal) => Promise<LiveStory | undefined> {
  const kind = pause.failure?.kind;
  // The page already shows these, and an endless loop would keep another core busy.
  if (kind === "hang" || kind === "limit") return () => Promise.resolve(undefined);
  if (!isHarmless(observed, pause)) return () => Promise.resolve(unchecked(HAS_EFFECTS));
  const inquiry = new Inquiry(observed, pause, builtAt);
  return (signal) => inquiry.tell(signal);
}
