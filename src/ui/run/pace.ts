/**
 * Keeps a run to the speed that the user chose.
 *
 * @module
 */
import { LONGEST_RUN } from "../../support/period.ts";
import type { Speed } from "../wire.ts";
import type { LiveRun } from "./live_run.ts";

const TICK_MS = 25;
/** A run that falls further behind the clock than this does not try to catch up. */
const LONGEST_LAG_MS = 250;

export class Pace {
  /** A real time, and the simulated time that belongs to it. */
  #anchor = { real: 0, simulated: 0 };

  constructor(public speed: Speed) {}

  /** Measures from here and now. */
  reset(run: LiveRun | undefined): void {
    this.#anchor = { real: performance.now(), simulated: run?.simulation.now ?? 0 };
  }

  /** Runs for a short while at the chosen speed, and says how long to wait before going on. */
  async keep(run: LiveRun): Promise<number> {
    const { simulation, options: { horizon } } = run;
    let { speed } = this;
    // An idle network is waiting for its user, and must not race to the end of time.
    const unbounded = speed === "unlimited" && horizon.time === undefined;
    if (unbounded && run.idle) speed = 1;
    let target = unbounded ? Math.max(2 * simulation.now, run.quietUntil) : LONGEST_RUN;
    if (speed !== "unlimited") {
      const { real, simulated } = this.#anchor;
      target = simulated + Math.floor((performance.now() - real) * 1000 * speed);
    }
    const arrived = await run.runSlice(Math.max(target, simulation.now));
    if (speed === "unlimited" || target - simulation.now > LONGEST_LAG_MS * 1000 * speed) {
      this.reset(run);
    }
    return arrived && speed !== "unlimited" ? TICK_MS : 0;
  }
}
