/**
 * A run's figures period by period, as the rows that `--csv` writes.
 *
 * @module
 */
import type { Measurement } from "../../core/records.ts";
import { goodputOf, type Statistics, statisticsBetween } from "../../core/statistics.ts";
import type { LinkLoad } from "../../core/traffic.ts";
import type { Readings } from "../../engine/readings.ts";
import type { Cell } from "../../support/formats.ts";
import { SECOND } from "../../support/period.ts";
import type { Network } from "../../topology/mod.ts";
import { FlowPeriods } from "./flow_periods.ts";
import { Tally } from "./measurements.ts";
import { type End, linkName, notableEnds } from "./traffic.ts";

const FORMAT = 1;
/** Of flows, of links, and of single nodes' measurements. */
export const MOST_FOLLOWED = 100;
const ROWS_WANTED = 100;
const STATISTICS = [
  "messagesGenerated",
  "messagesDelivered",
  "messagesIncorrect",
  "bytesDelivered",
  "averageDeliveryTime",
  "framesTransmitted",
  "bytesTransmitted",
  "framesReceived",
  "framesCorrupted",
  "framesLost",
  "frameCollisions",
  "efficiency",
  "cost",
  "events",
  "apiErrors",
] as const;

/** A round period that cuts a run of this length into 100 to 250. */
export function periodFor(length: number): number {
  const rough = Math.max(1, length / ROWS_WANTED);
  const power = 10 ** (String(Math.floor(rough)).length - 1);
  return power * [5, 2, 1].find((factor) => factor * power <= rough)!;
}

/** For a run of unknown length: a second, and ten times more from 1,000 s, from 10,000 s... */
export function growingPeriod(time: number): number {
  return Math.max(SECOND, 10 ** (String(time).length - 3));
}

/** The values of one node, or of all, under one name. */
interface Gauge {
  counter: boolean;
  /** This period's values, or a counter's steps. */
  tally: Tally;
  last: number;
}

export class PeriodTable {
  /** Each column's place. A column is added when it first has a value, so early rows are short. */
  readonly #columns = new Map<string, number>();
  readonly #ends: End[];
  readonly #loads: LinkLoad[] = [];
  readonly #flows: FlowPeriods;
  /** By the start of their columns' names. */
  readonly #gauges = new Map<string, Gauge>();
  /** For each name: the gauge of all nodes, and each node's own gauge and last value. */
  readonly #names = new Map<string, { all: Gauge; own: Map<number, Gauge>; last: number[] }>();
  #totals?: Statistics;
  /** The kinds of thing of which some have no columns. */
  readonly omitted = new Set<"flows" | "links" | "nodes' measurements">();

  constructor(readonly network: Network) {
    this.#flows = new FlowPeriods(network, MOST_FOLLOWED);
    this.#ends = notableEnds(network, MOST_FOLLOWED + 1);
    if (this.#ends.splice(MOST_FOLLOWED).length > 0) this.omitted.add("links");
  }

  get headings(): string[] {
    return [...this.#columns.keys()];
  }

  /** When the last row ended. */
  get time(): number | undefined {
    return this.#totals?.time;
  }

  record({ node, name, value, counter }: Measurement): void {
    const add = (who: string): Gauge =>
      this.#gauges.getOrInsert(`measure:${who}:${name}`, { counter, tally: new Tally(), last: 0 });
    const { all, own, last } = this.#names.getOrInsertComputed(
      name,
      () => ({ all: add("*"), own: new Map(), last: [] }),
    );
    if (!own.has(node)) {
      if (this.#gauges.size - this.#names.size < MOST_FOLLOWED) {
        own.set(node, add(this.network.nodes[node].name));
      } else this.omitted.add("nodes' measurements");
    }
    const amount = counter ? value - (last[node] ?? 0) : value;
    if (counter) last[node] = value;
    all.tally.add(amount);
    const gauge = own.get(node);
    if (!gauge) return;
    gauge.tally.add(amount);
    gauge.last = value;
  }

  /** What has happened since the last row. */
  row(simulation: Readings): Cell[] {
    const row: Cell[] = [];
    const put = (heading: string, value: number | undefined): void => {
      row[this.#columns.getOrInsert(heading, this.#columns.size)] = value;
    };
    const totals = simulation.statistics();
    const period = statisticsBetween(this.#totals, totals);
    this.#totals = totals;
    put("seconds", totals.time / SECOND);
    put("goodput", goodputOf(period));
    put("fairness", undefined);
    for (const name of STATISTICS) put(name, period[name]);
    if (period.messagesDelivered === 0) put("averageDeliveryTime", undefined);
    put("format", FORMAT);
    this.#putFlows(simulation, period.time, put);
    this.#putMeasurements(put);
    this.#putLinks(simulation, period.time, put);
    return row;
  }

  #putFlows(simulation: Readings, length: number, put: Put): void {
    const { flows, fairness } = this.#flows.next(simulation, length);
    for (const { name, goodput, messages, delivery } of flows) {
      put(`flow:${name}:goodput`, goodput);
      put(`flow:${name}:messages`, messages);
      put(`flow:${name}:delivery`, delivery);
    }
    put("fairness", fairness);
    if (this.#flows.omitsSome) this.omitted.add("flows");
  }

  #putMeasurements(put: Put): void {
    for (const [prefix, gauge] of this.#gauges) {
      const { count, sum, min, max } = gauge.tally;
      gauge.tally = new Tally();
      if (gauge.counter) {
        put(`${prefix}:count`, sum);
        continue;
      }
      if (!prefix.startsWith("measure:*")) put(`${prefix}:last`, gauge.last);
      for (const [name, value] of Object.entries({ mean: sum / count, min, max })) {
        put(`${prefix}:${name}`, count > 0 ? value : undefined);
      }
    }
  }

  #putLinks(simulation: Readings, length: number, put: Put): void {
    this.#ends.forEach((end, index) => {
      const [earlier, load] = [this.#loads[index], simulation.linkLoad(end.node, end.link)];
      this.#loads[index] = load;
      const change = (field: keyof LinkLoad): number => load[field] - (earlier?.[field] ?? 0);
      const prefix = `link:${linkName(this.network, end)}`;
      put(`${prefix}:utilisation`, length && change("busyTime") / length);
      put(`${prefix}:meanQueue`, length && change("queueTime") / length);
      put(`${prefix}:drops`, change("drops"));
    });
  }
}

type Put = (heading: string, value: number | undefined) => void;
