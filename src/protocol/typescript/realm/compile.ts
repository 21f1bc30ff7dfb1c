/**
 * Compiles a built module into a function that runs it with one node's globals.
 *
 * @module
 */
import { OURS, PROBE, type ScriptModule } from "../code.ts";
import { BUILT_INS, host } from "./built_ins.ts";
import { HOT_NAMES, scopeOf } from "./evaluate.ts";
import type { ModuleLink } from "./module_link.ts";
import type { NodeGlobals } from "./node_globals.ts";
import { PROVIDED } from "./provided.ts";

const realEval = host.eval;
const RealFunction = Function;
const { bind: bindFunction } = Function.prototype;
const { apply } = Reflect;

/** A compiled module, which runs with one node's globals. */
export type Template = (globals: NodeGlobals, link: ModuleLink, probe?: object) => void;

/**
 * The globals that a module names become its parameters, so that they cost nothing to use. With
 * `dynamic`, which must be set if it can reach the global object, all but a few are looked up each
 * time. With `pauses`, a debugger stops on its first line at once.
 */
export function compileModule(
  { code, url, assigned, hasProbes, sourceMap }: ScriptModule,
  dynamic: boolean,
  pauses = false,
): Template {
  const body = `"use strict";${code}\n`;
  // Parsed alone first, so that it cannot close the functions around it.
  new RealFunction(body);
  // Every word counts, so that no mistake about scopes can leave one of the worker's globals in view.
  const names = [...new Set(code.match(/[\w$]+/g))].filter((word) =>
    dynamic
      ? HOT_NAMES.includes(word) && !assigned.includes(word)
      : PROVIDED.has(word) || (word in host && !BUILT_INS.includes(word))
  );
  // On one line with the code, so that line numbers stay the source's.
  const parameters = [...hasProbes ? [PROBE] : [], OURS, "exports", "require", ...names];
  const start = `(function () { ${dynamic ? "with (arguments[0]) " : ""}` +
    `return function (${parameters})`;
  const outer = realEval(
    `${pauses ? "debugger;" : ""}${start} { return function () {${body}}; }; })\n` +
      `//# sourceURL=${url}\n${sourceMap ? `//# sourceMappingURL=${sourceMap}` : ""}`,
  );
  const bind = dynamic ? undefined : outer();
  return (globals, link, probe) => {
    const given = [link, link.exports, link.require, ...names.map((name) => globals.get(name))];
    const make = bind ?? outer(scopeOf(globals));
    // The probe goes through no array, whose methods a protocol may have replaced.
    const run = apply(
      hasProbes ? apply(bindFunction, make, [undefined, probe]) : make,
      undefined,
      given,
    ) as () => void;
    run();
  };
}
