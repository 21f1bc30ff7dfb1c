/**
 * Describes a network to the core.
 *
 * @module
 */
import { LinkField, NodeField, Setting } from "../../core-wasm/assembly/abi.ts";
import type { Core } from "../core/core.ts";
import { NODE_TYPES, RADIO_FIELDS } from "../core/names.ts";
import { InputError } from "../support/errors.ts";
import { SECOND } from "../support/period.ts";
import {
  hasApplication,
  type NetworkLink,
  type NetworkNode,
  nodeFinder,
  type WanLink,
} from "../topology/mod.ts";
import type { SimulationOptions } from "./options.ts";
import type { Group } from "./workers/placement.ts";
import { LAB_PERIOD, PROFILES } from "../core/profiles.ts";
import type { Scenario } from "./scenario/scenario.ts";
import { setQueueLimit } from "./controls/settables.ts";

/** The wall clock starts this many seconds after 1970, plus the seed, which protocols seed from. */
const EPOCH = Date.UTC(2020, 0, 1) / 1000;
const SEEDS_PER_EPOCH = 10_000_000;

function writeSettings(core: Core, scenario: Scenario, options: SimulationOptions): void {
  const { map } = scenario.network;
  const profile = PROFILES[scenario.profile];
  const seed = options.seed ?? 0;
  const period: SimulationOptions["period"] = options.period ??
    (profile.alwaysPeriodic ? { time: options.statsPeriod ?? LAB_PERIOD } : undefined);
  const settings: Record<Setting, number | boolean | undefined> = {
    [Setting.PreferCloseNodes]: profile.preferCloseNodes,
    [Setting.ExponentialGaps]: options.gaps
      ? options.gaps === "exponential"
      : profile.exponentialGaps,
    [Setting.ChargeLostFrames]: profile.chargeLostFrames,
    [Setting.ManagedLan]: profile.managedLan,
    [Setting.AnyOverlapCollides]: profile.anyOverlapCollides,
    [Setting.BatteryDrains]: profile.batteryDrains,
    [Setting.IgnoreOwnAddress]: profile.ignoreOwnAddress,
    [Setting.DropBeforeBoot]: profile.dropBeforeBoot,
    [Setting.LoopbackDelay]: profile.loopbackDelay,
    [Setting.DirectDelay]: profile.directDelay,
    [Setting.BareMessages]: profile.bareMessages,
    [Setting.UniformDestinations]: profile.uniformDestinations,
    [Setting.LastingTicks]: profile.lastingTicks,
    [Setting.UnqueuedWan]: profile.unqueuedWan,
    [Setting.InvertPairs]: profile.invertPairs,
    [Setting.BareLan]: profile.bareLan,
    [Setting.ReadyAtBoot]: profile.readyAtBoot,
    [Setting.LenientCalls]: profile.lenientCalls,
    [Setting.Seed]: seed,
    [Setting.ReportCorruption]: options.reportCorruption,
    [Setting.AcceptAnyOrder]: options.acceptAnyOrder,
    [Setting.KnowsNodeCount]: options.knowsNodeCount,
    [Setting.EqualClocks]: options.equalClocks,
    [Setting.CustomApplication]: scenario.programs.customApplication,
    [Setting.StartOfDay]: options.startOfDay ?? (EPOCH + seed % SEEDS_PER_EPOCH) * SECOND,
    [Setting.PeriodTime]: period?.time,
    [Setting.PeriodEvents]: period?.events,
    [Setting.UpdateTime]: options.updatePeriod,
    [Setting.MapWidth]: map.width,
    [Setting.MapHeight]: map.height,
    [Setting.MapScale]: map.scale,
    [Setting.MapMargin]: map.margin,
    [Setting.PositionError]: map.positionError,
    [Setting.SiteCount]: scenario.programs.sites.length,
    [Setting.MarkedMessages]: options.marksMessages,
    [Setting.Fill]: options.fill,
  };
  for (const [index, value] of Object.entries(settings)) {
    core.settings[Number(index)] = Number(value ?? 0);
  }
}

function writeNode({ calls }: Core, node: NetworkNode, number: number): void {
  calls.createNode(number, node.links.length);
  calls.setNodeValue(number, NodeField.Kind, NODE_TYPES.indexOf(node.type));
  calls.setNodeValue(number, NodeField.Address, node.address | 0);
  calls.setNodeValue(number, NodeField.MessageRate, node.messageRate);
  calls.setNodeValue(number, NodeField.MinMessageSize, node.minMessageSize);
  calls.setNodeValue(number, NodeField.MaxMessageSize, node.maxMessageSize);
  calls.setNodeValue(number, NodeField.Mtbf, node.mtbf);
  calls.setNodeValue(number, NodeField.Mttr, node.mttr);
  calls.setNodeValue(number, NodeField.Trace, Number(node.trace));
  calls.placeNode(number, node.x, node.y, node.z);
}

function writeFlows({ calls }: Core, { network, programs }: Scenario): void {
  const find = nodeFinder(network);
  network.nodes.forEach((node, number) => {
    const { sendTo, sendStart = 0, sendStop = 0, saturated = false } = node;
    if (!(sendTo || sendStart || sendStop || saturated) || !hasApplication(node)) return;
    if (programs.customApplication) {
      throw new InputError(
        `${node.name} has sendto, sendstart, sendstop or saturated, which describe the built-in ` +
          "application layer, but that has been replaced",
      );
    }
    calls.setNodeValue(number, NodeField.SendStart, sendStart);
    calls.setNodeValue(number, NodeField.SendStop, sendStop);
    calls.setNodeValue(number, NodeField.Saturated, Number(saturated));
    if (!sendTo) return;
    const targets = new Set(Int32Array.from(sendTo, (name) => find(name)!).sort());
    targets.delete(number);
    calls.setNodeValue(number, NodeField.TargetCount, targets.size);
    for (const target of targets) calls.addTarget(number, target);
  });
}

function writeWan(core: Core, link: WanLink, node: number, number: number): void {
  const { calls } = core;
  const { queueLimit, probFrameDuplicate, probFrameReorder, reorderDelay } = link;
  if (queueLimit) setQueueLimit(core, node, number, queueLimit);
  if (probFrameDuplicate) {
    calls.setLinkValue(node, number, LinkField.Duplication, probFrameDuplicate);
  }
  if (probFrameReorder) calls.setLinkValue(node, number, LinkField.Reordering, probFrameReorder);
  if (reorderDelay) calls.setLinkValue(node, number, LinkField.ReorderDelay, reorderDelay);
  calls.joinWan(node, number, link.peer, link.peerLink);
}

function writeLink(core: Core, link: NetworkLink, node: number, number: number): void {
  const { calls, values } = core;
  calls.setLinkValue(node, number, LinkField.Bandwidth, link.bandwidth);
  calls.setLinkValue(node, number, LinkField.PropagationDelay, link.propagationDelay);
  calls.setLinkValue(node, number, LinkField.Mtu, link.mtu);
  calls.setLinkValue(node, number, LinkField.Jitter, link.jitter);
  calls.setLinkValue(node, number, LinkField.Buffered, Number(link.buffered));
  calls.setLinkValue(node, number, LinkField.Loss, link.probFrameLoss);
  calls.setLinkValue(node, number, LinkField.Corruption, link.probFrameCorrupt);
  calls.setLinkValue(node, number, LinkField.BitErrorRate, link.ber);
  calls.setLinkValue(node, number, LinkField.CostPerByte, link.costPerByte);
  calls.setLinkValue(node, number, LinkField.CostPerFrame, link.costPerFrame);
  calls.setLinkValue(node, number, LinkField.Mtbf, link.mtbf);
  calls.setLinkValue(node, number, LinkField.Mttr, link.mttr);
  calls.setLinkValue(node, number, LinkField.NicAddress, link.nicAddress);
  if (link.lossBurst) calls.setLinkValue(node, number, LinkField.LossBurst, link.lossBurst);
  if (link.type === "wan") {
    writeWan(core, link, node, number);
  } else if (link.type === "lan") {
    calls.joinLan(node, number, link.segment);
  } else {
    RADIO_FIELDS.forEach((field, index) => values[index] = link.radio[field]);
    calls.joinWlan(node, number);
  }
}

/** Replaces whatever the core held with a simulation at time 0. */
export function loadCore(
  core: Core,
  scenario: Scenario,
  groups: Group[],
  options: SimulationOptions,
): void {
  const { nodes, segments } = scenario.network;
  const { calls } = core;
  calls.reset();
  writeSettings(core, scenario, options);
  calls.createNetwork(nodes.length, segments.length);
  segments.forEach(({ bandwidth, jitter, slotTime }, index) =>
    calls.createSegment(index, bandwidth, jitter, slotTime)
  );
  nodes.forEach((node, number) => writeNode(core, node, number));
  nodes.forEach((node, number) =>
    node.links.forEach((link, index) => writeLink(core, link, number, index + 1))
  );
  groups.forEach((group, thread) => {
    for (const { number } of group.nodes) calls.setNodeValue(number, NodeField.Thread, thread);
  });
  writeFlows(core, scenario);
  calls.start();
}
