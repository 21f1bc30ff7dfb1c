/**
 * Keeps the outputs of `compare` and `check` off their inputs, and off each other.
 *
 * @module
 */
import { inLanes, withRunners } from "../../experiment/runs/pool.ts";
import { Died } from "../../experiment/runs/runner.ts";
import type { Setup } from "../../experiment/runs/setup.ts";
import { FileClaims } from "../../support/claims.ts";
import { InputError } from "../../support/errors.ts";
import { isFile } from "../../support/files.ts";
import { readStart } from "../../support/text.ts";
import type { ExperimentSettings } from "../settings/experiment.ts";

/** Paths, by the option that names each. */
type Outputs = Record<string, string | undefined>;

const REPORT_NAME = /\.(xml|html?|jsonl?)$/i;
const REPORT_START = /^\s*(<\?xml|<!doctype html|\{"(kind|format)":|$)/i;

function mayBeSource(path: string): boolean {
  return !REPORT_NAME.test(path) && !REPORT_START.test(readStart(path) ?? "unreadable");
}

/** Throws an {@link InputError} if writing `outputs` would destroy what `setups` read, or `others`. */
export async function spareInputs(
  outputs: Outputs,
  setups: Setup[],
  { jobs, sandbox, limits }: Pick<ExperimentSettings, "jobs" | "sandbox" | "limits">,
  others: string[] = [],
): Promise<void> {
  const existing = Object.entries(outputs).filter(([, path]) => path && isFile(path));
  const inputs = [...others];
  let complete = true;
  // Only a build can list the inputs, and a file that does not exist is not among them.
  if (existing.length > 0) {
    const pool = { count: Math.min(jobs, setups.length), sandbox, stop: AbortSignal.any([]) };
    await withRunners(pool, (runners) =>
      inLanes(runners, setups, async (setup, runner) => {
        const survey = await runner.run({ task: "survey", setup, limits }).catch((error) => {
          if (!(error instanceof Died || error instanceof InputError)) throw error;
          return { paths: [], complete: false };
        });
        inputs.push(...survey.paths);
        complete &&= survey.complete;
      }));
  }
  new FileClaims(() => new Set(inputs)).claimAll(outputs);
  for (const [option, path] of complete ? [] : existing) {
    if (!mayBeSource(path!)) continue;
    throw new InputError(
      `${option} would overwrite ${path}, which may be an input of a protocol that does not ` +
        "build; choose another name",
    );
  }
}
