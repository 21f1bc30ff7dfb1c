import { InputError } from "../support/errors.ts";
import { LONGEST_RUN, parsePeriod, periodAdvice } from "../support/period.ts";
import type { Duration } from "./types.ts";

/** Whole microseconds. `what` names the duration in an error. */
export function microsecondsOf(duration: Duration, what: string, least: number): number {
  const time = typeof duration === "string" ? parsePeriod(duration)?.time : Math.round(duration);
  if (time === undefined) {
    throw new InputError(`${what} "${duration}" is not a time; ${periodAdvice(String(duration))}`);
  }
  if (time >= least && time <= LONGEST_RUN) return time;
  const given = typeof duration === "object" ? "an object" : duration;
  throw new InputError(`${what} must be from ${least}us to 1,000,000 hours, not ${given}`);
}
