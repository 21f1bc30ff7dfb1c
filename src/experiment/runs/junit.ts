import { escapeMarkup } from "../../support/formats.ts";

export interface TestCase {
  classname: string;
  name: string;
  seconds?: number;
  /** For one that has no problem. */
  output?: string;
  /** An `error` could not be run. */
  problem?: { tag: "failure" | "error"; type: string; message: string; text: string };
}

export interface Suite {
  name: string;
  properties: Record<string, string | number>;
  cases: TestCase[];
}

function caseOf({ classname, name, seconds, output, problem }: TestCase): string {
  const opening = `    <testcase classname="${escapeMarkup(classname)}" ` +
    `name="${escapeMarkup(name)}"${seconds === undefined ? "" : ` time="${seconds}"`}`;
  if (output) {
    return `${opening}>\n      <system-out>${escapeMarkup(output)}</system-out>\n    </testcase>\n`;
  }
  if (!problem) return `${opening}/>\n`;
  const { tag, type, message, text } = problem;
  return `${opening}>\n      <${tag} type="${escapeMarkup(type)}" message="${
    escapeMarkup(message)
  }">` +
    `${escapeMarkup(text)}</${tag}>\n    </testcase>\n`;
}

function totalsOf(cases: TestCase[]): string {
  const count = (tag: string): number => cases.filter(({ problem }) => problem?.tag === tag).length;
  return `tests="${cases.length}" failures="${count("failure")}" errors="${count("error")}"`;
}

function suiteOf({ name, properties, cases }: Suite): string {
  const listed = Object.entries(properties).map(([name, value]) =>
    `<property name="${name}" value="${escapeMarkup(String(value))}"/>`
  );
  const time = cases.reduce((sum, { seconds = 0 }) => sum + seconds, 0).toFixed(3);
  return `  <testsuite name="${escapeMarkup(name)}" ${totalsOf(cases)} time="${time}">
    <properties>${listed.join("")}</properties>
${cases.map(caseOf).join("")}  </testsuite>
`;
}

export function formatJunit(suites: Suite[]): string {
  return `<?xml version="1.0" encoding="UTF-8"?>
<testsuites ${totalsOf(suites.flatMap(({ cases }) => cases))}>
${suites.map(suiteOf).join("")}</testsuites>
`;
}
