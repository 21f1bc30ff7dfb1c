import { escapeMarkup } from "../../support/formats.ts";

export interface TestCase {
  classname: string;
  name: string;
  seconds?: number;
  /** An `error` could not be run. */
  problem?: { tag: "failure" | "error"; type: string; message: string; text: string };
}

export interface Suite {
  name: string;
  properties: Record<string, string | number>;
  cases: TestCase[];
}

function caseOf({ classname, name, seconds, problem }: TestCase): string {
  const opening = `    <testcase classname="${escapeMarkup(classname)}" ` +
    `name="${escapeMarkup(name)}"${seconds === undefined ? "" : ` time="${seconds}"`}`;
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
  return `  <testsuite name="${escapeMarkup(name)}" ${totalsOf(cases)}>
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
