/**
 * The part of a command line that decides what happens in a run, from which it can be repeated.
 *
 * @module
 */
import type { Setup } from "../../experiment/runs/setup.ts";
import { Arguments } from "./arguments.ts";
import { COURSE_OPTIONS, NETWORK_OPTIONS } from "./options.ts";
import { seedOf } from "./values.ts";

/** Protocols can tell whether these were given, but experiments do not take them. */
export const SINGLE_RUN_OPTIONS = ["workers", "stats-period", "verbose"];
const SHAPING = [...NETWORK_OPTIONS, ...COURSE_OPTIONS].map(({ name }) => name)
  .concat(SINGLE_RUN_OPTIONS);

/** Puts the date in place of `--start-time now`, which would be another time in a replay. */
export function withFixedStart({ uses, operands, leadingLetter }: Arguments): Arguments {
  const fixed = uses.map((use) =>
    use.name === "start-time" && use.value === "now"
      ? { ...use, value: new Date().toISOString() }
      : use
  );
  return new Arguments(fixed, operands, leadingLetter);
}

/** It names its seed, even if the command line does not. */
export function descriptionOf(given: Arguments): Setup {
  const settings = given.uses.filter(({ name }) => SHAPING.includes(name) && name !== "seed");
  settings.push({ name: "seed", value: String(seedOf(given)) });
  return { settings, operands: given.operands };
}
