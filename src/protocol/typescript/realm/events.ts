/**
 * `EventTarget`, its events and `AbortController`, for layers that signal each other. Deno's own fall back on the
 * worker's global object, and report errors to it.
 *
 * @module
 */
import { NO_WAITING } from "../code.ts";
import { simulatedPerformance } from "./clocks.ts";

type Listener = ((event: Event) => void) | { handleEvent(event: Event): void };

class Event {
  target: unknown = null;
  currentTarget: unknown = null;
  defaultPrevented = false;
  readonly cancelable: boolean;
  readonly timeStamp = simulatedPerformance.now();
  #stopped = false;

  constructor(readonly type: string, options?: { cancelable?: boolean }) {
    this.cancelable = options?.cancelable ?? false;
  }

  static isStopped(event: Event): boolean {
    return event.#stopped;
  }

  preventDefault(): void {
    this.defaultPrevented = this.cancelable;
  }

  stopPropagation(): void {}

  stopImmediatePropagation(): void {
    this.#stopped = true;
  }
}

/** A class of event that has these fields, by its name. */
function eventWith(name: string, defaults: Record<string, unknown>): Record<string, typeof Event> {
  return {
    [name]: class extends Event {
      constructor(type: string, options?: { cancelable?: boolean } & Record<string, unknown>) {
        super(type, options);
        for (const field in defaults) Reflect.set(this, field, options?.[field] ?? defaults[field]);
      }
    },
  };
}

class EventTarget {
  /** By type, each listener and whether it is called only once. */
  readonly #listeners = new Map<string, Map<Listener, boolean>>();

  addEventListener(
    type: string,
    listener: Listener | null,
    options?: { once?: boolean; signal?: AbortSignal },
  ): void {
    const listeners = this.#listeners.get(type) ?? new Map();
    if (options?.signal?.aborted) return;
    options?.signal?.addEventListener("abort", () => listeners.delete(listener));
    if (listener && !listeners.has(listener)) listeners.set(listener, options?.once ?? false);
    this.#listeners.set(type, listeners);
  }

  removeEventListener(type: string, listener: Listener): void {
    this.#listeners.get(type)?.delete(listener);
  }

  dispatchEvent(event: Event): boolean {
    const listeners = this.#listeners.get(event.type) ?? new Map<Listener, boolean>();
    event.target = event.currentTarget = this;
    for (const [listener, once] of [...listeners]) {
      if (Event.isStopped(event) || !listeners.has(listener)) continue;
      if (once) listeners.delete(listener);
      if (typeof listener === "function") listener.call(this, event);
      else listener.handleEvent(event);
    }
    event.currentTarget = null;
    return !event.defaultPrevented;
  }
}

class AbortSignal extends EventTarget {
  aborted = false;
  reason: unknown;
  onabort: ((event: Event) => void) | null = null;

  static abort(reason?: unknown): AbortSignal {
    const controller = new AbortController();
    controller.abort(reason);
    return controller.signal;
  }

  static any(signals: Iterable<AbortSignal>): AbortSignal {
    const controller = new AbortController();
    for (const signal of signals) {
      if (signal.aborted) controller.abort(signal.reason);
      else signal.addEventListener("abort", () => controller.abort(signal.reason));
    }
    return controller.signal;
  }

  static timeout(): never {
    throw new TypeError(`AbortSignal.timeout is not available to protocols. ${NO_WAITING}`);
  }

  throwIfAborted(): void {
    if (this.aborted) throw this.reason;
  }
}

class AbortController {
  readonly signal = new AbortSignal();

  abort(reason: unknown = new DOMException("The signal has been aborted", "AbortError")): void {
    const { signal } = this, event = new Event("abort");
    if (signal.aborted) return;
    signal.aborted = true;
    signal.reason = reason;
    event.target = signal;
    signal.onabort?.(event);
    signal.dispatchEvent(event);
  }
}

export const events = {
  AbortController,
  AbortSignal,
  Event,
  EventTarget,
  ...eventWith("CloseEvent", { code: 0, reason: "", wasClean: false }),
  ...eventWith("CustomEvent", { detail: null }),
  ...eventWith("ErrorEvent", { message: "", filename: "", lineno: 0, colno: 0, error: undefined }),
  ...eventWith("MessageEvent", { data: null, origin: "", lastEventId: "" }),
  ...eventWith("ProgressEvent", { lengthComputable: false, loaded: 0, total: 0 }),
};
