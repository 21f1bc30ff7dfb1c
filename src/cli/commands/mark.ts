/**
 * `denet mark`.
 *
 * @module
 */
import { parseGrant, requestedScope } from "../../engine/scenario/grants.ts";
import { folderEntries } from "../../experiment/course/archives.ts";
import { languageOfFile } from "../../protocol/languages.ts";
import { unpackedPathOf } from "../../experiment/course/download.ts";
import type { Submission } from "../../experiment/course/submission.ts";
import { noMarksForGradescope } from "../../experiment/mark/mark_files.ts";
import { studentCopyOf } from "../../experiment/mark/student_copy.ts";
import {
  enrol,
  type MarkHeading,
  mergeMarks,
  SAVED_MARKS,
  stillHolds,
} from "../../experiment/mark/saved_marks.ts";
import { emptySheet, markSubmission, setupFor } from "../../experiment/mark/marking.ts";
import type { Markbook, Marksheet } from "../../experiment/mark/marks.ts";
import { readTestPlan, type TestPlan } from "../../experiment/mark/test_plan.ts";
import { Journal, piecesOf, SAME_RUNS_SINCE } from "../../experiment/runs/journal.ts";
import { eachApart } from "../../experiment/runs/pool.ts";
import type { Setup } from "../../experiment/runs/setup.ts";
import { digest } from "../../support/cache.ts";
import { FileClaims } from "../../support/claims.ts";
import { InputError } from "../../support/errors.ts";
import { exists } from "../../support/files.ts";
import { oneLine, printable } from "../../support/formats.ts";
import { dirname, join } from "../../support/path.ts";
import { isWithin, realLocation } from "../../support/scope.ts";
import type { Network } from "../../topology/mod.ts";
import { planOfSetup } from "../settings/experiment.ts";
import { type MarkingSettings, type MarkReports, readMark } from "../settings/mark.ts";
import { findSubmissions } from "../settings/submissions.ts";
import type { Terminal } from "../terminal/terminal.ts";
import { owe } from "../unwritten.ts";
import * as experiment from "./experiment.ts";
import { Reporter, statusOf } from "./mark_reports.ts";
import { spareInputs } from "./spare_inputs.ts";

/** A permission that a topology may not ask for would otherwise be blamed on every submission. */
function networkOf(setup: Setup): Network {
  const network = experiment.networkOf(setup);
  const granted = parseGrant(planOfSetup(setup).scenario.allow!.join(" "), realLocation("."));
  const policy = { folders: [realLocation(dirname(setup.operands[0]))], granted, sandbox: true };
  for (const node of network.nodes) if (node.allow) requestedScope(node, policy);
  return network;
}

/** A download's marks are kept with its folders, in a file for each rubric and set of options. */
async function openJournal(
  { firstSeed, limits, shard, savePath, sources: { downloads: [download] } }: MarkingSettings,
  { title, signature, tests: all }: TestPlan,
  submissions: Submission[],
): Promise<{ heading: MarkHeading; journal?: Journal<MarkHeading, Marksheet> }> {
  const tests = all.map(({ name, points, hidden }) => ({ name, points, hidden }));
  const headingFor = async (names: string[]): Promise<MarkHeading> => {
    const basis = JSON.stringify([SAME_RUNS_SINCE, signature, names, firstSeed, limits]);
    return { fingerprint: await digest(basis), shard, title, tests, submissions: names };
  };
  const usual = `.marks-${(await headingFor([])).fingerprint.slice(0, 16)}.jsonl`;
  const path = savePath ?? (download && join(unpackedPathOf(download), usual));
  const heading = path === undefined || shard
    ? await headingFor(submissions.map(({ name }) => name))
    : await enrol(path, submissions, headingFor);
  return { heading, journal: Journal.open(SAVED_MARKS, heading, path) };
}

async function markAll(
  settings: MarkingSettings & { submissions: Submission[]; secrets: string[] },
  testPlan: TestPlan,
  terminal: Terminal,
  report: (book: Markbook) => Promise<number>,
): Promise<number> {
  const { submissions, secrets, firstSeed, limits, jobs, shard, savePath, quiet } = settings;
  const { heading, journal } = await openJournal(settings, testPlan, submissions);
  const { title, tests } = heading;
  const slots = submissions.map(({ name }) => heading.submissions.indexOf(name));
  const sheets = new Map<number, Marksheet>();
  const keep = (at: number, marked: Marksheet): void => {
    const { label, student, files, notes } = submissions[at];
    const copy = studentCopyOf(testPlan, submissions[at], marked, firstSeed);
    const sheet = { ...marked, label, student, files, notes, copy };
    sheets.set(at, sheet);
    const isNew = JSON.stringify(sheet) !== JSON.stringify(journal?.entries.get(slots[at]));
    if (isNew) journal?.add(slots[at], sheet);
  };
  for (const [at, submission] of submissions.entries()) {
    const sheet = journal?.entries.get(slots[at]);
    if (sheet && await stillHolds(sheet, submission)) keep(at, sheet);
  }
  if (sheets.size > 0 && !quiet) {
    terminal.say(`denet: resuming, with ${sheets.size} already marked`);
  }

  const ours = piecesOf(submissions.length, shard);
  for (const at of ours) {
    if (submissions[at].problem) keep(at, emptySheet(testPlan, submissions[at]));
  }
  const left = ours.filter((at) => !sheets.has(at));
  const showProgress = experiment.progressOf(
    settings,
    terminal,
    left.length * tests.length,
    "tests",
  );
  let done = 0;
  const options = {
    testPlan,
    submissions,
    firstSeed,
    limits,
    secrets,
    onTest: () => showProgress(++done),
  };
  const most = Math.max(...testPlan.tests.map(({ seeds }) => seeds));
  const finished = await experiment.untilInterrupted((stop) =>
    eachApart(left, { jobs, most, sandbox: true, stop }, async (at, runners) => {
      keep(at, await markSubmission(options, submissions[at], runners));
    })
  );
  if (!finished) {
    const saved = `; ${sheets.size} of ${ours.length} are marked, and the same command resumes`;
    terminal.say(`denet: interrupted${journal ? saved : ""}`);
    return experiment.TROUBLE;
  }
  const book = { title, tests, sheets: ours.map((at) => sheets.get(at)!) };
  if (shard && !quiet) terminal.say(`denet: ${ours.length} marked, saved in ${savePath}`);
  const status = shard ? statusOf(book, terminal) : await report(book);
  await journal?.finish();
  return status;
}

async function submissionsOf(
  { sources, gradescope, quiet }: MarkingSettings & MarkReports,
  { path, lab, protocol }: TestPlan,
  terminal: Terminal,
): Promise<Submission[]> {
  const holder = sources.downloads.find((one) => isWithin(realLocation(one), realLocation(path)));
  if (holder) {
    throw new InputError(`${holder} holds the rubric; keep submissions in a folder of their own`);
  }
  if (sources.downloads.length > 0 && !quiet) terminal.status("unpacking");
  const found = await findSubmissions(sources, {
    lab,
    isSingle: gradescope !== undefined,
    onWarning: (text) => quiet || terminal.say(oneLine(`*** warning: ${text}`)),
  });
  return found.length > 0 ? found : [{ name: protocol }];
}

/** The sources in a download's folders and the lab's, which are known without a build. */
function filesOfClass(submissions: Submission[], { lab }: TestPlan): string[] {
  const homes = submissions.flatMap(({ student, home }) => student && exists(home!) ? home! : []);
  if (homes.length === 0) return [];
  const given = [...Deno.readDirSync(lab.folder)].filter(({ name }) => languageOfFile(name));
  return [
    ...given.map(({ name }) => join(lab.folder, name)),
    ...homes.flatMap((home) => folderEntries(home).map(({ path }) => join(home, ...path))),
  ];
}

async function mark(settings: MarkingSettings & MarkReports, terminal: Terminal): Promise<number> {
  const { rubric, savePath, sources: { downloads }, gradescope, grades, feedback, quiet } =
    settings;
  // A file that is already there could yet turn out to be an input.
  if (gradescope !== undefined && !exists(gradescope)) {
    experiment.fileOf(gradescope)!(noMarksForGradescope());
  }
  const warnings = new Set<string>();
  const onWarning = (text: string): void => void warnings.add(text);
  const testPlan = await readTestPlan(rubric, {
    settings: settings.settings,
    networkOf,
    onWarning,
  });
  const topologies = [...new Set(testPlan.tests.map(({ setup }) => setup.operands[0]))];
  for (const topology of topologies) {
    const { setup } = testPlan.tests.find(({ setup }) => setup.operands[0] === topology)!;
    experiment.networkOf(setup, (text) => text.startsWith(`${topology}:`) && onWarning(text));
  }
  for (const text of quiet ? [] : warnings) terminal.say(printable(text));
  const submissions = await submissionsOf(settings, testPlan, terminal);
  const reporter = new Reporter(settings, submissions);
  const outputs = { ...reporter.outputs, "--save": savePath };
  const stray = [...Object.values(outputs), feedback].find((path) =>
    path && downloads.some((one) => isWithin(realLocation(one), realLocation(path)))
  );
  if (stray) {
    throw new InputError(`writing ${stray} would change the download; choose another name`);
  }
  await spareInputs(
    outputs,
    // What a download's protocols read is in its own folders, or the lab's.
    submissions.filter(({ problem, student }) => !problem && !student)
      .map((one) => setupFor(testPlan.tests[0], one)),
    { ...settings, sandbox: true },
    [
      ...testPlan.modules,
      ...topologies,
      ...reporter.inputs,
      ...filesOfClass(submissions, testPlan),
    ],
  );
  const report = reporter.prepare(testPlan.tests, terminal);
  experiment.fileOf(gradescope)?.(noMarksForGradescope());
  const secrets = downloads.length === 0
    ? reporter.inputs
    : [...downloads, ...reporter.inputs, grades, savePath, feedback];
  return await markAll(
    {
      ...settings,
      submissions,
      secrets: secrets.flatMap((path) => path ? realLocation(path) : []),
    },
    testPlan,
    terminal,
    report,
  );
}

export async function run(words: string[], terminal: Terminal): Promise<number> {
  const settings = readMark(words);
  if ("help" in settings) {
    terminal.out(settings.help);
    return 0;
  }
  owe(settings.junit, settings.gradescope, settings.grades, settings.feedback);
  if (!("merge" in settings)) return await mark(settings, terminal);
  const book = mergeMarks(settings.merge);
  const reporter = new Reporter(
    settings,
    book.sheets.map((sheet) => ({ ...sheet, name: sheet.protocol })),
  );
  new FileClaims(() => [...settings.merge, ...reporter.inputs]).claimAll(reporter.outputs);
  return await reporter.prepare(book.tests, terminal)(book);
}
