// The series and counters that protocols record. Calls are checked alike whether or not anyone is
// watching, so that watching never changes a run.
import {
  Call,
  ErrorCode,
  MAX_MEASUREMENT_NAME,
  MAX_MEASUREMENTS,
  Reason,
  RecordKind,
  Watch,
} from "../abi";
import { fail, trueLength } from "../kernel/reporting/errors";
import { allocate } from "../kernel/memory/heap";
import { begin, commit, put, watching } from "../kernel/reporting/records";
import { sim } from "../kernel/state";
import { Entry } from "../kernel/memory/table";

const FNV_BASIS: u64 = 0xcbf29ce484222325;
const FNV_PRIME: u64 = 0x100000001b3;
const SPACE: u8 = 32;
const DELETE: u8 = 127;

/** Its bytes follow it. */
@unmanaged
export class Name {
  length: i32;
  isCounter: bool;
  sameHash: Name | null;

  @inline
  get bytes(): usize {
    return changetype<usize>(this) + offsetof<Name>();
  }
}

@unmanaged
export class NameList extends Entry {
  first: Name | null;
}

@unmanaged
export class Total extends Entry {
  value: f64;
}

function callOf(isCounter: bool): Call {
  return isCounter ? Call.Count : Call.Measure;
}

function addName(hash: u64, bytes: usize, length: i32, isCounter: bool): i32 {
  const call = callOf(isCounter);
  for (let index = 0; index < length; index++) {
    const byte = load<u8>(bytes + index);
    if (byte >= SPACE && byte != DELETE) continue;
    return fail(call, ErrorCode.BadArg, Reason.NameCharacter, byte);
  }
  if (sim.measurementCount == MAX_MEASUREMENTS) {
    return fail(call, ErrorCode.BadAlloc, Reason.TooManyNames);
  }
  sim.measurementCount++;
  const name = changetype<Name>(allocate(offsetof<Name>() + length));
  const list = changetype<NameList>(sim.measurementNames.obtain(hash));
  name.length = length;
  name.isCounter = isCounter;
  name.sameHash = list.first;
  list.first = name;
  memory.copy(name.bytes, bytes, length);
  return changetype<i32>(name);
}

export function findMeasurement(length: i32, isCounter: bool): i32 {
  const call = callOf(isCounter);
  if (u32(length - 1) >= u32(MAX_MEASUREMENT_NAME)) {
    return fail(call, ErrorCode.BadArg, Reason.NameLength, trueLength(length));
  }
  const bytes = sim.staged.bytes;
  let hash = FNV_BASIS;
  for (let index = 0; index < length; index++) hash = (hash ^ load<u8>(bytes + index)) * FNV_PRIME;
  hash |= 1;
  const list = changetype<NameList | null>(sim.measurementNames.find(hash));
  for (let name = (list ? list.first : null)!; name; name = name.sameHash!) {
    if (name.length != length || memory.compare(name.bytes, bytes, length)) continue;
    if (name.isCounter == isCounter) return changetype<i32>(name);
    return fail(call, ErrorCode.BadArg, Reason.NameTaken);
  }
  return addName(hash, bytes, length, isCounter);
}

export function measure(name: Name, given: f64): i32 {
  const call = callOf(name.isCounter);
  if (sim.inModel) return fail(call, ErrorCode.NotReady, Reason.InModel);
  let value = given;
  if (!isFinite(given) || (name.isCounter && given < 0)) {
    return fail(call, ErrorCode.BadArg, Reason.BadMeasurement, given);
  }
  if (name.isCounter) {
    const key = (u64(changetype<usize>(name)) << 32) | u64(sim.node.number);
    const total = changetype<Total>(sim.measurementTotals.obtain(key));
    value = total.value = min(total.value + given, f64.MAX_VALUE);
  }
  if (!watching(Watch.Measurements)) return 0;
  begin(RecordKind.Measured, sim.node);
  put(value);
  put(f64(name.isCounter));
  commit(name.bytes, name.length);
  return 0;
}
