/**
 * `denet check`.
 *
 * @module
 */
import type { Coverage } from "../../diagnosis/coverage.ts";
import { type CheckOptions, checkProtocol, type Verdict } from "../../experiment/check/check.ts";
import { loadTestFunctions } from "../../experiment/check/lecturer_module.ts";
import { InvariantMonitor } from "../../experiment/check/invariant_monitor.ts";
import { AS_WRITTEN, realisticStressesOf, stressesOf } from "../../experiment/check/stress.ts";
import {
  verdictsAsCsv,
  verdictsAsJson,
  verdictsAsJunit,
} from "../../experiment/check/verdict_files.ts";
import { verdictsAsText } from "../../experiment/check/verdict_text.ts";
import { eachApart } from "../../experiment/runs/pool.ts";
import { extend, type Setup, topologyName } from "../../experiment/runs/setup.ts";
import { printable } from "../../support/formats.ts";
import { type CheckSettings, readCheck } from "../settings/check.ts";
import { planOfSetup } from "../settings/experiment.ts";
import { emptyFoldersOf } from "../settings/patterns.ts";
import type { Terminal } from "../terminal/terminal.ts";
import { owe } from "../unwritten.ts";
import * as experiment from "./experiment.ts";
import { spareInputs } from "./spare_inputs.ts";

function subjectsOf({ setup, protocols }: CheckSettings): [name: string, setup: Setup][] {
  if (protocols.length === 0) return [[topologyName(setup), setup]];
  return protocols.map((value) => [value, extend(setup, { name: "protocol", value })]);
}

function statusOf(verdicts: Verdict[]): number {
  if (verdicts.some(({ isRubricError }) => isRubricError)) return experiment.TROUBLE;
  if (verdicts.every(({ result }) => result === "error")) return experiment.TROUBLE;
  return verdicts.every(({ result }) => result === "pass") ? 0 : 1;
}

export async function run(words: string[], terminal: Terminal): Promise<number> {
  const settings = readCheck(words);
  if ("help" in settings) {
    terminal.out(settings.help);
    return 0;
  }
  const { format, several, sandbox, firstSeed, seeds, limits, rules, jobs, quiet } = settings;
  const subjects = subjectsOf(settings);
  if (settings.watch) {
    const { watch } = await import("../run/watch.ts");
    const plans = subjects.map(([, setup]) => planOfSetup(setup))
      .flatMap((
        plan,
      ) => [{ ...plan, scenario: { ...plan.scenario, paths: settings.covers } }, {
        ...plan,
        scenario: { ...plan.scenario, sanitize: false },
      }]);
    const files = rules.module && [rules.module.path];
    const status = await watch({ plans, files, quiet, isExperiment: true }, terminal);
    if (status !== undefined) return status;
  }
  owe(settings.junit, settings.lcov);
  const network = experiment.networkOf(subjects[0][1]);
  const conditions = [
    AS_WRITTEN,
    ...settings.stress ? stressesOf(network) : [],
    ...settings.stressAll ? realisticStressesOf(network) : [],
  ];
  const { module } = rules;
  // A mistake in it is told before anything runs.
  if (module) new InvariantMonitor(module.path, await loadTestFunctions(module), network);
  await spareInputs(
    { "--junit": settings.junit, "--lcov": settings.lcov },
    subjects.map(([, setup]) => setup),
    settings,
    module && [module.path],
  );
  const writeJunit = experiment.fileOf(settings.junit);
  const writeLcov = experiment.fileOf(settings.lcov), coverages: string[] = [];
  for (const { lack } of quiet ? [] : emptyFoldersOf(settings.patterns)) {
    terminal.say(printable(`*** warning: ${lack}, so it gets no row`));
  }

  const runsEach = seeds * conditions.length;
  const showProgress = experiment.progressOf(settings, terminal, runsEach * subjects.length);
  let done = 0;
  const options: Omit<CheckOptions, "onRun"> = {
    seeds: Array.from({ length: seeds }, (_, index) => firstSeed + index),
    conditions,
    limits,
    rules,
    covers: settings.covers,
    onWarning: (text) => several || quiet || terminal.say(printable(text)),
  };

  const results: Verdict[] = [];
  showProgress(0);
  const finished = await experiment.untilInterrupted((stop) =>
    eachApart(
      [...subjects.entries()],
      { jobs, most: seeds, sandbox, stop },
      async ([index, [name, setup]], runners) => {
        let left = runsEach;
        const onRun = (): void => {
          left--;
          showProgress(++done);
        };
        const onCoverage = ({ lcov }: Coverage): void => void (coverages[index] = lcov);
        results[index] = await checkProtocol(
          name,
          setup,
          { ...options, onRun, onCoverage },
          runners,
        );
        showProgress(done += left);
      },
    )
  );

  const verdicts = results.filter((verdict) => verdict);
  if (verdicts.length > 0) {
    const topology = topologyName(subjects[0][1]);
    writeJunit?.(verdictsAsJunit(verdicts, topology));
    writeLcov?.(coverages.join(""));
    if (format === "csv") terminal.out(verdictsAsCsv(verdicts));
    else if (format === "json") terminal.out(verdictsAsJson(verdicts, topology));
    else if (!several && verdicts[0].result === "error") {
      terminal.say(printable(verdicts[0].detail!));
    } else terminal.out(verdictsAsText(verdicts, options, several));
  }
  if (finished) return statusOf(verdicts);
  terminal.say(
    `denet: interrupted, with ${verdicts.length} of ${subjects.length} protocols checked`,
  );
  return experiment.TROUBLE;
}
