// Harm that controls have planned for chosen frames, which are known by their place among all that
// their sender writes to its links.
import { Harm, LinkKind } from "../abi";
import { Frame } from "../kernel/memory/frames";
import { create } from "../kernel/memory/heap";
import { Node, nodeAt, sim } from "../kernel/state";
import { Entry } from "../kernel/memory/table";

/** In place of a frame's number, the key of the plans that cover several frames. */
const RANGES: u32 = 0;

@unmanaged
export class Plan {
  next: Plan | null;
  harm: Harm;
  first: f64;
  last: f64;
  /** A node's number, or -1 for every receiver. */
  receiver: i32;
  /** The delay; or the byte to damage, which is -1 for the middle one. */
  amount: i64;
}

@unmanaged
export class PlanList extends Entry {
  first: Plan | null;
}

/** A frame, keyed by its id, that may have to be held back when it arrives. */
@unmanaged
export class Marked extends Entry {
  nth: f64;
  sender: Node;
}

function keyOf(sender: Node, nth: u32): u64 {
  return (u64(sender.number + 1) << 32) | u64(nth);
}

/** Takes every frame off the short path, which does not look for plans. */
function beginStaging(): void {
  if (sim.isStaged) return;
  sim.isStaged = true;
  for (let number = 0; number < sim.nodeCount; number++) {
    const node = nodeAt(number);
    for (let link = 1; link <= node.linkCount; link++) node.link(link).summarise();
  }
}

export function spareFrames(): void {
  beginStaging();
  sim.sparesFrames = true;
}

export function planHarm(
  harm: Harm,
  sender: i32,
  first: f64,
  last: f64,
  receiver: i32,
  amount: f64,
): void {
  beginStaging();
  const key = keyOf(nodeAt(sender), first == last ? u32(first) : RANGES);
  const list = changetype<PlanList>(sim.plans.obtain(key));
  const plan = create<Plan>();
  plan.harm = harm;
  plan.first = first;
  plan.last = last;
  plan.receiver = receiver;
  plan.amount = i64(amount);
  plan.next = list.first;
  list.first = plan;
}

function search(key: u64, harm: Harm, nth: f64, receiver: Node | null): Plan | null {
  const list = sim.plans.find(key);
  if (!list) return null;
  for (let plan = changetype<PlanList>(list).first!; plan; plan = plan.next!) {
    if (plan.harm != harm || nth < plan.first || nth > plan.last) continue;
    if (plan.receiver < 0 || (receiver && receiver.number == plan.receiver)) return plan;
  }
  return null;
}

/** With no receiver, only a plan for all of them is found. */
export function findPlan(harm: Harm, sender: Node, nth: f64, receiver: Node | null): Plan | null {
  const single = search(keyOf(sender, u32(nth)), harm, nth, receiver);
  return single ? single : search(keyOf(sender, RANGES), harm, nth, receiver);
}

function plansDelay(key: u64, nth: f64): bool {
  const list = sim.plans.find(key);
  if (!list) return false;
  for (let plan = changetype<PlanList>(list).first!; plan; plan = plan.next!) {
    if (plan.harm == Harm.Delay && nth >= plan.first && nth <= plan.last) return true;
  }
  return false;
}

/** Call it when a frame that can be harmed is written. */
export function markIfDelayed(sender: Node, frame: Frame): void {
  const nth = sim.nth;
  if (!plansDelay(keyOf(sender, u32(nth)), nth) && !plansDelay(keyOf(sender, RANGES), nth)) return;
  const marked = changetype<Marked>(sim.markedFrames.obtain(u64(frame.id)));
  marked.sender = sender;
  marked.nth = nth;
}

export function delayOf(frame: Frame, receiver: Node): i64 {
  const entry = sim.markedFrames.find(u64(frame.id));
  if (!entry) return 0;
  const marked = changetype<Marked>(entry);
  const plan = findPlan(Harm.Delay, marked.sender, marked.nth, receiver);
  return plan ? plan.amount : 0;
}

/** The short path counts only transmissions, so the general one keeps the difference. */
export function framesWritten(node: Node): f64 {
  let written = node.extraWrites;
  for (let number = 1; number <= node.linkCount; number++) {
    const link = node.link(number);
    if (link.kind == LinkKind.Wan) written += link.txFrames;
  }
  return f64(written);
}
