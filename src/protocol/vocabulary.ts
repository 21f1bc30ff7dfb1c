/**
 * The words that explanations use for a language's API.
 *
 * @module
 */
import { Call, type Reason } from "../../core-wasm/assembly/abi.ts";
import type { Dialect, EventName } from "../core/names.ts";

/** What follows a call's name, given the reason's values. Undefined leaves the common wording. */
export type ReasonWording = (call: Call, ...values: number[]) => string | undefined;

export interface Vocabulary {
  /** Each call that can fail, as a protocol spells it. */
  calls: Partial<Record<Call, string>>;
  /** An event as a protocol spells it, without any quotes. */
  event(name: EventName, dialect?: Dialect): string;
  /** Whether a protocol gives an event as a string. */
  quotesEvents?: boolean;
  /** The length that a call was given. Default: `3 bytes`. */
  length?(bytes: number): string;
  /** The reasons for failing that this API has a wording of its own for. */
  reasons: Partial<Record<Reason, ReasonWording>>;
}

/** What a call that fills a buffer reads. */
export function thingReadBy(call: Call): string {
  if (call === Call.ReadPhysical) return "frame";
  return call === Call.ReadKeyboard ? "line" : "message";
}
