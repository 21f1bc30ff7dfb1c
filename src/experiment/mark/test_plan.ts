/**
 * Reads a rubric into tests that are ordinary command lines, and finds its mistakes on the way.
 *
 * @module
 */
import { SHORT_CUTS } from "../../core/names.ts";
import { parseScript } from "../../engine/controls/script.ts";
import { microsecondsOf } from "../../library/duration.ts";
import type { Bar, Rubric, RubricTest } from "../../library/rubric.ts";
import { describeAt, InputError } from "../../support/errors.ts";
import { isFile } from "../../support/files.ts";
import { dirname, isAbsolute, join } from "../../support/path.ts";
import { formatPeriod } from "../../support/period.ts";
import { readText } from "../../support/text.ts";
import { type Setting, sourcesOf } from "../../support/words.ts";
import { doubtAboutChance, type Network } from "../../topology/mod.ts";
import { inheriting, loadModule } from "../check/lecturer_module.ts";
import { InvariantMonitor } from "../check/invariant_monitor.ts";
import { type Lab, readLab } from "../course/choice.ts";
import { lackOf } from "../runs/detail_metrics.ts";
import { RubricError, type Rules } from "../runs/jobs.ts";
import { extend, type Setup } from "../runs/setup.ts";
import { RubricText } from "./places.ts";
import { flawIn } from "./shape.ts";

/** What reports need to know of a test. */
export interface TestSummary {
  name: string;
  points: number;
  hidden: boolean;
}

export interface Test extends TestSummary {
  setup: Setup;
  seeds: number;
  rules: Rules;
  figures: Record<string, Bar>;
  /** Whether it has a function of its own. */
  isScored: boolean;
  /** A rubric with no secrets that has the same test, and so may have been handed out. */
  givenRubric?: string;
}

export interface TestPlan {
  path: string;
  /** It, and the files that it imports. */
  modules: string[];
  title: string;
  tests: Test[];
  /** What the first test's topology runs, if it is left to say. */
  protocol: string;
  lab: Lab;
  /** Those of every test, in their topologies' order. */
  nodes: string[];
  /** Changes whenever a mark might: the tests, their networks, and their functions' text. */
  signature: string;
}

/** What the command line adds to every test, and how it finds the mistakes in a setup. */
export interface RubricContext {
  settings: Setting[];
  networkOf(setup: Setup): Network;
  onWarning(text: string): void;
}

const USUAL = { seeds: 5, duration: "1m" };
/** A chance given as a whole number, in an override or a control. */
const CHANCE_SET = /(?:^|\bset\s+)(loss|corruption|probframe\w+)[=\s]+(\d+)(?:\s|$)/i;

function assignments(name: string, table: object = {}): [key: string, Setting][] {
  return Object.entries(table).map(([key, value]) => [key, { name, value: `${key}=${value}` }]);
}

/** Each override and control is tried as it is added, so that a mistake has a line. */
function setupOf(
  { topology, define, set, controls = [], ...test }: RubricTest,
  text: RubricText,
  { settings, networkOf, onWarning }: RubricContext,
): { setup: Setup; network: Network } {
  const path = isAbsolute(topology!) ? topology! : join(dirname(text.path), topology!);
  const macros = assignments("define", define).map(([, setting]) => setting);
  let setup: Setup = { settings: [...settings, ...macros], operands: [path] };
  const attempt = (word: string): Network => {
    try {
      return networkOf(setup);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      if (error.place && error.place.file !== "--at") throw new RubricError(error.message);
      const [problem] = error.message.replace(/^--at:\d+:\d+: /, "").split("\n");
      throw new RubricError(
        `in test "${test.name}", ${problem}`,
        text.placeOf("tests", test.name, word),
      );
    }
  };
  let network = attempt(topology!);
  const timed = controls.map((value): [string, Setting] => [value, { name: "at", value }]);
  for (const [word, setting] of [...assignments("set", set), ...timed]) {
    setup = extend(setup, setting);
    network = attempt(word);
    const [, name, value] = CHANCE_SET.exec(setting.value!) ?? [];
    const doubt = name && doubtAboutChance(name, Number(value));
    if (doubt) onWarning(describeAt(text.placeOf("tests", test.name, word), `warning: ${doubt}`));
  }
  const { duration = USUAL.duration, forbid = SHORT_CUTS, acceptAnyOrder, knowsNodeCount } = test;
  const end = microsecondsOf(duration, "duration", 1);
  const late = controls.find((control) =>
    parseScript(control, network, "").some(({ time }) => time > end)
  );
  if (late) {
    const problem = `in test "${test.name}", "${late}" comes after the end, at ${duration}`;
    throw new RubricError(problem, text.placeOf("tests", test.name, late));
  }
  for (const figure of Object.keys(test.figures ?? {})) {
    const lack = lackOf(figure, network);
    if (!lack) continue;
    const problem = `in test "${test.name}", there is no figure "${figure}": ${lack}`;
    throw new RubricError(problem, text.placeOf("tests", test.name, figure));
  }
  setup = extend(
    setup,
    { name: "profile", value: test.profile ?? network.profile ?? "standard" },
    ...forbid.length > 0 ? [{ name: "forbid", value: forbid.join() }] : [],
    ...acceptAnyOrder ? [{ name: "any-order" }] : [],
    ...knowsNodeCount ? [{ name: "node-count" }] : [],
    { name: "end", value: formatPeriod(end) },
  );
  return { setup, network };
}

function modulesOf(path: string): string[] {
  const modules = new Set([path]);
  for (const module of modules) {
    for (
      const [, name] of readText(module).matchAll(
        /\b(?:from|import)\s*\(?\s*["'](\.\.?\/[^"']+)["']/g,
      )
    ) {
      const imported = join(dirname(module), name);
      if (isFile(imported)) modules.add(imported);
    }
  }
  return [...modules];
}

/** Those of `modules` that are rubrics with no hidden test. */
async function openRubricsAmong(modules: string[]): Promise<[path: string, Rubric][]> {
  const rubrics: [string, Rubric][] = [];
  for (const path of modules.filter((path) => /\.m?[jt]s$/.test(path))) {
    const rubric = (await loadModule(path).catch(() => undefined))?.default as Rubric;
    if (!flawIn(rubric) && !rubric.tests.some(({ hidden }) => hidden)) rubrics.push([path, rubric]);
  }
  return rubrics;
}

function judgesAlike(rubric: Rubric, { name, invariants, score }: RubricTest): boolean {
  const own = rubric.tests.find((test) => test.name === name);
  const test = own && inheriting(rubric, own);
  return !!test && test.score === score &&
    Object.entries(invariants ?? {}).every(([key, value]) => test.invariants?.[key] === value);
}

/** Students work in the topology's folder, unless its protocol is in the one above. */
function labOf(topology: string, compile: string): Lab {
  const [main = ""] = sourcesOf(compile), folder = dirname(topology);
  return main.startsWith("../")
    ? readLab(join(folder, ".."), compile.replace(/(^|\s)\.\.\//g, "$1"))
    : readLab(folder, compile);
}

/** Throws a {@link RubricError} for whatever can be found wrong without running a protocol. */
export async function readTestPlan(path: string, context: RubricContext): Promise<TestPlan> {
  const rubric = (await loadModule(path)).default as Rubric;
  const text = new RubricText(path);
  const flaw = flawIn(rubric);
  if (flaw) throw new RubricError(flaw.problem, text.placeOf(...flaw.words));
  const evidence: unknown[] = [];
  const networks: Network[] = [];
  const modules = modulesOf(path), open = await openRubricsAmong(modules);
  const tests = rubric.tests.map((own): Test => {
    const test = inheriting(rubric, own);
    const { name, points, hidden = false, seeds = USUAL.seeds, figures = {} } = test;
    const { delivery = "required", allSend = delivery !== "optional" } = test;
    const { setup, network } = setupOf(test, text, context);
    new InvariantMonitor(path, test, network); // Starts each invariant, to see that it can be.
    networks.push(network);
    evidence.push(test, setup, network);
    const stalls = delivery === "optional" ? undefined : { finite: delivery === "finite" };
    const rules = { stalls, allSend, search: test.search, module: { path, test: name } };
    // A private rubric imports the one that was handed out, so that one comes later.
    const [givenRubric] = open.at(-1) && judgesAlike(open.at(-1)![1], test) ? open.at(-1)! : [];
    const isScored = test.score !== undefined;
    return { name, points, hidden, setup, seeds, rules, figures, isScored, givenRubric };
  });
  const shown = Math.max(0, tests.findIndex(({ hidden }) => !hidden));
  const lab = labOf(tests[shown].setup.operands[0], networks[shown].nodes[0].compile);
  const nodes = [...new Set(networks.flatMap(({ nodes }) => nodes.map(({ name }) => name)))];
  const protocol = networks[0].nodes[0].compile;
  const signature = JSON.stringify(
    [modules.map((module) => readText(module)), evidence],
    (_, value) => typeof value === "function" ? String(value) : value,
  );
  return { path, modules, title: rubric.title ?? "Marks", tests, protocol, lab, nodes, signature };
}
