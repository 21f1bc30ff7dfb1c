import type { NodeStateName, SimulationRecord } from "../core/records.ts";
import type { Network } from "../topology/mod.ts";
import { hopsFrom } from "./paths.ts";

/** The messages from one node to another since either rebooted. */
export interface Flow {
  source: number;
  destination: number;
  /** Taken from the application layer and not yet delivered, oldest first. */
  waiting: { sequence: number; time: number }[];
  /** The latest message taken, and the time of that. */
  lastSequence: number;
  lastTaken: number;
  /** The time of the latest delivery, or -1. */
  lastDelivered: number;
  /** The same for a message that was next in line, as all are unless the labs' profile holds. */
  lastAdvanced: number;
}

/** Keeps account of a run's messages, from its `messages` and `states` records. */
export class MessageTracker {
  /** The nodes that have ever taken a message. */
  readonly senders: Set<number> = new Set();
  readonly #network: Network;
  readonly #flows = new Map<number, Flow>();
  readonly #states = new Map<number, NodeStateName>();
  readonly #downLinks = new Set<string>();
  /** The senders whose destination has rebooted, and so may never answer. */
  readonly #forsaken = new Set<number>();

  constructor(network: Network) {
    this.#network = network;
  }

  get flows(): Flow[] {
    return [...this.#flows.values()];
  }

  flow(source: number, destination: number): Flow | undefined {
    return this.#flows.get(this.#key(source, destination));
  }

  record(record: SimulationRecord): void {
    const { node, time } = record;
    if (record.type === "generated") {
      const { destination, sequence } = record;
      let flow = this.flow(node, destination);
      if (!flow || sequence === 0) {
        flow = {
          source: node,
          destination,
          waiting: [],
          lastSequence: 0,
          lastTaken: 0,
          lastDelivered: -1,
          lastAdvanced: -1,
        };
        this.#flows.set(this.#key(node, destination), flow);
      }
      flow.waiting.push({ sequence, time });
      flow.lastSequence = sequence;
      flow.lastTaken = time;
      this.senders.add(node);
    } else if (record.type === "delivered") {
      const flow = this.flow(record.source, node);
      if (!flow) return;
      if (this.#network.profile === "labs") {
        const index = flow.waiting.findIndex(({ sequence }) => sequence >= record.sequence);
        const isAwaited = flow.waiting[index]?.sequence === record.sequence;
        if (isAwaited) flow.waiting.splice(index, 1);
        if (index === 0 && isAwaited) flow.lastAdvanced = time;
      } else {
        // Where `-Q` accepts any order, a message that was overtaken is not waited for.
        while (flow.waiting[0]?.sequence <= record.sequence) flow.waiting.shift();
        flow.lastAdvanced = time;
      }
      flow.lastDelivered = time;
    } else if (record.type === "nodeState") {
      const before = this.#states.get(node);
      this.#states.set(node, record.state);
      if (record.state === "running" && before && before !== "paused") this.#forget(node);
    } else if (record.type === "linkState") {
      this.#downLinks[record.up ? "delete" : "add"](`${node} ${record.link}`);
    }
  }

  /** Whether every node that it has sent to can be reached, and has not rebooted. */
  isUnhindered(source: number): boolean {
    return !this.#forsaken.has(source) &&
      this.flows.every((flow) => flow.source !== source || this.hasPath(flow));
  }

  /** The nodes that running nodes and working links join to this one. */
  reachableFrom(source: number): number[] {
    const works = (node: number, link: number): boolean =>
      this.#states.get(node) === "running" && !this.#downLinks.has(`${node} ${link}`);
    return [...hopsFrom(this.#network, source, works).keys()];
  }

  hasPath({ source, destination }: Flow): boolean {
    return this.reachableFrom(source).includes(destination);
  }

  #key(source: number, destination: number): number {
    return source * this.#network.nodes.length + destination;
  }

  /** No message outlives a reboot of either end. */
  #forget(node: number): void {
    this.#forsaken.delete(node);
    for (const [key, { source, destination }] of this.#flows) {
      if (source === node || destination === node) this.#flows.delete(key);
      if (destination === node) this.#forsaken.add(source);
    }
  }
}
