/**
 * Compiles a built module into a function that runs it with one node's globals.
 *
 * @module
 */
import { PROBE, type ScriptModule } from "../code.ts";
import { withoutImports } from "../no_imports.ts";
import { BUILT_INS, host } from "./built_ins.ts";
import { HOT_NAMES, scopeOf } from "./evaluate.ts";
import type { NodeGlobals } from "./node_globals.ts";
import { PROVIDED } from "./provided.ts";

const realEval = host.eval;
const RealFunction = Function;
const { bind: bindFunction } = Function.prototype;
const { apply } = Reflect;

export type Factory = (exports: object, require: (specifier: string) => object) => void;
/** A compiled module, which gives the function that runs it with one node's globals. */
export type Template = (globals: NodeGlobals, probe?: object) => Factory;

/** Whether the code could name `eval`, or a global in a spelling that a search would miss. */
export function mustBeDynamic(code: string): boolean {
  return /\beval\b|\\u/.test(code);
}

/**
 * The globals that a module names become its parameters, so that they cost nothing to use. With
 * `dynamic`, which must be set if {@link mustBeDynamic}, all but a few are looked up each time.
 * With `pauses`, a debugger stops on its first line at once.
 */
export function compileModule(
  { code, url, hasProbes, sourceMap }: ScriptModule,
  dynamic: boolean,
  pauses = false,
): Template {
  const body = `"use strict";${withoutImports(code)}\n`;
  // Parsed alone first, so that it cannot close the functions around it.
  new RealFunction("exports", "require", body);
  const words = [...new Set(code.match(/[\w$]+/g))];
  const names = words.filter((word) =>
    dynamic
      ? HOT_NAMES.includes(word) && !new RegExp(`\\b${word}\\W{0,2}\\s*=[^=]`).test(code)
      : PROVIDED.has(word) || (word in host && !BUILT_INS.includes(word))
  );
  // On one line with the code, so that line numbers stay the source's.
  const parameters = hasProbes ? [PROBE, ...names] : names;
  const start = `(function () { ${dynamic ? "with (arguments[0]) " : ""}` +
    `return function (${parameters})`;
  const outer = realEval(
    `${pauses ? "debugger;" : ""}${start} { return function (exports, require) {${body}}; }; })\n` +
      `//# sourceURL=${url}\n${sourceMap ? `//# sourceMappingURL=${sourceMap}` : ""}`,
  );
  const bind = dynamic ? undefined : outer();
  return (globals, probe) => {
    const given = names.map((name) => globals.get(name));
    // The probe goes through no array, whose methods a protocol may have replaced.
    const make = bind ?? outer(scopeOf(globals));
    return apply(
      hasProbes ? apply(bindFunction, make, [undefined, probe]) : make,
      undefined,
      given,
    );
  };
}
