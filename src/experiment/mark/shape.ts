/**
 * What each field of a rubric may hold. Types are not checked when it is loaded, so this is.
 *
 * @module
 */
import { SHORT_CUTS } from "../../core/names.ts";
import { PROFILES } from "../../core/profiles.ts";
import { microsecondsOf } from "../../library/duration.ts";
import { RECORD_GROUPS } from "../../library/records.ts";
import type { Bar, Rubric, RubricTest, TestConditions } from "../../library/rubric.ts";
import { InputError } from "../../support/errors.ts";
import { didYouMean } from "../../support/suggest.ts";
import { detailMetricsAmong, isMetric } from "../runs/detail_metrics.ts";
import { METRIC_NAMES } from "../runs/metrics.ts";

/** A mistake, and the words of the rubric that lead to it. */
export interface Flaw {
  problem: string;
  words: unknown[];
}

/** Says what is wrong with a field's value, if anything. */
type Rule = (value: never, key: string) => Flaw | undefined;

const COLUMNS = ["protocol", "score", "maximum", "detail", "format"];
const MOST_SEEDS = 10_000;
const FIGURE_NAMES = [...METRIC_NAMES, ...detailMetricsAmong([])];

function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

function must(be: string, test: (value: never) => boolean): Rule {
  return (value, key) =>
    test(value)
      ? undefined
      : { problem: `${key} must be ${be}, not ${Deno.inspect(value)}`, words: [] };
}

function oneOf(choices: readonly string[]): Rule {
  return must(
    `one of ${choices.map((choice) => `"${choice}"`).join(", ")}`,
    (value) => choices.includes(value),
  );
}

function listOf(rule: Rule): Rule {
  return (list: unknown, key) => {
    if (!Array.isArray(list)) return must("a list", () => false)(list as never, key);
    for (const item of list) {
      const flaw = rule(item as never, `each of ${key}`);
      if (flaw) return { ...flaw, words: [item] };
    }
  };
}

function tableOf(rule: Rule): Rule {
  return (table: unknown, key) => {
    if (!isObject(table)) return must("an object", () => false)(table as never, key);
    for (const [name, value] of Object.entries(table)) {
      const flaw = rule(value as never, name);
      if (flaw) return { ...flaw, words: [name, ...flaw.words] };
    }
  };
}

function isBar(bar: Bar): boolean {
  if (!isObject(bar) || !Object.values(bar).every(Number.isFinite)) return false;
  const keys = Object.keys(bar).sort().join();
  return "from" in bar
    ? keys === "from,to" && bar.from !== bar.to
    : /^(atLeast|atMost|atLeast,atMost)$/.test(keys);
}

const TEXT = must("text", (value: unknown) => typeof value === "string" && value.trim() !== "");
const FLAG = must("true or false", (value) => typeof value === "boolean");
const FUNCTION = must("a function", (value) => typeof value === "function");
const VALUE = must(
  "text or a number",
  (value) => ["string", "number", "boolean"].includes(typeof value),
);

const CONDITIONS: Record<keyof TestConditions, Rule> = {
  topology: TEXT,
  set: tableOf(VALUE),
  define: tableOf(VALUE),
  controls: listOf(TEXT),
  seeds: must(
    `a whole number from 1 to ${MOST_SEEDS}`,
    (n) => Number.isInteger(n) && n >= 1 && n <= MOST_SEEDS,
  ),
  duration(value, key): Flaw | undefined {
    // A bare number would be microseconds, which nobody means here.
    if (typeof value !== "string") {
      return must('text with a unit, such as "60s"', () => false)(value, key);
    }
    try {
      microsecondsOf(value, key, 1);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      return { problem: error.message, words: [] };
    }
  },
  profile: oneOf(Object.keys(PROFILES)),
  forbid: listOf(oneOf(SHORT_CUTS)),
  delivery: oneOf(["required", "finite", "optional"]),
  allSend: FLAG,
  search: FLAG,
  acceptAnyOrder: FLAG,
  knowsNodeCount: FLAG,
  invariants: tableOf(FUNCTION),
  record: listOf(oneOf(RECORD_GROUPS)),
};

const TEST: Record<keyof RubricTest, Rule> = {
  ...CONDITIONS,
  name: (name, key) =>
    TEXT(name, key) ??
      must("other than that of a fixed column", (name) => !COLUMNS.includes(name))(name, key),
  points: must("a number from 0", (points) => Number.isFinite(points) && points >= 0),
  hidden: FLAG,
  figures: tableOf((bar, name) =>
    isMetric(name)
      ? must("{ atLeast }, { atMost } or { from, to }", isBar)(bar, name)
      : { problem: `there is no figure "${name}"${didYouMean(name, FIGURE_NAMES)}`, words: [] }
  ),
  score: FUNCTION,
};

const RUBRIC: Record<keyof Rubric, Rule> = {
  ...CONDITIONS,
  title: TEXT,
  tests: must(
    "a list of tests",
    (tests: unknown) => Array.isArray(tests) && tests.length > 0 && tests.every(isObject),
  ),
};

function flawAmong(
  fields: object,
  rules: Record<string, Rule>,
  needed: string[],
): Flaw | undefined {
  for (const [key, value] of Object.entries(fields)) {
    if (!Object.hasOwn(rules, key)) {
      return {
        problem: `unknown field "${key}"${didYouMean(key, Object.keys(rules))}`,
        words: [key],
      };
    }
    const flaw = value === undefined ? undefined : rules[key](value as never, key);
    if (flaw) return { ...flaw, words: [key, ...flaw.words] };
  }
  const missing = needed.find((key) => Reflect.get(fields, key) === undefined);
  return missing === undefined ? undefined : { problem: `${missing} must be given`, words: [] };
}

export function flawIn(rubric: unknown): Flaw | undefined {
  if (!isObject(rubric)) {
    return {
      problem: 'a rubric is a default export, as in "export default { tests: [...] }"',
      words: [],
    };
  }
  const outer = flawAmong(rubric, RUBRIC, ["tests"]);
  if (outer) return outer;
  const names: string[] = [];
  for (const test of rubric.tests as RubricTest[]) {
    const needed = ["name", "points", ...rubric.topology === undefined ? ["topology"] : []];
    const flaw = flawAmong(test, TEST, needed) ??
      (names.includes(test.name)
        ? { problem: "another test has this name", words: [] }
        : undefined);
    names.push(test.name);
    const which = typeof test.name === "string" ? `"${test.name}"` : names.length;
    if (flaw) {
      return {
        problem: `in test ${which}, ${flaw.problem}`,
        words: ["tests", ...names, ...flaw.words],
      };
    }
  }
}
