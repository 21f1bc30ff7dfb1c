/**
 * Tells a stalled protocol from a slow one, by running on until every flow has moved.
 *
 * @module
 */
import { NodeField } from "../../../core-wasm/assembly/abi.ts";
import type { SimulationRecord } from "../../core/records.ts";
import type { Finding, Focus } from "../../diagnosis/finding.ts";
import type { Flow, MessageTracker } from "../../diagnosis/message_tracker.ts";
import type { Simulation } from "../../engine/simulation.ts";
import { formatSeconds, LONGEST_RUN, MINUTE, SECOND } from "../../support/period.ts";
import { maySend, type Network } from "../../topology/mod.ts";
import type { StallRules } from "../runs/jobs.ts";
import { proceed } from "../runs/trial.ts";

const LEAST_PATIENCE = 5 * MINUTE;
const ROUND_TRIPS = 1000;
/** An application layer is all but sure to offer a message within this many of its mean gaps. */
const MESSAGE_GAPS = 20;

/** Long enough for a thousand round trips of the longest message on the slowest link. */
function defaultPatience({ nodes }: Network): number {
  const longest = nodes.reduce((most, node) => Math.max(most, node.maxMessageSize), 0);
  const slowest = nodes.flatMap(({ links }) => links).reduce(
    (most, link) =>
      Math.max(most, longest * 8 * SECOND / link.bandwidth + 2 * link.propagationDelay),
    0,
  );
  return Math.max(LEAST_PATIENCE, Math.ceil(ROUND_TRIPS * slowest / MINUTE) * MINUTE);
}

/** The longest that an enabled application layer can be expected to offer nothing. */
export function longestGap(simulation: Simulation, node: number): number {
  const { saturated } = simulation.scenario.network.nodes[node];
  return MESSAGE_GAPS * (saturated ? 1 : simulation.nodeValue(node, NodeField.MessageRate));
}

function lastMoved(flow: Flow): number {
  return Math.max(flow.lastTaken, flow.lastDelivered);
}

/** Since when its oldest message has been next in line. */
function blockedSince(flow: Flow): number {
  return Math.max(flow.waiting[0].time, flow.lastDelivered);
}

export class StallWatch {
  readonly #network: Network;
  readonly #messages: MessageTracker;
  readonly #patience: number;
  readonly #finite: boolean;
  /** The nodes that have sent a frame from a timer's handler, late in the wait. */
  readonly #retrying = new Set<number>();
  #inTimer = false;
  #isLate = false;

  constructor(network: Network, messages: MessageTracker, { patience, finite }: StallRules) {
    this.#network = network;
    this.#messages = messages;
    this.#patience = patience ?? defaultPatience(network);
    this.#finite = finite;
  }

  record(record: SimulationRecord): void {
    if (!this.#isLate) return;
    if (record.type === "handler") this.#inTimer = record.event.startsWith("timer");
    else if (record.type === "sent" && this.#inTimer) this.#retrying.add(record.node);
  }

  /** Runs on from the end of the run. */
  async wait(simulation: Simulation): Promise<{ finding?: Finding; note?: string }> {
    const mark = simulation.now;
    const end = Math.min(mark + this.#patience, LONGEST_RUN);
    const halfway = mark + Math.floor((end - mark) / 2);
    let step = Math.min(SECOND, Math.ceil((mark + 1) / 50));
    while (simulation.now < end) {
      if (this.#blocked(mark).length + this.#quiet(mark, simulation).length === 0) return {};
      const late = this.#isLate = simulation.now >= halfway;
      if (late) simulation.watch(["messages", "states", "handlers", "frames"]);
      await proceed(simulation, { time: Math.min(simulation.now + step, late ? end : halfway) });
      step *= 2;
    }
    const possible = (flow: Flow): boolean => this.#messages.hasPath(flow);
    const blocked = this.#blocked(mark).find(possible);
    if (blocked) return { finding: this.#undelivered(blocked, end) };
    const quiet = this.#quiet(mark, simulation);
    const stuck = quiet.find((flow) => this.#retrying.has(flow.source) && possible(flow));
    if (stuck) return { finding: this.#stopped(stuck, end, true) };
    if (this.#finite) return {};
    const silent = quiet.find(({ source }) => this.#messages.isUnhindered(source));
    if (silent) return { finding: this.#stopped(silent, end, false) };
    const idle = quiet.find(possible);
    if (!idle) return {};
    const { name } = this.#network.nodes[idle.source];
    return { note: `${name} took no more messages after ${formatSeconds(idle.lastTaken)}` };
  }

  /** For a wait that a limit ended at `now`: a stall only if the sender had long had nothing delivered. */
  cutShort(mark: number, now: number): Finding | undefined {
    const { flows } = this.#messages, end = mark + Math.floor((now - mark) / 2);
    const isStill = ({ source }: Flow): boolean =>
      flows.every((flow) => flow.source !== source || flow.lastDelivered <= mark);
    const blocked = this.#blocked(mark).find((flow) =>
      isStill(flow) && this.#messages.hasPath(flow) &&
      now - blockedSince(flow) >= this.#patience / 2
    );
    return blocked && this.#undelivered(blocked, end);
  }

  /** The flows whose oldest message has been next in line since before `mark`. */
  #blocked(mark: number): Flow[] {
    return this.#messages.flows
      .filter((flow) => flow.waiting.length > 0 && blockedSince(flow) <= mark)
      .sort((a, b) => blockedSince(a) - blockedSince(b));
  }

  /** The latest flow of each sender that has had nothing taken or delivered since `mark`. */
  #quiet(mark: number, simulation: Simulation): Flow[] {
    const inOrder = this.#messages.flows.sort((a, b) => lastMoved(a) - lastMoved(b));
    const latest = new Map(inOrder.map((flow) => [flow.source, flow]));
    return inOrder.filter((flow) =>
      latest.get(flow.source) === flow && lastMoved(flow) <= mark &&
      maySend(this.#network.nodes[flow.source], simulation.now) &&
      longestGap(simulation, flow.source) <= this.#patience
    );
  }

  #undelivered(flow: Flow, end: number): Finding {
    const [{ sequence, time }] = flow.waiting;
    const [from, to] = this.#names(flow);
    const sentence = `message ${sequence} from ${from} was taken at ${formatSeconds(time)} ` +
      `and had still not been delivered to ${to} at ${formatSeconds(end)}`;
    return this.#finding({ ...flow, sequence, trouble: "undelivered" }, sentence, time, end);
  }

  #stopped(flow: Flow, end: number, retrying: boolean): Finding {
    const [from, to] = this.#names(flow);
    const time = lastMoved(flow);
    const sentence = `${from}'s last message was delivered to ${to} at ${formatSeconds(time)}, ` +
      `but at ${formatSeconds(end)} ${from} ${
        retrying ? "was still sending on a timer and " : ""
      }` + "had taken no other";
    const message = { ...flow, sequence: flow.lastSequence, trouble: "unanswered" } as const;
    return { ...this.#finding(message, sentence, time, end), name: retrying ? "STALL" : "SILENCE" };
  }

  #names({ source, destination }: Flow): string[] {
    return [source, destination].map((node) => this.#network.nodes[node].name);
  }

  #finding(
    { source, destination, sequence, trouble }: Required<Focus>["message"],
    sentence: string,
    time: number,
    end: number,
  ): Finding {
    return {
      name: "STALL",
      sentence,
      time,
      replay: [{ name: "statistics" }],
      focus: { since: time, until: end, message: { source, destination, sequence, trouble } },
    };
  }
}
