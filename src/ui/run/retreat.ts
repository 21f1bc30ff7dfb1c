/**
 * Steps back that are to be done in one replay.
 *
 * @module
 */

/** Presses that come within this time of each other belong together. */
const PATIENCE_MS = 600;
/** A replay that is quicker than this is not worth saving. */
const QUICK_MS = 250;
const POLL_MS = 20;

export class Retreat {
  steps = 1;
  readonly #began = performance.now();
  #lastStep = this.#began;

  add(): void {
    this.steps++;
    this.#lastStep = performance.now();
  }

  /** After a slow replay, waits for any further steps for as long as `hasRoom`. */
  async linger(hasRoom: () => boolean): Promise<void> {
    if (performance.now() - this.#began < QUICK_MS) return;
    while (hasRoom() && performance.now() - this.#lastStep < PATIENCE_MS) {
      await new Promise((resolve) => setTimeout(resolve, POLL_MS));
    }
  }
}
