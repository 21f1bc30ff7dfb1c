/**
 * All that is needed, besides the seed, to run a live run again exactly.
 *
 * @module
 */
import type { TimedControl } from "../../engine/controls/control.ts";

const MOST_LANDMARKS = 4096;
const FIRST_SPACING = 200;

/** A place at which a run can stand still. */
export interface Moment {
  time: number;
  /** Handler calls so far. */
  events: number;
  /** How many of those were not for the view's sake, where that is known. */
  ownEvents?: number;
  /** Whether everything due by `time` has happened. If not, a handler has just returned. */
  settled: boolean;
}

export const START: Moment = { time: 0, events: 0, ownEvents: 0, settled: false };

export function isBefore(a: Moment, b: Moment): boolean {
  return (a.events - b.events || a.time - b.time || Number(a.settled) - Number(b.settled)) < 0;
}

/** Drawings and updates raise handlers, so they shape a run as controls do. */
export type Change =
  /** `withdrawn` are earlier ones that had yet to act, and now never will. */
  | { controls: TimedControl[]; withdrawn: TimedControl[] }
  | { updatePeriod: number }
  | { drawings: boolean };

export class ReplayLog {
  /** In the order made. */
  readonly changes: (Change & { at: Moment })[] = [];
  /** What each request for another output file was told. */
  readonly redirections: boolean[] = [];
  /** The furthest that the run has come. */
  end: Moment = START;
  #landmarks: Moment[] = [START];
  #spacing = FIRST_SPACING;

  extend(to: Moment): void {
    if (!isBefore(this.end, to)) return;
    this.end = to;
    if (to.events - this.#landmarks.at(-1)!.events < this.#spacing) return;
    if (this.#landmarks.push(to) <= MOST_LANDMARKS) return;
    this.#landmarks = this.#landmarks.filter((_, index) => index % 2 === 0);
    this.#spacing *= 2;
  }

  /** Forgets all that came after `end`, by when this many changes had been made. */
  cut(end: Moment, changes: number): void {
    this.end = end;
    this.changes.length = changes;
    this.#landmarks = this.#landmarks.filter((landmark) => !isBefore(end, landmark));
  }

  /** All that was done by hand and stands, in the order done. */
  get controls(): TimedControl[] {
    const made = this.changes.filter((change) => "controls" in change);
    const withdrawn = new Set(made.flatMap(({ withdrawn }) => withdrawn));
    return made.flatMap(({ controls }) => controls).filter((one) => !withdrawn.has(one));
  }

  /** A time by which there had been fewer than this many of the protocols' own events. */
  timeBefore(ownEvents: number): number {
    return this.#landmarks.findLast((landmark) => landmark.ownEvents! < ownEvents)?.time ?? 0;
  }

  /** Roughly how many handlers had run by `time`. */
  eventsBy(time: number): number {
    const index = this.#landmarks.findLastIndex((landmark) => landmark.time <= time);
    const [from, to] = [this.#landmarks[index], this.#landmarks[index + 1] ?? this.end];
    const share = time >= to.time ? 1 : (time - from.time) / (to.time - from.time);
    return Math.floor(from.events + share * (to.events - from.events));
  }
}
