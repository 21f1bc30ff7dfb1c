// Frames that arrive twice, or late. Chance delays a frame just as a control does, when it is due,
// so that plans which repeat a run's harm keep even its ties in order.
import { Harm } from "../abi";
import { Mishap } from "../kernel/model/conditions";
import { Arrival, Hardiness } from "../kernel/scheduling/events";
import { Frame } from "../kernel/memory/frames";
import { Link, sim } from "../kernel/state";
import { probabilityOf } from "./chances";
import { recordHarm } from "./harm";
import { delayOf, findPlan } from "./staging";
import { sendingTime, sendTo } from "./transit";

function drawDelay(link: Link, length: i32): i64 {
  const conditions = link.conditions;
  if (!conditions) return 0;
  if (!conditions.happens(Mishap.Reordering, probabilityOf(conditions.reordering))) return 0;
  const roundTrip = 2 * (sendingTime(length, link.bandwidth) + link.propagationDelay);
  const longest = conditions.reorderDelay ? conditions.reorderDelay : roundTrip;
  return 1 + i64(conditions.stream(Mishap.Reordering).fraction() * f64(longest));
}

function isDuplicated(link: Link): bool {
  const conditions = link.conditions;
  const byChance = conditions != null &&
    conditions.happens(Mishap.Duplication, probabilityOf(conditions.duplication));
  if (byChance && !sim.sparesFrames) return true;
  return findPlan(Harm.Duplicate, link.node, sim.nth, link.peerNode) != null;
}

/** Takes a frame that has set off along a WAN link. Returns the time for which chance delays it. */
export function perhapsDisorder(arrival: Arrival, link: Link): i64 {
  const frame = changetype<Frame>(arrival.frame);
  let delay = drawDelay(link, frame.length);
  if (sim.sparesFrames || delayOf(frame, link.peerNode)) delay = 0;
  if (delay) {
    recordHarm(Harm.Delay, link, frame, null, f64(delay));
    arrival.hardiness = u8(Hardiness.Straying);
  }
  arrival.level = f64(delay);
  if (isDuplicated(link)) {
    recordHarm(Harm.Duplicate, link, frame, null, -1);
    const copy = sendTo(link.peer, frame, arrival.hardiness, arrival.time);
    copy.fate = arrival.fate;
    copy.level = arrival.level;
  }
  return delay;
}
