/**
 * The words of `denet mark`, as typed settings.
 *
 * @module
 */
import { readdirSync } from "node:fs";
import type { Submission } from "../../experiment/mark/marking.ts";
import type { Limits } from "../../experiment/runs/jobs.ts";
import { InputError } from "../../support/errors.ts";
import { listOf } from "../../support/formats.ts";
import type { Setting } from "../../support/words.ts";
import {
  type Arguments,
  describeOptions,
  type Option,
  parseArguments,
  UsageError,
} from "./arguments.ts";
import { CHECK_LIMITS, CHECK_OPTIONS } from "./check.ts";
import {
  type Format,
  formatOf,
  jobsOf,
  limitsOf,
  protocolsOf,
  SHARED_OPTIONS,
} from "./experiment.ts";
import { NETWORK_OPTIONS } from "./options.ts";
import { emptyFoldersOf } from "./patterns.ts";
import { savedFilesOf, type Saving, savingOf } from "./saving.ts";
import { seedOf } from "./values.ts";

export interface MarkReports {
  format: Format;
  junit?: string;
  gradescope?: string;
  /** A folder. */
  feedback?: string;
}

export interface MarkingSettings extends Saving {
  rubric: string;
  /** With none, the topologies name the protocol. */
  submissions: Submission[];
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
For example: denet mark --protocols 'work/*/arq.c' --csv --feedback returned rubric.ts
The exit status is 0 if all got full marks, 1 if not, and 2 if something could not be marked.`;

const PASSED_ON = ["include", "define", "allow", "dialect", "extension", "application"];
const FROM_CHECK = ["no-sanitize", "time-limit", "max-memory"];
const REPORT_OPTIONS = ["csv", "json", "junit", "gradescope", "feedback"];
const FILES_NAMED = 5;

// deno-fmt-ignore
const OPTIONS: Option[] = [
  { name: "csv", help: "print a row of CSV for each protocol" },
  { name: "json", help: "print the results as JSON" },
  { name: "junit", value: "FILE", help: "also write them as JUnit XML" },
  { name: "gradescope", value: "FILE", help: "also write one protocol's results.json" },
  { name: "feedback", value: "FOLDER", help: "also write a page for each protocol" },
  { name: "save", value: "FILE", help: "keep the marks here, and mark again only what has changed" },
  { name: "shard", value: "I/N", help: "do one of N parts, saved as shard-I-of-N.jsonl" },
  { name: "merge", help: "report on saved files, running nothing" },
  ...CHECK_OPTIONS.filter(({ name }) => FROM_CHECK.includes(name)),
  ...NETWORK_OPTIONS.filter(({ name }) => PASSED_ON.includes(name)),
  ...SHARED_OPTIONS,
];

function contentsOf(folder: string): string {
  const names = readdirSync(folder).filter((name) => !name.startsWith(".")).sort();
  const shown = names.length > FILES_NAMED ? [...names.slice(0, FILES_NAMED), "more"] : names;
  return names.length === 0 ? "it is empty" : `it holds ${listOf(shown)}`;
}

function submissionsOf(given: Arguments): Submission[] {
  const patterns = given.values("protocols");
  if (patterns.length === 0 && !given.has("protocol")) return [];
  const submissions = [
    ...protocolsOf(given, true).map((protocol) => ({ name: protocol, protocol })),
    ...emptyFoldersOf(patterns).map(({ folder, lack }) => ({
      name: folder,
      problem: `${lack}; ${contentsOf(folder)}`,
    })),
  ];
  if (submissions.length === 0) {
    throw new InputError(`--protocols "${patterns[0]}" matches no file`);
  }
  return submissions.sort((a, b) => a.name < b.name ? -1 : 1);
}

export function readMark(words: string[]): MarkSettings | { help: string } {
  const given = parseArguments(words, OPTIONS);
  if (given.has("help")) return { help: `${INTRODUCTION}\n\n${describeOptions(OPTIONS)}` };
  const reports = {
    format: formatOf(given),
    junit: given.value("junit"),
    gradescope: given.value("gradescope"),
    feedback: given.value("feedback"),
  };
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
    submissions: submissionsOf(given),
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
