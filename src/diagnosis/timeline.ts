/**
 * Episodes as lines that a student can follow.
 *
 * @module
 */
import { Call } from "../../core-wasm/assembly/abi.ts";
import type { FrameField } from "../core/records.ts";
import type { Scenario } from "../engine/scenario.ts";
import { oneLine } from "../support/formats.ts";
import { callName } from "./calls.ts";
import { type Deed, type Episode, isTimer, type Write } from "./episodes.ts";
import { eventName, FATES, withLanguage } from "./wording.ts";

/** An entry with no time stands for those left out. */
export type Timeline = { time?: number; text: string }[];

/** What a protocol's drawing handler calls a frame, if anything. */
export type Labeller = (write: Write) => string | undefined;

const FIRST_SHOWN = 10;
const LAST_SHOWN = 6;
const LONGEST_LABEL = 60;
const UNLABELLED_FIELDS = ["checksum", "payload"];

/** As in `data seq=3`: a first field that holds a word needs no name. */
export function labelOf(fields: FrameField[]): string {
  return fields.filter(({ name }) => !UNLABELLED_FIELDS.includes(name))
    .map(({ name, text }, at) =>
      at === 0 && /^(?!true$|false$)[a-z_]\w*$/i.test(text) ? text : `${name}=${text}`
    ).join(" ");
}

class Teller {
  constructor(readonly scenario: Scenario, readonly drawn: Labeller) {}

  lines(episode: Episode): string[] {
    const deeds = episode.deeds.map((deed) => this.#deed(deed));
    return [this.#opening(episode), ...deeds].filter((line) => line !== undefined);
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
      case "nodeState": {
        if (deed.time === deed.node) return undefined; // Its first boot.
        const verb = { running: "started", paused: "paused" }[deed.state as string] ?? "failed";
        return `${name} has ${verb}`;
      }
      case "linkState":
        return `${name}'s link ${deed.link} is ${deed.up ? "up" : "down"}`;
    }
  }
}

/** With `onlyEnd`, a long one is cut at its start; otherwise in its middle. */
export function timelineOf(
  episodes: Episode[],
  scenario: Scenario,
  { drawn, onlyEnd }: { drawn: Labeller; onlyEnd: boolean },
): Timeline {
  const teller = new Teller(scenario, drawn);
  const all: Timeline = episodes.flatMap((episode) =>
    teller.lines(episode).map((text) => ({ time: episode.time, text }))
  );
  const omitted = all.length - FIRST_SHOWN - LAST_SHOWN;
  if (omitted <= 1) return all;
  if (onlyEnd) return all.slice(-FIRST_SHOWN);
  return all.toSpliced(FIRST_SHOWN, omitted, { text: `(${omitted} more)` });
}
