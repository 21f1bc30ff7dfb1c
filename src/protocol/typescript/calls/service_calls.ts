import {
  Call,
  ErrorCode,
  MAX_STAGED_BYTES,
  Reason,
  RecordKind,
  Watch,
  Word,
} from "../../../../core-wasm/assembly/abi.ts";
import { type DebugEvent, EVENT_NAMES, type EventName } from "../../../core/names.ts";
import {
  addressOf,
  calls,
  check,
  conclude,
  context,
  eventType,
  integer,
  isRecorded,
  record,
  RESULT_ADDRESS,
  stageText,
  takeBytes,
  values,
  words,
} from "./context.ts";
import { ExitRequest } from "../faults.ts";
import type { ServiceCalls } from "../node.ts";

const TYPESCRIPT_SPACE = 0;
/** The arena starts with the number of bytes handed out, which also keeps addresses above 0. */
const ARENA_HEADER = 16;

export function isTextWanted(): boolean {
  return (words[Word.Watch] & Watch.Text) !== 0;
}

export function emit(kind: RecordKind, text: string): void {
  calls.report(kind, 0, stageText(text));
}

function eventsOf(mask: number): EventName[] {
  return EVENT_NAMES.filter((_, type) => type > 0 && (mask >> type) & 1);
}

function allocateShared(size: number): number {
  const { sharedArena } = context.extras;
  const used = new Uint32Array(sharedArena, 0, 1);
  const address = ARENA_HEADER + used[0];
  if (address + size > sharedArena.byteLength) {
    return calls.failCall(Call.Shmem2, ErrorCode.BadAlloc, Reason.NoRoom, size);
  }
  used[0] += Math.ceil(size / 16) * 16;
  return address;
}

export const serviceCalls: ServiceCalls = {
  print(text: string): void {
    if (isTextWanted()) emit(RecordKind.Print, text);
  },

  writeStdout(text: string): void {
    emit(RecordKind.Stdout, text);
  },

  clear(): void {
    calls.report(RecordKind.Clear, 0, 0);
  },

  setOutputFile(pattern = ""): void {
    const status = calls.redirect(RecordKind.OutputFile, stageText(pattern));
    conclude(Call.SetOutputFile, status, [], pattern);
  },

  setTraceFile(name = ""): void {
    conclude(Call.SetTraceFile, calls.redirect(RecordKind.TraceFile, stageText(name)), [], name);
  },

  readKeyboard(): string {
    const status = calls.readKeyboard(MAX_STAGED_BYTES);
    const line = status < 0 ? "" : new TextDecoder().decode(takeBytes());
    conclude(Call.ReadKeyboard, Math.min(status, 0), [addressOf(line), RESULT_ADDRESS]);
    return line;
  },

  setDebugString(event: DebugEvent, label: string): void {
    const type = eventType(event);
    conclude(Call.SetDebugString, calls.setDebugString(type, stageText(label)), [type], label);
  },

  setLed(led: number, colour = ""): void {
    conclude(Call.SetLed, calls.setLed(integer(led), stageText(colour)), [led], colour);
  },

  setTrace(events: readonly EventName[] | "all"): EventName[] {
    const mask = events === "all"
      ? -1
      : events.reduce((bits, event) => bits | 1 << eventType(event), 0);
    const old = calls.setTrace(mask);
    record(Call.SetTrace, 0, [mask, old]);
    return eventsOf(old);
  },

  getTrace(): EventName[] {
    const mask = calls.getTrace();
    record(Call.GetTrace, 0, [mask]);
    return eventsOf(mask);
  },

  trace(text: string): void {
    if (isRecorded()) emit(RecordKind.TraceText, `${text}\n`);
  },

  traceName(bytes: Uint8Array, name: string): void {
    if (!bytes || !name) check(calls.failCall(Call.TraceName, ErrorCode.BadArg, Reason.NoName, 0));
    values[0] = addressOf(bytes);
    calls.report(RecordKind.TraceName, 1, stageText(name));
  },

  setCommas(on: boolean): boolean {
    return calls.setCommas(on ? 1 : 0) !== 0;
  },

  getCommas(): boolean {
    return words[Word.Commas] !== 0;
  },

  shmem(size: number, name?: string): Uint8Array {
    const length = stageText(name ?? "_");
    let address = calls.findShared(
      TYPESCRIPT_SPACE,
      length,
      Number.isInteger(size) ? size : integer(size),
    );
    if (address === 0) {
      address = allocateShared(size);
      if (address > 0) calls.addShared(TYPESCRIPT_SPACE, length, size, address);
    }
    const call = name === undefined ? Call.Shmem : Call.Shmem2;
    conclude(call, Math.min(address, 0), [size, Math.max(address, 0)]);
    return new Uint8Array(context.extras.sharedArena, address, size);
  },

  rand(): number {
    return calls.rand();
  },

  srand(seed: number): void {
    calls.srand(seed);
  },

  exit(status: number): never {
    throw new ExitRequest(status);
  },
};
