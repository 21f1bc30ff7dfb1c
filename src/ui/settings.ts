/**
 * The attributes that can be changed during a run, as they now stand.
 *
 * @module
 */
import { LinkField, NodeField } from "../../core-wasm/assembly/abi.ts";
import type { Simulation } from "../engine/simulation.ts";
import type { Network } from "../topology/mod.ts";
import type { LinkSettings, NodeSettings } from "./wire.ts";

export function nodeSettingsOf(simulation: Simulation, node: number): NodeSettings {
  return {
    messagerate: simulation.nodeValue(node, NodeField.MessageRate),
    minmessagesize: simulation.nodeValue(node, NodeField.MinMessageSize),
    maxmessagesize: simulation.nodeValue(node, NodeField.MaxMessageSize),
    trace: simulation.nodeValue(node, NodeField.Trace),
  };
}

export function linkSettingsOf(simulation: Simulation, node: number, link: number): LinkSettings {
  return {
    probframeloss: simulation.linkValue(node, link, LinkField.Loss),
    probframecorrupt: simulation.linkValue(node, link, LinkField.Corruption),
    costperbyte: simulation.linkValue(node, link, LinkField.CostPerByte),
    costperframe: simulation.linkValue(node, link, LinkField.CostPerFrame),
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
          probFrameLoss: settings.probframeloss,
          probFrameCorrupt: settings.probframecorrupt,
          ber: simulation.linkValue(number, index + 1, LinkField.BitErrorRate),
          costPerByte: settings.costperbyte,
          costPerFrame: settings.costperframe,
        };
      }),
    };
  });
  return { ...network, nodes };
}
