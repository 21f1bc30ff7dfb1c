import { cnetEventName, type Dialect, type EventName } from "../core/names.ts";
import type { Refusal } from "../core/records.ts";
import type { Fault } from "../protocol/binding.ts";
import type { FailedCall } from "./failing_calls.ts";

/** A fault, with where and when it happened. Plain data, so it can be posted and stored. */
export interface Failure extends Fault {
  /** The node whose handler was running; absent if none had begun. */
  node?: { number: number; name: string };
  event?: EventName;
  /** Microseconds since the simulation began. */
  time: number;
  /** The seed that replays the run. */
  seed: number;
  /** The dialect whose event names the protocol uses. */
  dialect?: Dialect;
  /** The message that the application layer had just refused, if that is the cause. */
  refusal?: Refusal;
  /** Otherwise, the failed call whose error this is. */
  call?: FailedCall;
}

/** `Perth.EV_TIMER1`, as cnet names a handler. */
export function handlerName(
  { node, event, dialect }: Pick<Failure, "node" | "event" | "dialect">,
): string | undefined {
  return node && event && `${node.name}.${cnetEventName(event, dialect)}`;
}

/** A protocol stopped the simulation. */
export class ProtocolError extends Error {
  override name = "ProtocolError";

  constructor(readonly failure: Failure) {
    const [frame] = failure.stack;
    const context = [
      handlerName(failure),
      `at ${failure.time} us`,
      frame && `${frame.file}:${frame.line ?? "?"}`,
      `seed ${failure.seed}`,
    ];
    const code = failure.code ? `${failure.code}: ` : "";
    super(`${code}${failure.message} (${context.filter((part) => part).join(", ")})`);
  }
}

/** cnet's line for a signal. */
export function signalLine(signal: number, handler: string | undefined): string {
  return `cnet: caught signal number ${signal}${
    handler ? ` while (last) handling ${handler}` : ""
  }`;
}
