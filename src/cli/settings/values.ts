/**
 * Reads the kinds of value that several commands' options take.
 *
 * @module
 */
import type { Horizon } from "../../engine/simulation.ts";
import { isFile } from "../../support/files.ts";
import {
  LONGEST_RUN,
  MINUTE,
  parsePeriod,
  type Period,
  periodAdvice,
} from "../../support/period.ts";
import { readStart } from "../../support/text.ts";
import { startsAsJson } from "../../topology/mod.ts";
import { type Arguments, UsageError } from "./arguments.ts";
import { HORIZON_OPTIONS } from "./options.ts";

const BATCH_FLAGS = ["headless", "fast", "go", "quiet", "zeros"];
const LONGEST_TIMEOUT_MS = 2 ** 31 - 1;
const MEGABYTE = 2 ** 20;

/** As in cnet, each use of a flag reverses it, and `-G` sets several. */
export function isOn(given: Arguments, flag: string): boolean {
  return given.uses.reduce((on, { name }) => {
    if (name === "batch" && BATCH_FLAGS.includes(flag)) return true;
    return name === flag ? flag === "headless" || !on : on;
  }, false);
}

export function seedOf(given: Arguments): number {
  return given.number("seed") ?? 0;
}

export function megabytesOf(given: Arguments, name: string): number | undefined {
  const megabytes = given.number(name, { least: 1 });
  return megabytes && megabytes * MEGABYTE;
}

function checkedPeriod(flag: string, text: string): Period {
  const period = parsePeriod(text);
  if (!period) {
    throw new UsageError(`unrecognized period '${text}' for ${flag}; ${periodAdvice(text)}`);
  }
  const amount = period.time ?? period.events;
  if (amount === 0) throw new UsageError(`the period for ${flag} must be more than zero`);
  if (amount > LONGEST_RUN) throw new UsageError(`the period for ${flag} is over 1,000,000 hours`);
  return period;
}

/** A period for which, as in cnet 2.0, a bare number means seconds. */
export function periodOf(given: Arguments, name: string, flag: string): Period | undefined {
  const text = given.value(name);
  return text === undefined ? undefined : checkedPeriod(flag, text.replace(/^\d+$/, "$&s"));
}

/** In the labs, a bare number means microseconds. */
function labPeriod(flag: string, text: string): Period {
  return checkedPeriod(flag, text.replace(/^\d+$/, "$&us"));
}

/** As far as can be told before the topology is read. */
function isForLabs(given: Arguments): boolean {
  const [path = ""] = given.operands;
  return given.value("profile") === "labs" || (isFile(path) && startsAsJson(readStart(path) ?? ""));
}

export function statsPeriodOf(given: Arguments): number | undefined {
  const text = given.value("stats-period");
  if (text === undefined) return undefined;
  const { time } = labPeriod("--stats-period", text);
  if (time === undefined) throw new UsageError("the period for --stats-period must be a time");
  return time;
}

/** Where the run ends; empty if the command line does not say. */
export function horizonOf(given: Arguments): Horizon {
  const last = given.uses.findLast(({ name }) => HORIZON_OPTIONS.includes(name));
  if (last?.name === "execution-duration") return labPeriod(`--${last.name}`, last.value!);
  if (last?.name === "end") {
    const isBare = /^\d+$/.test(last.value!);
    return (isBare && isForLabs(given) ? labPeriod : checkedPeriod)("-e", last.value!);
  }
  if (last?.name === "events") return { events: given.number("events", { least: 1 }) };
  const minutes = given.number("minutes", { least: 1, most: LONGEST_RUN / MINUTE });
  return minutes === undefined ? {} : { time: minutes * MINUTE };
}

/** `-m` in milliseconds; 0 for none. */
export function timeLimitOf(given: Arguments, usualMinutes = 0): number {
  const minutes = given.number("time-limit", { whole: false }) || usualMinutes;
  return Math.min(minutes * 60_000, LONGEST_TIMEOUT_MS);
}
