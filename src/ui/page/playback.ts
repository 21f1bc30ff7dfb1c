/**
 * Smooth motion between updates: the clock, the frames on their way and the nodes' places.
 *
 * @module
 */
import type { Frame, Look, RunUpdate } from "../wire.ts";

/** However fast a frame is, it is shown for this long. */
const SHORTEST_FLIGHT_MS = 450;
const MOST_FLIGHTS = 1500;
/** More frames than this at once are a crowd. */
const FEW_FLIGHTS = 16;
const LONGEST_GLIDE_MS = 150;
/** How much of the way to its place a mobile moves in a millisecond. */
const MOBILE_EASING = 0.012;

export interface Flight {
  frame: Frame;
  /** How far its last bit has gone, or on a shared medium how much has been sent, from 0 to 1. */
  progress: number;
  /** How far its first bit has gone, from 0 to 1; -1 until it leaves. */
  head: number;
  /** The real time at which `progress` began to grow. */
  shownAt?: number;
  /** Whether it came when enough others were already on show. */
  extra: boolean;
}

function fraction(time: number, from: number, to: number): number {
  return time >= to ? 1 : Math.max(0, (time - from) / (to - from || 1));
}

export class Playback {
  readonly looks: Look[] = [];
  /** Where each node is drawn, which lags a little behind where it is. */
  readonly places: { x: number; y: number }[] = [];
  readonly flights = new Map<number, Flight>();
  ranges: RunUpdate["ranges"] = {};
  /** Grows whenever the picture changes. */
  version = 0;
  #listed = new Set<number>();
  #glide = { from: 0, to: 0, began: 0, length: 1 };
  #clock = 0;
  #lastTick = 0;

  accept({ now, looks, flights, ranges }: RunUpdate): void {
    const real = performance.now();
    const length = Math.min(LONGEST_GLIDE_MS, real - this.#glide.began);
    this.#glide = { from: this.version === 0 ? now : this.#clock, to: now, began: real, length };
    this.ranges = ranges;
    for (const look of looks) {
      this.looks[look.node] = look;
      this.places[look.node] ??= { x: look.x, y: look.y };
    }
    this.#listed = new Set(flights.map(({ order }) => order));
    let prominent = [...this.flights.values()].filter(({ extra }) => !extra).length;
    for (const frame of flights) {
      const flight = this.flights.get(frame.order);
      if (flight) flight.frame = frame;
      else if (this.flights.size < MOST_FLIGHTS) {
        this.flights.set(frame.order, {
          frame,
          progress: 0,
          head: -1,
          extra: prominent++ >= FEW_FLIGHTS,
        });
      }
    }
    this.version++;
  }

  /** Moves everything on to the real time `real`. */
  tick(real: number): void {
    if (real === this.#lastTick) return;
    const { from, to, began, length } = this.#glide;
    this.#clock = from + (to - from) * fraction(real, began, began + length);
    for (const flight of this.flights.values()) this.#fly(flight, real);

    const share = Math.min(1, (real - this.#lastTick) * MOBILE_EASING);
    this.places.forEach((place, node) => {
      const [dx, dy] = [this.looks[node].x - place.x, this.looks[node].y - place.y];
      if (Math.abs(dx) + Math.abs(dy) < 0.01) return;
      place.x += dx * share;
      place.y += dy * share;
      this.version++;
    });
    this.#lastTick = real;
  }

  #fly(flight: Flight, real: number): void {
    const { order, start, end, due, cut, fate } = flight.frame;
    const clock = this.#clock;
    if (clock < start) return;
    const [from, to] = due === undefined || fate === "overflowed" ? [start, end] : [end, due];
    if (clock >= from) flight.shownAt ??= real;
    const shown = (real - (flight.shownAt ?? real)) / SHORTEST_FLIGHT_MS;
    const progress = clock >= (cut ?? Infinity) ? 1 : Math.min(shown, fraction(clock, from, to));
    const head = fraction(clock, start, start + to - from);
    if (progress !== flight.progress || head !== flight.head) this.version++;
    Object.assign(flight, { progress, head });
    // One that is neither listed nor due by now has dropped out of the server's history.
    if (!this.#listed.has(order) && (progress >= 1 || to > this.#glide.to)) {
      this.flights.delete(order);
    }
  }
}
