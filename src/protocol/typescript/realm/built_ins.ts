/**
 * JavaScript's own objects, which all the nodes of a worker have in common.
 *
 * @module
 */

/** The language's globals that every node gets as they are. */
export const BUILT_INS: readonly string[] = `
  undefined NaN Infinity Object Function Array Number Boolean String Symbol BigInt Date RegExp
  Promise Proxy Iterator Map Set WeakMap WeakSet WeakRef DisposableStack AsyncDisposableStack
  Error AggregateError EvalError RangeError ReferenceError SuppressedError SyntaxError TypeError
  URIError ArrayBuffer SharedArrayBuffer DataView Int8Array Uint8Array Uint8ClampedArray Int16Array
  Uint16Array Int32Array Uint32Array BigInt64Array BigUint64Array Float16Array Float32Array
  Float64Array parseFloat parseInt isFinite isNaN decodeURI decodeURIComponent encodeURI
  encodeURIComponent escape unescape
`.trim().split(/\s+/).filter((name) => name in globalThis);

/** The worker's own global object, which no protocol is given. */
// deno-lint-ignore no-explicit-any
export const host = globalThis as any;

// Taken now, since `Object`'s methods can be replaced.
const { freeze, is } = Object;
const { getOwnPropertyDescriptor, getPrototypeOf, isExtensible, ownKeys } = Reflect;

/** An object's prototype, and the values, getters and setters of its properties, with their names. */
function partsOf(object: object): unknown[] {
  const parts: unknown[] = [getPrototypeOf(object), isExtensible(object)];
  const keys = ownKeys(object);
  for (let index = 0; index < keys.length; index++) {
    const found = getOwnPropertyDescriptor(object, keys[index])!;
    parts[parts.length] = keys[index];
    parts[parts.length] = found.get ?? found.value;
    parts[parts.length] = found.set ?? found.writable;
    parts[parts.length] = Number(found.enumerable) + 2 * Number(found.configurable);
  }
  return parts;
}

/** All that `roots` lead to, stopping at what is `known`, with the parts of each. */
function explore(roots: unknown[], known?: WeakSet<object>): Map<object, unknown[]> {
  const found = new Map<object, unknown[]>();
  const visit = (value: unknown): void => {
    if (typeof value !== "function" && (typeof value !== "object" || value === null)) return;
    if (found.has(value) || known?.has(value)) return;
    const parts = partsOf(value);
    found.set(value, parts);
    parts.forEach(visit);
  };
  roots.forEach(visit);
  return found;
}

let settled: WeakSet<object> | undefined;

/** Freezes something of ours that nodes will share, and all that it leads to except built-ins. */
export function harden<T>(value: T): T {
  settled ??= new WeakSet(
    BUILT_INS.flatMap((name) => [host[name], host[name]?.prototype]).filter((one) =>
      Object(one) === one
    ),
  );
  const found = [...explore([value], settled).keys()];
  for (const object of found) freeze(object);
  for (const object of found) settled.add(object);
  return value;
}

/** The built-ins that have no name, and that only running some code leads to. */
export function namelessBuiltIns(): unknown[] {
  const instances = [
    function* (): Generator<never> {},
    async function (): Promise<void> {},
    async function* (): AsyncGenerator<never> {},
    [].values(),
    ""[Symbol.iterator](),
    "".matchAll(/./g),
    new Map().values(),
    new Set().values(),
    [].values().drop(0),
    Iterator.from({ next: () => ({ done: true, value: undefined }) }),
  ];
  const stack = getOwnPropertyDescriptor(new Error(), "stack");
  return [...instances.map(getPrototypeOf), stack?.get, stack?.set];
}

/** Gives a function that says whether the built-ins are still as they are now. */
export function watchBuiltIns(): () => boolean {
  const before = [...explore([...BUILT_INS.map((name) => host[name]), ...namelessBuiltIns()])];
  // Plain loops, which nothing that a protocol has changed can mislead.
  return () => {
    for (let index = 0; index < before.length; index++) {
      const then = before[index][1], now = partsOf(before[index][0]);
      if (now.length !== then.length) return false;
      for (let part = 0; part < now.length; part++) if (!is(now[part], then[part])) return false;
    }
    return true;
  };
}

/** Wipes `RegExp.$1` and its kin, which hold the last match of any node. */
export function forgetMatches(): void {
  /(?:)/.test("");
}

/** Sets properties as the language's own are set: not enumerable. */
export function define(target: object, properties: Record<string, unknown>): void {
  for (const name of Object.keys(properties)) {
    const value = properties[name];
    Object.defineProperty(target, name, { value, writable: true, configurable: true });
  }
}
