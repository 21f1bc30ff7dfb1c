/** The latest items that fit in a budget of bytes. */
export class Ring<Item> {
  /** Oldest first. */
  readonly items: Item[] = [];
  /** Whether anything has been dropped. */
  overflowed = false;
  readonly #weights: number[] = [];
  #total = 0;

  constructor(readonly budget: number, readonly onDrop?: (item: Item) => void) {}

  push(item: Item, weight: number): void {
    this.items.push(item);
    this.#weights.push(0);
    this.charge(weight);
  }

  /** Accounts for an item that has grown. The newest pays, since it will be dropped last. */
  charge(weight: number): void {
    this.#weights[this.#weights.length - 1] += weight;
    this.#total += weight;
    if (this.#total <= this.budget) return;
    // Dropping many at once keeps the cost of moving the rest small.
    let count = 0;
    while (this.#total > this.budget * 0.75 && count < this.items.length - 1) {
      this.#total -= this.#weights[count++];
    }
    this.#weights.splice(0, count);
    for (const item of this.items.splice(0, count)) this.onDrop?.(item);
    this.overflowed ||= count > 0;
  }
}
