/**
 * What a pass has not shown: the faults that no run had, and delivery that is far too poor.
 *
 * @module
 */
import type { Statistics } from "../../core/statistics.ts";
import { hopsFrom } from "../../diagnosis/paths.ts";
import { grouped } from "../../support/digits.ts";
import { counted, listOf } from "../../support/formats.ts";
import { SECOND } from "../../support/period.ts";
import { chanceOf, hasApplication, type Network } from "../../topology/mod.ts";
import type { Fault } from "../runs/jobs.ts";

const FAULTS: Record<Fault, string> = {
  loss: "a lost frame",
  corruption: "a corrupted frame",
  linkFailure: "a failed link",
  nodeFailure: "a failed node",
};
const REMEDIES: [Fault, string][] = [
  ["loss", "--stress"],
  ["corruption", "--stress"],
  ["linkFailure", "--set linkmtbf=60s --set linkmttr=5s"],
  ["nodeFailure", "--set nodemtbf=120s --set nodemttr=5s"],
];
/** How far below the estimate delivery must be, and the least estimate that is worth comparing with. */
const POOR = 0.1, LEAST_EXPECTED = 50;
/** A retry costs about this many round trips. */
const TIMEOUT = 3;

/** Empty if every kind of fault was met. */
export function faultsMissing(met: Set<Fault>): string {
  const missing = REMEDIES.filter(([fault]) => !met.has(fault));
  if (missing.length === 0) return "";
  const words = listOf(missing.map(([fault]) => FAULTS[fault])).replace(/ and (?!.* and )/, " or ");
  return `no run had ${words}; try ${missing[0][1]}`;
}

/**
 * A low estimate of what stop-and-wait from end to end would deliver, with every link as bad as the
 * worst and no two frames on their way at once. Zero for a network that it does not suit.
 */
function leastExpected(network: Network, time: number): number {
  const { nodes } = network, links = nodes.flatMap((node) => node.links);
  const hosts = nodes.filter((node) => hasApplication(node) && node.sendTo?.length !== 0);
  const isSteady =
    nodes.every(({ mtbf, sendStart, sendStop }) => !mtbf && !sendStart && !sendStop) &&
    links.every(({ type, mtbf, ber }) => type === "wan" && !mtbf && !ber);
  if (!isSteady || hosts.length === 0) return 0;
  const most = <Item>(items: Item[], of: (item: Item) => number): number =>
    items.reduce((max, one) => Math.max(max, of(one)), 0);
  const size = most(hosts, (host) => (host.minMessageSize + host.maxMessageSize) / 2);
  const hop = most(links, (link) => {
    const success = ((1 - chanceOf(link.probFrameLoss)) * (1 - chanceOf(link.probFrameCorrupt))) **
      2;
    const trip = 2 * link.propagationDelay * Math.ceil(size / link.mtu) +
      size * 8 * SECOND / link.bandwidth;
    return trip * (1 + TIMEOUT * (1 / success - 1));
  });
  const hops = most([...hopsFrom(network, 0).values()], (count) => count);
  const rate = hosts.reduce((sum, { messageRate }) => sum + 1 / (messageRate + hops * hop), 0);
  return time * Math.min(rate, links.length / 2 / (hops * hop));
}

export function poorDelivery(
  network: Network,
  { time, messagesDelivered }: Statistics,
): string | undefined {
  const expected = leastExpected(network, time);
  if (expected < LEAST_EXPECTED || messagesDelivered >= POOR * expected) return undefined;
  return `it delivered only ${
    counted(messagesDelivered, "message")
  }, where these hosts and links ` +
    `should allow even stop-and-wait about ${grouped(Number(expected.toPrecision(2)))}`;
}
