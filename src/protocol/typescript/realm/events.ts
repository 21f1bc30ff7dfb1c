/**
 * `EventTarget` and its events, for layers that signal each other. Deno's own fall back on the
 * worker's global object, and report errors to it.
 *
 * @module
 */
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

class CustomEvent extends Event {
  readonly detail: unknown;

  constructor(type: string, options?: { cancelable?: boolean; detail?: unknown }) {
    super(type, options);
    this.detail = options?.detail ?? null;
  }
}

class EventTarget {
  /** By type, each listener and whether it is called only once. */
  readonly #listeners = new Map<string, Map<Listener, boolean>>();

  addEventListener(type: string, listener: Listener | null, options?: { once?: boolean }): void {
    const listeners = this.#listeners.get(type) ?? new Map();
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

export const events = { CustomEvent, Event, EventTarget };
