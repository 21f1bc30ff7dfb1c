/**
 * The globals that we give protocols beyond the language's own. Each is made when first named.
 *
 * @module
 */
import { calls } from "../calls/context.ts";
import { NO_WAITING } from "../code.ts";
import { blobs } from "./blobs.ts";
import { confinedBuffer } from "./buffer.ts";
import { harden, host } from "./built_ins.ts";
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

function randomUUID(): string {
  const bytes = getRandomValues(new Uint8Array(16));
  bytes[6] = bytes[6] & 0x0f | 0x40;
  bytes[8] = bytes[8] & 0x3f | 0x80;
  return bytes.toHex().replace(/^(.{8})(.{4})(.{4})(.{4})/, "$1-$2-$3-$4-");
}

/** A class whose iterators have a prototype that only an instance leads to. */
function withIterators(name: string): unknown {
  harden(Object.getPrototypeOf(new host[name]().keys()));
  return harden(host[name]);
}

/** They hold plain data. */
const PLAIN_CLASSES = `
  ByteLengthQueuingStrategy CountQueuingStrategy DOMException DOMMatrix DOMMatrixReadOnly DOMPoint
  DOMPointReadOnly DOMQuad DOMRect DOMRectReadOnly ImageData QuotaExceededError TextDecoder
  TextEncoder
`.trim().split(/\s+/).filter((name) => name in host);

const copied: Record<string, () => object> = {
  Atomics: () => membersOf("Atomics", ["waitAsync"]),
  console: nodeConsole,
  crypto: () => ({ getRandomValues, randomUUID }),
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
  Deno: scopedDeno,
  FinalizationRegistry: () => FinalizationRegistry,
  structuredClone: () => host.structuredClone,
  // Its regular expressions have a prototype of Deno's own.
  URLPattern: () => harden(new URLPattern({})).constructor,
  URL: () => withIterators("URLSearchParams") && URL,
};
for (const name of PLAIN_CLASSES) shared[name] = () => host[name];
for (const name of ["FormData", "Headers", "URLSearchParams"]) {
  shared[name] = () => withIterators(name);
}
for (const [name, own] of Object.entries({ ...events, ...blobs })) shared[name] = () => own;
for (const name of ASYNCHRONOUS) {
  shared[name] = () => (): never => {
    throw new TypeError(`${name} is not available to protocols. ${NO_WAITING}`);
  };
}

export const PROVIDED = new Map<string, Provision>([
  ...Object.entries(copied).map(([name, make]) => [name, { use: COPIED, make }] as const),
  ...Object.entries(shared).map(([name, make]) => [name, { use: SHARED, make }] as const),
]);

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
