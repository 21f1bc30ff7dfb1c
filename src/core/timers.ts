import type { Core } from "./core.ts";
import { EVENT_NAMES, type EventName } from "./names.ts";

/** A timer that has neither expired nor been stopped. */
export interface PendingTimer {
  id: number;
  event: EventName;
  /** Microseconds since the simulation began. */
  due: number;
  data: bigint;
}

/** A node's timers, soonest first. The simulation must be standing still. */
export function pendingTimers({ calls, values }: Core, node: number): PendingTimer[] {
  const timers: PendingTimer[] = [];
  for (let timer = calls.nextTimer(node, 0); timer; timer = calls.nextTimer(node, timer)) {
    const [id, type, due, high, low] = values;
    timers.push({ id, event: EVENT_NAMES[type], due, data: BigInt(high) << 32n | BigInt(low) });
  }
  return timers.sort((a, b) => a.due - b.due || a.id - b.id);
}
