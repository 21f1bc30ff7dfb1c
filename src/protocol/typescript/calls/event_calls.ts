import {
  Call,
  DEBUG_BUTTONS,
  EventType,
  TIMER_QUEUES,
} from "../../../../core-wasm/assembly/abi.ts";
import {
  type DebugEvent,
  EVENT_NAMES,
  type EventName,
  type TimerEvent,
} from "../../../core/names.ts";
import { NO_WAITING } from "../code.ts";
import {
  addressOf,
  calls,
  checkNumbers,
  conclude,
  eventType,
  type Handler,
  handlers,
  record,
  RESULT_ADDRESS,
  running,
} from "./context.ts";
import type { EventCalls, Handlers } from "../node.ts";
import { shown } from "../shown.ts";
import type { TimerCalls } from "./timer_calls.ts";

function unused(first: EventType, count: number): EventName | undefined {
  const type = calls.unusedEvent(first, count);
  return type === EventType.Null ? undefined : EVENT_NAMES[type];
}

export function expectSynchronous(handler: unknown, what: string): void {
  if (typeof handler !== "function") {
    throw new TypeError(`${what} is not a function, but ${shown(handler)}`);
  }
  if (handler.constructor?.name.startsWith("Async")) {
    throw new TypeError(`${what} is async. ${NO_WAITING}`);
  }
}

export const eventCalls: Omit<EventCalls, keyof TimerCalls> = {
  on(event: EventName, handler: Handler | undefined): void {
    const type = eventType(event);
    if (handler !== undefined) expectSynchronous(handler, `the handler for "${event}"`);
    const status = calls.setHandler(type, Number(handler !== undefined));
    conclude(Call.SetHandler, status, [type, addressOf(handler), 0]);
    handlers[type][running().setup.number] = handler;
  },

  getHandler<Event extends EventName>(event: Event): Handlers[Event] | undefined {
    const type = eventType(event);
    conclude(Call.GetHandler, calls.checkHandler(type), [type, RESULT_ADDRESS, 0]);
    return handlers[type][running().setup.number] as Handlers[Event] | undefined;
  },

  unusedTimerEvent(): TimerEvent | undefined {
    return unused(EventType.Timer0, TIMER_QUEUES) as TimerEvent | undefined;
  },

  unusedDebugEvent(): DebugEvent | undefined {
    return unused(EventType.Debug0, DEBUG_BUTTONS) as DebugEvent | undefined;
  },

  setTimeOfDay(seconds: number, microseconds = 0): void {
    const status = calls.setTimeOfDay(seconds, microseconds);
    record(Call.SetTimeOfDay, status, [seconds, microseconds]);
    checkNumbers(status, { seconds, microseconds });
  },
};
