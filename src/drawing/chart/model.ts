/**
 * What a chart says, apart from how it is drawn.
 *
 * @module
 */
import type { Titled } from "../captions.ts";
import type { Colour } from "../palette.ts";

/** How many of the smallest make one, and its name. The smallest comes first. */
export type Units = [size: number, name: string][];

export interface Quantity {
  /** Written along the axis. */
  title?: string;
  units?: Units;
  /** Only whole numbers make sense. */
  whole?: boolean;
}

export interface Series<Point> {
  name: string;
  colour: Colour;
  /** Picks its dashes and markers, which tell it from others of its colour, and in grey. */
  variant: number;
  points: Point[];
  /** It has a key, but no line. */
  hidden?: boolean;
}

/** A time in microseconds, and the value then. The line breaks at one that is not finite. */
export type Reading = readonly [time: number, value: number];

/** One run, from its start to `end`. */
export interface TimeChart extends Titled {
  kind: "time";
  quantity: Quantity;
  series: Series<Reading>[];
  end: number;
  /** Each value stands until the next. */
  stepped?: boolean;
  /** When the run failed. */
  failedAt?: number;
}

/** A figure from the runs that finished, if any did. */
export interface Result {
  value?: number;
  /** Half the length of the error bar. */
  margin?: number;
  runs?: { finished: number; failed: number };
}

export interface Setting {
  label: string;
  /** Unless every setting has one, they are evenly spaced. */
  value?: number;
}

/** Many runs, at each of some settings. */
export interface SweepChart extends Titled {
  kind: "sweep";
  quantity: Quantity;
  varied: string;
  settings: Setting[];
  /** Each has a point for each setting. */
  series: Series<Result>[];
}

export interface Bar extends Result {
  name: string;
  colour: Colour;
  /** Written at its end. */
  text?: string;
}

export interface BarChart extends Titled {
  kind: "bars";
  quantity: Quantity;
  /** The least value that the axis reaches. */
  full?: number;
  bars: Bar[];
}

export type Chart = TimeChart | SweepChart | BarChart;

/** As in `3 of 4 runs failed`, or nothing if none did. */
export function failuresIn(results: Result[]): string | undefined {
  let [failed, all] = [0, 0];
  for (const { runs = { finished: 0, failed: 0 } } of results) {
    failed += runs.failed;
    all += runs.failed + runs.finished;
  }
  return failed > 0 ? `${failed} of ${all} ${all === 1 ? "run" : "runs"} failed` : undefined;
}
