/**
 * Episodes as lines that a student can follow.
 *
 * @module
 */
import { Call } from "../../../core-wasm/assembly/abi.ts";
import type { FrameFate } from "../../core/records.ts";
import { withLanguage } from "../../engine/failing_calls.ts";
import { eventName } from "../../engine/node_language.ts";
import type { Scenario } from "../../engine/scenario/scenario.ts";
import { oneLine } from "../../support/formats.ts";
import { formatSeconds } from "../../support/period.ts";
import { callName } from "../calls.ts";
import { type Deed, type Episode, isTimer, type Sent } from "../recording/episodes.ts";
import { FATES } from "../wording.ts";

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

export class Teller<Write extends Sent> {
  /** `label` says what a frame is. */
  constructor(readonly scenario: Scenario, readonly label: (write: Write) => string) {}

  /** What set an episode off, if that is worth a line. */
  opening(episode: Episode<Write>): Entry | undefined {
    const { time, arrival } = episode, text = this.#openingText(episode);
    const frame = arrival?.write &&
      { number: arrival.write.frame, sent: false, fate: arrival.fate };
    return text === undefined ? undefined : { time, text, node: this.#name(episode.node), frame };
  }

  deed(deed: Deed<Write>): Entry | undefined {
    const text = this.#deedText(deed);
    const frame = deed.type === "sent"
      ? {
        number: deed.frame,
        sent: true,
        fate: deed.fate,
        to: this.scenario.network.nodes[deed.receiver!]?.name,
      }
      : undefined;
    return text === undefined
      ? undefined
      : { time: deed.time, text, node: this.#name(deed.node), frame };
  }

  #name(node: number): string {
    return this.scenario.network.nodes[node].name;
  }

  #openingText(episode: Episode<Write>): string | undefined {
    const { node, event, handled, arrival, deeds } = episode;
    const name = this.#name(node);
    const lack = event && !handled ? ", with no handler" : "";
    if (arrival) {
      const { write, fate, read } = arrival;
      const frame = write ? `${this.label(write)} from ${this.#name(write.node)}` : "a frame";
      if (fate !== "intact" && fate !== "corrupted") {
        return `${name} misses ${frame} (${FATES[fate]})`;
      }
      const unread = handled && !read && deeds.length === 0 ? ", and does not read it" : "";
      return `${name} receives ${frame}${fate === "intact" ? "" : " (corrupted)"}${lack}${unread}`;
    }
    if (!isTimer(episode)) return undefined;
    return `${name}'s timer expires (${eventName(this.scenario, node, event!)})${lack}`;
  }

  #deedText(deed: Deed<Write>): string | undefined {
    const name = this.#name(deed.node);
    switch (deed.type) {
      case "generated":
        return `${name} takes message ${deed.sequence} for ${this.#name(deed.destination)}`;
      case "delivered":
        return `${name} delivers message ${deed.sequence} from ${this.#name(deed.source)}`;
      case "sent": {
        const { receiver, fate } = deed;
        const to = receiver === undefined ? "" : ` to ${this.#name(receiver)}`;
        return `${name} sends ${this.label(deed)}${to}${
          fate === "intact" ? "" : ` (${FATES[fate]})`
        }`;
      }
      case "started":
        return `${name} starts timer ${deed.id} (${
          eventName(this.scenario, deed.node, deed.event!)
        }), due at ${formatSeconds(deed.due!)}`;
      case "stopped":
        return `${name} stops timer ${deed.id}`;
      case "enabled":
      case "disabled":
        return `${name} ${deed.type.slice(0, -1)}s its application layer`;
      case "refused":
        return `${name}'s application layer refuses a message: ${deed.error}`;
      case "failed":
        if (deed.call === Call.WriteApplication) return undefined;
        return `${name}'s ${callName(withLanguage(this.scenario, deed))} fails with ${deed.error}`;
      case "measured":
        return `${name} ${deed.counter ? "counts" : "measures"} ${
          oneLine(deed.name)
        } = ${deed.value}`;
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
