import type { Horizon, Simulation, StopReason } from "../../engine/simulation.ts";
import { LONGEST_RUN } from "../../support/period.ts";

/** Short enough that Ctrl-C feels immediate. */
const LONGEST_SLEEP_MS = 50;

/** Advances no faster than the real clock, calling `onPause` whenever it is about to wait. */
export async function advanceInRealTime(
  simulation: Simulation,
  { time: end = LONGEST_RUN, events }: Horizon,
  onPause: () => void,
): Promise<StopReason> {
  // The clock starts once the workers have.
  const first = await simulation.advance({ time: 0, events });
  if (first !== "time") return first;
  const start = performance.now();
  const elapsed = (): number => Math.floor((performance.now() - start) * 1000);
  while (true) {
    const reason = await simulation.advance({ time: Math.min(elapsed(), end), events });
    if (reason !== "time" || simulation.now >= end) return reason;
    onPause();
    const wait = Math.max(Math.min(simulation.quietUntil, end) - elapsed(), 0) / 1000;
    await new Promise((resolve) => setTimeout(resolve, Math.min(wait, LONGEST_SLEEP_MS)));
  }
}
