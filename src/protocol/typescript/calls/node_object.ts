/**
 * The object that a protocol knows as its node.
 *
 * @module
 */
import { Call, Clock, LinkField, NodeField, Setting } from "../../../../core-wasm/assembly/abi.ts";
import { LINK_TYPES, nicAddressText, NODE_TYPES } from "../../../core/names.ts";
import {
  type LinkStats,
  linkStatsOf,
  type NodeStats,
  nodeStatsOf,
} from "../../../core/statistics.ts";
import { type QueueInfo, queueInfoOf } from "../../../core/traffic.ts";
import type { NodeType } from "../../../topology/network.ts";
import type { NodeSetup } from "../../binding.ts";
import { calls, check, conclude, context, core, integer, RESULT_ADDRESS } from "./context.ts";
import { eventCalls } from "./event_calls.ts";
import { layerCallsOn } from "./layer_calls.ts";
import { measurementCalls } from "./measurement_calls.ts";
import type { Link, Node, NodeInfo } from "../node.ts";
import { serviceCalls } from "./service_calls.ts";
import { timerCallsOn } from "./timer_calls.ts";
import { wirelessCalls } from "./wireless_calls.ts";

class LinkObject implements Link {
  readonly #node: number;

  constructor(
    node: number,
    readonly number: number,
    readonly type: Link["type"],
    readonly name: string,
  ) {
    this.#node = node;
    Object.freeze(this);
  }

  #value(field: LinkField): number {
    return calls.linkValue(this.#node, this.number, field);
  }

  get up(): boolean {
    return this.#value(LinkField.Up) !== 0;
  }
  get bandwidth(): number {
    return this.#value(LinkField.Bandwidth);
  }
  get mtu(): number {
    return this.#value(LinkField.Mtu);
  }
  get propagationDelay(): number {
    return this.#value(LinkField.PropagationDelay);
  }
  get costPerByte(): number {
    return this.#value(LinkField.CostPerByte);
  }
  get costPerFrame(): number {
    return this.#value(LinkField.CostPerFrame);
  }
  get nicAddress(): string {
    return nicAddressText(this.#value(LinkField.NicAddress));
  }
  get promiscuous(): boolean {
    return this.#value(LinkField.Promiscuous) !== 0;
  }
}

function linksOf(node: number, linkCount: number): readonly Link[] {
  const counts = LINK_TYPES.map(() => 0);
  return Object.freeze(Array.from({ length: linkCount + 1 }, (_, number) => {
    const kind = calls.linkValue(node, number, LinkField.Kind);
    const name = number === 0 ? "lo" : LINK_TYPES[kind] + counts[kind]++;
    return new LinkObject(node, number, LINK_TYPES[kind], name);
  }));
}

class NodeObject implements NodeInfo {
  readonly name: string;
  readonly number: number;
  readonly address: number;
  readonly type: NodeType;
  readonly linkCount: number;
  readonly #setup: NodeSetup;
  #links?: readonly Link[];

  constructor(setup: NodeSetup) {
    this.name = setup.name;
    this.number = setup.number;
    this.address = this.#value(NodeField.Address) | 0;
    this.type = NODE_TYPES[this.#value(NodeField.Kind)];
    this.linkCount = this.#value(NodeField.LinkCount) | 0;
    this.#setup = setup;
    Object.freeze(this);
  }

  #value(field: NodeField): number {
    return calls.nodeValue(this.number, field);
  }

  get links(): readonly Link[] {
    return this.#links ??= linksOf(this.number, this.linkCount);
  }
  get hasApplicationLayer(): boolean {
    return this.type === "host" || this.type === "mobile";
  }
  get nodeCount(): number {
    return core.settings[Setting.KnowsNodeCount] ? context.nodeCount : 0;
  }
  get now(): number {
    return core.clock(Clock.NodeTime);
  }
  get timeOfDay(): number {
    return core.clock(Clock.TimeOfDay);
  }
  get messageRate(): number {
    return this.#value(NodeField.MessageRate);
  }
  get minMessageSize(): number {
    return this.#value(NodeField.MinMessageSize);
  }
  get maxMessageSize(): number {
    return this.#value(NodeField.MaxMessageSize);
  }
  get verbosity(): number {
    return context.verbosity;
  }
  get hasView(): boolean {
    return context.hasView;
  }

  getVar(name: string): string {
    const { vars } = this.#setup;
    return vars && Object.hasOwn(vars, name) ? vars[name] : "";
  }

  getMacro(name: string): string | undefined {
    return context.code.programs[this.#setup.program].macros.get(name);
  }

  getNodeStats(): NodeStats {
    conclude(Call.GetNodeStats, 0, [RESULT_ADDRESS]);
    return nodeStatsOf(core, this.#setup.number);
  }

  getLinkStats(link: number): LinkStats {
    conclude(Call.GetLinkStats, calls.checkLink(integer(link)), [link, RESULT_ADDRESS]);
    return linkStatsOf(core, this.#setup.number, link);
  }

  getQueueInfo(link: number): QueueInfo {
    check(calls.checkQueue(integer(link)));
    return queueInfoOf(core, this.#setup.number, link);
  }
}

/** Gives nodes their calls, once for a worker, and returns the prototypes that all then share. */
export function equipNodes(): object[] {
  // These act for whichever node is running, so they need no `this`.
  Object.assign(
    NodeObject.prototype,
    eventCalls,
    timerCallsOn(core),
    layerCallsOn(core),
    wirelessCalls,
    measurementCalls,
    serviceCalls,
  );
  return [NodeObject, LinkObject].map(({ name, prototype }) => {
    // The real one would make the object of any node. The name is for `console.log`.
    const stranger = Object.assign({ [name]: function (): void {} }[name], { prototype });
    return Object.defineProperty(prototype, "constructor", { value: stranger });
  });
}

export function createNode(setup: NodeSetup): Node {
  return new NodeObject(setup) as NodeInfo as Node;
}
