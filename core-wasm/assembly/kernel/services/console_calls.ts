// The calls about a node's keyboard, buttons, lights and wall clock.
import {
  Call,
  DEBUG_BUTTONS,
  ErrorCode,
  EventType,
  LEDS,
  Reason,
  RecordKind,
  Watch,
  Word,
} from "../../abi";
import { fail, noApplication } from "../reporting/errors";
import { offer, release } from "../memory/frames";
import { select } from "../handlers";
import { setWord, word } from "../layout";
import { note, watching } from "../reporting/records";
import { sim } from "../state";

export function readKeyboard(capacity: i32): i32 {
  const node = sim.node;
  const line = node.line;
  if (!node.hasApplication) return noApplication(Call.ReadKeyboard);
  if (!capacity) return fail(Call.ReadKeyboard, ErrorCode.BadArg, Reason.NoCapacity);
  if (!line) return fail(Call.ReadKeyboard, ErrorCode.NotReady, Reason.NoLine);
  const length = offer(line.bytes, line.length);
  if (u32(capacity) <= u32(length)) {
    return fail(Call.ReadKeyboard, ErrorCode.BadSize, Reason.SmallBuffer, capacity, length + 1);
  }
  node.line = null;
  release(line);
  return length;
}

export function setDebugString(type: EventType, length: i32): i32 {
  const button = type - EventType.Debug0;
  if (u32(button) >= u32(DEBUG_BUTTONS)) {
    return fail(Call.SetDebugString, ErrorCode.BadEvent, Reason.NotButton, type);
  }
  if (watching(Watch.Display)) note(RecordKind.DebugString, sim.node, button, length);
  return 0;
}

export function setLed(led: i32, length: i32): i32 {
  if (u32(led) >= u32(LEDS)) return fail(Call.SetLed, ErrorCode.BadArg, Reason.NoLed, led);
  if (watching(Watch.Display)) note(RecordKind.Led, sim.node, led, length);
  return 0;
}

export function setTimeOfDay(seconds: f64, microseconds: f64): i32 {
  if (!(seconds >= 0 && microseconds >= 0 && microseconds < 1e6)) {
    return fail(Call.SetTimeOfDay, ErrorCode.BadArg, Reason.BadTimeOfDay, seconds, microseconds);
  }
  sim.node.clockOffset = i64(seconds) * 1000000 + i64(microseconds) - sim.now;
  select(sim.node);
  return 0;
}

export function setCommas(on: i32): i32 {
  const old = word(Word.Commas);
  setWord(Word.Commas, i32(on != 0));
  if (word(Word.Commas) != old) note(RecordKind.Commas, sim.node, word(Word.Commas));
  return old;
}
