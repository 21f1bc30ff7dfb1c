/**
 * The files that a command line reads and writes, kept apart.
 *
 * @module
 */
import {
  buildOptionsFor,
  folderOf,
  loadScenario,
  type Scenario,
} from "../../engine/scenario/scenario.ts";
import { RunFiles } from "../../report/run_files.ts";
import { FileClaims } from "../../support/claims.ts";
import { InputError, reason } from "../../support/errors.ts";
import { isFile } from "../../support/files.ts";
import { resolve } from "../../support/path.ts";
import type { Network } from "../../topology/mod.ts";
import type { Plan } from "../settings/plan.ts";
import type { RunSettings } from "../settings/simulation.ts";
import type { Terminal } from "../terminal/terminal.ts";

/** What a plan reads besides the files that its scenario is built from. */
function otherInputsOf({ source, scenario, scripts }: Plan, network?: Network): string[] {
  const { folders, libraryFolders } = buildOptionsFor(folderOf(source), scenario);
  const pictures = [network?.map.image, network?.map.tile].flatMap((name) =>
    name ? [...folders, ...libraryFolders].map((folder) => resolve(folder, name)) : []
  );
  return [
    ...scripts.flatMap((script) => "path" in script ? script.path : []),
    ...pictures.filter(isFile),
    ..."text" in source ? ["/dev/stdin"] : [],
  ];
}

/** Every file that a plan reads. If it does not build, there may be more. */
export async function surveyInputs(plan: Plan): Promise<{ paths: string[]; complete: boolean }> {
  const paths: string[] = [];
  let network: Network | undefined;
  let complete = true;
  try {
    await loadScenario(plan.source, {
      ...plan.scenario,
      onRead: (path) => paths.push(path),
      onParsed: (parsed) => network = parsed,
    });
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    complete = false;
  }
  return { paths: [...paths, ...otherInputsOf(plan, network)], complete };
}

/** Finds out now rather than after the run, and without emptying what an earlier run wrote. */
export function expectWritable(path: string): void {
  try {
    Deno.openSync(path, { append: true, create: true }).close();
  } catch (error) {
    throw new InputError(`cannot create ${path}: ${reason(error)}`);
  }
}

/** The single files that a command line asks for, by their options. */
export function outputsOf({ output }: RunSettings): Record<string, string | undefined> {
  return {
    "--pcap": output.pcap,
    "--dissector": output.dissector,
    "--report": output.report,
    "--csv": output.csv,
    "--stats-csv": output.statsCsv,
    "--node-output": output.nodeOutput,
  };
}

/** Opens a run's text files, once it is sure that none of its outputs would destroy anything. */
export function openRunFiles(
  settings: RunSettings,
  scenario: Scenario,
  terminal: Terminal,
): RunFiles {
  const { pattern, traceFile, limit } = settings.output;
  const inputs = (): string[] => [
    ...scenario.sources,
    ...otherInputsOf(settings, scenario.network),
  ];
  return new RunFiles(scenario, {
    claims: new FileClaims(inputs).claimAll(outputsOf(settings)),
    trustedPattern: pattern,
    traceFile,
    limit,
    onWarning: (text) => terminal.warn(`cnet: ${text}`),
  });
}
