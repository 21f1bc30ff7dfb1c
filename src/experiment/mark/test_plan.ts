/**
 * Reads a rubric into tests that are ordinary command lines, and finds its mistakes on the way.
 *
 * @module
 */
import { SHORT_CUTS } from "../../core/names.ts";
import { parseScript } from "../../engine/controls/script.ts";
import { microsecondsOf } from "../../library/duration.ts";
import type { Bar, Rubric, RubricTest } from "../../library/rubric.ts";
import { InputError } from "../../support/errors.ts";
import { isFile } from "../../support/files.ts";
import { dirname, isAbsolute, join } from "../../support/path.ts";
import { formatPeriod } from "../../support/period.ts";
import { readText } from "../../support/text.ts";
import type { Setting } from "../../support/words.ts";
import type { Network } from "../../topology/mod.ts";
import { inheriting, loadModule } from "../check/lecturer_module.ts";
import { InvariantMonitor } from "../check/invariant_monitor.ts";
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
}

export interface TestPlan {
  path: string;
  /** It, and the files that it imports. */
  modules: string[];
  title: string;
  tests: Test[];
  /** What the first test's topology runs, if it is left to say. */
  protocol: string;
  /** Changes whenever a mark might: the tests, their networks, and their functions' text. */
  signature: string;
}

/** What the command line adds to every test, and how it finds the mistakes in a setup. */
export interface RubricContext {
  settings: Setting[];
  networkOf(setup: Setup): Network;
}

const USUAL = { seeds: 5, duration: "1m" };

function assignments(name: string, table: object = {}): [key: string, Setting][] {
  return Object.entries(table).map(([key, value]) => [key, { name, value: `${key}=${value}` }]);
}

/** Each override and control is tried as it is added, so that a mistake has a line. */
function setupOf(
  { topology, define, set, controls = [], ...test }: RubricTest,
  text: RubricText,
  { settings, networkOf }: RubricContext,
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

/** Throws a {@link RubricError} for whatever can be found wrong without running a protocol. */
export async function readTestPlan(path: string, context: RubricContext): Promise<TestPlan> {
  const rubric = (await loadModule(path)).default as Rubric;
  const text = new RubricText(path);
  const flaw = flawIn(rubric);
  if (flaw) throw new RubricError(flaw.problem, text.placeOf(...flaw.words));
  const evidence: unknown[] = [];
  let protocol = "";
  const tests = rubric.tests.map((own): Test => {
    const test = inheriting(rubric, own);
    const { name, points, hidden = false, seeds = USUAL.seeds, figures = {} } = test;
    const { delivery = "required", allSend = delivery !== "optional" } = test;
    const { setup, network } = setupOf(test, text, context);
    new InvariantMonitor(path, test, network); // Starts each invariant, to see that it can be.
    protocol ||= network.nodes[0].compile;
    evidence.push(test, setup, network);
    const stalls = delivery === "optional" ? undefined : { finite: delivery === "finite" };
    const rules = { stalls, allSend, search: test.search, module: { path, test: name } };
    return { name, points, hidden, setup, seeds, rules, figures };
  });
  const modules = modulesOf(path);
  const signature = JSON.stringify(
    [modules.map((module) => readText(module)), evidence],
    (_, value) => typeof value === "function" ? String(value) : value,
  );
  return { path, modules, title: rubric.title ?? "Marks", tests, protocol, signature };
}
