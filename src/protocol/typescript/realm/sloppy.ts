/**
 * Lets text run outside strict mode, where a plain call gets the worker's global object for `this`.
 * Nothing here uses a method that a protocol could replace.
 *
 * @module
 */
import { host } from "./built_ins.ts";
import { currentGlobals } from "./node_globals.ts";

const RealFunction = Function;
const { apply } = Reflect;
const { indexOf, slice } = String.prototype;

/** Reached through a literal, which no variable can hide and which starts a statement as `this` does. */
const OWN_THIS = "__denetThis";

export function allowSloppyThis(): void {
  const value = (given: unknown): unknown => given === host ? currentGlobals().object : given;
  Object.defineProperty(Boolean.prototype, OWN_THIS, { value });
}

function parses(code: string): boolean {
  try {
    new RealFunction(code);
    return true;
  } catch {
    return false;
  }
}

/**
 * `code` with `change` made wherever `word` is a keyword. V8 is the judge of that: a keyword with an
 * escaped letter is a syntax error, and anything else is not.
 */
function withKeyword(
  code: string,
  word: string,
  escaped: string,
  change: (before: string) => string,
): string {
  let result = "";
  let done = 0;
  while (true) {
    const start: number = apply(indexOf, code, [word, done]);
    if (start < 0) return result + apply(slice, code, [done]);
    const before: string = apply(slice, code, [0, start]);
    const isKeyword = !parses(before + escaped + apply(slice, code, [start + word.length]));
    result += apply(slice, code, [done, start]) + (isKeyword ? change(before) : word);
    done = start + word.length;
  }
}

/** The code, made safe to run as it asks. Throws if it has a syntax error. */
export function withoutHostThis(code: string): string {
  new RealFunction(code);
  // A method can also get its `this` through `super`, which belongs with classes and so strict mode.
  if (withKeyword(code, "super", "supe\\u0072", () => "") !== code) return `"use strict";${code}`;
  return withKeyword(code, "this", "thi\\u0073", (before) => {
    const own = `true.${OWN_THIS}(this)`;
    return apply(slice, before, [-4]) === "new " ? `(${own})` : own;
  });
}
