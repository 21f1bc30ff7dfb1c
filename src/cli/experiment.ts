/**
 * What `compare` and `check` have in common.
 *
 * @module
 */
import { existsSync, globSync, statSync } from "node:fs";
import { basename, dirname } from "node:path";
import { readNetwork } from "../engine/scenario.ts";
import type { Limits } from "../experiment/jobs.ts";
import { Stopped } from "../experiment/runner.ts";
import type { Setup } from "../experiment/setup.ts";
import { InputError, reason } from "../support/errors.ts";
import { formatPeriod, MINUTE } from "../support/period.ts";
import { quoteSource, splitWords } from "../support/words.ts";
import type { Network } from "../topology/mod.ts";
import { Arguments, describeOptions, type Option, UsageError } from "./arguments.ts";
import { timeLimitOf } from "./headless.ts";
import { COURSE_OPTIONS, NETWORK_OPTIONS } from "./options.ts";
import { progressBar } from "./progress.ts";
import {
  controlsOf,
  horizonOf,
  megabytesOf,
  runOptionsOf,
  scenarioOptionsOf,
  seedOf,
  topologyOf,
} from "./settings.ts";
import { onInterrupt } from "./signals.ts";
import type { Terminal } from "./terminal.ts";

export const TROUBLE = 2;
export const MAX_RUNS = 1_000_000;
const DEFAULT_HORIZON = 5 * MINUTE;
const DEFAULT_HANG_SECONDS = 5;
const MAX_JOBS = 1024;
const REDRAW_MS = 100;
const WILDCARD = /[*?[{]/;

/** An experiment gives these meanings of its own. */
const REDEFINED = ["protocol", "seed"];
const HORIZONS = ["end", "minutes", "events"];
const PASSED_ON = [...NETWORK_OPTIONS, ...COURSE_OPTIONS]
  .filter(({ name }) => !REDEFINED.includes(name));

// deno-fmt-ignore
const SHARED_OPTIONS: Option[] = [
  { name: "protocol", value: "STRING", help: "a protocol for every node; repeat it for more" },
  { name: "protocols", value: "PATTERN", help: "one protocol for each match, as in 'work/*/arq.c'" },
  { name: "seed", letters: "S", value: "N", help: "the first seed (default 0)" },
  { name: "hang-after", value: "SECONDS", help: "the real time that one handler may take (default 5)" },
  { name: "jobs", letters: "j", value: "N", help: "runs at a time (default: one for each core)" },
  { name: "quiet", letters: "q", help: "hide progress and warnings" },
  { name: "help", letters: "h", help: "show this text" },
];

/** A command's own options replace any of the same name. */
function inherited(own: Option[]): Option[] {
  return PASSED_ON.filter(({ name }) => !own.some((option) => option.name === name));
}

export function experimentOptions(own: Option[]): Option[] {
  return [...own, ...SHARED_OPTIONS, ...inherited(own)];
}

export function experimentHelp(introduction: string, own: Option[]): string {
  return `${introduction}\n\n${describeOptions([...own, ...SHARED_OPTIONS])}\n` +
    `As in a single run, except that -e is 5m unless given:\n${describeOptions(inherited(own))}`;
}

/** The part of the command line that every run is given. */
export function setupOf(given: Arguments): Setup {
  if (given.operands[0] === "-" && !given.has("random")) {
    throw new UsageError("the topology must be a file, since it is read for many runs");
  }
  if (given.has("protocol") && !given.has("random") && /\.(c|ts)$/.test(given.operands[0])) {
    throw new UsageError(
      `--protocol takes one protocol, so ${given.operands[0]} is left over; ` +
        "for many, quote a pattern, as in --protocols 'work/*/arq.c'",
    );
  }
  const { time = DEFAULT_HORIZON, events } = horizonOf(given);
  const settings = given.uses.filter(({ name }) =>
    !HORIZONS.includes(name) && PASSED_ON.some((option) => option.name === name)
  );
  settings.push({ name: "end", value: events ? `${events}e` : formatPeriod(time) });
  return { settings, operands: given.operands };
}

/** Finds the mistakes in the options and the topology, which are no protocol's fault. */
export function networkOf({ settings, operands }: Setup, terminal: Terminal): Network {
  const given = new Arguments(settings, operands);
  const { source, args } = topologyOf(given);
  runOptionsOf(given, args);
  const options = { ...scenarioOptionsOf(given, terminal), onWarning: undefined };
  const network = readNetwork(source, options);
  controlsOf(given, network);
  return network;
}

function matchesOf(pattern: string): string[] {
  const words = splitWords(pattern);
  const wild = words.findIndex((word) => WILDCARD.test(word));
  const files = wild < 0 ? [] : globSync(words[wild]).sort();
  if (files.length === 0) {
    const cause = wild < 0
      ? "has no wildcard; put it in quotes, away from the shell"
      : "matches no file";
    throw new InputError(`--protocols "${pattern}" ${cause}`);
  }
  return files.map((file) => file.replace(/^-/, "./-")).map((file) =>
    words.length === 1 ? file : words.with(wild, file).map(quoteSource).join(" ")
  );
}

/** The folders that fit a `--protocols` pattern but lack its file, as when a student misnames it. */
export function emptyFoldersOf(given: Arguments): string[] {
  return given.values("protocols").flatMap((pattern) => {
    const word = splitWords(pattern).find((word) => WILDCARD.test(word)) ?? "";
    if (!WILDCARD.test(dirname(word))) return [];
    const filled = new Set(globSync(word).map(dirname));
    return globSync(dirname(word)).sort()
      .filter((folder) =>
        !filled.has(folder) && statSync(folder, { throwIfNoEntry: false })?.isDirectory()
      )
      .map((folder) => `${folder} has no ${basename(word)}`);
  });
}

export function protocolsOf(given: Arguments): string[] {
  const protocols = given.uses.flatMap(({ name, value = "" }) =>
    name === "protocol" ? [value] : name === "protocols" ? matchesOf(value) : []
  );
  return [...new Set(protocols)];
}

export function seedsOf(given: Arguments, usual: number): { firstSeed: number; seeds: number } {
  const seeds = given.number("seeds", { least: 1, most: MAX_RUNS }) ?? usual;
  return { firstSeed: seedOf(given), seeds };
}

export function limitsOf(given: Arguments, usual: Omit<Limits, "handler">): Limits {
  return {
    run: given.has("time-limit") ? Math.round(timeLimitOf(given, { time: 1 })) : usual.run,
    memory: megabytesOf(given, "max-memory") ?? usual.memory,
    handler: 1000 * (given.number("hang-after", { whole: false }) ?? DEFAULT_HANG_SECONDS),
  };
}

export function jobsOf(given: Arguments): number {
  return given.number("jobs", { least: 1, most: MAX_JOBS }) ?? navigator.hardwareConcurrency;
}

export function formatOf(given: Arguments): "text" | "csv" | "json" {
  if (given.has("csv") && given.has("json")) {
    throw new UsageError("--csv and --json both use standard output; choose one");
  }
  return given.has("csv") ? "csv" : given.has("json") ? "json" : "text";
}

/**
 * Returns what writes the file that an option names, if it was given. A file that cannot be
 * written is reported now, before the runs, and an old one is kept until there is a new one.
 */
export function fileOf(given: Arguments, name: string): ((text: string) => void) | undefined {
  const path = given.value(name);
  if (path === undefined) return undefined;
  const attempt = (action: () => void): void => {
    try {
      action();
    } catch (error) {
      throw new InputError(`cannot create ${path}: ${reason(error)}`);
    }
  };
  attempt(() => {
    const existed = existsSync(path);
    Deno.openSync(path, { append: true, create: true }).close();
    if (!existed) Deno.removeSync(path);
  });
  return (text) => attempt(() => Deno.writeTextFileSync(path, text));
}

/** Returns a function that shows how many of `total` runs are done, and the time left. */
export function progressOf(
  given: Arguments,
  terminal: Terminal,
  total: number,
): (done: number) => void {
  const started = performance.now();
  let drawn = -Infinity;
  return (done) => {
    const now = performance.now();
    if (given.has("quiet") || now - drawn < REDRAW_MS) return;
    drawn = now;
    const left = Math.ceil((now - started) / 1000 * (total - done) / done);
    const forecast = done > 0 && now - started > 2000 ? `, about ${left} s left` : "";
    terminal.status(`${progressBar(done / total)}  ${done} of ${total} runs${forecast}`);
  };
}

/** Returns false if Ctrl-C stopped the work. */
export async function untilInterrupted(
  work: (stop: AbortSignal) => Promise<void>,
): Promise<boolean> {
  const controller = new AbortController();
  const stopListening = onInterrupt(() => controller.abort());
  try {
    await work(controller.signal);
    return true;
  } catch (error) {
    if (error instanceof Stopped) return false;
    throw error;
  } finally {
    stopListening();
  }
}
