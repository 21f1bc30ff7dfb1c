/**
 * Gives protocols simulated clocks and seeded randomness in place of the real ones, and takes away
 * what has no meaning inside a handler.
 *
 * @module
 */
import { Clock, RecordKind } from "../../../core-wasm/assembly/abi.ts";
import { NO_WAITING } from "./code.ts";
import { calls, core } from "./context.ts";
import { scopedDeno } from "./scoped_deno.ts";
import { emit, isTextWanted, serviceCalls } from "./service_calls.ts";

const ASYNCHRONOUS = [
  "setTimeout",
  "setInterval",
  "setImmediate",
  "clearTimeout",
  "clearInterval",
  "queueMicrotask",
  "fetch",
];
const REMOVED = [
  "process",
  "Worker",
  "WebSocket",
  "EventSource",
  "BroadcastChannel",
  "Temporal",
  "caches",
  "postMessage",
  "close",
  "reportError",
];

const { getBuiltinModule } = globalThis.process;

function replace(name: string, value: unknown): void {
  Object.defineProperty(globalThis, name, { value, writable: true, configurable: true });
}

function line(items: unknown[]): string {
  if (items.length === 1 && typeof items[0] === "string") return `${items[0]}\n`;
  // Loaded on demand, because it would double the time that a worker takes to start.
  return `${getBuiltinModule("node:util").format(...items)}\n`;
}

function redirectConsole(): void {
  const toNode = (...items: unknown[]): void => {
    if (isTextWanted()) emit(RecordKind.Print, line(items));
  };
  const toStderr = (...items: unknown[]): void => emit(RecordKind.Stderr, line(items));
  const everything = Object.keys(console).map((name) => [name, toNode]);
  replace("console", {
    ...Object.fromEntries(everything),
    warn: toStderr,
    error: toStderr,
    clear: serviceCalls.clear,
    assert(condition: unknown, ...items: unknown[]): void {
      if (!condition) toStderr(`Assertion failed: ${line(items).trimEnd()}`);
    },
  });
}

function simulateClocks(): void {
  const RealDate = Date;
  const now = (): number => Math.floor(core.clock(Clock.TimeOfDay) / 1000);
  RealDate.now = now;
  replace(
    "Date",
    RealDate.prototype.constructor = new Proxy(RealDate, {
      apply: () => new RealDate(now()).toString(),
      construct: (target, args, newTarget) =>
        Reflect.construct(target, args.length > 0 ? args : [now()], newTarget),
    }),
  );
  replace("performance", { timeOrigin: 0, now: (): number => core.clock(Clock.NodeTime) / 1000 });
}

function seedRandomness(): void {
  Math.random = (): number => calls.random();
  replace("crypto", {
    getRandomValues<View extends ArrayBufferView>(view: View): View {
      const bytes = new Uint8Array(view.buffer, view.byteOffset, view.byteLength);
      bytes.forEach((_, index) => bytes[index] = calls.random() * 256);
      return view;
    },
  });
}

/** The binding calls these on the core's memory and its views, which a replacement could keep. */
function protectMemory(): void {
  Object.freeze(WebAssembly.Memory.prototype);
  Object.freeze(SharedArrayBuffer.prototype);
  const TypedArray = Object.getPrototypeOf(Uint8Array);
  for (const type of [TypedArray, Uint8Array, Int32Array, Float64Array]) {
    Object.freeze(type.prototype);
    Object.freeze(type);
    if (type !== TypedArray) {
      Object.defineProperty(globalThis, type.name, { writable: false, configurable: false });
    }
  }
}

let installed = false;

export function installGlobals(): void {
  if (installed) return;
  installed = true;
  Error.stackTraceLimit = 32;
  redirectConsole();
  simulateClocks();
  seedRandomness();
  for (const name of ASYNCHRONOUS) {
    replace(name, (): never => {
      throw new TypeError(`${name} is not available to protocols. ${NO_WAITING}`);
    });
  }
  for (const name of REMOVED) replace(name, undefined);
  protectMemory();
  replace("Deno", scopedDeno());
}
