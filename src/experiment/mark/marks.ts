/**
 * What a submission was given, and how its runs become points.
 *
 * @module
 */
import type { Bar } from "../../library/rubric.ts";
import { meanOf, type Verdict } from "../check/check.ts";
import { adjusted, type Adjustment } from "../course/adjustments.ts";
import type { Origin } from "../course/submission.ts";
import { describe } from "../runs/detail_metrics.ts";
import type { Outcome } from "../runs/jobs.ts";
import type { TestSummary } from "./test_plan.ts";

/** The result of one test. */
export interface Mark {
  /** Absent if the submission is held, or a mistake in the rubric kept it from being marked. */
  score?: number;
  /** Absent if the submission could not be built, or is missing. */
  verdict?: Verdict;
  /** How it stood against each bar, and what the test's own function said. */
  remarks: string[];
  /** In real time. */
  seconds?: number;
}

export type Renaming = [from: string, to: string];

/** How a sheet reads in the student's own copy of the lab. */
export interface StudentCopy {
  /** For stories and errors. */
  paths: Renaming[];
  /** A test with no `renamings` for its commands cannot be run there. `repeats` give its figures. */
  tests: { renamings?: Renaming[]; repeats: string[] }[];
  /** The nodes of its diagrams, in the topology's order. */
  lanes: string[];
}

export interface Marksheet extends Origin {
  protocol: string;
  /** One for each test. */
  marks: Mark[];
  /** Why none could be run. */
  problem?: string;
  isHeld?: boolean;
  copy?: StudentCopy;
  /** Added for the reports, and never saved. */
  adjustment?: Adjustment;
  /** The digest of each file that it was built from, to tell whether a saved sheet still holds. */
  sources?: Record<string, string>;
}

export interface Markbook {
  title: string;
  tests: TestSummary[];
  sheets: Marksheet[];
}

/** Points are kept to hundredths, so that the columns add up to the total. */
export function rounded(points: number): number {
  return Math.round(points * 100) / 100;
}

/** Undefined if any is. */
export function totalOf(scores: (number | undefined)[]): number | undefined {
  return scores.includes(undefined) ? undefined : rounded(scores.reduce((a, b) => a! + b!, 0)!);
}

export function scoreOf({ marks }: Marksheet): number | undefined {
  return totalOf(marks.map(({ score }) => score));
}

export function maximumOf(tests: TestSummary[]): number {
  return totalOf(tests.map(({ points }) => points))!;
}

/** Its score, after the lecturer's adjustments. */
export function gradeOf(sheet: Marksheet, tests: TestSummary[]): number | undefined {
  const grade = adjusted(scoreOf(sheet), sheet.adjustment ?? {}, maximumOf(tests));
  return grade === undefined ? undefined : rounded(grade);
}

interface Judgement {
  share: number;
  remark?: string;
}

function againstBar(name: string, bar: Bar, value: number | undefined): Judgement {
  if (value === undefined) return { share: 0, remark: `no run gave a figure for ${name}` };
  const amount = (figure: number): string =>
    `${Number(figure.toPrecision(6))} ${describe(name).unit}`.trimEnd();
  const fact = `${name} was ${amount(value)}`;
  if ("from" in bar) {
    const share = Math.min(Math.max((value - bar.from) / (bar.to - bar.from), 0), 1);
    if (share === 1) {
      return { share, remark: `${fact}, which meets the ${amount(bar.to)} for full marks` };
    }
    return {
      share,
      remark: `${fact}; marks start at ${amount(bar.from)}, and are full at ${amount(bar.to)}`,
    };
  }
  const { atLeast = -Infinity, atMost = Infinity } = bar;
  const limits = [
    atLeast > -Infinity && `at least ${amount(atLeast)}`,
    atMost < Infinity && `at most ${amount(atMost)}`,
  ].filter((limit) => limit);
  const share = Number(value >= atLeast && value <= atMost);
  const verb = share === 1 ? "which meets the bar of" : "and must be";
  return { share, remark: `${fact}, ${verb} ${limits.join(" and ")}` };
}

function byOwnFunction(outcomes: Outcome[], seeds: number[]): Judgement {
  const scores = outcomes.map(({ score = { share: 1 } }, at) => ({ ...score, seed: seeds[at] }));
  const share = scores.reduce((sum, { share }) => sum + share, 0) / scores.length;
  const [worst] = scores.toSorted((a, b) => a.share - b.share);
  const reason = worst.reason ?? `the test gave it ${Math.floor(worst.share * 100)}%`;
  return { share, remark: share < 1 ? `on seed ${worst.seed}, ${reason}` : undefined };
}

/** For a test whose runs all passed: its points, times the share that each bar allows. */
export function pointsFor(
  { points, figures }: TestSummary & { figures: Record<string, Bar> },
  outcomes: Outcome[],
  seeds: number[],
): Pick<Mark, "score" | "remarks"> {
  const judgements = [
    ...Object.entries(figures).map(([name, bar]) => againstBar(name, bar, meanOf(outcomes, name))),
    byOwnFunction(outcomes, seeds),
  ];
  return {
    score: rounded(judgements.reduce((score, { share }) => score * share, points)),
    remarks: judgements.flatMap(({ remark }) => remark ?? []),
  };
}
