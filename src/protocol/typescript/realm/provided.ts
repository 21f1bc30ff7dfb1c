/**
 * The globals that we give protocols beyond the language's own. Each is made when first named.
 *
 * @module
 */
import { calls } from "../calls/context.ts";
import { NO_WAITING } from "../code.ts";
import { confinedBuffer } from "./buffer.ts";
import { BUILT_INS, harden, host } from "./built_ins.ts";
import { simulatedIntl, simulatedPerformance } from "./clocks.ts";
import { nodeConsole } from "./console.ts";
import { events } from "./events.ts";
import { scopedDeno } from "./scoped_deno.ts";

/** All nodes get the one frozen value. */
export const SHARED = "shared";
/** Each node gets an object of its own, and so can replace `console.log` or `Math.random`. */
const COPIED = "copied";

interface Provision {
  use: typeof SHARED | typeof COPIED;
  make(): unknown;
}

const ASYNCHRONOUS = [
  "setTimeout",
  "setInterval",
  "setImmediate",
  "clearTimeout",
  "clearInterval",
  "queueMicrotask",
  "fetch",
];

/** The named properties of one of the worker's namespaces, by default all. */
function membersOf(namespace: string, omitted: string[] = []): Record<string, unknown> {
  const names = Object.getOwnPropertyNames(host[namespace]);
  return Object.fromEntries(
    names.filter((name) => !omitted.includes(name)).map((name) => [name, host[namespace][name]]),
  );
}

function getRandomValues<View extends ArrayBufferView>(view: View): View {
  const bytes = new Uint8Array(view.buffer, view.byteOffset, view.byteLength);
  bytes.forEach((_, index) => bytes[index] = calls.random() * 256);
  return view;
}

/** Their results would come after the run, when the worker may be busy with another. */
function webAssembly(): object {
  const never = (): Promise<never> => new Promise(() => {});
  const omitted = ["compileStreaming", "instantiateStreaming"];
  return { ...membersOf("WebAssembly", omitted), compile: never, instantiate: never };
}

/** Its callbacks could run only after the run, and the language lets them never run. */
class FinalizationRegistry {
  register(): void {}
  unregister(): boolean {
    return false;
  }
}

function searchParameters(): unknown {
  harden(Object.getPrototypeOf(new URLSearchParams().keys()));
  return harden(URLSearchParams);
}

const copied: Record<string, () => object> = {
  Atomics: () => membersOf("Atomics", ["waitAsync"]),
  console: nodeConsole,
  crypto: () => ({ getRandomValues }),
  Intl: simulatedIntl,
  JSON: () => membersOf("JSON"),
  Math: () => ({ ...membersOf("Math"), random: (): number => calls.random() }),
  performance: () => simulatedPerformance,
  Reflect: () => membersOf("Reflect"),
  WebAssembly: webAssembly,
};

/** Only those of Deno's web classes that hold no way to its global object, files or clock. */
const shared: Record<string, () => unknown> = {
  atob: () => host.atob,
  btoa: () => host.btoa,
  Buffer: confinedBuffer,
  CustomEvent: () => events.CustomEvent,
  Deno: scopedDeno,
  DOMException: () => DOMException,
  Event: () => events.Event,
  EventTarget: () => events.EventTarget,
  FinalizationRegistry: () => FinalizationRegistry,
  structuredClone: () => host.structuredClone,
  TextDecoder: () => TextDecoder,
  TextEncoder: () => TextEncoder,
  URL: () => searchParameters() && URL,
  URLSearchParams: searchParameters,
};
for (const name of ASYNCHRONOUS) {
  shared[name] = () => (): never => {
    throw new TypeError(`${name} is not available to protocols. ${NO_WAITING}`);
  };
}

export const PROVIDED = new Map<string, Provision>([
  ...Object.entries(copied).map(([name, make]) => [name, { use: COPIED, make }] as const),
  ...Object.entries(shared).map(([name, make]) => [name, { use: SHARED, make }] as const),
]);

/** Whether Deno has a global of this name that protocols are not given. */
export function isWithheld(name: string): boolean {
  return name in host && !PROVIDED.has(name) && !BUILT_INS.includes(name);
}

const made = new Map<string, unknown>();

/** The value that one more node gets for a global. */
export function provide(name: string): unknown {
  const { use, make } = PROVIDED.get(name)!;
  if (!made.has(name)) {
    // Several of them throw these.
    if (use === SHARED) harden(DOMException);
    made.set(name, harden(make()));
  }
  return use === COPIED ? { ...made.get(name) as object } : made.get(name);
}
