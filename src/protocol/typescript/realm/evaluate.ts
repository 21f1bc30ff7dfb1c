/**
 * The only way from text to code. It sees a node's globals in place of the worker's, and cannot
 * import.
 *
 * @module
 */
import { DIRECT_EVAL, DIRECT_EVAL_CALLBACK } from "../code.ts";
import { withoutImports } from "../no_imports.ts";
import { BUILT_INS, define, host } from "./built_ins.ts";
import { currentGlobals, type NodeGlobals } from "./node_globals.ts";
import { PROVIDED, SHARED } from "./provided.ts";
import { allowSloppyThis, withoutHostThis } from "./sloppy.ts";

const realEval = host.eval;
const RealFunction = Function;
const { toString: sourceOf } = Function.prototype;
const { apply } = Reflect;

/** Looking these up by name at each use would make ordinary code many times slower. */
export const HOT_NAMES = [...BUILT_INS, "Math"];

/** What the code that evaluates a {@link Text} calls it. */
const TEXT = "__denetText";

interface Text {
  code: string;
  /** Whether a name that is missing is undefined, as after `typeof` or `var`, or an error. */
  expectsMissing: boolean;
  /** The name of a function that the text declares, while that is being made a global. */
  hoisted: string;
  hoist(name: string, read: () => unknown): void;
}

/** While set, the next look-up of `eval` gets the real one. Only a direct call of it follows. */
let evalIsOpen = false;

/**
 * The object of a `with` statement that hides all of the worker's globals behind a node's. Outside
 * strict mode an assignment to any name makes a global, so for `text` it answers for every name.
 */
export function scopeOf(globals: NodeGlobals, text?: Text): object {
  const { object } = globals;
  // Traps are looked up through the handler's prototype, where a protocol could add one.
  const traps = {
    __proto__: null,
    has: (_: object, name: string) =>
      name in host || (text ? name !== text.hoisted : name in object),
    get(_: object, name: string | symbol): unknown {
      if (typeof name === "symbol") return undefined;
      if (name === "eval" && evalIsOpen) {
        evalIsOpen = false;
        return realEval;
      }
      if (text && name === TEXT) return text;
      if (text && !text.expectsMissing && !(name in object)) {
        throw new ReferenceError(`${name} is not defined`);
      }
      return object[name];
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

/** Has every name, and keeps nothing. */
const NOTHING = new Proxy(Object.freeze(Object.create(null)), {
  __proto__: null,
  has: () => true,
  get(_: object, name: string | symbol): undefined {
    if (typeof name === "string") throw new ReferenceError(`${name} is not defined`);
  },
} as ProxyHandler<object>);

type Evaluator = (scope: object) => (...given: unknown[]) => () => unknown;
const evaluators: Record<string, Evaluator> = Object.create(null);

/** Each text is run by a function of its own, since `arguments.callee` leads to it. */
function evaluate(code: string, wrapper: string): unknown {
  evaluators[wrapper] ??= realEval(wrapper);
  const globals = currentGlobals(), { object } = globals;
  const text: Text = {
    code: withoutHostThis(confined(code)),
    hoisted: "",
    expectsMissing: /\b(typeof|var)\b/.test(code),
    hoist(name, read): void {
      text.hoisted = name;
      try {
        object[name] = read();
      } catch {
        // It was declared inside another function.
      }
      text.hoisted = "";
    },
  };
  const scope = scopeOf(globals, text);
  const run = wrapper === FOR_SCRIPTS
    ? evaluators[wrapper](NOTHING)(scope)
    : apply(evaluators[wrapper](scope), undefined, HOT_NAMES.map((name) => globals.get(name)));
  return withOpenEval(() => apply(run, object, []));
}

const FOR_FUNCTIONS = `(scope) => { with (scope) return (${HOT_NAMES}) =>
  function () { return eval(${TEXT}.code); }; }`;
/** In the inner `with`, `var` assigns to the node's globals. The outer catches what it lets by. */
const FOR_SCRIPTS = `(outer) => { with (outer) return (scope) =>
  function () { with (scope) return eval(${TEXT}.code); }; }`;

/** An indirect `eval`, whose variables and functions become globals unless it is strict. */
function evaluateGlobally(code: string): unknown {
  const isStrict = /^\s*(["'])use strict\1/.test(code);
  const declared = isStrict ? [] : [...code.matchAll(/\bfunction[\s*]+([a-z_$][\w$]*)\s*\(/gi)];
  const steps = declared.map(([, name]) => `var {} = [${TEXT}.hoist("${name}", () => ${name})];`);
  return evaluate(`${steps.join("")}${code}`, FOR_SCRIPTS);
}

/** What the builder turns `eval(code)` into, so that the code sees its caller's variables. */
function evaluateDirectly(callback: (code: string) => unknown, code: unknown): unknown {
  if (typeof code !== "string") return code;
  // Any other function could keep the real `eval`.
  if (apply(sourceOf, callback, []) !== DIRECT_EVAL_CALLBACK) return evaluateGlobally(code);
  const safe = confined(code);
  return withOpenEval(() => callback(safe));
}

function functionFrom(keyword: string, parts: unknown[]): unknown {
  const body = `${parts.length > 0 ? parts.pop() : ""}`;
  const code = `(${keyword} anonymous(${parts.join()}\n) {\n${body}\n})`;
  return evaluate(code, FOR_FUNCTIONS);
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
  allowSloppyThis();
  host.Function = RealFunction.prototype.constructor;
  host.eval = undefined;
  const indirect = (code: unknown): unknown =>
    typeof code === "string" ? evaluateGlobally(code) : code;
  PROVIDED.set("eval", { use: SHARED, make: () => indirect });
  PROVIDED.set(REFUSED_IMPORT, { use: SHARED, make: () => refusedImport });
  PROVIDED.set(DIRECT_EVAL, { use: SHARED, make: () => evaluateDirectly });
}
