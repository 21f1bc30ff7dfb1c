/**
 * Finds the hosts that could send and never do.
 *
 * @module
 */
import type { Finding } from "../../diagnosis/finding.ts";
import type { MessageTracker } from "../../diagnosis/message_tracker.ts";
import type { Simulation } from "../../engine/simulation.ts";
import { formatSeconds, LONGEST_RUN } from "../../support/period.ts";
import { maySend } from "../../topology/mod.ts";
import { proceed } from "../runs/trial.ts";
import { longestGap } from "./stall.ts";

const STEPS = 20;

/** Those with an application layer and another within reach, that have taken no message. */
export function muteHosts(
  { scenario: { network, programs } }: Simulation,
  messages: MessageTracker,
): number[] {
  if (programs.customApplication) return [];
  const isHost = (node: number): boolean => ["host", "mobile"].includes(network.nodes[node].type);
  const company = new Map<number, boolean>();
  return [...network.nodes.keys()].filter((node) => {
    if (!isHost(node) || messages.senders.has(node)) return false;
    if (network.nodes[node].sendTo?.length === 0) return false;
    if (!company.has(node)) {
      const hosts = messages.reachableFrom(node).filter(isHost);
      for (const host of hosts) company.set(host, hosts.length > 1);
    }
    return company.get(node);
  });
}

/** Runs on until each has taken one, or has had so long that it would have if it meant to. */
export async function awaitSenders(
  simulation: Simulation,
  messages: MessageTracker,
): Promise<Finding | undefined> {
  for (const node of muteHosts(simulation, messages)) {
    const host = simulation.scenario.network.nodes[node];
    const end = Math.min((host.sendStart ?? 0) + longestGap(simulation, node), LONGEST_RUN);
    if (!maySend(host, end)) continue;
    const step = Math.ceil(end / STEPS);
    while (simulation.now < end && !messages.senders.has(node)) {
      await proceed(simulation, { time: Math.min(simulation.now + step, end) });
    }
    if (!muteHosts(simulation, messages).includes(node)) continue;
    const time = simulation.now;
    return {
      name: "NEVER_SENDS",
      sentence: `${host.name} took no message from its application layer in ${formatSeconds(time)}`,
      time,
      replay: [{ name: "statistics" }],
    };
  }
}
