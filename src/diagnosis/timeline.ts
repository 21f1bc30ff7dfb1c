/**
 * Episodes as lines that a student can follow.
 *
 * @module
 */
import { Call } from "../../core-wasm/assembly/abi.ts";
import type { FrameFate, FrameField } from "../core/records.ts";
import { withLanguage } from "../engine/failing_calls.ts";
import { eventName } from "../engine/node_language.ts";
import type { Scenario } from "../engine/scenario/scenario.ts";
import { oneLine } from "../support/formats.ts";
import { callName } from "./calls.ts";
import { type Deed, type Episode, isTimer, type Write } from "./episodes.ts";
import { FATES } from "./wording.ts";

/** An entry with no time stands for those left out. */
export interface Entry {
  time?: number;
  text: string;
  /** The name of the node that it happened at. */
  node?: string;
  /** The frame that it sends or receives. A sent one has `to` on a WAN link. */
  frame?: { number: number; sent: boolean; fate: FrameFate; to?: string };
}

export type Timeline = Entry[];

/** What a protocol's drawing handler calls a frame, if anything. */
export type Labeller = (write: Write) => string | undefined;

const FIRST_SHOWN = 10;
const LAST_SHOWN = 6;
const LONGEST_LABEL = 60;
const UNLABELLED_FIELDS = ["checksum", "payload"];
const UNLABELLED_ENCODINGS = ["bytes", "hex"];

/** As in `data seq=3`: a first field that holds a word needs no name. */
export function labelOf(fields: FrameField[]): string {
  return fields.filter(({ name, encoding = "" }) =>
    !UNLABELLED_FIELDS.includes(name) && !UNLABELLED_ENCODINGS.includes(encoding)
  )
    .map(({ name, text }, at) =>
      at === 0 && /^(?!true$|false$)[a-z_]\w*$/i.test(text) ? text : `${name}=${text}`
    ).join(" ");
}

class Teller {
  constructor(
    readonly scenario: Scenario,
    readonly drawn: Labeller,
    readonly measurements: boolean,
  ) {}

  entries(episode: Episode): Entry[] {
    const { time, arrival, deeds } = episode;
    const node = this.#name(episode.node);
    const received = arrival?.write &&
      { number: arrival.write.frame, sent: false, fate: arrival.fate };
    const all = [
      { time, text: this.#opening(episode), node, frame: received },
      ...deeds.map((deed) => ({ time, text: this.#deed(deed), node, frame: this.#sent(deed) })),
    ];
    return all.filter((entry) => entry.text !== undefined) as Entry[];
  }

  #sent(deed: Deed): Entry["frame"] {
    if (deed.type !== "sent") return undefined;
    const { frame: number, fate, receiver } = deed;
    return { number, sent: true, fate, to: this.scenario.network.nodes[receiver!]?.name };
  }

  #name(node: number): string {
    return this.scenario.network.nodes[node].name;
  }

  #frame(write: Write): string {
    const label = oneLine(labelOf(write.fields ?? []) || this.drawn(write) || "").trim();
    if (label) return label.length > LONGEST_LABEL ? `${label.slice(0, LONGEST_LABEL)}...` : label;
    return `${write.length} bytes${write.carries ? " holding the message" : ""}`;
  }

  #opening(episode: Episode): string | undefined {
    const { node, event, handled, arrival, deeds } = episode;
    const name = this.#name(node);
    const lack = event && !handled ? ", with no handler" : "";
    if (arrival) {
      const { write, fate, read } = arrival;
      const frame = write ? `${this.#frame(write)} from ${this.#name(write.node)}` : "a frame";
      if (fate !== "intact" && fate !== "corrupted") {
        return `${name} misses ${frame} (${FATES[fate]})`;
      }
      const unread = handled && !read && deeds.length === 0 ? ", and does not read it" : "";
      return `${name} receives ${frame}${fate === "intact" ? "" : " (corrupted)"}${lack}${unread}`;
    }
    if (!isTimer(episode)) return undefined;
    return `${name}'s timer expires (${eventName(this.scenario, node, event!)})${lack}`;
  }

  #deed(deed: Deed): string | undefined {
    const name = this.#name(deed.node);
    switch (deed.type) {
      case "generated":
        return `${name} takes message ${deed.sequence} for ${this.#name(deed.destination)}`;
      case "delivered":
        return `${name} delivers message ${deed.sequence} from ${this.#name(deed.source)}`;
      case "sent": {
        const { receiver, fate } = deed;
        const to = receiver === undefined ? "" : ` to ${this.#name(receiver)}`;
        return `${name} sends ${this.#frame(deed)}${to}${
          fate === "intact" ? "" : ` (${FATES[fate]})`
        }`;
      }
      case "refused":
        return `${name}'s application layer refuses a message: ${deed.error}`;
      case "failed":
        if (deed.call === Call.WriteApplication) return undefined;
        return `${name}'s ${callName(withLanguage(this.scenario, deed))} fails with ${deed.error}`;
      case "measured":
        return this.measurements
          ? `${name} measures ${oneLine(deed.name)} = ${deed.value}`
          : undefined;
      case "nodeState": {
        if (deed.time === deed.node) return undefined; // Its first boot.
        const verb = { running: "started", paused: "paused" }[deed.state as string] ?? "failed";
        return `${name} has ${verb}`;
      }
      case "linkState": {
        const end = this.scenario.network.nodes[deed.node].links[deed.link - 1];
        const state = deed.up ? "up" : "down";
        if (end.type !== "wan") return `${name}'s link ${deed.link} is ${state}`;
        // Each end has a record.
        return end.peer > deed.node
          ? `${name}'s link to ${this.#name(end.peer)} is ${state}`
          : undefined;
      }
    }
  }
}

export interface Telling {
  drawn: Labeller;
  /** Whether a long one is cut at its start, rather than in its middle. */
  onlyEnd: boolean;
  /** Whether no lost or corrupted frame may be cut. */
  everyFaultCounts: boolean;
  measurements: boolean;
}

export function timelineOf(episodes: Episode[], scenario: Scenario, telling: Telling): Timeline {
  const { drawn, onlyEnd, everyFaultCounts, measurements } = telling;
  const teller = new Teller(scenario, drawn, measurements);
  const all = episodes.flatMap((episode) => teller.entries(episode));
  if (all.length <= FIRST_SHOWN + LAST_SHOWN + 1) return all;
  const [first, last] = onlyEnd ? [0, FIRST_SHOWN + LAST_SHOWN] : [FIRST_SHOWN, LAST_SHOWN];
  const timeline: Timeline = [];
  let omitted = 0;
  all.forEach((entry, at) => {
    const isCause = everyFaultCounts && ["lost", "corrupted"].includes(entry.frame?.fate ?? "");
    if (at >= first && at < all.length - last && !isCause) return void omitted++;
    if (omitted > 0 && timeline.length > 0) timeline.push({ text: `(${omitted} more)` });
    timeline.push(entry);
    omitted = 0;
  });
  return timeline;
}
