/**
 * Freezes the built-ins with `ses`, for runs in which no two nodes may write to one object.
 *
 * @module
 */
import { BUILT_INS, define, host, namelessBuiltIns } from "./built_ins.ts";

/** `ses` would otherwise take over errors and locales, and slow down every loop over an array. */
const OPTIONS = {
  consoleTaming: "unsafe",
  domainTaming: "unsafe",
  errorTaming: "unsafe",
  errorTrapping: "none",
  evalTaming: "unsafe-eval",
  localeTaming: "unsafe",
  overrideTaming: "min",
  reporting: "none",
  unhandledRejectionTrapping: "none",
};

/** `ses` gives each of these two stand-ins, after which `date.constructor === Date` is false. */
const KEPT = ["Date", "Error", "RegExp", "Symbol"];

/** Lets `object.name = ...` make a property, which a frozen prototype with that name forbids. */
export function allowOverrides(prototype: object, names: string[]): void {
  for (const name of names) {
    const found = Object.getOwnPropertyDescriptor(prototype, name);
    if (!found?.configurable || !("value" in found)) continue;
    const get = Object.assign(() => found.value, { original: found.value });
    Object.defineProperty(prototype, name, {
      get,
      set(value: unknown): void {
        if (this === prototype) {
          throw new TypeError(`Cannot assign to read only property '${name}'`);
        }
        const own = { value, writable: true, enumerable: true, configurable: true };
        Object.defineProperty(this, name, own);
      },
    });
  }
}

/** `adapt` makes our own changes to the built-ins, just before they are frozen. */
export function lockDown(adapt: () => void): void {
  const originals = Object.fromEntries(KEPT.map((name) => [name, host[name]]));
  const dispose = Object.getOwnPropertyDescriptor(Iterator.prototype, Symbol.dispose);
  host.repairIntrinsics(OPTIONS);
  define(host, originals);
  for (const constructor of Object.values(originals)) {
    define(constructor.prototype, { constructor });
  }
  if (dispose) Object.defineProperty(Iterator.prototype, Symbol.dispose, dispose);
  const errors = BUILT_INS.filter((name) => name.endsWith("Error")).map((name) => host[name]);
  for (const type of errors) if (type !== Error) Object.setPrototypeOf(type, Error);
  adapt();
  for (const { prototype } of errors) {
    allowOverrides(prototype, ["constructor", "message", "name", "toString"]);
  }
  allowOverrides(Object.prototype, Object.getOwnPropertyNames(Object.prototype));
  allowOverrides(Function.prototype, ["apply", "bind", "call"]);
  for (const { prototype } of [Array, Map, Set, WeakMap, WeakSet, host.Date]) {
    // V8 slows every use of an array once their `constructor` has been touched.
    const names = Object.getOwnPropertyNames(prototype).filter((name) => name !== "constructor");
    allowOverrides(prototype, names);
  }
  host.hardenIntrinsics();
  host.harden([BUILT_INS.map((name) => host[name]), namelessBuiltIns()]);
}
