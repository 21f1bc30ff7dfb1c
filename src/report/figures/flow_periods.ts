/**
 * What the flows did in each period, at a cost that follows those that did anything.
 *
 * @module
 */
import type { FlowStatistics } from "../../core/traffic.ts";
import type { Readings } from "../../engine/readings.ts";
import { SECOND } from "../../support/period.ts";
import type { Network } from "../../topology/mod.ts";
import { fairnessOf, flowName } from "./traffic.ts";

export interface FlowPeriod {
  name: string;
  goodput: number;
  messages: number;
  /** The mean delivery time, if there was a delivery. */
  delivery?: number;
}

function inOrder(a: FlowStatistics, b: FlowStatistics): number {
  return Number(b.declared) - Number(a.declared) || a.source - b.source ||
    a.destination - b.destination;
}

export class FlowPeriods {
  /** Each flow as it last changed, by its key. */
  readonly #known = new Map<number, FlowStatistics>();
  readonly #followed = new Map<number, string>();
  readonly #countsBySource = new Map<number, number>();

  /** Only the first `most` flows are followed. */
  constructor(readonly network: Network, readonly most: number) {}

  get omitsSome(): boolean {
    return this.#known.size > this.most;
  }

  /** For the period of this `length` that has just ended. */
  next(simulation: Readings, length: number): { flows: FlowPeriod[]; fairness?: number } {
    const { now } = simulation;
    const wasOn = (source: number): boolean => {
      const { sendStart = 0, sendStop } = this.network.nodes[source];
      return Math.min(sendStop || now, now) > Math.max(sendStart, now - length);
    };
    let active = 0;
    for (const [source, count] of this.#countsBySource) if (wasOn(source)) active += count;

    const shares: number[] = [], changes = new Map<number, Omit<FlowPeriod, "name">>();
    for (const [key, flow] of simulation.takeChangedFlows().sort((a, b) => inOrder(a[1], b[1]))) {
      const earlier = this.#known.get(key), { source } = flow;
      this.#known.set(key, flow);
      if (!earlier) {
        this.#countsBySource.set(source, (this.#countsBySource.get(source) ?? 0) + 1);
        if (this.#followed.size < this.most) this.#followed.set(key, flowName(this.network, flow));
      }
      // A delivery after its source's stop keeps a flow on.
      if (earlier ? !wasOn(source) : flow.activeTime > 0) active++;
      const messages = flow.messagesDelivered - (earlier?.messagesDelivered ?? 0);
      if (messages === 0) continue;
      const bytes = flow.bytesDelivered - (earlier?.bytesDelivered ?? 0);
      const delivery = (flow.totalDeliveryTime - (earlier?.totalDeliveryTime ?? 0)) / messages;
      const goodput = length && bytes * 8 * SECOND / length;
      shares.push(goodput);
      changes.set(key, { goodput, messages, delivery });
    }
    const flows = [...this.#followed].map(([key, name]) => ({
      name,
      ...changes.get(key) ?? { goodput: 0, messages: 0 },
    }));
    return { flows, fairness: fairnessOf(shares, active) };
  }
}
