// Writes the records that become traces, captures and the live view.
import {
  Call,
  Counter,
  ErrorCode,
  Flag,
  MAX_RECORD_BYTES,
  MAX_STAGED_BYTES,
  Reason,
  RecordKind,
  RECORDS,
  RECORDS_SIZE,
  RecordWord,
  VALUE_COUNT,
  Watch,
  Word,
  WORDS,
} from "../../abi";
import { fail } from "./errors";
import { applyTraceMask } from "../handlers";
import { drain } from "../host";
import { counter, value, word } from "../layout";
import { Node, sim } from "../state";

const HEADER_SIZE = RecordWord.Count * 4 + 8;
const LARGEST_RECORD = HEADER_SIZE + Counter.Count * 8 + MAX_RECORD_BYTES + 8;

export function watching(group: Watch): bool {
  return (word(Word.Watch) & group) != 0;
}

function setField(field: RecordWord, content: i32): void {
  store<i32>(RECORDS + word(Word.RecordsUsed) + field * 4, content);
}

/** Starts a record. Follow it with `put` for each value, then `commit`. */
export function begin(kind: RecordKind, node: Node): void {
  if (word(Word.RecordsUsed) > RECORDS_SIZE - LARGEST_RECORD) drain();
  sim.recordCount++;
  setField(RecordWord.Kind, kind);
  setField(RecordWord.Node, node.number);
  setField(RecordWord.Flags, word(Word.Flags));
  sim.recordEnd = RECORDS + word(Word.RecordsUsed) + RecordWord.Count * 4;
  put(f64(sim.now));
}

export function put(content: f64): void {
  store<f64>(sim.recordEnd, content);
  sim.recordEnd += 8;
}

export function commit(bytes: usize = 0, length: i32 = 0): void {
  const used = word(Word.RecordsUsed);
  const kept = min(u32(length), u32(MAX_RECORD_BYTES));
  const filled = i32(sim.recordEnd) - RECORDS - used;
  const size = (filled + kept + 7) & ~7;
  memory.copy(sim.recordEnd, bytes, kept);
  setField(RecordWord.ValueCount, (filled - HEADER_SIZE) / 8);
  setField(RecordWord.ByteCount, kept);
  setField(RecordWord.Size, size);
  // The watchdog reads the records while a stuck handler may still be adding to them.
  atomic.store<i32>(WORDS + Word.RecordsUsed * 4, used + size);
}

/** How many of `length` bytes were really staged. */
export function stagedLength(length: i32): i32 {
  return u32(length) > u32(MAX_STAGED_BYTES) ? 0 : length;
}

/** A record of one value, and perhaps some staged text. */
export function note(kind: RecordKind, node: Node, content: f64, length: i32 = 0): void {
  begin(kind, node);
  put(content);
  commit(sim.staged.bytes, stagedLength(length));
}

function putValues(valueCount: i32): void {
  for (let index = 0; index < min(valueCount, VALUE_COUNT); index++) put(value(index));
}

function isWanted(kind: RecordKind): bool {
  if (kind == RecordKind.Print || kind == RecordKind.Clear) return watching(Watch.Text);
  if (kind == RecordKind.Drawing) return watching(Watch.Drawings);
  if (kind == RecordKind.Fields) return watching(Watch.Fields);
  if (kind == RecordKind.TraceText || kind == RecordKind.TraceName) {
    return (word(Word.Flags) & Flag.Recorded) != 0;
  }
  return kind == RecordKind.Stdout || kind == RecordKind.Stderr || kind == RecordKind.Leak;
}

export function report(kind: RecordKind, valueCount: i32, length: i32): void {
  if (!isWanted(kind)) return;
  const total = stagedLength(length);
  let offset = 0;
  do {
    begin(kind, sim.node);
    putValues(valueCount);
    commit(sim.staged.bytes + offset, total - offset);
    offset += MAX_RECORD_BYTES;
  } while (offset < total);
}

export function traceCall(call: Call, status: i32, valueCount: i32, length: i32): void {
  if (!(word(Word.Flags) & Flag.Recorded)) return;
  begin(RecordKind.Call, sim.node);
  put(call);
  put(status);
  putValues(valueCount);
  commit(sim.staged.bytes, stagedLength(length));
  if (call == Call.SetTrace) applyTraceMask();
}

export function redirect(kind: RecordKind, length: i32): i32 {
  const call = kind == RecordKind.TraceFile ? Call.SetTraceFile : Call.SetOutputFile;
  const isFile = kind == RecordKind.OutputFile || kind == RecordKind.TraceFile;
  if (!isFile || stagedLength(length) != length) {
    return fail(call, ErrorCode.BadArg, Reason.FileRefused);
  }
  begin(kind, sim.node);
  commit(sim.staged.bytes, length);
  drain();
  const reply = word(Word.Reply);
  return reply < 0 ? fail(call, -reply, Reason.FileRefused) : 0;
}

export function recordStatistics(): void {
  if (!watching(Watch.Periods)) return;
  begin(RecordKind.Statistics, sim.node);
  for (let index = 0; index < Counter.Count; index++) put(counter(index));
  commit();
}
