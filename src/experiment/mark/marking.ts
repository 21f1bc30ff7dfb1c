/**
 * Puts one submission through every test.
 *
 * @module
 */
import { sourcesOf } from "../../support/words.ts";
import { digest } from "../../support/cache.ts";
import { isFile } from "../../support/files.ts";
import { dirname } from "../../support/path.ts";
import { isWithin, realLocation } from "../../support/scope.ts";
import { readBytes } from "../../support/text.ts";
import { checkProtocol } from "../check/check.ts";
import { AS_WRITTEN } from "../check/stress.ts";
import type { Submission } from "../course/submission.ts";
import type { Limits, Outcome } from "../runs/jobs.ts";
import type { Runner } from "../runs/runner.ts";
import { extend, type Setup } from "../runs/setup.ts";
import { type Mark, type Marksheet, pointsFor } from "./marks.ts";
import type { Test, TestPlan } from "./test_plan.ts";

/** One failure decides a test, and further seeds could only give a shorter story. */
const MOST_STALLED_EVENTS = 200_000;

export interface MarkingOptions {
  testPlan: TestPlan;
  submissions: Submission[];
  firstSeed: number;
  limits: Limits;
  /** More that a submission must not read, such as the download and the gradebook. */
  secrets: string[];
  onTest(): void;
}

export function setupFor({ setup }: Test, { protocol }: Submission): Setup {
  return protocol === undefined ? setup : extend(setup, { name: "protocol", value: protocol });
}

function filesOf({ name, protocol, home }: Submission): string[] {
  const words = isFile(protocol ?? "")
    ? [protocol!]
    : protocol
    ? sourcesOf(protocol)
    : [home ?? name];
  return words.map((word) => realLocation(word));
}

/** The other submissions: their folders, unless those hold this one or the rubric too. */
function othersOf({ submissions, testPlan }: MarkingOptions, submission: Submission): string[] {
  const own = [...filesOf(submission), realLocation(testPlan.path)];
  const holdsOurs = (path: string): boolean => own.some((file) => isWithin(path, file));
  return submissions.flatMap((other) =>
    other.student
      ? realLocation(other.home!)
      : filesOf(other).map((file) =>
        other.problem || holdsOurs(dirname(file)) ? file : dirname(file)
      )
  ).filter((path) => !holdsOurs(path));
}

/** Feedback quotes what a protocol says, so it must not be able to read what is not for it. */
function secretsOf({ path, modules, tests }: TestPlan, { setup }: Test): string[] {
  const shown = tests.filter(({ hidden }) => !hidden).map(({ setup }) => setup.operands[0]);
  const topologies = tests.map(({ setup }) => setup.operands[0])
    .filter((topology) => topology !== setup.operands[0] && !shown.includes(topology));
  return [...tests.some(({ hidden }) => hidden) ? modules : [path], ...topologies].map((file) =>
    realLocation(file)
  );
}

export async function digestsOf(paths: string[]): Promise<Record<string, string>> {
  const digests = paths.map(async (
    path,
  ) => [path, isFile(path) ? await digest(readBytes(path)) : ""]);
  return Object.fromEntries(await Promise.all(digests));
}

/** A submission for which nothing can be run. */
export function emptySheet({ tests }: TestPlan, { name, problem, isHeld }: Submission): Marksheet {
  const marks = tests.map(() => ({ score: isHeld ? undefined : 0, remarks: [] }));
  return { protocol: name, problem, isHeld, marks };
}

export async function markSubmission(
  options: MarkingOptions,
  submission: Submission,
  runners: Runner[],
): Promise<Marksheet> {
  const { testPlan, firstSeed } = options;
  const { name } = submission;
  const own = filesOf(submission);
  const others = [
    ...othersOf(options, submission),
    ...options.secrets.filter((secret) => !own.some((file) => isWithin(secret, file))),
  ];
  const sources = new Set<string>();
  const marks: Mark[] = [];
  for (const test of testPlan.tests) {
    const seeds = Array.from({ length: test.seeds }, (_, at) => firstSeed + at);
    let outcomes: Outcome[] = [];
    const { seconds, ...verdict } = await checkProtocol(name, setupFor(test, submission), {
      seeds,
      conditions: [AS_WRITTEN],
      limits: { ...options.limits, concealed: [...others, ...secretsOf(testPlan, test)] },
      rules: test.rules,
      mostStalledEvents: MOST_STALLED_EVENTS,
      onRun(): void {},
      onWarning(): void {},
      onBuilt: (paths) => paths.forEach((path) => sources.add(path)),
      onOutcomes: (all) => outcomes = all,
    }, runners);
    const lost = { score: verdict.isRubricError ? undefined : 0, remarks: [] };
    marks.push({
      verdict,
      seconds,
      ...verdict.result === "pass" ? pointsFor(test, outcomes, seeds) : lost,
    });
    options.onTest();
  }
  const [{ verdict }] = marks;
  const isUnbuilt = sources.size === 0 &&
    marks.every((mark) => mark.verdict!.detail === verdict!.detail);
  if (isUnbuilt) return emptySheet(testPlan, { name, problem: verdict!.detail });
  return { protocol: name, marks, sources: await digestsOf([...sources]) };
}
