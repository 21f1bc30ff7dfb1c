/**
 * A protocol failed, and so ended its run. The message is the report that the command line prints,
 * with the seed in place of a command.
 *
 * @example
 * ```ts
 * import { simulate, SimulationError } from "denet";
 *
 * const controls = ["10s reboot Perth"]; // Which stop-and-wait does not expect.
 * try {
 *   await simulate("topologies/stopandwait/STOPANDWAIT", "1m", { controls });
 * } catch (error) {
 *   if (!(error instanceof SimulationError)) throw error;
 *   console.log(error.code, error.node, error.time);
 * }
 * ```
 */
export class SimulationError extends Error {
  /** Always `"SimulationError"`. */
  override name = "SimulationError";
  /**
   * `check` is a call that failed, `signal` a fault in C, `limit` a resource used up, `memory` a
   * mistake that `sanitize` found, and `forbidden` the use of a short cut.
   */
  declare readonly kind:
    | "check"
    | "exception"
    | "signal"
    | "exit"
    | "limit"
    | "hang"
    | "memory"
    | "forbidden"
    | "assertion";
  /** For `check`, the error's name, such as `ER_DUPLICATEMSG`. */
  declare readonly code?: string;
  /** The name of the node whose handler was running. */
  declare readonly node?: string;
  /** The simulated time. */
  declare readonly time: number;
  /** The seed of the run. */
  declare readonly seed: number;

  /** Only the library makes these. */
  constructor(
    message: string,
    facts: Pick<SimulationError, "kind" | "code" | "node" | "time" | "seed">,
  ) {
    super(message);
    Object.assign(this, facts);
  }
}
