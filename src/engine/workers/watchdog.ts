import { Counter, Word } from "../../../core-wasm/assembly/abi.ts";
import type { Core } from "../../core/core.ts";
import type { Fault } from "../../protocol/binding.ts";

const TICK_MS = 100;
/** How long a handler may take to return once the run has been asked to stop. */
const GRACE_MS = 1000;
const SLOW_MS = 5000;
const LOOK_MS = 500;
/** Allowed for Deno itself, which also lets C's heap reach its limit first and name the line. */
const RUNTIME_BYTES = 256 * 2 ** 20;

export interface WatchdogOptions {
  /** Called once for a handler that has been running for five real seconds. */
  onSlowHandler?(): void;
  /** A handler that runs for longer than this many real milliseconds is a hang. Default: none. */
  handlerTimeout?: number;
  /** A debugger is attached: stop in it before the first handler, and let handlers take their time. */
  debugging?: boolean;
  /** Stop when the whole process holds this many bytes more than Deno needs. Default: no limit. */
  processMemoryLimit?: number;
  hasView?: boolean;
}

/**
 * Asks for the baton ten times a second, and notices when a handler does not give it back. It
 * counts its own ticks, so time that the supervisor spends blocked is not blamed on a protocol.
 */
export class Watchdog {
  /** Whether the run has been asked to stop. */
  impatient = false;
  #isWatching = false;
  #nextTick?: AbortSignal;
  #lastEvents = -1;
  #stuckMs = 0;

  constructor(
    readonly core: Core,
    readonly limits: WatchdogOptions,
    readonly onFault: (fault: Fault) => void,
    /** Called twice a second while one handler runs. */
    readonly onStuck: (isFirst: boolean) => void,
  ) {}

  /** For how many real milliseconds the present handler has been running, to the last tick. */
  get stuckMs(): number {
    return this.#isWatching && this.#lastEvents >= 0 ? this.#stuckMs : 0;
  }

  start(): void {
    this.#isWatching = true;
    this.#planTick();
  }

  stop(): void {
    this.#isWatching = false;
  }

  /** The baton is about to go out again, so whatever held it before was not stuck. */
  lendBaton(): void {
    this.core.words[Word.Attention] = 0;
    this.#lastEvents = -1;
  }

  requestBaton(): void {
    Atomics.store(this.core.words, Word.Attention, 1);
  }

  /** The first `setInterval` of a process would load Node's timers, which takes 10 ms. */
  #planTick(): void {
    if (this.#nextTick) return;
    this.#nextTick = AbortSignal.timeout(TICK_MS);
    this.#nextTick.onabort = () => {
      this.#nextTick = undefined;
      if (!this.#isWatching) return;
      this.#planTick();
      this.#tick();
    };
  }

  #tick(): void {
    const { words, counters } = this.core;
    const events = counters[Counter.Events];
    const stuck = Atomics.load(words, Word.InHandler) !== 0 && events === this.#lastEvents;
    // A handler may be at a breakpoint. Only Ctrl-C gives up on it, and not a view's pause.
    const mayWait = this.limits.debugging && (!this.impatient || this.limits.hasView);
    this.#stuckMs = stuck && !mayWait ? this.#stuckMs + TICK_MS : 0;
    this.#lastEvents = events;
    this.requestBaton();

    if (this.#stuckMs > 0 && this.#stuckMs % LOOK_MS === 0) this.onStuck(this.#stuckMs === LOOK_MS);
    if (this.#stuckMs === SLOW_MS) this.limits.onSlowHandler?.();
    const { handlerTimeout = Infinity, processMemoryLimit } = this.limits;
    if (this.#stuckMs >= Math.min(handlerTimeout, this.impatient ? GRACE_MS : Infinity)) {
      this.onFault({ kind: "hang", message: "the handler never returned", status: 1, stack: [] });
    } else if (processMemoryLimit && Deno.memoryUsage().rss > processMemoryLimit + RUNTIME_BYTES) {
      const megabytes = Math.round(processMemoryLimit / 2 ** 20);
      const message = `the simulation holds more than its limit of ${megabytes} MB of memory`;
      this.onFault({ kind: "limit", message, status: 1, stack: [] });
    }
  }
}
