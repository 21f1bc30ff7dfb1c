// Loss and corruption, by chance or as planned. Chance makes the same draws whether or not its
// outcome is used, so plans that repeat a run's harm leave all its times as they were.
import { Counter, EventType, Fate, Harm, LinkKind, RecordKind, Setting, Watch } from "../abi";
import { Mishap } from "../kernel/model/conditions";
import { Arrival } from "../kernel/scheduling/events";
import { duplicate, Frame, release } from "../kernel/memory/frames";
import { count, isSet } from "../kernel/layout";
import { begin, commit, put, watching } from "../kernel/reporting/records";
import { Link, Node, sim } from "../kernel/state";
import { drawLoss } from "./chances";
import { findPlan } from "./staging";

export function recordHarm(
  harm: Harm,
  sender: Link,
  frame: Frame,
  receiver: Node | null,
  amount: f64,
): void {
  if (!watching(Watch.Frames)) return;
  begin(RecordKind.Harmed, sender.node);
  put(frame.id);
  put(sim.nth);
  put(harm);
  put(receiver && sender.kind != LinkKind.Wan ? receiver.number : -1);
  put(amount);
  commit();
}

function settleLoss(sender: Link, frame: Frame, receiver: Node | null, byChance: bool): bool {
  const isUnlucky = byChance && !sim.sparesFrames;
  if (!isUnlucky && !findPlan(Harm.Lose, sender.node, sim.nth, receiver)) return false;
  count(Counter.FramesLost);
  recordHarm(Harm.Lose, sender, frame, receiver, -1);
  return true;
}

/** `receiver` is null on a LAN, where chance loses a frame for all or for none. */
export function isLost(sender: Link, frame: Frame, receiver: Node | null): bool {
  const byChance = sender.conditions ? drawLoss(sender, frame) : sender.stream.oneIn(sender.loss);
  return (byChance || sim.isStaged) && settleLoss(sender, frame, receiver, byChance);
}

export function markLost(arrival: Arrival): void {
  arrival.fate = u8(Fate.Lost);
  arrival.type = u8(EventType.Null);
}

/** Stops a frame on a shared medium from crossing a partition, and says whether it did. */
export function dropIfCutOff(arrival: Arrival, sender: Node): bool {
  if (!sim.isPartitioned || arrival.node.side == sender.side) return false;
  arrival.fate = u8(Fate.Dropped);
  arrival.type = u8(EventType.Null);
  return true;
}

/** Loses the frame at this one receiver, if that is planned. */
export function loseIfPlanned(arrival: Arrival, sender: Link): bool {
  const frame = changetype<Frame>(arrival.frame);
  if (!sim.isStaged || !settleLoss(sender, frame, arrival.node, false)) return false;
  markLost(arrival);
  return true;
}

function hasBitError(sender: Link, length: i32): bool {
  const chance = -Math.expm1(f64(length) * 8 * Math.log1p(-sender.bitErrorRate));
  return sender.stream.fraction() < chance;
}

function isOddlyCorrupted(sender: Link, length: i32): bool {
  const conditions = sender.conditions;
  if (conditions && conditions.happens(Mishap.Corruption, conditions.corruption)) return true;
  return sender.bitErrorRate > 0 && hasBitError(sender, length);
}

/** A copy with two adjacent bytes inverted, or one where the IP checksum would miss two. */
function damagedCopy(frame: Frame, offset: i32): Frame {
  const copy = duplicate(frame);
  const at = copy.bytes + offset;
  const pair = load<u16>(at);
  const isMissed = (pair == 0 || pair == 0xffff) && !isSet(Setting.InvertPairs);
  if (offset == copy.length - 1 || isMissed) store<u8>(at, ~load<u8>(at));
  else store<u16>(at, ~pair);
  return copy;
}

export function settleCorruption(arrival: Arrival, sender: Link, byChance: bool): void {
  const intact = changetype<Frame>(arrival.frame);
  const last = intact.length - 1;
  let offset = byChance ? sender.stream.below(max(last - i32(isSet(Setting.InvertPairs)), 1)) : 0;
  const plan = findPlan(Harm.Corrupt, sender.node, sim.nth, arrival.node);
  if (plan) offset = plan.amount < 0 ? last / 2 : i32(min<i64>(plan.amount, last));
  else if (!byChance || sim.sparesFrames) return;
  recordHarm(Harm.Corrupt, sender, intact, arrival.node, offset);
  arrival.frame = damagedCopy(intact, offset);
  arrival.fate = u8(Fate.Corrupted);
  release(intact);
}

export function perhapsCorrupt(arrival: Arrival, sender: Link, length: i32): void {
  const byChance = sender.stream.oneIn(sender.corruption) ||
    (sender.hasExtras && isOddlyCorrupted(sender, length));
  if (byChance || sim.isStaged) settleCorruption(arrival, sender, byChance);
}
