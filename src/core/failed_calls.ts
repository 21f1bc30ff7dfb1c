/**
 * What the core remembers of calls that failed, and of events that had no handler.
 *
 * @module
 */
import { type Call, LAST_FAILURE, Reason, Tally, Word } from "../../core-wasm/assembly/abi.ts";
import type { Core } from "./core.ts";
import { ERROR_NAMES, type ErrorName, EVENT_NAMES, type EventName } from "./names.ts";
import type { CallFailure } from "./records.ts";

/** Events of one kind that came to a node which had no handler for them. */
export interface Unhandled {
  node: number;
  event: EventName;
  count: number;
  /** The times of the first and the last. */
  first: number;
  last: number;
}

/** The latest of the failures that one call has had for one reason, in one of a node's handlers. */
export interface TalliedFailure extends CallFailure {
  /** Tells it from the others, as `failedAt` records do. */
  tally: number;
  count: number;
  /** The time of the first. */
  first: number;
}

/** How `Reason.NotNumber` numbers what was given instead. */
export const ARGUMENT_TYPES = [
  "undefined",
  "null",
  "string",
  "boolean",
  "bigint",
  "symbol",
  "function",
  "object",
];

const LEAST_INTEGER = -(2 ** 31);

/** The place of a value's type in {@link ARGUMENT_TYPES}; -1 for a number. */
export function argumentType(value: unknown): number {
  return ARGUMENT_TYPES.indexOf(value === null ? "null" : typeof value);
}

/** What to pass in place of an argument that is not a 32-bit integer, so that the call fails. */
export function standIn({ calls }: Core, value: unknown): number {
  if (typeof value === "number") calls.explainStandIn(Reason.NotWhole, value);
  else calls.explainStandIn(Reason.NotNumber, argumentType(value));
  return LEAST_INTEGER;
}

/** Decodes the fields of a {@link Tally} that describe a failure. */
export function failureFrom(fields: ArrayLike<number>): CallFailure {
  return {
    time: fields[Tally.Time],
    node: fields[Tally.Node],
    event: EVENT_NAMES[fields[Tally.Event]],
    call: fields[Tally.Call] as Call,
    error: ERROR_NAMES[fields[Tally.Error]] as ErrorName,
    reason: fields[Tally.Reason],
    values: [0, 1, 2].map((index) => fields[Tally.Values + index]),
  };
}

function tallyAt({ port }: Core, address: number): Float64Array {
  const { buffer } = port.view(address, Tally.Size * Float64Array.BYTES_PER_ELEMENT);
  return new Float64Array(buffer, address, Tally.Size);
}

/** The last call to fail, if that was in the handler call with this number. */
export function failureIn(core: Core, turn: number): CallFailure | undefined {
  const fields = tallyAt(core, LAST_FAILURE);
  return fields[Tally.Error] && fields[Tally.Turn] === turn ? failureFrom(fields) : undefined;
}

/** Oldest first. */
function tallies(core: Core): Float64Array[] {
  const found: Float64Array[] = [];
  for (let address = core.words[Word.Tallies]; address; address = found.at(-1)![Tally.Earlier]) {
    found.push(tallyAt(core, address));
  }
  return found.reverse();
}

export function talliedFailures(core: Core): TalliedFailure[] {
  return tallies(core).filter((fields) => fields[Tally.Error]).map((fields) => ({
    ...failureFrom(fields),
    tally: fields.byteOffset,
    count: fields[Tally.Count],
    first: fields[Tally.FirstTime],
  }));
}

export function unhandledEvents(core: Core): Unhandled[] {
  return tallies(core).filter((fields) => !fields[Tally.Error]).map((fields) => ({
    node: fields[Tally.Node],
    event: EVENT_NAMES[fields[Tally.Event]],
    count: fields[Tally.Count],
    first: fields[Tally.FirstTime],
    last: fields[Tally.Time],
  }));
}
