/**
 * The only way from text to code. Everything is strict and sees a node's globals in place of the
 * worker's, and nothing can import.
 *
 * @module
 */
import { DIRECT_EVAL, DIRECT_EVAL_CALLBACK } from "../code.ts";
import { withoutImports } from "../no_imports.ts";
import { BUILT_INS, define, host } from "./built_ins.ts";
import { currentGlobals, type NodeGlobals } from "./node_globals.ts";
import { PROVIDED, SHARED } from "./provided.ts";

const realEval = host.eval;
const RealFunction = Function;
const { toString: sourceOf } = Function.prototype;
const { apply, construct } = Reflect;

/** Looking these up by name at each use would make ordinary code many times slower. */
export const HOT_NAMES = [...BUILT_INS, "Math"];

/** While set, the next look-up of `eval` gets the real one. Only a direct call of it follows. */
let evalIsOpen = false;

/** The object of a `with` statement that hides all of the worker's globals behind a node's. */
export function scopeOf(globals: NodeGlobals, assigned?: Set<unknown>): object {
  const { object } = globals;
  // Traps are looked up through the handler's prototype, where a protocol could add one.
  const traps = {
    __proto__: null,
    has: (_: object, name: string) => name in host || name in object || !!assigned?.has(name),
    get(_: object, name: string | symbol): unknown {
      if (typeof name === "symbol") return undefined;
      if (name !== "eval" || !evalIsOpen) return object[name];
      evalIsOpen = false;
      return realEval;
    },
    set(_: object, name: string, value: unknown): boolean {
      object[name] = value;
      return true;
    },
  };
  return new Proxy(Object.create(null), traps);
}

function withOpenEval(call: () => unknown): unknown {
  try {
    evalIsOpen = true;
    return call();
  } finally {
    evalIsOpen = false;
  }
}

const REFUSED_IMPORT = "__refusedImport";

function refusedImport(): Promise<never> {
  return Promise.reject(new TypeError("code that is built from text cannot import"));
}

/** Makes `import(...)` fail as it does for a missing module. Its safety does not rest on that. */
function confined(code: string): string {
  const safe = withoutImports(code);
  try {
    if (safe !== code) new RealFunction(safe);
    return safe;
  } catch {
    return withoutImports(`${code.replace(/(?<![\w$.])import(?=\s*\()/g, REFUSED_IMPORT)}`);
  }
}

type Evaluator = (scope: object, ...hot: unknown[]) => (code: string) => unknown;
let evaluator: Evaluator | undefined;

function evaluate(code: string): unknown {
  evaluator ??= realEval(`(function () { with (arguments[0]) return ((${HOT_NAMES}) =>
    function () { "use strict"; return eval(arguments[0]); }); })`);
  const globals = currentGlobals();
  // Outside strict mode these would make globals, and code in text often counts on that.
  const assigned = new Set(code.match(/[\w$]+(?=\s*=(?![=>]))/g));
  const bind = evaluator!(scopeOf(globals, assigned));
  const run = apply(bind, undefined, HOT_NAMES.map((name) => globals.get(name))) as () => unknown;
  const args = [confined(code)];
  const { object } = globals;
  return withOpenEval(() => apply(run, object, args));
}

/** What the builder turns `eval(code)` into, so that the code sees its caller's variables. */
function evaluateDirectly(callback: (code: string) => unknown, code: unknown): unknown {
  if (typeof code !== "string") return code;
  // Any other function could keep the real `eval`.
  if (apply(sourceOf, callback, []) !== DIRECT_EVAL_CALLBACK) return evaluate(code);
  const safe = confined(code);
  return withOpenEval(() => callback(safe));
}

function functionFrom(keyword: string, parts: unknown[]): unknown {
  const body = `${parts.length > 0 ? parts.pop() : ""}`;
  const made = evaluate(`(${keyword} anonymous(${parts.join()}\n) {\n${body}\n})`) as () => unknown;
  if (!/\bthis\b/.test(body)) return made;
  // As outside strict mode, a plain call has the global object for its `this`.
  const { object } = currentGlobals();
  function anonymous(this: unknown, ...args: unknown[]): unknown {
    return new.target ? construct(made, args, new.target) : apply(made, this ?? object, args);
  }
  anonymous.prototype = made.prototype;
  return anonymous;
}

/** Replaces `eval`, and the constructor that each kind of function leads to. */
export function confineEvaluation(): void {
  const kinds: [name: string, keyword: string, sample: unknown][] = [
    ["Function", "function", function (): void {}],
    ["GeneratorFunction", "function*", function* (): Generator<never> {}],
    ["AsyncFunction", "async function", async function (): Promise<void> {}],
    ["AsyncGeneratorFunction", "async function*", async function* (): AsyncGenerator<never> {}],
  ];
  for (const [name, keyword, sample] of kinds) {
    const constructor = function (...parts: unknown[]): unknown {
      return functionFrom(keyword, parts);
    };
    constructor.prototype = Object.getPrototypeOf(sample);
    define(constructor, { name });
    define(constructor.prototype, { constructor });
  }
  host.Function = RealFunction.prototype.constructor;
  host.eval = undefined;
  const indirect = (code: unknown): unknown => typeof code === "string" ? evaluate(code) : code;
  PROVIDED.set("eval", { use: SHARED, make: () => indirect });
  PROVIDED.set(REFUSED_IMPORT, { use: SHARED, make: () => refusedImport });
  PROVIDED.set(DIRECT_EVAL, { use: SHARED, make: () => evaluateDirectly });
}
