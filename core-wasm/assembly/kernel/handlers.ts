// Which events a node handles, and the bookkeeping around each handler.
import {
  Call,
  Clock,
  CLOCKS,
  Counter,
  ErrorCode,
  EventType,
  Flag,
  Reason,
  RecordKind,
  Setting,
  Watch,
  Word,
} from "../abi";
import { fail, noApplication } from "./reporting/errors";
import { Kind, scheduleOn } from "./scheduling/events";
import { Cells } from "./memory/heap";
import { count, isSet, setClock, setWord, setWords, word } from "./layout";
import { begin, commit, note, put, watching } from "./reporting/records";
import { Link, Node, sim } from "./state";

/** Makes `node` the one that calls are made for. */
export function select(node: Node): void {
  const offsets = v128.load(changetype<usize>(node), offsetof<Node>("uptimeOffset"));
  const header = node.header;
  sim.node = node;
  setWord(Word.Node, i32(header));
  setWord(Word.NextThread, u16(header >> 32));
  setClock(Clock.Now, sim.now);
  v128.store(CLOCKS, i64x2.add(offsets, i64x2.splat(sim.now)));
}

function recordingFlags(node: Node, type: EventType): i32 {
  if ((node.tracedEvents >> type) & 1) return Flag.Traced | Flag.Recorded;
  return watching(Watch.Calls) ? Flag.Recorded : 0;
}

function recordStart(kind: RecordKind, timerId: i32, data: i64): void {
  const registered = sim.node.handlerData;
  begin(kind, sim.node);
  put(word(Word.Event));
  put(timerId);
  put(registered && !data && !timerId ? registered.get(word(Word.Event)) : f64(data));
  commit();
}

function recordHandler(node: Node, type: EventType, timerId: i32, data: i64): void {
  const flags = recordingFlags(node, type);
  setWord(Word.Flags, word(Word.Flags) | flags);
  if (watching(Watch.Handlers)) recordStart(RecordKind.Handler, timerId, data);
  if (flags) recordStart(RecordKind.Enter, timerId, data);
}

/** Begins a handler, if the node has one for this event. */
export function raise(node: Node, type: EventType, timerId: i32 = 0, data: i64 = 0): bool {
  if (!((node.handlers >> type) & 1)) return false;
  const isRecorded = node.tracedEvents | (word(Word.Watch) & (Watch.Handlers | Watch.Calls));
  const changed = i32(node.header >> 56);
  select(node);
  setWord(Word.Event, type);
  setWord(Word.TimerId, timerId);
  setWords(Word.DataLow, data);
  setWord(Word.Flags, changed);
  setWord(Word.InHandler, 1);
  if (changed) node.changed = 0;
  node.events++;
  count(Counter.Events);
  count(Counter.ByEvent + type);
  if (isRecorded) recordHandler(node, type, timerId, data);
  return true;
}

/** Raises an event about `link` once those already due now have run. */
export function raiseSoon(link: Link, type: EventType): void {
  scheduleOn(Kind.Raise, link, sim.now).type = u8(type);
}

export function endHandler(): void {
  const flags = word(Word.Flags);
  if (flags & (Flag.Recorded | Flag.WasTraced)) {
    if (flags & Flag.WasTraced) setWord(Word.Flags, Flag.Recorded | Flag.Traced);
    note(RecordKind.Leave, sim.node, word(Word.Event));
  }
  setWord(Word.Flags, 0);
  setWord(Word.InHandler, 0);
}

/** Nothing can be sent during a reboot, in most profiles, nor from inside a WLAN model. */
export function mayTransmit(): bool {
  return (word(Word.Event) != EventType.Reboot || isSet(Setting.ReadyAtBoot)) && !sim.inModel;
}

/** The error for a call that `mayTransmit` rules out. */
export function mayNotTransmit(call: Call): i32 {
  return fail(call, ErrorCode.NotReady, sim.inModel ? Reason.InModel : Reason.Rebooting);
}

function checkEvent(call: Call, type: EventType): i32 {
  if (u32(type) >= u32(EventType.Count)) {
    return fail(call, ErrorCode.BadEvent, Reason.NoEvent, type);
  }
  const needsUser = type == EventType.ApplicationReady || type == EventType.KeyboardReady;
  return needsUser && !sim.node.hasApplication ? noApplication(call) : 0;
}

export function checkHandler(type: EventType): i32 {
  return checkEvent(Call.GetHandler, type);
}

export function setHandler(type: EventType, present: i32): i32 {
  const status = checkEvent(Call.SetHandler, type);
  // A node always reboots, and the null event is never raised.
  if (status < 0 || type <= EventType.Reboot) return status;
  const node = sim.node;
  node.handlers = present ? node.handlers | (1 << type) : node.handlers & ~(1 << type);
  return 0;
}

export function setHandlerData(type: EventType, data: f64): void {
  const node = sim.node;
  if (u32(type) >= u32(EventType.Count) || (data == 0 && !node.handlerData)) return;
  if (!node.handlerData) node.handlerData = Cells.allocate<f64>(EventType.Count);
  node.handlerData!.set(type, data);
}

export function unusedEvent(first: EventType, eventCount: i32): EventType {
  const offset = ctz(~(sim.node.handlers >> first));
  return offset < eventCount ? first + offset : EventType.Null;
}

export function updateTracedEvents(node: Node): void {
  node.tracedEvents = node.traceAll ? -1 : node.traceMask;
}

export function getTrace(): i32 {
  return sim.node.traceMask;
}

/** As in cnet, any mask but the empty one puts this call in the trace. */
export function setTrace(mask: i32): i32 {
  const node = sim.node;
  const old = node.traceMask;
  const flags = word(Word.Flags);
  node.traceMask = mask;
  updateTracedEvents(node);
  if (mask && !(flags & Flag.Traced)) {
    setWord(Word.Flags, flags | Flag.Traced | Flag.Recorded);
    note(RecordKind.Midway, node, word(Word.Event));
  }
  return old;
}

/** Once `setTrace` has been reported, the new mask decides about the rest of the handler. */
export function applyTraceMask(): void {
  const flags = word(Word.Flags);
  const kept = (flags & (Flag.Changed | Flag.WasTraced)) |
    (flags & Flag.Traced ? Flag.WasTraced : 0);
  setWord(Word.Flags, kept | recordingFlags(sim.node, word(Word.Event)));
}
