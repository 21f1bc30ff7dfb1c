/**
 * The integer expressions of `#if`, in C's 64-bit arithmetic.
 *
 * @module
 */

import { LIMITS } from "../limits.ts";
import { quoted } from "../text/source.ts";
import type { Fail } from "./macros.ts";
import type { Token } from "./scanner.ts";

interface Integer {
  value: bigint;
  unsigned: boolean;
}

type Operation = (a: bigint, b: bigint) => bigint | boolean;

const shift = (value: bigint, left: bigint): bigint => value << (left > 64n ? 64n : left);

/** From the loosest binding to the tightest. */
const LEVELS: Record<string, Operation>[] = [
  { "||": (a, b) => a !== 0n || b !== 0n },
  { "&&": (a, b) => a !== 0n && b !== 0n },
  { "|": (a, b) => a | b },
  { "^": (a, b) => a ^ b },
  { "&": (a, b) => a & b },
  { "==": (a, b) => a === b, "!=": (a, b) => a !== b },
  { "<": (a, b) => a < b, ">": (a, b) => a > b, "<=": (a, b) => a <= b, ">=": (a, b) => a >= b },
  { "<<": shift, ">>": (a, b) => shift(a, -b) },
  { "+": (a, b) => a + b, "-": (a, b) => a - b },
  { "*": (a, b) => a * b, "/": (a, b) => b && a / b, "%": (a, b) => b && a % b },
];

const BINARY = new Map(
  LEVELS.flatMap((operations, level) =>
    Object.entries(operations).map(([text, operate]) => [text, { level, operate }] as const)
  ),
);

const UNARY = new Map<string, (a: bigint) => bigint | boolean>([
  ["!", (a) => a === 0n],
  ["~", (a) => ~a],
  ["-", (a) => -a],
  ["+", (a) => a],
]);

const LITERAL =
  /^(?:(0x[\da-f]{1,16}|0b[01]{1,64}|[1-9]\d{0,19})|(0[0-7]{0,22}))(ul{0,2}|l{0,2}u?)$/i;
const ESCAPES: Record<string, number> = { n: 10, t: 9, r: 13, 0: 0 };

/** Whether the expression holds. Its macros are expanded already, so any name left counts as 0. */
export function holds(tokens: readonly Token[], fail: Fail): boolean {
  return new Evaluator(tokens, fail).whole();
}

/** A comparison's result is a signed 0 or 1, whatever was compared. */
function integer(value: bigint | boolean, unsigned: boolean): Integer {
  if (typeof value === "boolean") return { value: BigInt(value), unsigned: false };
  return { value: unsigned ? BigInt.asUintN(64, value) : BigInt.asIntN(64, value), unsigned };
}

/** `live` is false in an operand that C would not evaluate, where dividing by zero is harmless. */
class Evaluator {
  #position = 0;
  #depth = 0;

  constructor(private readonly tokens: readonly Token[], private readonly fail: Fail) {}

  whole(): boolean {
    const { value } = this.#conditional(true);
    if (this.#position < this.tokens.length) this.#expected("an operator");
    return value !== 0n;
  }

  #accept(text: string): boolean {
    if (this.tokens[this.#position]?.text !== text) return false;
    this.#position++;
    return true;
  }

  #expected(what: string): never {
    const found = this.tokens[this.#position];
    const text = found ? quoted(found.text) : "the end of the line";
    this.fail(`expected ${what} in this condition, but found ${text}`);
  }

  #nested(read: () => Integer): Integer {
    if (++this.#depth > LIMITS.nesting) {
      this.fail(`this condition is nested more than ${LIMITS.nesting} deep`);
    }
    const result = read();
    this.#depth--;
    return result;
  }

  #conditional(live: boolean): Integer {
    const test = this.#binary(0, live);
    if (!this.#accept("?")) return test;
    const chosen = test.value !== 0n;
    const yes = this.#nested(() => this.#conditional(live && chosen));
    if (!this.#accept(":")) this.#expected('":"');
    const no = this.#nested(() => this.#conditional(live && !chosen));
    return integer((chosen ? yes : no).value, yes.unsigned || no.unsigned);
  }

  #binary(loosest: number, live: boolean): Integer {
    let left = this.#operand(live);
    for (;;) {
      const text = this.tokens[this.#position]?.text;
      const operator = BINARY.get(text);
      if (!operator || operator.level < loosest) return left;
      this.#position++;
      const settled = text === (left.value === 0n ? "&&" : "||");
      const right = this.#binary(operator.level + 1, live && !settled);
      if (live && right.value === 0n && (text === "/" || text === "%")) {
        this.fail("this condition divides by zero");
      }
      const isShift = text === "<<" || text === ">>";
      const unsigned = left.unsigned || (right.unsigned && !isShift);
      const b = isShift ? right.value : integer(right.value, unsigned).value;
      left = integer(operator.operate(integer(left.value, unsigned).value, b), unsigned);
    }
  }

  #operand(live: boolean): Integer {
    if (this.#accept("(")) {
      const inner = this.#nested(() => this.#conditional(live));
      if (!this.#accept(")")) this.#expected('")"');
      return inner;
    }
    const token = this.tokens[this.#position];
    const unary = UNARY.get(token?.text);
    if (unary) {
      this.#position++;
      const { value, unsigned } = this.#nested(() => this.#operand(live));
      return integer(unary(value), unsigned);
    }
    const result = token && (token.isName ? integer(0n, false) : literal(token.text));
    if (!result) this.#expected("a whole number");
    this.#position++;
    return result;
  }
}

function literal(text: string): Integer | undefined {
  const character = /^'(\\?)(.)'$/.exec(text);
  if (character) {
    const code = (character[1] ? ESCAPES[character[2]] : undefined) ?? character[2].charCodeAt(0);
    return integer(BigInt(code), false);
  }
  const match = LITERAL.exec(text);
  if (!match) return undefined;
  const value = BigInt(match[1] ?? `0o${match[2]}`);
  return integer(value, /u/i.test(match[3]) || value >= 2n ** 63n);
}
