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

export function wake(batons: Int32Array, thread: number, reason: Wake): void {
  if (exchange(batons, thread, reason) === Wake.Asleep) notify(batons, thread);
}

/** Pays when the baton comes straight back, but only wastes time when the cores are all busy. */
function spin(batons: Int32Array, thread: number): void {
  if (waitsWithoutSpinning-- > 0) return;
  let turns = 0;
  while (turns < SPINS && load(batons, thread) === Wake.None) turns++;
  backoff = turns < SPINS ? Math.max(backoff / 2, 0.25) : Math.min(backoff * 2, LONGEST_BACKOFF);
  waitsWithoutSpinning = turns < SPINS ? 0 : Math.floor(backoff);
}

/** Blocks this thread until it is woken. */
export function awaitBaton(batons: Int32Array, thread: number): Wake {
  spin(batons, thread);
  compareExchange(batons, thread, Wake.None, Wake.Asleep);
  while (load(batons, thread) === Wake.Asleep) wait(batons, thread, Wake.Asleep);
  return exchange(batons, thread, Wake.None);
}
