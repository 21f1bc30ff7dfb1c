/**
 * Every run of an experiment is an ordinary command line, so the command that replays it is exact.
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

export function without({ settings, operands }: Setup, name: string): Setup {
  return { settings: settings.filter((setting) => setting.name !== name), operands };
}

export function withSeed(setup: Setup, seed: number): Setup {
  return extend(setup, { name: "seed", value: String(seed) });
}

/** The options and operands, as a shell reads them. */
export function spell({ settings, operands }: Setup): string {
  const random = settings.find(({ name }) => name === "random");
  const options = settings.filter((setting) => setting !== random).flatMap(({ name, value }) => [
    LETTERS.get(name) ?? `--${name}`,
    ...value === undefined ? [] : [value],
  ]);
  const dashes = operands.some((word) => /^[-–—−]/.test(word)) ? ["--"] : [];
  const ending = random ? ["-r", random.value!] : dashes;
  return [...options, ...ending, ...operands].map(quoteWord).join(" ");
}

export function replayCommand(setup: Setup): string {
  return `denet -W -T ${spell(setup)}`;
}

export function topologyName({ settings, operands }: Setup): string {
  const random = settings.find(({ name }) => name === "random");
  return random ? `${random.value} random hosts` : operands[0];
}
