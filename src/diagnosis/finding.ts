/**
 * What went wrong in a run, as plain data.
 *
 * @module
 */
import type { Failure } from "../engine/failure.ts";
import type { SimulationOptions } from "../engine/options.ts";
import type { Scenario } from "../engine/scenario/scenario.ts";
import { formatPeriod, LONGEST_RUN } from "../support/period.ts";
import type { Setting } from "../support/words.ts";
import { explainFailure } from "./explanation.ts";
import { quoted } from "./source.ts";

/** The `sequence`th message, from 0, between two nodes. */
export interface MessageId {
  source: number;
  destination: number;
  sequence: number;
}

/** The part of a run that explains a finding. */
export interface Focus {
  /** When the trouble began, if that was before its end. */
  since?: number;
  until: number;
  /** Stop after this many handler calls, short of one that never returns. */
  events?: number;
  /** The node that failed, if the run ended in a handler. */
  node?: number;
  /** Whether that node delivered a bad message. */
  isRefusal?: boolean;
  /** Whether it used up time or memory, so that its start must do to show what multiplies. */
  isOverload?: boolean;
  /** For a broken invariant, the nodes whose measurements it names. With none, any may matter. */
  suspects?: number[];
  /** The message at fault, and what is to be explained about it. */
  message?: MessageId & { trouble: "undelivered" | "overtaken" | "repeated" | "unanswered" };
}

export interface Finding {
  /** cnet's name for the error, or one of ours such as `STALL`. */
  name: string;
  /** With no capital and no full stop. */
  sentence: string;
  /** The simulated time, if the same seed always fails then. */
  time?: number;
  /** `FILE:LINE`, and that line of the source. */
  place?: string;
  /** What the replay needs besides the run's own options. */
  replay: Setting[];
  /** It used up real time or memory, so it depends on the computer and is slow to repeat. */
  costly?: boolean;
  /** Whether C that was not checked is known to have overwritten memory. */
  isDamaged?: boolean;
  /** A lecturer's invariant found it, so only `check` can repeat it. */
  isBreach?: boolean;
  focus?: Focus;
}

const OVERLOAD: Focus = { until: LONGEST_RUN, events: 50_000, isOverload: true };

/** The `-m` that stops a replay after about this long. */
function timeLimitSetting(milliseconds: number): Setting {
  return { name: "time-limit", value: String(Math.ceil(milliseconds / 600) / 100) };
}

/** The `-e` that stops a replay just after this time's events. */
export function endingAt(time: number): Setting {
  return { name: "end", value: formatPeriod(Math.max(time, 1)) };
}

export function overtime(milliseconds: number): Finding {
  return {
    name: "TIME_LIMIT",
    sentence: `the run was still going after ${milliseconds / 1000} s of real time`,
    replay: [timeLimitSetting(milliseconds)],
    costly: true,
    focus: OVERLOAD,
  };
}

/** `limit` is in bytes. The watchdog's figure for it would include the process's own needs. */
export function outOfMemory(message: string, limit: number): Finding {
  const megabytes = String(limit / 2 ** 20);
  return {
    name: "MEMORY_LIMIT",
    sentence: message.replace(/(?<=its limit of )\d+/, megabytes),
    replay: [{ name: "max-memory", value: megabytes }],
    costly: true,
    focus: OVERLOAD,
  };
}

/** `elapsed` is the real time that the run took, and `events` its count of handler calls. */
export function findingOf(
  failure: Failure,
  { scenario, options }: { scenario: Scenario; options: SimulationOptions },
  { elapsed, events }: { elapsed: number; events: number },
): Finding {
  const { kind, time, node, stack } = failure;
  const { name, sentence } = explainFailure(failure, scenario);
  if (kind === "limit") return outOfMemory(sentence, options.memoryLimit!);
  const focus = node && { until: time, node: node.number };
  if (kind === "hang") {
    return {
      name,
      sentence,
      time,
      place: stack[0] && quoted(stack[0], scenario.texts),
      replay: [timeLimitSetting(elapsed)],
      costly: true,
      focus: focus && { ...focus, events: events - 1 },
    };
  }
  // An ordinary run only prints a failed `console.assert`.
  const replay = kind === "assertion" ? [endingAt(time)] : [];
  return {
    name,
    sentence,
    time,
    place: stack[0] && quoted(stack[0], scenario.texts),
    replay,
    focus,
    isDamaged: failure.isDamaged,
  };
}
