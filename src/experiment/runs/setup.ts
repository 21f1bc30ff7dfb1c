/**
 * The one description of a run: an ordinary command line. Experiments make their runs from it, and
 * every command that denet prints to repeat a run is spelt from it.
 *
 * @module
 */
import { quoteWord, type Setting } from "../../support/words.ts";

/** A parsed command line. */
export interface Setup {
  settings: Setting[];
  operands: string[];
}

const LETTERS = new Map(Object.entries({
  "define": "-D",
  "end": "-e",
  "seed": "-S",
  "statistics": "-s",
  "time-limit": "-m",
}));
/** Of these, a later setting hides an earlier one. The others add up. */
const SINGLE = ["end", "seed", "protocol", "profile", "max-memory"];

export function extend({ settings, operands }: Setup, ...more: Setting[]): Setup {
  const replaced = more.map(({ name }) => name).filter((name) => SINGLE.includes(name));
  const kept = settings.filter(({ name }) => !replaced.includes(name));
  return { settings: [...kept, ...more], operands };
}

export function without({ settings, operands }: Setup, ...names: string[]): Setup {
  return { settings: settings.filter(({ name }) => !names.includes(name)), operands };
}

export function withSeed(setup: Setup, seed: number): Setup {
  return extend(setup, { name: "seed", value: String(seed) });
}

/** The options and operands, as a shell reads them. */
export function spell({ settings, operands }: Setup): string {
  const random = settings.find(({ name }) => name === "random");
  const options = settings.filter((setting) => setting !== random).flatMap(({ name, value }) => [
    // Before anything but a digit, -e is cnet 2.0's flag.
    (name !== "end" || /^\d/.test(value!)) && LETTERS.get(name) || `--${name}`,
    ...value === undefined ? [] : [value],
  ]);
  const dashes = operands.some((word) => /^[-–—−]/.test(word)) ? ["--"] : [];
  const ending = random ? ["-r", random.value!] : dashes;
  return [...options, ...ending, ...operands].map(quoteWord).join(" ");
}

/** `mode` is our own words for what to do with the run, such as `check`. */
export function commandOf(mode: string, setup: Setup): string {
  return ["denet", mode, spell(setup)].filter((words) => words).join(" ");
}

export function replayCommand(setup: Setup): string {
  return commandOf("-W -T", setup);
}

export function topologyName({ settings, operands }: Setup): string {
  const random = settings.find(({ name }) => name === "random");
  return random ? `${random.value} random hosts` : operands[0];
}
