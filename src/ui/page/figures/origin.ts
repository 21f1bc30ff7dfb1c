/**
 * What a figure says about its run, so that it is still true away from the page.
 *
 * @module
 */
import type { Titled } from "../../../drawing/captions.ts";
import type { Diagnosis } from "../../account.ts";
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

/** For a run that came to its `end` with no error, and yet fails `check`. */
export function diagnosed(origin: Origin, { name, time }: Diagnosis, end: number): Origin {
  // `check` lets a run go on, so what it finds may lie beyond the figures.
  const isShown = time !== undefined && time <= end;
  const when = time === undefined
    ? ""
    : ` at ${seconds(time)} s${isShown ? "" : ", if it goes on"}`;
  const warning = `The run fails denet check${when}: ${name}`;
  return { ...origin, warning, failedAt: isShown ? time : undefined };
}
