/**
 * Only the thread that holds the baton may use the core. Workers pass it to each other through a
 * word each in the shared memory, and to the supervisor by posting a message.
 *
 * @module
 */

/** Why a worker is woken. */
export enum Wake {
  /** Its word's value while it waits. */
  None,
  Run,
  /** Run a WLAN model for the thread in `Word.NextThread`, and wake that again. */
  Model,
  /** The simulation is over. */
  Stop,
}

// Taken before any protocol could replace them.
const { exchange, notify, store, wait } = Atomics;

export function wake(batons: Int32Array, thread: number, reason: Wake): void {
  store(batons, thread, reason);
  notify(batons, thread);
}

/** Blocks this thread until it is woken. */
export function awaitBaton(batons: Int32Array, thread: number): Wake {
  while (true) {
    const reason = exchange(batons, thread, Wake.None);
    if (reason !== Wake.None) return reason;
    wait(batons, thread, Wake.None);
  }
}
