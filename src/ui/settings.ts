/**
 * The attributes that can be changed during a run, as they now stand.
 *
 * @module
 */
import { LinkField, NodeField } from "../../core-wasm/assembly/abi.ts";
import type { Simulation } from "../engine/simulation.ts";
import { hasApplication, type Network, type WanLink } from "../topology/mod.ts";
import { linkSpreadOf, spreadOf } from "./spread.ts";
import type { LinkSettings, NodeSettings, RunUpdate } from "./wire.ts";

type Everywhere = RunUpdate["everywhere"];

/** Reading a large network takes long, and only controls change its settings. */
const lastRead = new WeakMap<Simulation, { controls: number; settings: Everywhere }>();

export function nodeSettingsOf(simulation: Simulation, node: number): NodeSettings {
  return {
    messagerate: simulation.nodeValue(node, NodeField.MessageRate),
    minmessagesize: simulation.nodeValue(node, NodeField.MinMessageSize),
    maxmessagesize: simulation.nodeValue(node, NodeField.MaxMessageSize),
    trace: simulation.nodeValue(node, NodeField.Trace),
  };
}

export function linkSettingsOf(simulation: Simulation, node: number, link: number): LinkSettings {
  const value = (field: LinkField): number => simulation.linkValue(node, link, field);
  const [frames, bytes] = [value(LinkField.QueueFrameLimit), value(LinkField.QueueByteLimit)];
  return {
    load: simulation.linkLoad(node, link),
    probframeloss: value(LinkField.Loss),
    probframecorrupt: value(LinkField.Corruption),
    ber: value(LinkField.BitErrorRate),
    lossburst: value(LinkField.LossBurst),
    costperbyte: value(LinkField.CostPerByte),
    costperframe: value(LinkField.CostPerFrame),
    bandwidth: value(LinkField.Bandwidth),
    wan: simulation.scenario.network.nodes[node].links[link - 1].type === "wan",
    propagationdelay: value(LinkField.PropagationDelay),
    queuelimit: frames < Infinity ? `${frames}frames` : bytes < Infinity ? `${bytes}bytes` : "none",
    probframeduplicate: value(LinkField.Duplication),
    probframereorder: value(LinkField.Reordering),
    reorderdelay: value(LinkField.ReorderDelay),
  };
}

export function settingsEverywhere(simulation: Simulation): Everywhere {
  const controls = simulation.controlsApplied, last = lastRead.get(simulation);
  if (last?.controls === controls) return last.settings;
  const { nodes } = simulation.scenario.network;
  const hosts = nodes.keys().filter((node) => hasApplication(nodes[node]));
  const links = nodes.keys().flatMap((node) =>
    nodes[node].links.map((_, index) => linkSettingsOf(simulation, node, index + 1))
  );
  const settings = {
    hosts: spreadOf(hosts.map((node) => nodeSettingsOf(simulation, node))),
    links: linkSpreadOf(links),
  };
  lastRead.set(simulation, { controls, settings });
  return settings;
}

/** The attributes that a network leaves out unless they are set. */
function optionalAttributesOf(settings: LinkSettings): Omit<Partial<WanLink>, "type"> {
  return {
    lossBurst: settings.lossburst || undefined,
    queueLimit: settings.queuelimit === "none" ? undefined : settings.queuelimit,
    probFrameDuplicate: settings.probframeduplicate || undefined,
    probFrameReorder: settings.probframereorder || undefined,
    reorderDelay: settings.reorderdelay || undefined,
  };
}

/** The network with its present settings and positions. */
export function currentNetwork(simulation: Simulation): Network {
  const { network } = simulation.scenario;
  const nodes = network.nodes.map((node, number) => {
    const settings = nodeSettingsOf(simulation, number);
    return {
      ...node,
      x: simulation.nodeValue(number, NodeField.X),
      y: simulation.nodeValue(number, NodeField.Y),
      z: simulation.nodeValue(number, NodeField.Z),
      messageRate: settings.messagerate,
      minMessageSize: settings.minmessagesize,
      maxMessageSize: settings.maxmessagesize,
      trace: settings.trace !== 0,
      links: node.links.map((link, index) => {
        const settings = linkSettingsOf(simulation, number, index + 1);
        return {
          ...link,
          ...optionalAttributesOf(settings),
          bandwidth: settings.bandwidth,
          propagationDelay: settings.wan ? settings.propagationdelay : link.propagationDelay,
          probFrameLoss: settings.probframeloss,
          probFrameCorrupt: settings.probframecorrupt,
          ber: settings.ber,
          costPerByte: settings.costperbyte,
          costPerFrame: settings.costperframe,
        };
      }),
    };
  });
  const segments = network.segments.map((segment) => ({ ...segment }));
  for (const link of nodes.flatMap(({ links }) => links)) {
    if (link.type === "lan") segments[link.segment].bandwidth = link.bandwidth;
  }
  return { ...network, nodes, segments };
}
