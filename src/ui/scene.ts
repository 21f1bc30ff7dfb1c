import { cnetEventName, EVENT_NAMES } from "../core/names.ts";
import type { Scenario } from "../engine/scenario/scenario.ts";
import { STATISTIC_LABELS } from "../report/statistics.ts";
import {
  expandNodePattern,
  hasApplication,
  type MapAttributes,
  type Network,
  type NetworkLink,
  nodeFinder,
} from "../topology/mod.ts";
import type { Scene, SceneLink } from "./wire.ts";

function describeLink(link: NetworkLink, map: MapAttributes): SceneLink {
  const common = { bandwidth: link.bandwidth, propagationDelay: link.propagationDelay };
  if (link.type === "wlan") return { ...common, type: "wlan" };
  if (link.type === "lan") return { ...common, type: "lan", segment: link.segment };
  const byByte = map.showCostPerByte ? link.costPerByte : undefined;
  const cost = map.showCostPerFrame ? link.costPerFrame : byByte;
  return { ...common, type: "wan", peer: link.peer, peerLink: link.peerLink, cost };
}

function firstFlowOf(network: Network): Scene["firstFlow"] {
  const find = nodeFinder(network);
  for (const [source, node] of network.nodes.entries()) {
    const destination = node.sendTo?.map(find).find((target) => target !== source);
    if (destination !== undefined && hasApplication(node)) return { source, destination };
  }
}

/** The parts of a scenario that a page draws. */
export function sceneOf({ network, profile, programs }: Scenario, seed: number): Scene {
  const names = EVENT_NAMES.slice(1).map((
    event,
  ) => [event, cnetEventName(event, programs.dialect)]);
  return {
    seed,
    profile,
    nodes: network.nodes.map(({ name, type, address, x, y, links, ...rest }, number) => ({
      name,
      title: expandNodePattern(rest.iconTitle, { name, number, address }),
      type,
      address,
      x,
      y,
      open: rest.winOpen,
      traced: rest.trace,
      links: links.map((link) => describeLink(link, network.map)),
    })),
    firstFlow: firstFlowOf(network),
    segments: network.segments.map(({ name, x, y }) => ({ name, x, y })),
    map: network.map,
    eventNames: Object.fromEntries(names),
    labels: STATISTIC_LABELS,
  };
}
