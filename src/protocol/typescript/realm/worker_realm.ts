/**
 * Readies a worker for protocols, once.
 *
 * @module
 */
import * as api from "../api.ts";
import { ExitRequest } from "../faults.ts";
import { BUILT_INS, define, harden, host } from "./built_ins.ts";
import { fixLocale, simulateDates } from "./clocks.ts";
import { confineEvaluation } from "./evaluate.ts";
import { allowOverrides, lockDown } from "./lockdown.ts";

/** No protocol is given the worker's global object, but it need not hold these either. */
const REMOVED = [
  "process",
  "Buffer",
  "Worker",
  "WebSocket",
  "EventSource",
  "BroadcastChannel",
  "caches",
  "fetch",
  "postMessage",
  "close",
];
const STACK_DEPTH = 32;

/** The binding calls these on the core's memory and its views, which a replacement could keep. */
function protectMemory(): void {
  Object.freeze(WebAssembly.Memory.prototype);
  Object.freeze(SharedArrayBuffer.prototype);
  for (const type of [Object.getPrototypeOf(Uint8Array), Uint8Array, Int32Array, Float64Array]) {
    Object.freeze(type.prototype);
    Object.freeze(type);
  }
}

/** A hook would be handed the functions on the stack, and could move an error to any line. */
function fixStackTraces(): void {
  Error.stackTraceLimit = STACK_DEPTH;
  const ignored = { get: (): void => {}, set: (): void => {}, configurable: false };
  Object.defineProperty(Error, "prepareStackTrace", ignored);
}

function adaptBuiltIns(): void {
  fixStackTraces();
  simulateDates();
  fixLocale();
  allowOverrides(Object.getPrototypeOf(Uint8Array.prototype), ["toString"]);
  confineEvaluation();
}

/** Called before `ses` loads, which would look in the environment for its settings. */
export function stripWorker(): void {
  for (const name of REMOVED) define(host, { [name]: undefined });
}

export function prepareRealm(isolate: boolean): void {
  stripWorker();
  // What a protocol left waiting is settled after the run, when its failure means nothing.
  host.addEventListener("unhandledrejection", (event: Event) => event.preventDefault());
  if (isolate) lockDown(adaptBuiltIns);
  else adaptBuiltIns();
  protectMemory();
  // Deno's own code looks here, as when it reads a file's status.
  define(host, { Deno: Object.freeze({ build: Deno.build, errors: Deno.errors }) });
  for (const name of BUILT_INS) {
    Object.defineProperty(host, name, { writable: false, configurable: false });
  }
  harden([{ ...api }, ExitRequest]);
}
