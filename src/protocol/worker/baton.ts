/**
 * Only the thread that holds the baton may use the core. Workers pass it to each other through a
 * word each in the shared memory, and to the supervisor by posting a message.
 *
 * @module
 */

/** Why a worker is woken. */
export enum Wake {
  /** Its word's value while it watches the word. */
  None,
  Run,
  /** Run a WLAN model for the thread in `Word.NextThread`, and wake that again. */
  Model,
  /** Answer the question on the channel, without taking the baton. */
  Look,
  /** The simulation is over. */
  Stop,
  /** Its word's value while it sleeps, when waking it takes a system call. */
  Asleep,
}

/** Some tens of microseconds: about what it costs to wake a sleeping thread. */
const SPINS = 20_000;
const LONGEST_BACKOFF = 256;

// Taken before any protocol could replace them.
const { compareExchange, exchange, load, notify, wait } = Atomics;

/** After spinning has failed, this many waits go without it. It doubles with each failure. */
let backoff = 1;
let waitsWithoutSpinning = 0;

/** The first 64 threads have a cache line each, so that one's waiting does not slow another. */
function slotOf(thread: number): number {
  return (thread & 63) << 4 | thread >> 6;
}

export function wake(batons: Int32Array, thread: number, reason: Wake): void {
  const slot = slotOf(thread);
  if (exchange(batons, slot, reason) === Wake.Asleep) notify(batons, slot);
}

/** Pays when the baton comes straight back, but only wastes time when the cores are all busy. */
function spin(batons: Int32Array, slot: number): boolean {
  if (waitsWithoutSpinning-- > 0) return false;
  let turns = 0;
  while (turns < SPINS && load(batons, slot) === Wake.None) turns++;
  backoff = turns < SPINS ? Math.max(backoff / 2, 0.25) : Math.min(backoff * 2, LONGEST_BACKOFF);
  waitsWithoutSpinning = turns < SPINS ? 0 : Math.floor(backoff);
  return turns < SPINS;
}

/** Blocks this thread until it is woken. */
export function awaitBaton(batons: Int32Array, thread: number): Wake {
  const slot = slotOf(thread);
  if (!spin(batons, slot)) {
    compareExchange(batons, slot, Wake.None, Wake.Asleep);
    while (load(batons, slot) === Wake.Asleep) wait(batons, slot, Wake.Asleep);
  }
  return exchange(batons, slot, Wake.None);
}
