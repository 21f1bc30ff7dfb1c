/**
 * The rules that a whole network must obey before it can run.
 *
 * @module
 */

import { InputError } from "../../support/errors.ts";
import { Components } from "./components.ts";
import { flowProblem, hasApplication, nodeFinder } from "./flows.ts";
import type { Network, NetworkNode } from "../network.ts";
import { checkShape } from "./shape.ts";
import { describe, looseText, mistake, type Source, type Warn, warner } from "../text/source.ts";
import { formatNicAddress } from "../attributes/values.ts";

const MIN_MESSAGE_SIZE = 48;
const MAX_MESSAGE_SIZE = 32768;
const ERRORS_SHOWN = 10;

/** Where the nodes of a parsed network are defined. */
export interface Definitions {
  source: Source;
  nodes: readonly { at: number }[];
}

type Report = (node: number, problem: string) => void;

/**
 * Throws an {@link InputError} if `network` cannot run, and tells `onWarning` of anything
 * doubtful. It is for networks that a program built or changed: a parsed one is checked already.
 */
export function checkNetwork(network: Network, onWarning?: (message: string) => void): void {
  checkShape(network);
  checkRules(network, warner(onWarning), { source: looseText(""), nodes: [] });
}

/** The checks that a well-formed network can still fail. */
export function checkRules(network: Network, warn: Warn, { source, nodes }: Definitions): void {
  const offsetOf = (node: number): number => nodes[node]?.at ?? 0;
  const errors: InputError[] = [];
  let count = 0;
  checkNodes(network, (node, problem) => {
    if (++count <= ERRORS_SHOWN) errors.push(mistake(source, offsetOf(node), problem));
  });
  const talkers = network.nodes.filter(hasApplication).length;
  if (talkers < 2) {
    const file = source.originOf(0).place?.file;
    const problem = `a network needs at least 2 hosts or mobiles, but this one has ${talkers}`;
    errors.push(new InputError(file === undefined ? problem : `${file}: ${problem}`));
    count++;
  }
  if (count === 1) throw errors[0];
  if (count > 1) {
    throw new InputError(
      [...errors.map(({ message }) => message), `${count} errors found`].join("\n"),
    );
  }
  const doubt: Report = (node, problem) => warn(() => describe(source, offsetOf(node), problem));
  checkLinks(network, doubt);
  checkConnected(network, doubt);
}

function checkNodes(network: Network, report: Report): void {
  const { nodes } = network, isLabs = network.profile === "labs";
  const find = nodeFinder(network);
  const owners = new Map<number, NetworkNode>();
  const problems = new Set<string>();
  nodes.forEach((node, number) => {
    const { name, address, links } = node;
    if (node.type === "accesspoint" && !links.some(({ type }) => type === "wlan")) {
      report(number, `accesspoint ${name} has no wireless link; add "wlan { }"`);
    } else if (links.length === 0 && !isLabs) {
      report(number, `${node.type} ${name} has no links`);
    }
    const owner = owners.get(address);
    if (!owner) owners.set(address, node);
    else report(number, `${owner.name} and ${name} have the same address (${address >>> 0})`);
    // These are often set once for all nodes, so each mistake is reported once.
    const problem = hasApplication(node) &&
      (messageSizeProblem(node, isLabs ? 1 : MIN_MESSAGE_SIZE) ?? flowProblem(node, network, find));
    if (problem && !problems.has(problem)) {
      problems.add(problem);
      report(number, `${name}'s ${problem}`);
    }
  });
}

function messageSizeProblem(node: NetworkNode, least: number): string | undefined {
  const { minMessageSize: min, maxMessageSize: max } = node;
  if (min < least) {
    return `minmessagesize (${min}) is below the least possible, ${least} bytes`;
  }
  if (max > MAX_MESSAGE_SIZE) {
    return `maxmessagesize (${max}) is above the most possible, ${MAX_MESSAGE_SIZE} bytes`;
  }
  return min > max ? `minmessagesize (${min}) is above its maxmessagesize (${max})` : undefined;
}

function checkLinks({ nodes, segments }: Network, report: Report): void {
  const owners = segments.map(() => new Map<number, string>());
  nodes.forEach(({ name, type, links }, number) => {
    if (type === "mobile" && links.some((link) => link.type !== "wlan")) {
      report(number, `mobile ${name} has a wired link`);
    }
    for (const link of links) {
      if (link.type !== "lan") continue;
      const owner = owners[link.segment].get(link.nicAddress);
      owners[link.segment].set(link.nicAddress, name);
      if (owner === undefined) continue;
      const where = `(${formatNicAddress(link.nicAddress)}) on ${segments[link.segment].name}`;
      report(number, `${owner} and ${name} have the same NIC address ${where}`);
    }
  });
}

/** Only a network with a WAN link is tested. Radios may come within range, so they count as joined. */
function checkConnected({ nodes, segments }: Network, report: Report): void {
  const air = nodes.length + segments.length;
  const components = new Components(air + 1);
  let hasWan = false;
  nodes.forEach(({ links }, number) => {
    for (const link of links) {
      hasWan ||= link.type === "wan";
      if (link.type === "wan") components.join(number, link.peer);
      else components.join(number, link.type === "lan" ? nodes.length + link.segment : air);
    }
  });
  const apart = hasWan ? nodes.findIndex((_, number) => components.find(number) !== 0) : -1;
  if (apart === -1) return;
  const detail = `no path joins ${nodes[0].name} and ${nodes[apart].name}`;
  report(apart, `this topology is not connected: ${detail}`);
}
