/**
 * A chance is one number: 0 for never, a probability below 1, or cnet's whole n for one in 2^n.
 *
 * @module
 */

import type { Lexer } from "../text/lexer.ts";
import { quoted } from "../text/source.ts";

export const CHANCE_FORMS = "a chance such as 3%, 0.03 or 1/8, or a whole n for one frame in 2^n";

/** Stands for 100%, since 1 means one in two. */
export const ALWAYS: number = 1 - Number.EPSILON / 2;

/** The probability that a value of `probframeloss` or the like stands for. */
export function chanceOf(value: number): number {
  if (value === ALWAYS) return 1;
  return value < 1 ? Math.max(value, 0) : 2 ** -Math.floor(value);
}

/** From here up to 100, a whole n is more likely to be a percentage that has lost its sign. */
const AS_GOOD_AS_NEVER = 15;

/** A warning about a chance that is written as the whole number `n`, if it needs one. */
export function doubtAboutChance(name: string, n: number): string | undefined {
  if (n < AS_GOOD_AS_NEVER || n > 100) return undefined;
  return `${name} = ${n} means one frame in 2^${n}, which is almost never; did you mean ${n}%?`;
}

/** Without the error of binary division, so that 0.7% is 0.007. */
function scaled(value: number, factor: number): number {
  return Number((value * factor).toPrecision(15));
}

function takeSign(lexer: Lexer, sign: string): boolean {
  return lexer.text === sign && lexer.accept("other");
}

/** Reads the rest of a chance that began at `start` with `written`, unless that is a whole n. */
export function readProbability(
  lexer: Lexer,
  name: string,
  written: number,
  start: number,
): number | undefined {
  const text = (): string => quoted(lexer.source.text.slice(start, lexer.previousEnd));
  let probability = written;
  if (takeSign(lexer, "%")) {
    probability = scaled(written, 0.01);
  } else if (takeSign(lexer, "/")) {
    probability /= Number(lexer.take("number", `a number after "/" for ${name}, as in 1/8`));
  } else if (written >= 1 || Number.isInteger(written)) {
    if (text() === quoted("1.0")) {
      lexer.warning(`${name} = 1.0 means one frame in 2; for every frame, write 100%`, start);
    }
    const doubt = doubtAboutChance(name, written);
    if (doubt) lexer.warning(doubt, start);
    return undefined;
  }
  if (probability >= 0 && probability <= 1) return Math.min(probability, ALWAYS) + 0;
  throw lexer.error(`${name} cannot be ${text()}: a chance is from 0% to 100%`, start);
}

/** Text that reads back as exactly `value`. */
export function formatChance(value: number): string {
  if (value === ALWAYS) return "100%";
  const percentage = scaled(value, 100);
  const isExact = value > 0 && value < 1 && scaled(percentage, 0.01) === value;
  return isExact ? `${percentage}%` : String(value);
}
