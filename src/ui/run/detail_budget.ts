/** A run's first events are all recorded, since that is where most mistakes show. */
const CAPACITY = 50_000;
const EVENTS_PER_MS = 10;
/** Once the budget is spent, recording resumes in bursts of this many events. */
const BURST = 2000;

/** Limits how many events are recorded in full, so that a fast run is not slowed to the view's pace. */
export class DetailBudget {
  #events = CAPACITY;
  #resting = false;
  #lastAsked = performance.now();

  /** How many events may be recorded now. */
  available(): number {
    const now = performance.now();
    this.#events = Math.min(CAPACITY, this.#events + (now - this.#lastAsked) * EVENTS_PER_MS);
    this.#lastAsked = now;
    if (this.#events >= BURST) this.#resting = false;
    return this.#resting ? 0 : Math.floor(this.#events);
  }

  spend(events: number): void {
    this.#events -= events;
    this.#resting ||= this.#events < 1;
  }
}
