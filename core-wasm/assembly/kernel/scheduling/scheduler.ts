// Takes events from the queue until one needs a protocol's handler.
import { Clock, Counter, EventType, NodeState, RecordKind, Setting, Status, Word } from "../../abi";
import { messageTick } from "../../application/application";
import { restoreFrame } from "../../links/abridged_frames";
import { boot, failNode, raiseLine, resumeNode, setLinkUp } from "../../links/failures";
import { attemptLan, endLanSlot } from "../../links/managed_lan";
import { arrive } from "../../links/transit";
import { arriveFromWan, raiseDrawing } from "../../links/wan";
import { receive } from "../../links/wireless/wlan";
import { Arrival, Event, Kind, LinkEvent, recycle, schedule } from "./events";
import { endHandler, raise } from "../handlers";
import { counter, setClock, setting, word } from "../layout";
import { dequeue, enqueue } from "./queue";
import { note, recordStatistics } from "../reporting/records";
import { nodeAt, sim } from "../state";
import { expire, Timer } from "./timers";

/** What `detour` returns when it has neither begun a handler nor a reason to stop. */
const CARRY_ON = 0;
const BEGUN = 1;

/** Handler calls for a view's sake. They do not count towards a period, so a view shifts none. */
function viewEvents(): f64 {
  return counter(Counter.ByEvent + EventType.DrawFrame) +
    counter(Counter.ByEvent + EventType.UpdateGui);
}

function planDetour(): void {
  sim.detourAt = sim.roundEvent ? 0 : min(sim.eventLimit, sim.nextPeriodEvents + viewEvents());
}

/** Gives an event to every node in turn before anything else happens. */
function startRound(type: EventType): void {
  sim.roundEvent = type;
  sim.roundNode = 0;
  planDetour();
}

function startPeriod(): void {
  recordStatistics();
  startRound(EventType.Periodic);
}

function planPeriodByEvents(): void {
  const period = setting(Setting.PeriodEvents);
  const events = counter(Counter.Events) - viewEvents();
  sim.nextPeriodEvents = period > 0 ? (floor(events / period) + 1) * period : Infinity;
}

function planHousekeeping(type: EventType, period: Setting): void {
  if (setting(period) <= 0) return;
  const event = schedule(Kind.Housekeeping, nodeAt(0), i64(setting(period)));
  changetype<LinkEvent>(event).type = u8(type);
  sim.housekeeping++;
}

export function startScheduler(): void {
  planHousekeeping(EventType.UpdateGui, Setting.UpdateTime);
  planHousekeeping(EventType.Periodic, Setting.PeriodTime);
  planPeriodByEvents();
}

export function setLimits(time: f64, events: f64): void {
  sim.timeLimit = i64(time);
  sim.eventLimit = events;
  planDetour();
}

export function skipTo(time: f64): void {
  sim.now = i64(time);
  setClock(Clock.Now, sim.now);
}

export function shutDown(): void {
  sim.shuttingDown = true;
  sim.eventLimit = sim.nextPeriodEvents = Infinity;
  startRound(EventType.Shutdown);
}

/** Deals with rounds and with limits on the number of handler calls. */
function detour(): i32 {
  const counted = counter(Counter.Events) - viewEvents();
  if (!sim.roundEvent && counted >= sim.nextPeriodEvents) startPeriod();
  if (counter(Counter.Events) >= sim.eventLimit) return Status.EventsReached;
  while (sim.roundEvent && sim.roundNode < sim.nodeCount) {
    const node = nodeAt(sim.roundNode++);
    if ((sim.shuttingDown || node.isAlive) && raise(node, sim.roundEvent)) return BEGUN;
  }
  if (sim.shuttingDown) return Status.Finished;
  if (sim.roundEvent == EventType.Periodic) planPeriodByEvents();
  startRound(EventType.Null);
  return CARRY_ON;
}

export function isIdle(): bool {
  return sim.pendingEvents <= sim.housekeeping;
}

function noticeIdleness(): void {
  if (sim.reportedIdle || !isIdle()) return;
  sim.reportedIdle = true;
  note(RecordKind.Idle, sim.node, 0);
}

function keepHouse(event: LinkEvent): void {
  noticeIdleness();
  const periodic = event.type == EventType.Periodic;
  enqueue(event, sim.now + i64(setting(periodic ? Setting.PeriodTime : Setting.UpdateTime)));
  if (periodic) startPeriod();
  else startRound(EventType.UpdateGui);
}

function performRare(event: LinkEvent): bool {
  const node = event.node;
  const kind = event.kind;
  if (kind == Kind.AbridgedArrival) {
    restoreFrame(changetype<Arrival>(event));
    return arrive(changetype<Arrival>(event));
  }
  if (kind == Kind.Drawing) return raiseDrawing(changetype<Arrival>(event));
  if (kind == Kind.Line) return raiseLine(changetype<Arrival>(event));
  if (kind == Kind.Signal) receive(changetype<Arrival>(event));
  else if (kind == Kind.LanAttempt) attemptLan(event);
  else if (kind == Kind.LanSlotEnd) endLanSlot(event);
  else if (kind == Kind.Housekeeping) keepHouse(event);
  else {
    const link = event.link;
    recycle(event);
    if (kind == Kind.Raise) return node.isAlive && raise(node, event.type, 0, link.number);
    if (kind == Kind.Resume) {
      resumeNode(node);
    } else if (kind == Kind.LinkFailure || kind == Kind.LinkRepair) {
      link.nextTransition = null;
      setLinkUp(link, kind == Kind.LinkRepair, true);
    } else {
      node.nextTransition = null;
      if (kind == Kind.Boot) return boot(node);
      failNode(node);
    }
  }
  return false;
}

/** Whether it began a handler. */
function perform(event: Event): bool {
  const node = event.node;
  const kind = event.kind;
  if (kind == Kind.WanArrival) return arriveFromWan(changetype<Arrival>(event), node);
  if (kind == Kind.Arrival) return arrive(changetype<Arrival>(event));
  const isTimer = kind >= EventType.Timer0;
  if (!isTimer && kind != Kind.MessageTick) return performRare(changetype<LinkEvent>(event));
  if (node.state == NodeState.Paused) {
    enqueue(event, node.resumeTime + 1);
    return false;
  }
  return isTimer ? expire(changetype<Timer>(event), node, kind) : messageTick(event);
}

function stop(status: Status): Status {
  if (status == Status.TimeReached) {
    noticeIdleness();
    sim.now = max(sim.now, sim.timeLimit);
  }
  setClock(Clock.Now, sim.now);
  return status;
}

export function next(thread: i32): i32 {
  if (sim.handedOver) {
    sim.handedOver = false;
    return word(Word.Event);
  }
  endHandler();
  while (true) {
    if (word(Word.Attention)) return stop(Status.Interrupted);
    if (counter(Counter.Events) >= sim.detourAt) {
      const outcome = detour();
      if (outcome == BEGUN) break;
      if (outcome != CARRY_ON) return stop(outcome);
    }
    const event = dequeue(sim.timeLimit);
    if (!event) return stop(Status.TimeReached);
    if (perform(event)) break;
  }
  if (word(Word.NextThread) == thread) return word(Word.Event);
  sim.handedOver = true;
  return Status.Elsewhere;
}
