/**
 * The words of `denet mark`, as typed settings.
 *
 * @module
 */
import type { Limits } from "../../experiment/runs/jobs.ts";
import type { Setting } from "../../support/words.ts";
import { describeOptions, type Option, parseArguments, UsageError } from "./arguments.ts";
import { CHECK_LIMITS, CHECK_OPTIONS } from "./check.ts";
import { type Format, formatOf, jobsOf, limitsOf, SHARED_OPTIONS } from "./experiment.ts";
import { NETWORK_OPTIONS } from "./options.ts";
import { savedFilesOf, type Saving, savingOf } from "./saving.ts";
import { type Sources, sourcesIn } from "./submissions.ts";
import { seedOf } from "./values.ts";

export interface MarkReports {
  format: Format;
  junit?: string;
  gradescope?: string;
  /** A folder. */
  feedback?: string;
  /** An export, the heading of its column for these marks, and where the filled copy goes. */
  gradebook?: string;
  column?: string;
  grades?: string;
  adjustments?: string;
}

export interface MarkingSettings extends Saving {
  rubric: string;
  /** With none, the topologies name the protocol. */
  sources: Sources;
  /** For every run of every test. */
  settings: Setting[];
  firstSeed: number;
  limits: Limits;
  jobs: number;
  quiet: boolean;
}

export type MarkSettings = MarkReports & ({ merge: string[] } | MarkingSettings);

const INTRODUCTION = `Usage: denet mark [options] RUBRIC
       denet mark --merge [options] SAVED...

Gives each protocol points for the tests of a rubric. Every run is under --sandbox.
For example: denet mark --protocols submissions.zip --csv --feedback returned rubric.ts
The exit status is 0 if all got full marks, 1 if not, and 2 if something could not be marked.`;

const PASSED_ON = ["include", "define", "allow", "dialect", "extension", "application"];
const FROM_CHECK = ["no-sanitize", "time-limit", "max-memory"];
const REPORT_OPTIONS = [
  "csv",
  "json",
  "junit",
  "gradescope",
  "feedback",
  "gradebook",
  "column",
  "grades",
  "adjustments",
];

// deno-fmt-ignore
const OPTIONS: Option[] = [
  { name: "protocols", value: "CLASS", help: "a download, zipped or not, or a pattern as in 'work/*/arq.c'" },
  { name: "gradebook", value: "FILE", help: "the learning system's export, as CSV" },
  { name: "column", value: "HEADING", help: "its column for these marks, if there is a choice" },
  { name: "grades", value: "FILE", help: "write the gradebook here, with that column filled in" },
  { name: "adjustments", value: "FILE", help: "your own changes, penalties and comments, as CSV" },
  { name: "csv", help: "print a row of CSV for each protocol" },
  { name: "json", help: "print the results as JSON" },
  { name: "junit", value: "FILE", help: "also write them as JUnit XML" },
  { name: "gradescope", value: "FILE", help: "also write one protocol's results.json" },
  { name: "feedback", value: "FOLDER", help: "also write a page for each protocol, and FOLDER.html for the class" },
  { name: "save", value: "FILE", help: "keep the marks here, and mark again only what has changed" },
  { name: "shard", value: "I/N", help: "do one of N parts, saved as shard-I-of-N.jsonl" },
  { name: "merge", help: "report on saved files, running nothing" },
  ...CHECK_OPTIONS.filter(({ name }) => FROM_CHECK.includes(name)),
  ...NETWORK_OPTIONS.filter(({ name }) => PASSED_ON.includes(name)),
  ...SHARED_OPTIONS.filter(({ name }) => name !== "protocols"),
];

/** Each option of a gradebook, and the one that it makes no sense without. */
const NEEDS = { gradebook: "grades", grades: "gradebook", column: "gradebook" };

export function readMark(words: string[]): MarkSettings | { help: string } {
  const given = parseArguments(words, OPTIONS);
  if (given.has("help")) return { help: `${INTRODUCTION}\n\n${describeOptions(OPTIONS)}` };
  const reports = {
    format: formatOf(given),
    junit: given.value("junit"),
    gradescope: given.value("gradescope"),
    feedback: given.value("feedback"),
    gradebook: given.value("gradebook"),
    column: given.value("column"),
    grades: given.value("grades"),
    adjustments: given.value("adjustments"),
  };
  for (const [name, other] of Object.entries(NEEDS)) {
    if (given.has(name) && !given.has(other)) {
      throw new UsageError(`--${name} needs --${other} FILE`);
    }
  }
  if (given.has("merge")) return { ...reports, merge: savedFilesOf(given, REPORT_OPTIONS) };
  const [rubric, extra] = given.operands;
  if (rubric === undefined) throw new UsageError("no rubric was given");
  if (extra !== undefined) {
    throw new UsageError(
      `mark takes one rubric, so ${rubric} or ${extra} is left over; ` +
        "for many protocols, quote a pattern, as in --protocols 'work/*/arq.c'",
    );
  }
  if (!/\.m?[jt]s$/.test(rubric)) {
    throw new UsageError(
      `a rubric is a TypeScript module, which ${rubric} is not; for a topology, use denet check`,
    );
  }
  const implied = given.has("no-sanitize") ? ["sandbox"] : ["sandbox", "sanitize"];
  return {
    ...reports,
    ...savingOf(given, REPORT_OPTIONS),
    rubric,
    sources: sourcesIn(given),
    settings: [
      ...given.uses.filter(({ name }) => PASSED_ON.includes(name)),
      ...implied.map((name) => ({ name })),
    ],
    firstSeed: seedOf(given),
    limits: limitsOf(given, CHECK_LIMITS),
    jobs: jobsOf(given),
    quiet: given.has("quiet"),
  };
}
