// A raw Ethernet segment: every interface hears every frame, and overlapping writes collide.
import { Counter, Fate, Setting, Watch } from "../abi";
import { Hardiness } from "../kernel/scheduling/events";
import { Frame } from "../kernel/memory/frames";
import { count, isSet } from "../kernel/layout";
import { watching } from "../kernel/reporting/records";
import { Link, Segment, sim } from "../kernel/state";
import { dropIfCutOff, isLost, loseIfPlanned, perhapsCorrupt } from "./harm";
import { charge, jitterOf, markCollision, recordSent, sendingTime, sendTo } from "./transit";

const METRES_PER_MICROSECOND = 200.0;

export function travelTime(from: Link, to: Link): i64 {
  const dx = from.node.x - to.node.x, dy = from.node.y - to.node.y;
  return i64((isSet(Setting.BareLan) ? sqrt(dx * dx + dy * dy) : abs(dx)) / METRES_PER_MICROSECOND);
}

/** On a bare LAN, an interface senses a signal only once it has got there. */
function startHearing(member: Link, sender: Link): void {
  if (isSet(Setting.BareLan)) member.heardFrom = sim.now + travelTime(sender, member);
}

/** Once for the segment, and once for each interface that is told of it. */
function countCollision(segment: Segment): void {
  count(Counter.Collisions);
  for (let member = segment.firstMember!; member; member = member.nextMember!) {
    if (member.up && member.node.acceptsFrames) member.rxCollisions++;
  }
}

/** Destroys what is in flight, and tells every interface once the jam has reached it. */
function collide(sender: Link): void {
  const segment = sender.segment;
  const jamEnd = sim.now + segment.slotTime + jitterOf(sender, segment.jitter);
  let running = 0;
  segment.busyUntil = max(jamEnd, segment.reservedUntil);
  segment.owner = null;
  for (let member = segment.firstMember!; member; member = member.nextMember!) {
    member.epoch++;
    if (!member.node.acceptsFrames) continue;
    running++;
    const heard = jamEnd + travelTime(sender, member);
    startHearing(member, sender);
    member.busyUntil = isSet(Setting.BareLan) && member != sender ? sim.now - 1 : jamEnd;
    member.heardUntil = max(heard, segment.reservedUntil);
    markCollision(sendTo(member, null, Hardiness.Ordinary, heard + 1));
  }
  if (running > 1) countCollision(segment);
}

function broadcast(sender: Link, frame: Frame, hardiness: Hardiness, end: i64): void {
  const segment = sender.segment;
  sender.busyUntil = sender.heardUntil = end;
  sender.sendingTime += sendingTime(frame.length, segment.bandwidth);
  segment.busyUntil = end + jitterOf(sender, segment.jitter);
  segment.owner = sender;
  if (hardiness == Hardiness.Reliable) segment.reservedUntil = end;
  for (let member = segment.firstMember!; member; member = member.nextMember!) {
    if (member == sender || !member.node.acceptsFrames) continue;
    startHearing(member, sender);
    member.heardUntil = end + travelTime(sender, member);
    const arrival = sendTo(member, frame, hardiness, member.heardUntil + 1);
    if (dropIfCutOff(arrival, sender.node)) continue;
    if (hardiness == Hardiness.Ordinary && !loseIfPlanned(arrival, sender)) {
      perhapsCorrupt(arrival, sender, frame.length);
    }
  }
}

export function sendOnLan(sender: Link, frame: Frame, hardiness: Hardiness): void {
  const segment = sender.segment;
  const quietAfter = max(segment.busyUntil, sender.heardUntil);
  let start = sim.now;
  let fate = Fate.Intact;
  if (start <= quietAfter) {
    if (segment.owner == sender && !isSet(Setting.BareLan)) start = quietAfter;
    else if (hardiness == Hardiness.Reliable) start = quietAfter + 1;
    else fate = Fate.Collided;
  }
  if (fate == Fate.Intact && hardiness == Hardiness.Ordinary && isLost(sender, frame, null)) {
    fate = Fate.Lost;
  }

  const end = start + sendingTime(frame.length, segment.bandwidth);
  charge(sender, frame.length);
  if (watching(Watch.Frames)) recordSent(sender, frame, start, end, fate);
  if (fate == Fate.Collided) collide(sender);
  else if (fate == Fate.Intact) broadcast(sender, frame, hardiness, end);
}
