/**
 * The figures of flows and links, with nodes given by name.
 *
 * @module
 */
import type { FlowStatistics, LinkLoad } from "../../core/traffic.ts";
import type { Simulation } from "../../engine/simulation.ts";
import type { Network, NetworkLink } from "../../topology/mod.ts";

/** The messages from one node to another. Times are microseconds. */
export interface FlowFigures {
  /** The sender's name. */
  source: string;
  /** The receiver's name. */
  destination: string;
  /** Whether the sender's `sendto` names the receiver. */
  declared: boolean;
  /** Messages that the sender read from its application layer. */
  messagesGenerated: number;
  /** Those that the receiver's accepted. */
  messagesDelivered: number;
  /** Their bytes. */
  bytesDelivered: number;
  /** Their mean time from creation to delivery. */
  averageDeliveryTime: number;
  /** The longest of those times. */
  maxDeliveryTime: number;
  /** How long the flow has been on. */
  activeTime: number;
  /** Bits delivered for each second of that time. */
  goodput: number;
}

/** What one end of a link has sent. */
export interface LinkFigures {
  /** The sender's name. */
  node: string;
  /** The sender's number for the link. */
  link: number;
  /** The node at the far end, the LAN segment, or `wlan` and the link's number. */
  to: string;
  /** Frames transmitted. */
  frames: number;
  /** Their bytes. */
  bytes: number;
  /** The share of the time spent sending, from 0 to 1. */
  utilisation: number;
  /** The mean number of frames waiting, not counting the one being sent. */
  meanQueue: number;
  /** The most that have waited at once. */
  peakQueue: number;
  /** Frames that did not fit in the queue. */
  drops: number;
}

/** A run's flows and links. */
export interface Traffic {
  /** Jain's index of the flows' goodputs, from 1/n to 1. Absent until something is delivered. */
  fairness?: number;
  /** By sender, and then by receiver. */
  flows: FlowFigures[];
  /** How many more flows there are than are listed. */
  flowsOmitted: number;
  /** The ends that have been written to, by node. */
  links: LinkFigures[];
  /** How many more of those there are than are listed. */
  linksOmitted: number;
}

export interface End {
  node: number;
  link: number;
}

/**
 * Jain's index: 1 if all shares are equal, and 1/n if one of n has everything.
 * Zeros may be left out of a `count`.
 */
export function fairnessOf(shares: number[], count: number = shares.length): number | undefined {
  const sum = shares.reduce((total, share) => total + share, 0);
  const squares = shares.reduce((total, share) => total + share ** 2, 0);
  return sum > 0 ? Math.min(1, sum ** 2 / (count * squares)) : undefined;
}

/** A flow that has not yet started has no share. */
export function fairnessAmong(flows: FlowStatistics[]): number | undefined {
  return fairnessOf(flows.flatMap(({ activeTime, goodput }) => activeTime > 0 ? goodput : []));
}

function farSideOf({ nodes, segments }: Network, { node, link }: End): string {
  const near = nodes[node].links[link - 1];
  if (near.type === "wan") return nodes[near.peer].name;
  if (near.type === "wlan") return `wlan${link}`;
  const isFirst =
    nodes[node].links.find((other) => other.type === "lan" && other.segment === near.segment) ===
      near;
  return segments[near.segment].name + (isFirst ? "" : `#${link}`);
}

/** As in `West>East`. */
export function linkName(network: Network, end: End): string {
  return `${network.nodes[end.node].name}>${farSideOf(network, end)}`;
}

export function flowName({ nodes }: Network, { source, destination }: FlowStatistics): string {
  return `${nodes[source].name}>${nodes[destination].name}`;
}

export function hasQueueLimit(link: NetworkLink): boolean {
  return link.type === "wan" && link.queueLimit !== undefined;
}

/** The ends to follow when not all can be: those with a queue limit, and then the first others. */
export function notableEnds({ nodes }: Network, most: number): End[] {
  const [limited, others]: End[][] = [[], []];
  nodes.forEach(({ links }, node) =>
    links.forEach((link, index) => {
      const list = hasQueueLimit(link) ? limited : others;
      if (list.length < most) list.push({ node, link: index + 1 });
    })
  );
  return [...limited, ...others].slice(0, most);
}

/** The `most` items that come first by `order`, left in their own order. */
function foremost<T>(items: Iterable<T>, most: number, order: (a: T, b: T) => number): T[] {
  const trim = (list: T[]): T[] => {
    if (list.length <= most) return list;
    const best = new Set(list.toSorted(order).slice(0, most));
    return list.filter((item) => best.has(item));
  };
  let kept: T[] = [];
  for (const item of items) if (kept.push(item) > 4 * most) kept = trim(kept);
  return trim(kept);
}

/** Lists up to `most` of each: declared and then faster flows, and dropping and then busier links. */
export function trafficOf(simulation: Simulation, most = Infinity): Traffic {
  const { network } = simulation.scenario;
  const nameOf = (node: number): string => network.nodes[node].name;
  const everyFlow = simulation.flows();
  const flows = foremost(
    everyFlow,
    most,
    (a, b) => Number(b.declared) - Number(a.declared) || b.goodput - a.goodput,
  );
  let used = 0;
  const isUsed = ({ frames, drops }: LinkLoad): boolean => frames + drops > 0 && ++used > 0;
  const links = foremost(
    simulation.linkLoads().filter(isUsed),
    most,
    (a, b) => b.drops - a.drops || b.utilisation - a.utilisation,
  );
  const fairness = fairnessAmong(everyFlow);
  return {
    ...fairness === undefined ? {} : { fairness },
    flows: flows.map(({ totalDeliveryTime: _, ...flow }) => ({
      ...flow,
      source: nameOf(flow.source),
      destination: nameOf(flow.destination),
    })),
    flowsOmitted: everyFlow.length - flows.length + simulation.flowsOmitted(),
    links: links.map((load) => {
      const { link, frames, bytes, utilisation, meanQueue, peakQueue, drops } = load;
      const [node, to] = [nameOf(load.node), farSideOf(network, load)];
      return { node, link, to, frames, bytes, utilisation, meanQueue, peakQueue, drops };
    }),
    linksOmitted: used - links.length,
  };
}
