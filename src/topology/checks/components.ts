/** Tracks which of a fixed number of items are joined, directly or through others. */
export class Components {
  readonly #parents: Int32Array;

  constructor(size: number) {
    this.#parents = new Int32Array(size).map((_, item) => item);
  }

  /** The item that stands for all those joined to `item`. */
  find(item: number): number {
    const parents = this.#parents;
    let current = item;
    while (parents[current] !== current) current = parents[current] = parents[parents[current]];
    return current;
  }

  /** Joins two items; false if they were joined already. */
  join(a: number, b: number): boolean {
    const rootA = this.find(a);
    const rootB = this.find(b);
    this.#parents[Math.max(rootA, rootB)] = Math.min(rootA, rootB);
    return rootA !== rootB;
  }
}
