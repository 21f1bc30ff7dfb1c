/**
 * Reads a command line as GNU `getopt` does: flags bundle, values attach, and options may follow
 * operands. No library does this and also allows for cnet's toggles and two-faced letters.
 *
 * @module
 */
import { InputError } from "../../support/errors.ts";
import { exists } from "../../support/files.ts";
import { isPeriodUnit } from "../../support/period.ts";
import { didYouMean } from "../../support/suggest.ts";
import type { Setting } from "../../support/words.ts";

export interface Option {
  /** Its long name. */
  name: string;
  letters?: string;
  /** What its value is called; absent for a flag. */
  value?: string;
  /** Absent for an option that `--help` does not list. */
  help?: string;
  /** Everything after it is an operand. */
  last?: boolean;
  /**
   * For a letter that means another option in some uses: that option's name. It is given the
   * text that could be its value, and whether an operand follows that.
   */
  alternative?(candidate: string | undefined, operandFollows: () => boolean): string | undefined;
}

/** A mistake in the command line itself. */
export class UsageError extends InputError {}

/** A parsed command line. */
export class Arguments {
  /** `leadingLetter` is the flag that stands just before the first operand, if one does. */
  constructor(
    readonly uses: Setting[],
    readonly operands: string[],
    readonly leadingLetter?: string,
  ) {}

  count(name: string): number {
    return this.uses.filter((use) => use.name === name).length;
  }

  has(name: string): boolean {
    return this.count(name) > 0;
  }

  values(name: string): string[] {
    return this.uses.filter((use) => use.name === name).map((use) => use.value!);
  }

  /** The last value given. */
  value(name: string): string | undefined {
    return this.values(name).at(-1);
  }

  /** The last value, which must be a number from `least` to `most`. */
  number(
    name: string,
    { least = 0, most = Number.MAX_SAFE_INTEGER, whole = true } = {},
  ): number | undefined {
    const text = this.value(name);
    if (text === undefined) return undefined;
    const value = (whole ? /^\d+$/ : /^\d*\.?\d+$/).test(text) ? Number(text) : NaN;
    if (value >= least && value <= most) return value;
    const range = most === Number.MAX_SAFE_INTEGER
      ? `at least ${least}`
      : `from ${least} to ${most}`;
    throw new UsageError(
      `--${name} needs a ${whole ? "whole " : ""}number ${range}, not "${text}"`,
    );
  }

  /** The last value, which must be one of `choices`. */
  choice<Choice extends string>(name: string, choices: readonly Choice[]): Choice | undefined {
    const text = this.value(name);
    if (text === undefined || choices.includes(text as Choice)) return text as Choice | undefined;
    throw new UsageError(`--${name} must be one of ${choices.join(", ")}, not "${text}"`);
  }

  /** Every item of every value, each of which must be one of `choices`. */
  choices<Choice extends string>(name: string, choices: readonly Choice[]): Choice[] {
    // PowerShell can turn commas into blanks.
    const items = this.values(name).flatMap((list) => list.trim().split(/[\s,]+/));
    const wrong = items.find((item) => !choices.includes(item as Choice));
    if (wrong === undefined) return items as Choice[];
    throw new UsageError(`--${name} takes any of ${choices.join(", ")}, not "${wrong}"`);
  }
}

/** As in `-e 2 seconds`. A single letter could as well be an argument for the nodes. */
function isLooseUnit(word = ""): boolean {
  return word.length > 1 && isPeriodUnit(word) && !exists(word);
}

class Parser {
  readonly uses: Setting[] = [];
  readonly operands: string[] = [];
  leadingLetter?: string;
  readonly #words: string[];
  #ended = false;

  constructor(words: readonly string[], readonly options: readonly Option[]) {
    this.#words = [...words];
    for (let word; (word = this.#words.shift()) !== undefined;) {
      if (this.#ended || !/^-./.test(word)) this.#operand(word);
      else if (word === "--") this.#ended = true;
      else if (word.startsWith("--")) this.#long(word);
      else this.#bundle(word);
    }
  }

  #operand(word: string): void {
    if (!this.#ended && /^[–—−]\p{L}/u.test(word)) {
      throw new UsageError(`"${word}" starts with a typographic dash; type a plain - instead`);
    }
    this.operands.push(word);
  }

  #take(option: Option, spelling: string, attached: string | undefined): void {
    let value = option.value === undefined ? undefined : attached ?? this.#words.shift();
    if (option.value !== undefined && value === undefined) {
      throw new UsageError(`${spelling} needs a value: ${spelling} ${option.value}`);
    }
    if (option.value === "PERIOD" && /^[\d.]+$/.test(value!) && isLooseUnit(this.#words[0])) {
      value += this.#words.shift()!;
    }
    this.uses.push({ name: option.name, value });
    this.#ended ||= option.last ?? false;
  }

  #long(word: string): void {
    const [, name, attached] = /^--([^=]*)(?:=(.*))?$/s.exec(word)!;
    const option = this.options.find((candidate) => candidate.name === name);
    if (!option) {
      const hint = didYouMean(`--${name}`, this.options.map((known) => `--${known.name}`));
      throw new UsageError(`illegal option --${name}${hint}`);
    }
    if (attached !== undefined && option.value === undefined) {
      throw new UsageError(`--${name} takes no value`);
    }
    this.#take(option, `--${name}`, attached);
  }

  #bundle(word: string): void {
    for (let index = 1; index < word.length; index++) {
      const letter = word[index];
      const attached = word.slice(index + 1) || undefined;
      const usual = this.options.find((option) => option.letters?.includes(letter));
      if (!usual) throw new UsageError(`illegal option -${letter}`);
      const other = usual.alternative?.(attached ?? this.#words[0], () => {
        const rest = new Parser(this.#words.slice(attached ? 0 : 1), this.options);
        return rest.operands.length > 0 || rest.#ended;
      });
      const option = this.options.find(({ name }) => name === other) ?? usual;
      this.#take(option, `-${letter}`, attached);
      if (option.value !== undefined) return;
    }
    if (this.operands.length === 0 && !/^-./.test(this.#words[0] ?? "")) {
      this.leadingLetter = word.at(-1);
    }
  }
}

export function parseArguments(words: readonly string[], options: readonly Option[]): Arguments {
  const { uses, operands, leadingLetter } = new Parser(words, options);
  return new Arguments(uses, operands, leadingLetter);
}

const HELP_COLUMN = 30;

/** The options as `--help` lists them. */
export function describeOptions(options: readonly Option[]): string {
  return options.filter(({ help }) => help).map(({ name, letters, value, help }) => {
    const spelling = `  ${letters ? `-${letters[0]},` : "   "} --${name} ${value ?? ""}`;
    return `${spelling.padEnd(HELP_COLUMN - 1)} ${help}\n`;
  }).join("");
}
