/**
 * The results of `check` for programs to read.
 *
 * @module
 */
import { type Cell, formatCsv } from "../../support/formats.ts";
import { formatJunit, type TestCase } from "../runs/junit.ts";
import type { Verdict } from "./check.ts";
import { accountOf } from "./verdict_text.ts";

const FORMAT = 1;

/** One line, so that a row is a line for tools that know no better. */
export function summaryOf({ evidence, detail = "" }: Pick<Verdict, "evidence" | "detail">): string {
  const lines = (evidence?.sentence ?? detail).split("\n");
  return lines.find((line) => /\berror: /.test(line)) ?? lines[0];
}

const COLUMNS: Record<string, (verdict: Verdict) => Cell> = {
  protocol: ({ protocol }) => protocol,
  result: ({ result }) => result,
  error: ({ evidence }) => evidence?.error,
  seed: ({ evidence }) => evidence?.seed,
  time: ({ evidence }) => evidence?.time,
  condition: ({ evidence }) => evidence?.condition,
  runs: ({ runs }) => runs,
  failures: ({ failures }) => failures,
  messages: ({ messages }) => messages,
  goodput: ({ goodput }) => goodput,
  profile: ({ profile }) => profile,
  detail: summaryOf,
  replay: ({ evidence }) => evidence?.replay,
  format: () => FORMAT,
  shortCuts: ({ shortCuts }) => shortCuts.join(" "),
  trigger: ({ evidence }) => evidence?.trigger,
};

export function verdictsAsCsv(verdicts: Verdict[]): string {
  const cells = Object.values(COLUMNS);
  return formatCsv([
    Object.keys(COLUMNS),
    ...verdicts.map((one) => cells.map((cell) => cell(one))),
  ]);
}

export function verdictsAsJson(verdicts: Verdict[], topology: string): string {
  return `${JSON.stringify({ format: FORMAT, topology, protocols: verdicts }, null, 2)}\n`;
}

export function verdictsAsJunit(verdicts: Verdict[], topology: string): string {
  const cases = verdicts.map((verdict): TestCase => {
    const { protocol: name, result, evidence, seconds } = verdict;
    const problem = result === "pass" ? undefined : {
      tag: evidence ? "failure" as const : "error" as const,
      type: evidence?.error ?? "NOT_RUN",
      message: summaryOf(verdict),
      text: accountOf(verdict),
    };
    return { classname: topology, name, seconds, problem };
  });
  return formatJunit([{ name: "denet check", properties: { format: FORMAT }, cases }]);
}
