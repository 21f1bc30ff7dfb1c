/**
 * `denet mark`.
 *
 * @module
 */
import { parseGrant, requestedScope } from "../../engine/scenario/grants.ts";
import { mergeMarks, SAVED_MARKS, stillHolds } from "../../experiment/mark/saved_marks.ts";
import { emptySheet, markSubmission, setupFor } from "../../experiment/mark/marking.ts";
import type { Markbook, Marksheet } from "../../experiment/mark/marks.ts";
import { readTestPlan, type TestPlan } from "../../experiment/mark/test_plan.ts";
import { Journal, piecesOf, SAME_RUNS_SINCE } from "../../experiment/runs/journal.ts";
import { eachApart } from "../../experiment/runs/pool.ts";
import type { Setup } from "../../experiment/runs/setup.ts";
import { digest } from "../../support/cache.ts";
import { FileClaims } from "../../support/claims.ts";
import { dirname } from "../../support/path.ts";
import { realLocation } from "../../support/scope.ts";
import type { Network } from "../../topology/mod.ts";
import { planOfSetup } from "../settings/experiment.ts";
import { type MarkingSettings, readMark } from "../settings/mark.ts";
import type { Terminal } from "../terminal/terminal.ts";
import * as experiment from "./experiment.ts";
import { outputsOf, reporterOf, statusOf } from "./mark_reports.ts";
import { spareInputs } from "./spare_inputs.ts";

/** A permission that a topology may not ask for would otherwise be blamed on every submission. */
function networkOf(setup: Setup): Network {
  const network = experiment.networkOf(setup);
  const granted = parseGrant(planOfSetup(setup).scenario.allow!.join(" "), realLocation("."));
  const policy = { folders: [realLocation(dirname(setup.operands[0]))], granted, sandbox: true };
  for (const node of network.nodes) if (node.allow) requestedScope(node, policy);
  return network;
}

async function markAll(
  settings: MarkingSettings,
  testPlan: TestPlan,
  terminal: Terminal,
  report: (book: Markbook) => number,
): Promise<number> {
  const { submissions, firstSeed, limits, jobs, shard, savePath, quiet } = settings;
  const { title, signature } = testPlan;
  const tests = testPlan.tests.map(({ name, points, hidden }) => ({ name, points, hidden }));
  const names = submissions.map(({ name }) => name);
  const fingerprint = await digest(
    JSON.stringify([SAME_RUNS_SINCE, signature, names, firstSeed, limits]),
  );
  const heading = { fingerprint, shard, title, tests, submissions: names };
  const journal = Journal.open(SAVED_MARKS, heading, savePath);
  const sheets = new Map<number, Marksheet>();
  for (const [at, sheet] of journal?.entries ?? []) {
    if (await stillHolds(sheet)) sheets.set(at, sheet);
  }
  if (sheets.size > 0 && !quiet) {
    terminal.say(`denet: resuming, with ${sheets.size} already marked`);
  }

  const ours = piecesOf(names.length, shard);
  const keep = (at: number, sheet: Marksheet): void => {
    sheets.set(at, sheet);
    journal?.add(at, sheet);
  };
  for (const at of ours) {
    const { name, problem } = submissions[at];
    if (problem) keep(at, emptySheet(testPlan, name, problem));
  }
  const left = ours.filter((at) => !sheets.has(at));
  const showProgress = experiment.progressOf(
    settings,
    terminal,
    left.length * tests.length,
    "tests",
  );
  let done = 0;
  const options = { testPlan, submissions, firstSeed, limits, onTest: () => showProgress(++done) };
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
  const status = shard ? statusOf(book, terminal) : report(book);
  await journal?.finish();
  return status;
}

export async function run(words: string[], terminal: Terminal): Promise<number> {
  const settings = readMark(words);
  if ("help" in settings) {
    terminal.out(settings.help);
    return 0;
  }
  if ("merge" in settings) {
    const book = mergeMarks(settings.merge);
    const names = book.sheets.map(({ protocol }) => protocol);
    new FileClaims(() => settings.merge).claimAll(outputsOf(settings, names));
    return reporterOf(settings, names, terminal)(book);
  }
  const { rubric, savePath } = settings;
  const testPlan = await readTestPlan(rubric, { settings: settings.settings, networkOf });
  const submissions = settings.submissions.length > 0
    ? settings.submissions
    : [{ name: testPlan.protocol }];
  const names = submissions.map(({ name }) => name);
  await spareInputs(
    { ...outputsOf(settings, names), "--save": savePath },
    submissions.filter(({ problem }) => !problem).map((one) => setupFor(testPlan.tests[0], one)),
    { ...settings, sandbox: true },
    [...testPlan.modules, ...testPlan.tests.map(({ setup }) => setup.operands[0])],
  );
  return await markAll(
    { ...settings, submissions },
    testPlan,
    terminal,
    reporterOf(settings, names, terminal),
  );
}
