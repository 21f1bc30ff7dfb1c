import type { FrameFate, FrameField, SentFrame, SimulationRecord } from "../core/records.ts";
import { SECOND } from "../support/period.ts";
import type { Network } from "../topology/mod.ts";
import type { Dissector } from "./dissector.ts";
import { interfaceBlock, LINK_TYPES, packetBlock, sectionBlock } from "./pcapng.ts";

/** How long after its last bit a frame on a shared medium may still be arriving somewhere. */
const SHARED_MEDIUM_WAIT = SECOND;

/** A frame whose fate may yet change. */
interface InFlight {
  sent: SentFrame;
  /** The receivers at which each mishap befell it. */
  mishaps: Map<FrameFate, number[]>;
  /** The comment that a dissector knows it by. */
  layout?: string;
}

function keyOf(frame: number, receiver: number | undefined): string {
  return `${frame} ${receiver}`;
}

/** Turns a run's frames into pcapng. Each is held back until what became of it is known. */
export class Capture {
  readonly #network: Network;
  readonly #write: (block: Uint8Array) => void;
  readonly #interfaces = new Map<string, number>();
  /** In the order in which they were sent. */
  readonly #inFlight = new Map<string, InFlight>();
  #nextRelease = 0;
  /** Those of the write that is under way, and the frame that it has made. */
  #described?: { fields: FrameField[]; frame?: number };

  /** A `dissector` needs the records of fields, and those of handlers to hear of failed writes. */
  constructor(
    network: Network,
    application: string,
    write: (block: Uint8Array) => void,
    readonly dissector?: Dissector,
  ) {
    this.#network = network;
    this.#write = write;
    write(sectionBlock(application));
    network.nodes.forEach(({ links }, node) =>
      links.forEach((_, index) => this.#interfaceOf(node, index + 1))
    );
  }

  record(record: SimulationRecord): void {
    if (record.type === "sent") {
      if (record.time > this.#nextRelease) this.#release(record.time);
      const mishaps = new Map(record.fate === "intact" ? [] : [[record.fate, []]]);
      const layout = this.#layoutOf(record);
      this.#inFlight.set(keyOf(record.frame, record.receiver), { sent: record, mishaps, layout });
      return;
    }
    if (record.type === "fields") this.#described = { fields: record.fields };
    else if (record.type !== "harmed") this.#described = undefined;
    if (record.type === "arrived" && record.fate !== "intact") {
      const { frame, node, fate } = record;
      const held = this.#inFlight.get(keyOf(frame, node)) ??
        this.#inFlight.get(keyOf(frame, undefined));
      held?.mishaps.getOrInsert(fate, []).push(node);
    }
  }

  /** Writes the frames that are still in flight. */
  finish(): void {
    this.#release(Infinity);
  }

  #layoutOf(sent: SentFrame): string | undefined {
    const described = this.#described;
    if (!described || (described.frame ??= sent.frame) !== sent.frame) return undefined;
    return this.dissector?.learn(sent, described.fields);
  }

  #release(now: number): void {
    for (const [key, frame] of this.#inFlight) {
      const { sent } = frame;
      this.#nextRelease = sent.due ?? sent.end + SHARED_MEDIUM_WAIT;
      if (this.#nextRelease >= now) return;
      this.#inFlight.delete(key);
      this.#write(packetBlock(this.#interfaceOf(sent.node, sent.link), sent, this.#notes(frame)));
    }
  }

  /** Each mishap is a comment of one word, so that a filter can match it exactly. */
  #notes({ sent, mishaps, layout }: InFlight): string[] {
    const nameOf = (node: number): string => this.#network.nodes[node].name;
    const shared = sent.receiver === undefined;
    return [
      `from ${nameOf(sent.node)}${shared ? "" : ` to ${nameOf(sent.receiver!)}`}`,
      ...mishaps.entries().flatMap(([fate, nodes]) =>
        shared && nodes.length > 0 ? [fate, `${fate} at ${nodes.map(nameOf).join(", ")}`] : [fate]
      ),
      ...layout ? [layout] : [],
    ];
  }

  #interfaceOf(node: number, link: number): number {
    const [key, name, linkType] = this.#describe(node, link);
    return this.#interfaces.getOrInsertComputed(key, () => {
      this.#write(interfaceBlock(name, linkType));
      return this.#interfaces.size;
    });
  }

  /** Both ends of a WAN link, and all members of a segment, describe the same interface. */
  #describe(node: number, number: number): [key: string, name: string, linkType: number] {
    const { nodes, segments } = this.#network;
    const { name, links } = nodes[node];
    const link = links[number - 1];
    const own = `${node} ${number}`;
    switch (link?.type) {
      case "wan": {
        const key = node < link.peer ? own : `${link.peer} ${link.peerLink}`;
        return [key, `${name}-${nodes[link.peer].name}`, LINK_TYPES.user];
      }
      case "lan":
        return [`${link.segment}`, segments[link.segment].name, LINK_TYPES.ethernet];
      case "wlan":
        return [own, `${name} radio ${number}`, LINK_TYPES.user];
      default:
        return [own, `${name} loopback`, LINK_TYPES.user];
    }
  }
}
