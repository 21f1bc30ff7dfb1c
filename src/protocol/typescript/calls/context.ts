/**
 * The simulation that this worker is running, and what every call of the API needs from it.
 * It is module state because a protocol can reach anything stored on its node.
 *
 * @module
 */
import { type Call, EventType, Flag, Word } from "../../../../core-wasm/assembly/abi.ts";
import type { CoreExports } from "../../../../core-wasm/exports.ts";
import type { Core } from "../../../core/core.ts";
import { standIn } from "../../../core/failed_calls.ts";
import { ERROR_NAMES, EVENT_NAMES, type EventName } from "../../../core/names.ts";
import type { Port } from "../../../core/port.ts";
import { didYouMean } from "../../../support/suggest.ts";
import type { BindingContext, NodeSetup } from "../../binding.ts";
import { CnetError } from "../cnet_error.ts";
import type { ScriptCode, ScriptExtras } from "../code.ts";
import type { Node, WlanModel } from "../node.ts";
import { shown } from "../shown.ts";
import { guardPort } from "./guarded_port.ts";
import * as pool from "../pool.ts";

// Constants, unlike imports and exports, cost nothing to use.
const { allocate } = pool;
const { Flags, Length } = Word;
const { Recorded } = Flag;
/** A worker keeps its core for life. V8 treats a property that is set only once as a constant. */
const own = {} as { words: Int32Array; unload: Port["unload"] };

// deno-lint-ignore no-explicit-any
export type Handler = (...args: any[]) => unknown;

/** What the binding keeps for each of its nodes. */
export interface NodeState {
  setup: NodeSetup;
  node: Node;
  /** By timer id: data that the core cannot hold, because it is not a 32-bit integer. */
  timerData: Map<number, unknown> | undefined;
  model: { key: number; judge: WlanModel } | undefined;
}

export let context: BindingContext<ScriptCode, ScriptExtras>;
export let core: Core;
/** The core's, with more checks when nodes are isolated. */
export let port: Port;
export let calls: CoreExports;
export let words: Int32Array;
export let values: Float64Array;
/** By node number; empty for nodes on other workers. */
export let states: (NodeState | undefined)[] = [];

/** By event, then by node number, so that the handlers in use lie close together. */
export let handlers: (Handler | undefined)[][] = [];

/** The core's keys for the names of series, and for those of counters. */
export const measurementKeys = [new Map<string, number>(), new Map<string, number>()];

/** The node whose WLAN model is judging a signal from another, which the core takes to be running. */
export let guest: number | undefined;
let isUnderWay = false;

export function enterSimulation(entered: BindingContext<ScriptCode, ScriptExtras>): void {
  context = entered;
  core = entered.core;
  port ??= entered.isolate ? guardPort(core.port, expectUnderWay, expectNoGuest) : core.port;
  own.words ??= core.words;
  own.unload ??= port.unload;
  ({ calls, words, values } = core);
  states = [];
  handlers = EVENT_NAMES.map(() => []);
  for (const keys of measurementKeys) keys.clear();
  guest = undefined;
  isUnderWay = true;
}

export function leaveSimulation(): void {
  states.length = handlers.length = 0;
  isUnderWay = false;
}

/** What a protocol left waiting on a promise runs after the simulation. */
export function expectUnderWay(): void {
  if (!isUnderWay) throw new Error("the simulation has ended");
}

export function setGuest(node: number | undefined): void {
  guest = node;
}

function expectNoGuest(): void {
  if (guest !== undefined) throw new Error("a WLAN model cannot make this call for another node");
}

/** The node whose handler is running. */
export function running(): NodeState {
  expectNoGuest();
  return states[words[Word.Node]]!;
}

/** Returns a call's result, or throws its error. */
export function check(status: number): number {
  if (status < 0) throw new CnetError(ERROR_NAMES[-status]);
  return status;
}

/** As `check`. If the core was not shown the `value` that was passed, the error names it. */
export function checkGiven(
  status: number,
  wasChanged: boolean,
  what: string,
  value: unknown,
): void {
  if (status >= 0) return;
  const error = new CnetError(ERROR_NAMES[-status]);
  if (wasChanged) error.message += `: ${what} was ${shown(value)}`;
  throw error;
}

/** As `check`, for a call whose arguments the core was shown as numbers. */
export function checkNumbers(status: number, given: Record<string, unknown>): void {
  const odd = Object.keys(given).find((name) => typeof given[name] !== "number");
  checkGiven(status, odd !== undefined, odd!, given[odd!]);
}

// Apart, because V8 inlines only so much.
const notInteger = (value: unknown): number => standIn(core, value);

/** The core takes 32-bit integers, into which `undefined` or 1.5 would turn silently. */
export function integer(value: number): number {
  return (value | 0) === value ? value : notInteger(value);
}

/** The core takes any number here, but would report `undefined` as NaN. `"5"` passes for 5. */
export function numeric(value: number): number {
  if (typeof value === "number") return value;
  return Number(value) > 0 ? Number(value) : standIn(core, value);
}

const EVENT_TYPES = new Map<string, number>(EVENT_NAMES.map((name, type) => [name, type]));
EVENT_TYPES.delete("null");

let lastEvent: EventName = "reboot";
let lastType: number = EventType.Reboot;

export function eventType(event: EventName): number {
  if (event === lastEvent) return lastType;
  const type = EVENT_TYPES.get(event);
  if (type !== undefined) {
    lastEvent = event;
    return lastType = type;
  }
  const error = new CnetError(ERROR_NAMES[-calls.checkHandler(EventType.Count)]);
  const plain = String(event).replace(/^EV_/, "");
  error.message += `: "${String(event)}"${didYouMean(plain, EVENT_TYPES.keys())}`;
  throw error;
}

/** A copy of the bytes that the last call put in the port. */
export function takeFromPort(): Uint8Array {
  const bytes = allocate(own.words[Length]);
  own.unload(bytes);
  return bytes;
}

/** A copy of the bytes that the last call returned. */
export function takeBytes(): Uint8Array {
  calls.fillPort();
  return takeFromPort();
}

const encoder = new TextEncoder();
const textBuffer = new Uint8Array(8192);

/** Stages text for the next call, and returns its length. */
export function stageText(text: string): number {
  const plain = String(text);
  if (plain.length * 3 > textBuffer.length) return core.port.stage(encoder.encode(plain));
  return core.port.stage(
    textBuffer.subarray(0, plain ? encoder.encodeInto(plain, textBuffer).written : 0),
  );
}

export function isRecorded(): boolean {
  return (own.words[Flags] & Recorded) !== 0;
}

/** Adds a call to the trace. Check `isRecorded` first where speed matters. */
export function record(call: Call, status: number, operands: number[], text = ""): void {
  if (!isRecorded()) return;
  values.set(operands);
  calls.traceCall(call, status, operands.length, text ? stageText(text) : 0);
}

/** Records a call, then returns its result or throws its error. */
export function conclude(call: Call, status: number, operands: number[], text?: string): number {
  record(call, status, operands, text);
  return check(status);
}

/** What the trace shows for a result that C would store through a pointer. */
export const RESULT_ADDRESS = 0x1000;
const ADDRESS_STEP = 0x100;

let addresses: Map<unknown, number> | undefined;

/** An address to stand for an object in this handler's trace: the same in every placement. */
export function addressOf(object: unknown): number {
  if (object === undefined || object === null || !isRecorded()) return 0;
  addresses ??= new Map();
  if (!addresses.has(object)) {
    addresses.set(object, RESULT_ADDRESS + ADDRESS_STEP * (addresses.size + 1));
  }
  return addresses.get(object)!;
}

export function forgetAddresses(): void {
  addresses = undefined;
}
