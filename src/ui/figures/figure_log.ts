/**
 * What the charts and tables of the live view and the report are made from.
 *
 * @module
 */
import type { SimulationRecord } from "../../core/records.ts";
import type { Sampler } from "../../engine/options.ts";
import type { Readings } from "../../engine/readings.ts";
import type { Simulation } from "../../engine/simulation.ts";
import { detailsOf, type RunDetails } from "../../report/figures/details.ts";
import { Measurements } from "../../report/figures/measurements.ts";
import {
  type End,
  flowName,
  hasQueueLimit,
  linkName,
  notableEnds,
} from "../../report/figures/traffic.ts";
import type { Network } from "../../topology/mod.ts";
import { type Measured, MOST_LINES, type RunFigures, type Sample, type Totals } from "./wire.ts";

const MOST_SAMPLES = 160;
const FIRST_INTERVAL = 1000;
const MOST_ENDS = 64;
/** Each sample reads every flow, so of more than this none is charted. */
const MOST_FLOWS = 500;
const MOST_ROWS = 24;
const POINT_LIMITS = { names: 12, nodes: MOST_LINES, points: 1600 };
/** A queue with no limit is charted if its mean length has reached this. */
const LONG_QUEUE = 0.5;
/** While a large network runs, its tables are made again only after this many times their cost. */
const REST = 20;

const NOTHING_YET: Sample = {
  time: 0,
  messagesGenerated: 0,
  messagesDelivered: 0,
  bytesDelivered: 0,
  totalDeliveryTime: 0,
  framesTransmitted: 0,
  framesLost: 0,
  framesCorrupted: 0,
  frameCollisions: 0,
};
const FIELDS = Object.keys(NOTHING_YET) as (keyof Sample)[];

interface Moment {
  sample: Sample;
  /** By the flow's name. */
  flowBytes: Map<string, number>;
  /** For each end that is followed. */
  queueTimes: number[];
  drops: number[];
}

/** Evenly spaced samples of a whole run, thinned as it grows, and what its protocols measured. */
export class FigureLog implements Sampler {
  readonly #measurements: Measurements;
  readonly #ends: End[];
  readonly #followsEveryEnd: boolean;
  readonly #chartsFlows: boolean;
  #moments: Moment[] = [{ sample: NOTHING_YET, flowBytes: new Map(), queueTimes: [], drops: [] }];
  #interval = FIRST_INTERVAL;
  #tables?: { details: RunDetails; measured: Measured[]; freshUntil: number };

  constructor(readonly network: Network) {
    this.#measurements = new Measurements(network, POINT_LIMITS);
    this.#ends = notableEnds(network, MOST_ENDS + 1);
    this.#followsEveryEnd = this.#ends.splice(MOST_ENDS).length === 0;
    const declared = network.nodes.reduce((total, { sendTo }) => total + (sendTo?.length ?? 0), 0);
    this.#chartsFlows = declared > 0 && declared <= MOST_FLOWS;
  }

  /** When the next sample is due. */
  get next(): number {
    return this.#moments.length * this.#interval;
  }

  /** Spaces a new figure log's samples as they will be by `time`, so that none is taken in vain. */
  expect(time: number): void {
    if (this.#moments.length > 1) return;
    while (time >= MOST_SAMPLES * this.#interval) this.#interval *= 2;
  }

  record(record: SimulationRecord): void {
    if (record.type === "measured") this.#measurements.record(record);
  }

  /** Takes the sample that is due. */
  take(simulation: Readings): void {
    this.#moments.push(this.#momentOf(simulation));
    if (this.#moments.length <= MOST_SAMPLES) return;
    this.#moments = this.#moments.filter((_, index) => index % 2 === 0);
    this.#interval *= 2;
  }

  /** While the run is `moving`, tables that are slow to make may be a little behind. */
  figures(simulation: Simulation, moving = false): RunFigures {
    const began = performance.now();
    if (!this.#tables || !moving || began >= this.#tables.freshUntil) {
      const details = detailsOf(simulation, this.#measurements, MOST_ROWS);
      const measured = this.#measured(simulation.now);
      this.#tables = { details, measured, freshUntil: began + REST * (performance.now() - began) };
    }
    const moments = moving ? this.#moments : this.#momentsUntilNow(simulation);
    return {
      samples: moments.map(({ sample }) => sample),
      flowBytes: [...moments.at(-1)!.flowBytes.keys()].map((name) => ({
        name,
        totals: moments.map(({ flowBytes }) => flowBytes.get(name) ?? 0),
      })),
      queueTimes: this.#longestQueues(moments),
      drops: this.#greatest(moments, "drops", (_, drops) => drops > 0),
      allDrops: this.#followsEveryEnd
        ? moments.map(({ drops }) => drops.reduce((a, b) => a + b, 0))
        : undefined,
      measured: this.#tables.measured,
      details: this.#tables.details,
    };
  }

  #momentOf(simulation: Readings): Moment {
    const [sample, totals] = [{ ...NOTHING_YET }, simulation.statistics()];
    for (const field of FIELDS) sample[field] = totals[field];
    const flows = this.#chartsFlows ? simulation.flows().filter(({ declared }) => declared) : [];
    const loads = this.#ends.map(({ node, link }) => simulation.linkLoad(node, link));
    return {
      sample,
      flowBytes: new Map(
        flows.slice(0, MOST_LINES).map((
          flow,
        ) => [flowName(this.network, flow), flow.bytesDelivered]),
      ),
      queueTimes: loads.map(({ queueTime }) => queueTime),
      drops: loads.map(({ drops }) => drops),
    };
  }

  /** The present takes the place of a sample that is too recent to give a fair rate. */
  #momentsUntilNow(simulation: Simulation): Moment[] {
    if (simulation.now === 0) return this.#moments;
    const earlier = this.#moments.filter(({ sample: { time } }) =>
      time === 0 || time <= simulation.now - this.#interval / 2
    );
    return [...earlier, this.#momentOf(simulation)];
  }

  #measured(now: number): Measured[] {
    const byName = Map.groupBy(this.#measurements.series(now), ({ name }) => name);
    return [...byName].map(([name, all]) => ({
      name,
      counter: all[0].counter,
      lines: all.flatMap(({ node, points }) => points.length > 0 ? { node, points } : []),
      nodes: all.length,
    })).filter(({ lines }) => lines.length > 0);
  }

  #longestQueues(moments: Moment[]): Totals[] {
    const { sample: { time }, queueTimes } = moments.at(-1)!;
    const longest = Math.max(0, ...queueTimes);
    const matters = ({ node, link }: End, waited: number): boolean =>
      waited > longest / 100 &&
      (waited >= LONG_QUEUE * time ||
        hasQueueLimit(this.network.nodes[node].links[link - 1]));
    return this.#greatest(moments, "queueTimes", matters);
  }

  /** Among the ends that matter, those whose `field` has grown most. */
  #greatest(
    moments: Moment[],
    field: "queueTimes" | "drops",
    matters: (end: End, total: number) => boolean,
  ): Totals[] {
    const last = moments.at(-1)![field];
    return [...this.#ends.entries()]
      .filter(([index, end]) => matters(end, last[index]))
      .sort(([a], [b]) => last[b] - last[a]).slice(0, MOST_LINES)
      .sort(([a], [b]) => a - b)
      .map(([index, end]) => ({
        name: linkName(this.network, end),
        totals: moments.map((moment) => moment[field][index] ?? 0),
      }));
  }
}
