/**
 * The simulation that this worker is running, and what every call of the API needs from it.
 * It is module state because a protocol can reach anything stored on its node.
 *
 * @module
 */
import { type Call, EventType, Flag, Word } from "../../../core-wasm/assembly/abi.ts";
import type { CoreExports } from "../../../core-wasm/exports.ts";
import type { Core } from "../../core/core.ts";
import { ERROR_NAMES, EVENT_NAMES, type EventName } from "../../core/names.ts";
import type { Port } from "../../core/port.ts";
import { didYouMean } from "../../support/suggest.ts";
import type { BindingContext, NodeSetup } from "../binding.ts";
import { CnetError } from "./cnet_error.ts";
import type { ScriptCode } from "./code.ts";
import type { Node, WlanModel } from "./node.ts";
import * as pool from "./pool.ts";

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

export let context: BindingContext<ScriptCode>;
export let core: Core;
export let calls: CoreExports;
export let words: Int32Array;
export let values: Float64Array;
/** By node number; empty for nodes on other workers. */
export let states: (NodeState | undefined)[] = [];

/** By event, then by node number, so that the handlers in use lie close together. */
export let handlers: (Handler | undefined)[][] = [];

export function enterSimulation(entered: BindingContext<ScriptCode>): void {
  context = entered;
  core = entered.core;
  own.words ??= core.words;
  own.unload ??= core.port.unload;
  ({ calls, words, values } = core);
  pool.resetPool(entered.nodes.length);
  states = [];
  handlers = EVENT_NAMES.map(() => []);
}

/** The node whose handler is running. */
export function running(): NodeState {
  const state = states[words[Word.Node]];
  if (!state) throw new Error("this call cannot be made on behalf of a node in another worker");
  return state;
}

/** Returns a call's result, or throws its error. */
export function check(status: number): number {
  if (status < 0) throw new CnetError(ERROR_NAMES[-status]);
  return status;
}

/** The core takes 32-bit integers, into which `undefined` or 1.5 would turn silently. */
export function integer(value: number): number {
  return (value | 0) === value ? value : -0x80000000;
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
