import type { NodeStateName, SimulationRecord } from "../core/records.ts";
import type { Network } from "../topology/mod.ts";

/** The messages from one node to another since either rebooted. */
export interface Flow {
  source: number;
  destination: number;
  /** Taken from the application layer and not yet delivered, oldest first. */
  waiting: { sequence: number; time: number }[];
  /** The time at which the latest message was taken. */
  lastTaken: number;
  /** The time of the latest delivery, or -1. */
  lastDelivered: number;
}

/** Keeps account of a run's messages, from its `messages` and `states` records. */
export class Ledger {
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
        flow = { source: node, destination, waiting: [], lastTaken: time, lastDelivered: -1 };
        this.#flows.set(this.#key(node, destination), flow);
      }
      flow.waiting.push({ sequence, time });
      flow.lastTaken = time;
    } else if (record.type === "delivered") {
      const flow = this.flow(record.source, node);
      if (!flow) return;
      // Where any order is accepted, a message that was overtaken is not waited for.
      while (flow.waiting[0]?.sequence <= record.sequence) flow.waiting.shift();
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

  /** Whether running nodes and working links join its ends. Radios count as in range. */
  hasPath({ source, destination }: Flow): boolean {
    const { nodes } = this.#network;
    const members = new Map<string, number[]>();
    const mediaOf = (node: number): string[] =>
      this.#states.get(node) !== "running" ? [] : nodes[node].links.flatMap((link, index) => {
        if (this.#downLinks.has(`${node} ${index + 1}`)) return [];
        if (link.type === "wan") return `${Math.min(node, link.peer)}-${Math.max(node, link.peer)}`;
        return link.type === "lan" ? `lan ${link.segment}` : "air";
      });
    for (const node of nodes.keys()) {
      for (const medium of mediaOf(node)) members.getOrInsert(medium, []).push(node);
    }
    const reached = new Set([source]);
    for (const node of reached) {
      for (const medium of mediaOf(node)) {
        members.get(medium)?.forEach((member) => reached.add(member));
        members.delete(medium);
      }
    }
    return reached.has(destination);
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
