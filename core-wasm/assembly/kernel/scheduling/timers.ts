// A node's timers. Until some node needs to find one, they are only in the queue, and half the size.
// From then on each node has a table, in which consecutive ids make a near-perfect hash.
import {
  Call,
  Counter,
  ErrorCode,
  EventType,
  Reason,
  Setting,
  TIMER_QUEUES,
  Word,
} from "../../abi";
import { findEnded, rememberEnd } from "./ended_timers";
import { fail } from "../reporting/errors";
import { cancel, createEvent, Event, recycle, returnEvent, takeEvent } from "./events";
import { raise } from "../handlers";
import { Cells, returnBlock, takeBlock } from "../memory/heap";
import { counter, FREE_TIMERS, HEAP, isSet, setValue, setWords, word } from "../layout";
import { enqueue, SLOT_COUNT, slotAt } from "./queue";
import { Node, nodeAt, sim } from "../state";
import { tallyUnhandled } from "../reporting/tallies";

const FIRST_ID = 1000;
const FIRST_BUCKETS = 8;
const LONGEST_DELAY: i64 = 1_000_000_000_000_000_000;
/** A run that makes this many handler calls without looking for a timer probably never will. */
const EVENTS_BEFORE_FORGETTING = 20000;

@unmanaged
export class Timer extends Event {
  id: i32;
  data: i64;
}

@unmanaged
export class IndexedTimer extends Timer {
  /** The next timer in its node's hash bucket. */
  chain: IndexedTimer | null;
  /** The address of the pointer to it, in its bucket or in the timer before. */
  holder: usize;
}

function insert(node: Node, timer: IndexedTimer, id: i32): void {
  const bucket = node.timers.address(id & (node.timerBuckets - 1));
  const first = load<IndexedTimer | null>(bucket);
  timer.chain = first;
  timer.holder = bucket;
  if (first) first.holder = changetype<usize>(timer) + offsetof<IndexedTimer>("chain");
  store<IndexedTimer>(bucket, timer);
}

function growBuckets(node: Node): void {
  const old = node.timers;
  const oldCount = node.timerBuckets;
  node.timerBuckets = max(oldCount * 2, FIRST_BUCKETS);
  node.timers = changetype<Cells<IndexedTimer | null>>(takeBlock(node.timerBuckets * 4));
  for (let bucket = 0; bucket < oldCount; bucket++) {
    let timer = old.get(bucket);
    while (timer) {
      const next = timer.chain;
      insert(node, timer, timer.id);
      timer = next;
    }
  }
  returnBlock(changetype<usize>(old), oldCount * 4);
}

function createIndexed(node: Node, type: EventType, id: i32): Timer {
  while (node.timerCount * 2 > node.timerBuckets) growBuckets(node);
  const timer = changetype<IndexedTimer>(createEvent(type, node));
  insert(node, timer, id);
  return timer;
}

function createUnindexed(node: Node, type: EventType): Timer {
  return changetype<Timer>(takeEvent(FREE_TIMERS, offsetof<Timer>(), type, node));
}

/** Puts an indexed copy in the place of each timer in the queue. */
function indexTimers(): void {
  sim.indexesTimers = true;
  sim.forgetsTimers = false;
  for (let index = 0; index < SLOT_COUNT; index++) {
    const slot = slotAt(index);
    for (let event = slot.next; event != slot; event = event.next) {
      if (event.kind < EventType.Timer0) continue;
      sim.pendingEvents--;
      const copy = createIndexed(event.node, event.kind, changetype<Timer>(event).id);
      memory.copy(changetype<usize>(copy), changetype<usize>(event), offsetof<Timer>());
      copy.previous.next = copy.next.previous = copy;
    }
  }
}

/** Whether the node has any timers. If so, they are in its table. */
function hasTimers(node: Node): bool {
  if (!node.timerCount) return false;
  if (!sim.indexesTimers) indexTimers();
  return true;
}

function find(node: Node, id: i32): IndexedTimer | null {
  if (!hasTimers(node)) return null;
  let timer = node.timers.get(id & (node.timerBuckets - 1));
  while (timer && timer.id != id) timer = timer.chain;
  return timer;
}

/** Takes a timer out of its node's table. */
function detach(timer: IndexedTimer): void {
  const next = timer.chain;
  const holder = timer.holder;
  store<IndexedTimer | null>(holder, next);
  if (next) next.holder = holder;
}

function badDelay(delay: f64): i32 {
  return fail(Call.StartTimer, ErrorCode.BadArg, Reason.BadDelay, delay);
}

function missingTimer(call: Call, id: i32): i32 {
  const node = sim.node;
  const error = ErrorCode.BadTimerId;
  if (id < FIRST_ID || id >= node.nextTimerId) {
    return fail(call, error, Reason.NoTimer, id, node.nextTimerId, node.session);
  }
  const ended = findEnded(node, id);
  if (ended) {
    const reason = ended.wasStopped ? Reason.TimerStopped : Reason.TimerExpired;
    return fail(call, error, reason, id, f64(ended.time));
  }
  if (id == word(Word.TimerId)) return fail(call, error, Reason.TimerExpired, id, f64(sim.now));
  // No timer can have been stopped before they are indexed.
  return fail(call, error, sim.indexesTimers ? Reason.TimerEnded : Reason.TimerExpired, id, -1);
}

export function startTimer64(type: EventType, delay: i64, data: i64): i32 {
  if (delay <= 0 && (delay < 0 || !isSet(Setting.LenientCalls))) return badDelay(f64(delay));
  if (u32(type - EventType.Timer0) >= u32(TIMER_QUEUES)) {
    return fail(Call.StartTimer, ErrorCode.BadEvent, Reason.NotTimerEvent, type);
  }
  const node = sim.node;
  const id = node.nextTimerId;
  node.nextTimerId = id == i32.MAX_VALUE ? FIRST_ID : id + 1;
  node.timerCount++;
  const timer = sim.indexesTimers ? createIndexed(node, type, id) : createUnindexed(node, type);
  timer.id = id;
  timer.data = data;
  enqueue(timer, sim.now + min(delay, LONGEST_DELAY));
  return id;
}

/** The same with numbers that JavaScript has. */
export function startTimer(type: EventType, delay: f64, dataLow: i32, dataHigh: i32): i32 {
  if (!(delay >= 0)) return badDelay(delay);
  return startTimer64(type, i64(ceil(delay)), (i64(dataHigh) << 32) | i64(u32(dataLow)));
}

export function stopTimer(id: i32): i32 {
  const timer = find(sim.node, id);
  if (!timer) return missingTimer(Call.StopTimer, id);
  sim.node.timerCount--;
  rememberEnd(sim.node, id, true);
  detach(timer);
  cancel(timer);
  return 0;
}

export function timerData(id: i32): i32 {
  const timer = find(sim.node, id);
  if (!timer) return missingTimer(Call.TimerData, id);
  setWords(Word.ResultLow, timer.data);
  return 0;
}

/** Walks the queue, since indexing the timers would change how a bad id is explained. */
export function nextTimer(number: i32, previous: Event | null): Event | null {
  const node = nodeAt(number);
  const slotSize = changetype<usize>(slotAt(1)) - changetype<usize>(slotAt(0));
  let event = (previous ? previous : slotAt(0)).next;
  while (true) {
    const address = changetype<usize>(event);
    if (address < HEAP) {
      if (event == slotAt(SLOT_COUNT - 1)) return null;
      event = changetype<Event>(address + slotSize);
    } else if (event.node == node && event.kind >= EventType.Timer0) {
      break;
    }
    event = event.next;
  }
  const timer = changetype<Timer>(event);
  setValue(0, timer.id);
  setValue(1, timer.kind);
  setValue(2, f64(timer.time));
  setValue(3, i32(timer.data >> 32));
  setValue(4, u32(timer.data));
  return timer;
}

function retire(timer: Timer, node: Node): void {
  rememberEnd(node, timer.id, false);
  if (sim.indexesTimers) {
    detach(changetype<IndexedTimer>(timer));
    recycle(timer);
  } else {
    returnEvent(FREE_TIMERS, timer);
    sim.forgetsTimers = counter(Counter.Events) > EVENTS_BEFORE_FORGETTING;
  }
}

export function expire(timer: Timer, node: Node, type: EventType): bool {
  node.timerCount--;
  if (sim.forgetsTimers) returnEvent(FREE_TIMERS, timer);
  else retire(timer, node);
  if (raise(node, type, timer.id, timer.data)) return true;
  return tallyUnhandled(node, type);
}

export function cancelTimers(node: Node): void {
  node.nextTimerId = FIRST_ID;
  if (!hasTimers(node)) return;
  for (let bucket = 0; bucket < node.timerBuckets; bucket++) {
    for (let timer = node.timers.get(bucket)!; timer; timer = timer.chain!) cancel(timer);
    node.timers.set(bucket, null);
  }
  node.timerCount = 0;
}
