import {
  Clock,
  Counter,
  EventType,
  type LinkField,
  NodeField,
  Word,
} from "../../core-wasm/assembly/abi.ts";
import type { Core } from "../core/core.ts";
import { type Unhandled, unhandledEvents } from "../core/failed_calls.ts";
import { EVENT_NAMES, type EventName, type ShortCut } from "../core/names.ts";
import { shortCutsUsed } from "../core/short_cuts.ts";
import {
  type LinkStats,
  linkStatsOf,
  type NodeStats,
  nodeStatsOf,
  type Statistics,
  statisticsFrom,
} from "../core/statistics.ts";
import {
  flowsOf,
  flowsOmitted,
  type FlowStatistics,
  type LinkLoad,
  linkLoadOf,
  linkLoadsOf,
  takeChangedFlows,
} from "../core/traffic.ts";
import type { Scenario } from "./scenario/scenario.ts";

/** What can be read of a run while it stands still. */
export abstract class Readings {
  readonly #core: Core;

  constructor(readonly scenario: Scenario, core: Core) {
    this.#core = core;
  }

  /** Whether nothing is left to happen, apart from periodic and update events. */
  abstract readonly idle: boolean;

  /** Microseconds since the simulation began. */
  get now(): number {
    return this.#core.clock(Clock.Now);
  }

  /** Handler calls so far. */
  get events(): number {
    return this.#core.counters[Counter.Events];
  }

  /** Those that a run with no view has too. */
  get ownEvents(): number {
    const { counters } = this.#core;
    return this.events - counters[Counter.ByEvent + EventType.DrawFrame] -
      counters[Counter.ByEvent + EventType.UpdateGui];
  }

  /** The handler that is running or ran last. */
  get lastHandler(): { node: number; event: EventName } | undefined {
    const { words } = this.#core;
    if (words[Word.Event] === EventType.Null) return undefined;
    return { node: words[Word.Node], event: EVENT_NAMES[words[Word.Event]] };
  }

  statistics(): Statistics {
    return statisticsFrom(this.now, this.#core.counters);
  }

  /** The short cuts that protocols have used so far. */
  shortCuts(): ShortCut[] {
    return shortCutsUsed(this.#core);
  }

  /** The timers, frames and messages that have come to a node with no handler for them. */
  unhandled(): Unhandled[] {
    return unhandledEvents(this.#core);
  }

  /** How many radio frames have been delivered that the standard profile's collisions destroy. */
  sparedOverlaps(): number {
    return this.#core.calls.sparedOverlaps();
  }

  /** How often each of the scenario's sites has been reached. */
  visits(): number[] {
    return this.scenario.programs.sites.map((_, index) => this.#core.calls.visits(index + 1));
  }

  nodeStats(node: number): NodeStats {
    return nodeStatsOf(this.#core, node);
  }

  linkStats(node: number, link: number): LinkStats {
    return linkStatsOf(this.#core, node, link);
  }

  flows(): FlowStatistics[] {
    return flowsOf(this.#core);
  }

  /** With their keys, those that have begun or had a delivery since the last call by anyone. */
  takeChangedFlows(): [number, FlowStatistics][] {
    return takeChangedFlows(this.#core);
  }

  /** How many pairs of hosts have talked that {@link flows} leaves out. */
  flowsOmitted(): number {
    return flowsOmitted(this.#core);
  }

  linkLoad(node: number, link: number): LinkLoad {
    return linkLoadOf(this.#core, node, link);
  }

  linkLoads(): Generator<LinkLoad> {
    return linkLoadsOf(this.#core);
  }

  nodeValue(node: number, field: NodeField): number {
    return this.#core.calls.nodeValue(node, field);
  }

  hasHandler(node: number, event: EventName): boolean {
    return (this.nodeValue(node, NodeField.Handlers) >> EVENT_NAMES.indexOf(event) & 1) === 1;
  }

  linkValue(node: number, link: number, field: LinkField): number {
    return this.#core.calls.linkValue(node, link, field);
  }
}
