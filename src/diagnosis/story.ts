/**
 * Tells what led to a finding, from the records of the time before it.
 *
 * @module
 */
import { cnetEventName } from "../core/names.ts";
import type { FrameFate, SimulationRecord } from "../core/records.ts";
import type { Scenario } from "../engine/scenario.ts";
import type { Finding, Focus } from "./finding.ts";

export interface Story {
  /** The finding's sentence, and what led to it. */
  sentence: string;
  /** What the nodes concerned did. An entry with no time stands for those left out. */
  timeline: { time?: number; text: string }[];
}

const TIMELINE_LENGTH = 12;
const MAX_CLAUSES = 5;
const FATES: Record<FrameFate, string> = {
  intact: "",
  lost: "lost",
  corrupted: "corrupted",
  collided: "destroyed by a collision",
  dropped: "dropped by a link or node that was down",
};

/** Says that something happened `count` times. */
type Clause = (count: number) => string;

function repeated(text: string): Clause {
  return (count) => text + (count === 1 ? "" : count === 2 ? " twice" : ` ${count} times`);
}

function listOf(parts: string[]): string {
  return parts.length < 2 ? parts.join("") : `${parts.slice(0, -1).join(", ")} and ${parts.at(-1)}`;
}

export class Narrator {
  readonly #scenario: Scenario;
  readonly #focus: Focus;
  readonly #causes = new Map<string, { clause: Clause; count: number; near: boolean }>();
  readonly #timeline: Story["timeline"] = [];
  #omitted = 0;
  #timeouts = 0;
  #firstMishap?: string;
  #lastArrival?: Extract<SimulationRecord, { type: "arrived" }>;
  /** What became of the first frame that the receiver sent. */
  #replyFate?: FrameFate;
  #handlingFrame = false;
  #refused = false;

  constructor(scenario: Scenario, focus: Focus) {
    this.#scenario = scenario;
    this.#focus = focus;
  }

  record(record: SimulationRecord): void {
    if (this.#refused) return;
    const { node } = record;
    const name = this.#name(node);
    switch (record.type) {
      case "generated": {
        const to = this.#name(record.destination);
        return this.#tell(record, `${name} takes message ${record.sequence} for ${to}`);
      }
      case "delivered": {
        const from = this.#name(record.source);
        return this.#tell(record, `${name} delivers message ${record.sequence} from ${from}`);
      }
      case "sent": {
        const { fate, receiver, length } = record;
        if (node === this.#focus.nodes[1]) this.#replyFate ??= fate;
        const to = receiver === undefined ? "" : ` to ${this.#name(receiver)}`;
        if (fate !== "intact" && fate !== "corrupted") this.#mishap(node, `from ${name}`, fate);
        const outcome = fate === "intact" ? "" : ` (${FATES[fate]})`;
        return this.#tell(record, `${name} sends ${length} bytes${to}${outcome}`);
      }
      case "arrived":
        this.#lastArrival = record;
        if (record.fate === "intact") return;
        this.#mishap(node, this.#origin(record), record.fate);
        return this.#tell(record, `a frame ${this.#origin(record)} arrives ${FATES[record.fate]}`);
      case "handler": {
        this.#handlingFrame = record.event === "physicalReady";
        if (!record.event.startsWith("timer")) return;
        if (node === this.#focus.nodes[0]) {
          this.#cause(node, repeated(`${name}'s timer expired`));
          this.#timeouts++;
        }
        const event = cnetEventName(record.event, this.#scenario.programs.dialect);
        return this.#tell(record, `${name}'s timer expires (${event})`);
      }
      case "nodeState": {
        if (record.time === node) return; // Its first boot.
        const verb = { running: "started", paused: "paused" }[record.state as string] ?? "failed";
        this.#cause(node, repeated(`${name} ${verb}`));
        return this.#tell(record, `${name} has ${verb}`);
      }
      case "linkState": {
        const link = `${name}'s link ${record.link}`;
        if (!record.up) this.#cause(node, repeated(`${link} went down`));
        return this.#tell(record, `${link} is ${record.up ? "up" : "down"}`);
      }
      case "refused":
        if (record.error === "ER_BADSESSION") return;
        this.#refused = true;
        return this.#tell(record, `${name}'s application layer refuses a message: ${record.error}`);
    }
  }

  story({ name, sentence }: Finding): Story {
    const { lead, early } = this.#focus;
    const timeline = [...this.#timeline];
    if (this.#omitted > 0 && (early || lead)) {
      timeline.splice(this.#kept, 0, { text: `(${this.#omitted} more)` });
    }
    const reason = name === "SILENCE"
      ? this.#lostReply()
      : early
      ? this.#onset()
      : this.#damage() ?? this.#tally();
    return { sentence: reason ? `${sentence}; ${reason}` : sentence, timeline };
  }

  /** How a stall began, and whether the sender kept trying. */
  #onset(): string {
    const timer = `${this.#name(this.#focus.nodes[0])}'s timer`;
    const tries = ["never expired", "expired only once"][this.#timeouts] ??
      repeated("expired")(this.#timeouts);
    return `${
      this.#firstMishap ?? "at first no frame was lost"
    }, and in all that time ${timer} ${tries}`;
  }

  /** Any other mishap is beside the point: the sender got over it, and still stopped. */
  #lostReply(): string | undefined {
    const fate = FATES[this.#replyFate ?? "intact"];
    if (!fate || this.#timeouts > 0) return undefined;
    const [sender, receiver] = this.#focus.nodes.map((node) => this.#name(node));
    return `the next frame from ${receiver} was ${fate}, and ${sender}'s timer never expired`;
  }

  /** The handler that failed was looking at a corrupted frame. */
  #damage(): string | undefined {
    const arrival = this.#lastArrival;
    const guilty = this.#handlingFrame && this.#focus.events === undefined;
    if (!guilty || arrival?.fate !== "corrupted") return undefined;
    const origin = this.#origin(arrival).replace(/^to/, "at");
    return `the frame that had just arrived ${origin} was corrupted`;
  }

  #tally(): string | undefined {
    const { lead } = this.#focus;
    const causes = [...this.#causes.values()];
    const chosen = causes.toSorted((a, b) => Number(b.near) - Number(a.near)).slice(0, MAX_CLAUSES);
    const clauses = causes.filter((cause) => chosen.includes(cause))
      .map(({ clause, count }) => clause(count));
    return lead && `${lead}, ${listOf(clauses) || "no frame was lost and no timer expired"}`;
  }

  /** How many of the first entries stay in the timeline; the rest of it holds the latest. */
  get #kept(): number {
    const { lead, early } = this.#focus;
    return early ? TIMELINE_LENGTH : lead ? TIMELINE_LENGTH / 2 : 0;
  }

  #name(node: number): string {
    return this.#scenario.network.nodes[node].name;
  }

  #origin({ node, link }: { node: number; link: number }): string {
    const end = this.#scenario.network.nodes[node].links[link - 1];
    return end?.type === "wan" ? `from ${this.#name(end.peer)}` : `to ${this.#name(node)}`;
  }

  #mishap(node: number, origin: string, fate: FrameFate): void {
    // A mishap beyond the timeline came too late to be the cause.
    if (this.#omitted === 0) this.#firstMishap ??= `first a frame ${origin} was ${FATES[fate]}`;
    this.#cause(node, (count) => {
      const subject = count === 1 ? `a frame ${origin} was` : `${count} frames ${origin} were`;
      return `${subject} ${FATES[fate]}`;
    });
  }

  #cause(node: number, clause: Clause): void {
    const near = this.#focus.nodes.includes(node);
    this.#causes.getOrInsert(clause(1), { clause, count: 0, near }).count++;
  }

  #tell({ node, time }: SimulationRecord, text: string): void {
    if (!this.#focus.nodes.includes(node)) return;
    if (this.#timeline.push({ time, text }) <= TIMELINE_LENGTH) return;
    this.#timeline.splice(this.#kept, 1);
    this.#omitted++;
  }
}
