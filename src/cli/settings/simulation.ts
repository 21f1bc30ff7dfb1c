/**
 * The main command's words, as typed settings.
 *
 * @module
 */
import type { ScenarioOptions } from "../../engine/scenario/scenario.ts";
import type { Setup } from "../../experiment/runs/setup.ts";
import { SECOND } from "../../support/period.ts";
import { type Arguments, parseArguments, UsageError } from "./arguments.ts";
import { descriptionOf, withFixedStart } from "./description.ts";
import { ALL_OPTIONS } from "./options.ts";
import { type Plan, planOf, scenarioOptionsOf } from "./plan.ts";
import { separateTraceFile } from "./trace_file.ts";
import { isOn, megabytesOf, periodOf, timeLimitOf } from "./values.ts";

/** The real time allowed to a headless run that has no end. */
const DEFAULT_MINUTES = 5;
/** Where VS Code and Chrome look for an inspector. */
const DEBUG_PORT = 9229;

/** How much to say on standard error. */
export interface Voice {
  quiet: boolean;
  verbose: boolean;
}

export interface OutputSettings {
  /** Absent if none are printed. */
  statistics?: { zeros: boolean; incremental: boolean; json: boolean; onePerPeriod: boolean };
  /** Whether to print the tables of flows, links and measurements. */
  tables: boolean;
  csv?: string;
  statsCsv?: string;
  echo: boolean;
  /** One file for the text of all nodes. */
  nodeOutput?: string;
  silentNodes: boolean;
  /** Names the files for the nodes' text. */
  pattern?: string;
  /** From `-T FILE`. */
  traceFile?: string;
  /** Whether the trace goes to standard error as well. */
  showsTrace: boolean;
  timeline: boolean;
  pcap?: string;
  dissector?: string;
  report?: string;
  /** The most to write to files, in bytes. */
  limit?: number;
}

export interface RunSettings extends Plan, Voice {
  /** What a replay is made from. */
  setup: Setup;
  fast: boolean;
  /** In real milliseconds; 0 for none. */
  timeLimit: number;
  /** Where to wait for a debugger; 0 for any free port. */
  debugPort?: number;
  output: OutputSettings;
}

export interface ViewSettings extends RunSettings {
  go: boolean;
  opensBrowser: boolean;
  /** 0 for any free one. */
  port: number;
  updatePeriod: number;
  pauseAt?: number;
}

/** What the command line asks for. */
export type Request =
  | { action: "help" }
  | { action: "version" }
  | { action: "objects"; sources: string[]; scenario: ScenarioOptions } & Voice
  | { action: "print" | "build"; watch?: boolean } & Plan & Voice
  | { action: "run"; watch?: boolean } & RunSettings
  | { action: "view" } & ViewSettings;

export interface Surroundings {
  /** Whether a person is watching both streams. */
  atTerminal: boolean;
  warn(text: string): void;
}

function outputOf(given: Arguments, traceFile: string | undefined): OutputSettings {
  const [zeros, incremental] = [isOn(given, "zeros"), isOn(given, "incremental")];
  const json = given.has("json");
  return {
    statistics: isOn(given, "statistics") || zeros || incremental || json
      ? { zeros, incremental, json, onePerPeriod: given.has("minutes") }
      : undefined,
    tables: given.has("tables"),
    csv: given.value("csv"),
    statsCsv: given.value("stats-csv"),
    echo: given.has("echo"),
    nodeOutput: given.value("node-output"),
    silentNodes: given.has("silent-nodes"),
    pattern: given.value("output"),
    traceFile,
    showsTrace: traceFile === undefined || isOn(given, "trace"),
    timeline: given.has("timeline"),
    pcap: given.value("pcap"),
    dissector: given.value("dissector"),
    report: given.value("report"),
    limit: megabytesOf(given, "max-output"),
  };
}

function viewOf(given: Arguments): Omit<ViewSettings, keyof RunSettings> {
  const update = periodOf(given, "update", "-u");
  if (update?.events !== undefined) throw new UsageError("the period for -u must be a time");
  const pause = /^0+[a-z]*$/.test(given.value("pause-at") ?? "")
    ? { time: 0 }
    : periodOf(given, "pause-at", "--pause-at");
  if (pause && pause.time === undefined) {
    throw new UsageError("--pause-at needs a time, such as 1.5s");
  }
  return {
    pauseAt: pause?.time,
    go: isOn(given, "go"),
    opensBrowser: !given.has("no-open"),
    port: given.number("port", { most: 65_535 }) ?? 0,
    updatePeriod: update?.time ?? SECOND,
  };
}

export function readRequest(words: string[], { atTerminal, warn }: Surroundings): Request {
  const { given, traceFile } = separateTraceFile(
    withFixedStart(parseArguments(words, ALL_OPTIONS)),
  );
  if (given.has("help")) return { action: "help" };
  if (given.has("version")) return { action: "version" };
  if (given.has("traditional")) warn("*** warning: -k is ignored; old C needs no option");
  const voice = { quiet: isOn(given, "quiet"), verbose: given.has("verbose") };
  if (isOn(given, "objects")) {
    const sources = given.operands;
    if (sources.length === 0) throw new UsageError("-J needs something to compile");
    return { action: "objects", sources, scenario: scenarioOptionsOf(given), ...voice };
  }

  const watch = given.has("watch");
  if (watch && (given.has("ui") || given.has("pause-at"))) {
    throw new UsageError("the live view notices saves without --watch");
  }
  const plan = { ...planOf(given), ...voice, watch };
  if (isOn(given, "print")) return { action: "print", ...plan };
  if (isOn(given, "no-run")) {
    return { action: "build", ...plan, scenario: { ...plan.scenario, typeCheck: true } };
  }
  const traces = traceFile !== undefined;
  if (traces) plan.scenario.defaults = { ...plan.scenario.defaults, trace: true };
  if (given.has("dissector") && !given.has("pcap")) {
    throw new UsageError("--dissector needs --pcap");
  }
  const debugging = given.has("inspect-brk") || given.has("inspect-port");
  if (debugging || given.has("dissector") || given.has("report")) plan.scenario.inspect = true;
  if (given.has("timeline")) plan.scenario = { ...plan.scenario, inspect: true, paths: true };
  // With one worker, a debugger has one thread to show.
  if (debugging) plan.run = { ...plan.run, debugging, workers: plan.run.workers ?? "per-scope" };
  const run = {
    ...plan,
    setup: descriptionOf(given),
    fast: traces || isOn(given, "fast"),
    output: outputOf(given, traceFile),
    debugPort: debugging ? given.number("inspect-port", { most: 65_535 }) ?? DEBUG_PORT : undefined,
  };
  // Time at a breakpoint must not end the run.
  const limitOf = (minutes?: number): number => debugging ? 0 : timeLimitOf(given, minutes);
  // Like cnet with no display, a run with no one at the terminal is headless.
  if (
    given.has("ui") || given.has("pause-at") || (atTerminal && !watch && !isOn(given, "headless"))
  ) {
    return { action: "view", ...run, ...viewOf(given), timeLimit: limitOf() };
  }
  const bounded = (plan.horizon.time ?? plan.horizon.events) !== undefined;
  return { action: "run", ...run, timeLimit: limitOf(bounded ? 0 : DEFAULT_MINUTES) };
}
