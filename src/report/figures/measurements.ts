/**
 * Sums up what protocols measure.
 *
 * @module
 */
import type { Measurement } from "../../core/records.ts";
import type { Network } from "../../topology/mod.ts";
import { Series } from "./series.ts";

/** What one node has measured under one name. A counter's values are its running totals. */
export interface MeasurementSummary {
  /** The name that the protocol gave. */
  name: string;
  /** The node's name. */
  node: string;
  /** Whether it was counted rather than measured. */
  counter: boolean;
  /** How many values there have been. */
  count: number;
  /** The latest value, which for a counter is its total. */
  last: number;
  /** The least value. */
  min: number;
  /** The greatest value. */
  max: number;
  /** The mean of the values, which suits samples such as round-trip times. */
  mean: number;
  /** The mean since the first value, weighting each by how long it stood. It suits a window. */
  timeMean: number;
}

/** A measurement with its course over time. */
export interface MeasurementSeries extends MeasurementSummary {
  /** Pairs of time and value, oldest first. A long series is thinned, but keeps its extremes. */
  points: [time: number, value: number][];
}

/** The count, sum and extremes of some values. */
export class Tally {
  count = 0;
  sum = 0;
  min = Infinity;
  max = -Infinity;

  add(value: number): void {
    this.count++;
    this.sum += value;
    this.min = Math.min(this.min, value);
    this.max = Math.max(this.max, value);
  }
}

interface Track {
  counter: boolean;
  tally: Tally;
  since: number;
  time: number;
  last: number;
  /** The integral of the value from `since` to `time`. */
  area: number;
  series?: Series;
}

/** Points are kept for the first `nodes` to use each of the first `names`. */
export interface PointLimits {
  names: number;
  nodes: number;
  points: number;
}

export class Measurements {
  /** By name, in order of first use, and then by node. */
  readonly #tracks = new Map<string, Map<number, Track>>();
  readonly #charted = new Set<string>();

  constructor(readonly network: Network, readonly limits?: PointLimits) {}

  record({ time, node, name, value, counter }: Measurement): void {
    const track = this.#tracks.get(name)?.get(node) ?? this.#begin(name, node, time, counter);
    track.tally.add(value);
    track.area += track.last * (time - track.time);
    track.time = time;
    track.last = value;
    track.series?.add(time, value);
  }

  /** By name and then by node. `now` ends the stretch for which each last value stands. */
  summaries(now: number): MeasurementSummary[] {
    return this.#describe(now, (summary) => summary);
  }

  /** Those beyond the limits have no points. */
  series(now: number): MeasurementSeries[] {
    return this.#describe(now, (summary, { series }) => ({
      ...summary,
      points: series?.points.map(([time, value]) => [time, value]) ?? [],
    }));
  }

  #begin(name: string, node: number, time: number, counter: boolean): Track {
    const tracks = this.#tracks.getOrInsertComputed(name, () => new Map());
    const track: Track = { counter, tally: new Tally(), since: time, time, last: 0, area: 0 };
    const { names = 0, nodes = 0, points = 0 } = this.limits ?? {};
    if (this.#charted.size < names) this.#charted.add(name);
    if (this.#charted.has(name) && tracks.size < nodes) track.series = new Series(points);
    tracks.set(node, track);
    return track;
  }

  #describe<T>(now: number, finish: (summary: MeasurementSummary, track: Track) => T): T[] {
    return [...this.#tracks].flatMap(([name, tracks]) =>
      [...tracks].sort(([a], [b]) => a - b).map(([number, track]) => {
        const { counter, tally: { count, sum, min, max }, since, time, last, area } = track;
        const timeMean = now > since ? (area + last * (now - time)) / (now - since) : last;
        const node = this.network.nodes[number].name;
        const mean = sum / count;
        return finish({ name, node, counter, count, last, min, max, mean, timeMean }, track);
      })
    );
  }
}
