/**
 * What a figure says about its run, so that it is still true away from the page.
 *
 * @module
 */
import type { Titled } from "../../../drawing/captions.ts";
import type { Problem, Scene } from "../../wire.ts";
import { seconds, shortened } from "../format.ts";

const LONGEST_REASON = 160;

export interface Origin extends Omit<Titled, "title"> {
  /** The run's name. */
  run: string;
  failedAt?: number;
}

/** `problem` is one that has already stopped the run. */
export function originOf(run: string, { seed }: Scene, problem?: Problem): Origin {
  const origin = { run, subtitle: `${run}, seed ${seed}` };
  if (problem?.time === undefined) return origin;
  const reason = shortened(problem.title, LONGEST_REASON);
  const warning = `The run failed at ${seconds(problem.time)} s: ${reason}`;
  return { ...origin, warning, failedAt: problem.time };
}
