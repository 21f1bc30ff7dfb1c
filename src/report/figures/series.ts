/**
 * Values over time, in bounded memory.
 *
 * @module
 */

/** A value, and its time in microseconds. */
export type Point = [time: number, value: number];

/** A stretch's first, least, greatest and last points, which draw the same pixels as all of them. */
function outline(points: Point[]): Point[] {
  const least = points.reduce((best, point) => point[1] < best[1] ? point : best);
  const greatest = points.reduce((best, point) => point[1] > best[1] ? point : best);
  return points.filter((point, at) =>
    at === 0 || at === points.length - 1 || point === least || point === greatest
  );
}

/** Holds every point until there are too many, and then the outline of each stretch of time. */
export class Series {
  #points: Point[] = [];
  /** In microseconds. It only ever doubles, so each new stretch is made of whole old ones. */
  #stretch = 1;

  /** `capacity` is the most points to hold, and at least 16. */
  constructor(readonly capacity: number) {}

  /** Oldest first. */
  get points(): readonly Point[] {
    return this.#points;
  }

  /** Times must not go back. */
  add(time: number, value: number): void {
    if (this.#points.push([time, value]) <= this.capacity) return;
    // Room is made for many more, so that thinning is rare.
    for (this.#thin(); this.#points.length > this.capacity * 3 / 4; this.#thin()) {
      this.#stretch *= 2;
    }
  }

  #thin(): void {
    const stretches = Map.groupBy(this.#points, ([time]) => Math.floor(time / this.#stretch));
    this.#points = [...stretches.values()].flatMap(outline);
  }
}
