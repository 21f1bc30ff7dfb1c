// A node's timers. Ids are consecutive, so their low bits make a near-perfect hash.
import { ErrorCode, EventType, TIMER_QUEUES, Word } from "./abi";
import { cancel, createEvent, Kind, recycle, Timer } from "./events";
import { raise } from "./handlers";
import { Cells, returnBlock, takeBlock } from "./heap";
import { setWords } from "./layout";
import { enqueue } from "./queue";
import { fail, Node, sim } from "./state";

const FIRST_ID = 1000;
const FIRST_BUCKETS = 8;
const LONGEST_DELAY = 1e18;

function insert(node: Node, timer: Timer): void {
  const bucket = node.timers.address(timer.id & (node.timerBuckets - 1));
  const first = load<Timer | null>(bucket);
  timer.chain = first;
  timer.holder = bucket;
  if (first) first.holder = changetype<usize>(timer) + offsetof<Timer>("chain");
  store<Timer>(bucket, timer);
}

function growBuckets(node: Node): void {
  const old = node.timers;
  const oldCount = node.timerBuckets;
  node.timerBuckets = max(oldCount * 2, FIRST_BUCKETS);
  node.timers = changetype<Cells<Timer | null>>(takeBlock(node.timerBuckets * 4));
  for (let bucket = 0; bucket < oldCount; bucket++) {
    let timer = old.get(bucket);
    while (timer) {
      const next = timer.chain;
      insert(node, timer);
      timer = next;
    }
  }
  returnBlock(changetype<usize>(old), oldCount * 4);
}

function find(node: Node, id: i32): Timer | null {
  if (!node.timerCount) return null;
  let timer = node.timers.get(id & (node.timerBuckets - 1));
  while (timer && timer.id != id) timer = timer.chain;
  return timer;
}

/** Takes a timer out of its node's table. */
function detach(timer: Timer): void {
  const next = timer.chain;
  store<Timer | null>(timer.holder, next);
  if (next) next.holder = timer.holder;
  timer.node.timerCount--;
}

export function startTimer(type: EventType, delay: f64, dataLow: i32, dataHigh: i32): i32 {
  if (!(delay > 0)) return fail(ErrorCode.BadArg);
  if (u32(type - EventType.Timer0) >= u32(TIMER_QUEUES)) return fail(ErrorCode.BadEvent);
  const node = sim.node;
  if (++node.timerCount * 2 > node.timerBuckets) growBuckets(node);
  const timer = changetype<Timer>(createEvent(Kind.Timer, node));
  const id = node.nextTimerId;
  node.nextTimerId = id == i32.MAX_VALUE ? FIRST_ID : id + 1;
  timer.id = id;
  timer.type = u8(type);
  timer.data = (i64(dataHigh) << 32) | i64(u32(dataLow));
  insert(node, timer);
  enqueue(timer, sim.now + i64(ceil(delay < LONGEST_DELAY ? delay : LONGEST_DELAY)));
  return id;
}

export function stopTimer(id: i32): i32 {
  const timer = find(sim.node, id);
  if (!timer) return fail(ErrorCode.BadTimerId);
  detach(timer);
  cancel(timer);
  return 0;
}

export function timerData(id: i32): i32 {
  const timer = find(sim.node, id);
  if (!timer) return fail(ErrorCode.BadTimerId);
  setWords(Word.ResultLow, timer.data);
  return 0;
}

export function expire(timer: Timer): bool {
  detach(timer);
  recycle(timer);
  return raise(timer.node, timer.type, timer.id, timer.data);
}

export function cancelTimers(node: Node): void {
  for (let bucket = 0; bucket < node.timerBuckets; bucket++) {
    for (let timer = node.timers.get(bucket)!; timer; timer = timer.chain!) cancel(timer);
    node.timers.set(bucket, null);
  }
  node.timerCount = 0;
  node.nextTimerId = FIRST_ID;
}
