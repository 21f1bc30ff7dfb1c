/**
 * What a command line says to simulate, for a single run or each run of an experiment.
 *
 * @module
 */
import { SHORT_CUTS } from "../../core/names.ts";
import type { TimedControl } from "../../engine/controls/control.ts";
import { DEFAULT_MEMORY_LIMIT, type SimulationOptions } from "../../engine/options.ts";
import { type ProfileName, PROFILES } from "../../core/profiles.ts";
import type { ScenarioOptions, TopologySource } from "../../engine/scenario/scenario.ts";
import { parseScripts } from "../../engine/controls/script.ts";
import { doubtAbout } from "../../engine/controls/settables.ts";
import type { Horizon } from "../../engine/simulation.ts";
import { languageOfFile, languageOfSource } from "../../protocol/languages.ts";
import { InputError } from "../../support/errors.ts";
import { isFile, statusOf } from "../../support/files.ts";
import { basename } from "../../support/path.ts";
import { readText, readTextFrom } from "../../support/text.ts";
import { quoteSource, splitWords } from "../../support/words.ts";
import { type MacroOption, type Network, quoteAttributeValue } from "../../topology/mod.ts";
import { type Arguments, UsageError } from "./arguments.ts";
import { horizonOf, isOn, megabytesOf, periodOf, seedOf, statsPeriodOf } from "./values.ts";

/** Controls, which can be understood only once there is a network. */
export type Script = { text: string } | { path: string };

/** All of it is plain data. */
export interface Plan {
  source: TopologySource;
  title: string;
  scenario: ScenarioOptions;
  run: SimulationOptions;
  horizon: Horizon;
  scripts: Script[];
}

/** The topology, and the arguments that its nodes reboot with. */
function topologyOf(given: Arguments): { source: TopologySource; args: string[] } {
  const args = given.operands;
  const random = given.value("random");
  if (random !== undefined) {
    if (!/^\d+$/.test(random) || Number(random) < 2) {
      throw new UsageError(`invalid # of random nodes "${random}"; there must be at least 2`);
    }
    return { source: { randomNodes: Number(random), seed: seedOf(given) }, args };
  }
  const [path] = args;
  if (path === undefined) throw new UsageError("no topology was given");
  if (path === "-") {
    return { source: { text: readTextFrom(Deno.stdin, "standard input"), file: "<stdin>" }, args };
  }
  const language = languageOfSource(path);
  if (language?.typicalLine.test(readText(path))) {
    throw new InputError(
      `hmmm, '${path}' looks like a ${language.name} file, not a topology file. ` +
        `To try it on two hosts, use: -C ${path} -r 2`,
    );
  }
  return { source: { path }, args };
}

/** What a page calls the topology. */
function titleOf(given: Arguments): string {
  const [random, path] = [given.value("random"), given.operands[0]];
  if (random !== undefined) return `${random} random hosts`;
  return path === "-" ? "standard input" : basename(path);
}

function macrosOf(given: Arguments): MacroOption[] {
  return given.uses.flatMap<MacroOption>(({ name: option, value: text = "" }) => {
    if (option === "undefine") return [{ name: text }];
    if (option !== "define") return [];
    const [, name, value = "1"] = /^([^=]*)(?:=(.*))?$/s.exec(text)!;
    return [{ name, value }];
  });
}

/** A compilation string that is one existing file stays one word, whatever its name holds. */
function compileStringOf(text: string): string {
  return /\s/.test(text) && isFile(text) ? quoteSource(text) : text;
}

function overridesOf(given: Arguments): Record<string, string> {
  const overrides = given.values("set").map((text) => {
    const [, name, value] = /^([^=]+?)\s*=\s*(.*)$/s.exec(text) ?? [];
    if (name === undefined) throw new UsageError(`--set needs NAME=VALUE, not "${text}"`);
    return [name, value];
  });
  const protocol = given.value("protocol");
  if (protocol !== undefined) {
    overrides.push(["compile", quoteAttributeValue(compileStringOf(protocol))]);
  }
  return Object.fromEntries(overrides);
}

/** Before cnet 3, `-P` took the compilation string of a physical layer. */
function libraryPathsOf(given: Arguments): string[] {
  const paths = given.values("path");
  const namesCode = (text: string): boolean =>
    !statusOf(text)?.isDirectory && splitWords(text).some(languageOfFile);
  if (!given.has("physical-layer") && !paths.some(namesCode)) return paths;
  throw new InputError("-P, a replacement physical layer, is not supported");
}

export function scenarioOptionsOf(given: Arguments): ScenarioOptions {
  const [compile, application] = [given.value("compile"), given.value("application")];
  return {
    macros: macrosOf(given),
    includeFolders: given.values("include"),
    libraryPaths: libraryPathsOf(given),
    defaults: {
      compile: compile && compileStringOf(compile),
      rebootFunction: given.value("reboot-function"),
      outputFile: given.value("output"),
      trace: isOn(given, "trace"),
      winOpen: isOn(given, "open-windows"),
      buffered: !isOn(given, "unbuffered"),
    },
    overrides: overridesOf(given),
    extensions: given.values("extension").map(compileStringOf),
    application: application && compileStringOf(application),
    profile: given.choice("profile", Object.keys(PROFILES) as ProfileName[]),
    dialect: given.choice("dialect", ["1.7", "2.0", "3"]),
    allow: given.values("allow"),
    sandbox: given.has("sandbox"),
    sanitize: given.has("sanitize") || given.has("fill"),
  };
}

function scriptsOf(given: Arguments): Script[] {
  return given.uses.flatMap<Script>(({ name, value = "" }) =>
    name === "at" ? { text: value } : name === "script" ? { path: value } : []
  );
}

function startOfDayOf(given: Arguments): number | undefined {
  const text = given.value("start-time");
  if (text === undefined) return undefined;
  if (text === "now") return Date.now() * 1000;
  // With no zone it is UTC, so that the run is the same everywhere.
  const date = /^\d{4}-\d\d-\d\d/.test(text) ? Date.parse(text.replace(/T[\d:.]+$/, "$&Z")) : NaN;
  if (date >= 0) return date * 1000;
  throw new UsageError(
    `--start-time needs "now" or a date such as 2026-03-01T09:00, not "${text}"`,
  );
}

/** The options that shape a run, apart from its controls. All are plain data. */
function runOptionsOf(given: Arguments, args: string[]): SimulationOptions {
  const memoryLimit = megabytesOf(given, "max-memory") ?? DEFAULT_MEMORY_LIMIT;
  return {
    seed: seedOf(given),
    args,
    workers: given.choice("workers", ["per-node", "per-scope"]),
    reportCorruption: isOn(given, "report-corruption"),
    acceptAnyOrder: isOn(given, "any-order"),
    knowsNodeCount: isOn(given, "node-count"),
    equalClocks: isOn(given, "equal-clocks"),
    startOfDay: startOfDayOf(given),
    gaps: given.choice("gaps", ["clustered", "exponential"]),
    period: periodOf(given, "period", "-f"),
    statsPeriod: statsPeriodOf(given),
    forbid: given.choices("forbid", SHORT_CUTS),
    fill: given.number("fill", { most: 255 }),
    verbosity: given.count("verbose"),
    memoryLimit,
    processMemoryLimit: memoryLimit,
  };
}

export function planOf(given: Arguments): Plan {
  const horizon = horizonOf(given);
  const { source, args } = topologyOf(given);
  return {
    source,
    title: titleOf(given),
    run: runOptionsOf(given, args),
    scenario: scenarioOptionsOf(given),
    horizon,
    scripts: scriptsOf(given),
  };
}

export function controlsOf(
  { scripts }: Plan,
  network: Network,
  onWarning?: (text: string) => void,
): TimedControl[] {
  const texts = scripts.map((script) =>
    "text" in script
      ? { text: script.text, file: "--at" }
      : { text: readText(script.path), file: script.path }
  );
  const controls = parseScripts(texts, network);
  const doubts = controls.flatMap((one) => one.action === "set" && doubtAbout(one) || []);
  for (const doubt of new Set(doubts)) onWarning?.(`*** warning: in a control, ${doubt}`);
  return controls;
}

/** Whether a control may be `show`, which the protocols must be built for before it can be read. */
export function showsNodes({ scripts }: Plan): boolean {
  return scripts.some((script) =>
    /^\s*\S+\s+show\s/im.test("text" in script ? script.text : readText(script.path))
  );
}
