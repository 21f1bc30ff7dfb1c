/**
 * The results of `check` for programs to read.
 *
 * @module
 */
import { type Cell, escapeMarkup, formatCsv } from "../../support/formats.ts";
import type { Verdict } from "./check.ts";
import { accountOf } from "./verdict_text.ts";

const FORMAT = 1;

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
  // One line, so that a row is a line for tools that know no better.
  detail: ({ evidence, detail = "" }) => {
    const lines = (evidence?.sentence ?? detail).split("\n");
    return lines.find((line) => /\berror: /.test(line)) ?? lines[0];
  },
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

function testCase(verdict: Verdict, topology: string): string {
  const { protocol, result, evidence, seconds } = verdict;
  const opening = `    <testcase classname="${escapeMarkup(topology)}" ` +
    `name="${escapeMarkup(protocol)}" time="${seconds}"`;
  if (result === "pass") return `${opening}/>\n`;
  const tag = evidence ? "failure" : "error";
  const message = escapeMarkup(String(COLUMNS.detail(verdict)));
  return `${opening}>\n      <${tag} type="${evidence?.error ?? "NOT_RUN"}" message="${message}">` +
    `${escapeMarkup(accountOf(verdict))}</${tag}>\n    </testcase>\n`;
}

export function verdictsAsJunit(verdicts: Verdict[], topology: string): string {
  const count = (result: Verdict["result"]): number =>
    verdicts.filter((verdict) => verdict.result === result).length;
  const totals = `tests="${verdicts.length}" failures="${count("fail")}" errors="${
    count("error")
  }"`;
  return `<?xml version="1.0" encoding="UTF-8"?>
<testsuites ${totals}>
  <testsuite name="denet check" ${totals}>
    <properties><property name="format" value="${FORMAT}"/></properties>
${verdicts.map((verdict) => testCase(verdict, topology)).join("")}  </testsuite>
</testsuites>
`;
}
