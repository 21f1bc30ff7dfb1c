// Failed calls: what was wrong with the last one, for the supervisor to put into words.
import {
  Call,
  Counter,
  ErrorCode,
  LAST_FAILURE,
  MAX_STAGED_BYTES,
  Reason,
  RecordKind,
  Tally,
  Watch,
  Word,
} from "../../abi";
import { Cells } from "../memory/heap";
import { count, counter, word } from "../layout";
import { begin, commit, put, watching } from "./records";
import { sim } from "../state";
import { tallyFailure } from "./tallies";

/** Says what an argument really is, when the next call is given a stand-in that must fail. */
export function explainStandIn(reason: Reason, value: f64): void {
  sim.standInReason = reason;
  sim.standInValue = value;
}

/** A length too great to stage is only a stand-in, if the binding has said so. */
export function trueLength(length: i32): f64 {
  const isStandIn = length > MAX_STAGED_BYTES && sim.standInReason == Reason.WildLength;
  return isStandIn ? sim.standInValue : length;
}

/** Whether the call failed because of the stand-in, and not some other argument. */
function blamesStandIn(reason: Reason, argument: f64): bool {
  const truth = sim.standInReason;
  if (truth == Reason.NotWhole || truth == Reason.NotNumber) return argument == i32.MIN_VALUE;
  if (truth != Reason.NullPointer && truth != Reason.NegativeLength) return false;
  return reason == Reason.NothingToWrite || reason == Reason.NoCapacity ||
    reason == Reason.ReservedNicAddress;
}

/** Counts a failed call against the running node, and gives the result to return. */
export function fail(
  call: Call,
  error: ErrorCode,
  reason: Reason,
  first: f64 = 0,
  second: f64 = 0,
  third: f64 = 0,
): i32 {
  const failure = changetype<Cells<f64>>(LAST_FAILURE);
  const replaced = blamesStandIn(reason, first);
  failure.set(Tally.Node, sim.node.number);
  failure.set(Tally.Event, word(Word.Event));
  failure.set(Tally.Call, call);
  failure.set(Tally.Error, error);
  failure.set(Tally.Reason, replaced ? sim.standInReason : reason);
  failure.set(Tally.Time, f64(sim.now));
  failure.set(Tally.Turn, counter(Counter.Events));
  failure.set(Tally.Values, replaced ? sim.standInValue : first);
  failure.set(Tally.Values + 1, replaced ? reason : second);
  failure.set(Tally.Values + 2, third);
  sim.standInReason = Reason.Unknown;
  sim.node.errors++;
  count(Counter.ApiErrors);
  if (watching(Watch.Handlers)) {
    begin(RecordKind.Failed, sim.node);
    for (let field = 0; field < Tally.Count; field++) put(failure.get(field));
    commit();
  }
  tallyFailure(failure);
  return -error;
}

export function failCall(call: Call, error: ErrorCode, reason: Reason, value: f64): i32 {
  return fail(call, error, reason, value);
}

export function noLink(call: Call, link: i32): i32 {
  return fail(call, ErrorCode.BadLink, Reason.NoLink, link);
}

export function noApplication(call: Call): i32 {
  return fail(call, ErrorCode.NotSupported, Reason.NoApplication);
}
