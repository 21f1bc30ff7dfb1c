// The Ethernet of cnet 2.0: interfaces filter by address, and contend and back off by themselves.
import { Counter, Fate, Watch } from "../abi";
import {
  Arrival,
  Event,
  Hardiness,
  Kind,
  LinkEvent,
  recycle,
  scheduleOn,
} from "../kernel/scheduling/events";
import { Frame, release } from "../kernel/memory/frames";
import { count } from "../kernel/layout";
import { enqueue } from "../kernel/scheduling/queue";
import { watching } from "../kernel/reporting/records";
import { Link, sim } from "../kernel/state";
import { dropIfCutOff, loseIfPlanned, settleCorruption } from "./harm";
import { travelTime } from "./lan";
import { charge, createArrival, recordSent, sendingTime, sendTo } from "./transit";

export const BROADCAST: u64 = 0xffffffffffff;
const JAM_TIME = 5;
const MAX_BACKOFF_BITS: u8 = 10;

export function sendOnManagedLan(sender: Link, frame: Frame, hardiness: Hardiness): void {
  const waiting = createArrival(sender, frame, hardiness);
  waiting.level = sim.nth;
  waiting.next = changetype<Event>(0);
  if (sender.backlog) {
    sender.backlogEnd.next = waiting;
  } else {
    sender.backlog = waiting;
    scheduleOn(Kind.LanAttempt, sender, sim.now);
  }
  sender.backlogEnd = waiting;
}

function repeatAs(event: Event, kind: Kind, time: i64): void {
  event.kind = kind;
  enqueue(event, time);
}

/** Waits for a quiet medium, then contends for it until the end of the slot. */
export function attemptLan(event: LinkEvent): void {
  const segment = event.link.segment;
  const slotTime = max(segment.slotTime, 1);
  if (sim.now <= segment.busyUntil || sim.now == segment.slotEnd) {
    enqueue(event, sim.now + slotTime);
    return;
  }
  if (sim.now > segment.slotEnd) {
    segment.slotEnd = sim.now + slotTime;
    segment.contenders = 0;
  }
  if (++segment.contenders == 2) count(Counter.Collisions);
  repeatAs(event, Kind.LanSlotEnd, segment.slotEnd);
}

/** Only plans can harm a frame here, never chance. */
function transmit(sender: Link, waiting: Arrival): void {
  const frame = changetype<Frame>(waiting.frame);
  const mayBeHarmed = sim.isStaged && waiting.hardiness == Hardiness.Ordinary;
  const segment = sender.segment;
  const end = sim.now + sendingTime(frame.length, segment.bandwidth);
  const destination = bswap<u64>(load<u64>(frame.bytes)) >> 16;
  sender.busyUntil = segment.busyUntil = end;
  sender.sendingTime += end - sim.now;
  sim.nth = waiting.level;
  charge(sender, frame.length);
  if (watching(Watch.Frames)) recordSent(sender, frame, sim.now, end, Fate.Intact);
  for (let member = segment.firstMember!; member; member = member.nextMember!) {
    if (member == sender || !member.node.acceptsFrames) continue;
    member.heardUntil = end + travelTime(sender, member);
    if (member.promiscuous || destination == BROADCAST || destination == member.nicAddress) {
      const arrival = sendTo(member, frame, Hardiness.Reliable, member.heardUntil + 1);
      if (dropIfCutOff(arrival, sender.node)) continue;
      if (mayBeHarmed && !loseIfPlanned(arrival, sender)) settleCorruption(arrival, sender, false);
    }
  }
}

export function endLanSlot(event: LinkEvent): void {
  const sender = event.link;
  const segment = sender.segment;
  if (segment.contenders > 1) {
    sender.rxCollisions++;
    sender.attempts = min(sender.attempts + 1, MAX_BACKOFF_BITS);
    const slots = sender.stream.below(1 << i32(sender.attempts));
    repeatAs(event, Kind.LanAttempt, sim.now + JAM_TIME + slots * max(segment.slotTime, 1));
    return;
  }
  const waiting = changetype<Arrival>(sender.backlog);
  sender.backlog = changetype<Arrival | null>(waiting.next);
  sender.attempts = 0;
  transmit(sender, waiting);
  release(waiting.frame);
  recycle(waiting);
  if (sender.backlog) repeatAs(event, Kind.LanAttempt, segment.busyUntil + 1);
  else recycle(event);
}
