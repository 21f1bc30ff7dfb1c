/**
 * What a story has to go on, and what it has cited so far: episodes, frames and lines. Each clause of
 * a story is a fact of the recording, since whatever else went wrong may have nothing to do with it.
 *
 * @module
 */
import { Call } from "../../../core-wasm/assembly/abi.ts";
import { type FailingCall, withLanguage } from "../../engine/failing_calls.ts";
import { eventName } from "../../engine/node_language.ts";
import type { Scenario } from "../../engine/scenario/scenario.ts";
import type { StackFrame } from "../../protocol/binding.ts";
import { times } from "../../support/formats.ts";
import { CodeMap } from "../code_map.ts";
import { deedsOf, isTimer } from "../recording/episodes.ts";
import type { Deed, Episode, Message, Recording, Write } from "../recording/recording.ts";
import { lineOf } from "../source.ts";
import { failingCall, FATES, unhandledTimer } from "../wording.ts";

const WRITES = [Call.WritePhysical, Call.WritePhysicalReliable, Call.WriteDirect];
/** If one of these fails, a frame that should have been sent is not. */
export const SENDING = [...WRITES, Call.StartTimer];

const ENOUGH_FRAMES = 5000, MOSTLY = 0.8;

/** Says how often only if it was more than once. */
export function often(count: number): string {
  return count > 1 ? ` ${times(count)}` : "";
}

export function clauses(...parts: (string | false | undefined)[]): string {
  return parts.filter((part) => part).join("; ");
}

export class Clues {
  readonly code: CodeMap;
  /** What the timeline is to show. An episode brings only those of its deeds that are cited too. */
  readonly episodes = new Set<Episode>();
  readonly deeds = new Set<Deed | Write>();
  /** The messages that it is about. */
  readonly messages = new Set<Message>();
  /** The lines to quote, the most telling first. */
  readonly lines: StackFrame[] = [];
  /** Further sentences, each with no capital and no full stop. */
  readonly remarks: string[] = [];
  readonly #acknowledged = new Map<number, boolean>();

  constructor(
    readonly scenario: Scenario,
    readonly recording: Recording,
    readonly failing: FailingCall[],
    /** When the recording ends. */
    readonly end: number,
  ) {
    this.code = new CodeMap(scenario.programs.sites);
  }

  /** Whether frames like this one mostly get a reply from their link's other end when they first arrive. */
  isAcknowledged(write: Write): boolean {
    const kindOf = ({ pieces, length }: Write): number => pieces.length > 0 ? 0 : length;
    return this.#acknowledged.getOrInsertComputed(kindOf(write), (kind) => {
      const firsts = new Map<string, boolean>();
      for (const { node, arrival, deeds } of this.recording.episodes) {
        const frame = arrival?.fate === "intact" ? arrival.write : undefined;
        if (!frame || frame.isReply || kindOf(frame) !== kind) continue;
        firsts.getOrInsert(
          `${node} ${frame.head.toHex()}`,
          deeds.some((deed) => deed.type === "sent" && deed.isReply),
        );
        if (firsts.size >= ENOUGH_FRAMES) break;
      }
      return [...firsts.values()].filter((one) => one).length > MOSTLY * firsts.size;
    });
  }

  name(node: number): string {
    return this.scenario.network.nodes[node].name;
  }

  event({ node, event }: Pick<Episode, "node" | "event">): string {
    return event ? eventName(this.scenario, node, event) : "another event";
  }

  cite(...episodes: (Episode | undefined)[]): void {
    for (const episode of episodes) if (episode) this.episodes.add(episode);
  }

  /** Cites frames, and their arrivals where they were going. */
  citeFrames(writes: Write[], target?: number): void {
    for (const write of writes) {
      this.deeds.add(write);
      this.cite(...write.arrivals.filter(({ node }) => node === (write.receiver ?? target)));
    }
  }

  /** Cites a deed. Gives its line, in brackets after a space, if that is known. */
  citeDeed(episode: Episode, deed: Deed | undefined): string {
    if (!deed) return "";
    this.cite(episode);
    this.deeds.add(deed);
    return this.citeLine(this.code.siteOf(episode, deed));
  }

  citeLine(place: StackFrame | undefined): string {
    if (place) this.lines.push(place);
    return place ? ` (${lineOf(place)})` : "";
  }

  /** Undefined if any of these arrivals was read. */
  unread(subject: string, arrivals: Episode[]): string | undefined {
    if (arrivals.length === 0 || arrivals.some(({ arrival }) => arrival!.read)) return undefined;
    const { node } = arrivals[0];
    const arrived = `${subject} arrived at ${this.name(node)}${often(arrivals.length)}`;
    if (arrivals.every(({ handled }) => !handled)) {
      return `${arrived}, which has no handler for ${this.event({ node, event: "physicalReady" })}`;
    }
    const failure = this.failure(arrivals, [Call.ReadPhysical]);
    return failure ? `${arrived}, but ${failure}` : `${arrived}, whose handler left it unread`;
  }

  isUnderWay({ fate, due, end, arrivals }: Write): boolean {
    return (fate === "intact" || fate === "corrupted") && arrivals.length === 0 &&
      (due ?? end) >= this.end;
  }

  /** The predicate for frames, none of which got where it was going. */
  mishaps(writes: Write[], target: number): string {
    if (this.isUnderWay(writes[0])) return "was still on its way";
    const fates = new Set(
      writes.filter((write) => !this.isUnderWay(write)).map(({ fate, arrivals, receiver }) =>
        arrivals.find(({ node }) => node === (receiver ?? target))?.arrival?.fate ?? fate
      ),
    );
    if (fates.has("intact")) {
      const { node, link } = writes[0];
      const isRadio = this.scenario.network.nodes[node].links[link - 1]?.type === "wlan";
      return `never reached ${this.name(target)}${
        isRadio ? ", whose radio may be out of range or asleep" : ""
      }`;
    }
    const words = [...fates].map((fate) => FATES[fate as keyof typeof FATES]).join(" or ");
    return `was ${words}${writes.length > 1 ? " every time" : ""}`;
  }

  /** One of these calls failing at a node since `time`, or else a timer with no handler. */
  hindrances(node: number, time: number, calls: Call[]): string {
    const episodes = this.recording.at(node, time);
    const failure = this.failure(episodes, calls);
    const timers = episodes.filter((episode) => isTimer(episode) && !episode.handled);
    if (failure || timers.length === 0) return failure;
    const event = timers[0].event!;
    this.cite(timers[0]);
    const count = timers.filter((timer) => timer.event === event).length;
    return unhandledTimer(this.scenario, { node, event, count });
  }

  /** The first of these calls to fail in these episodes; empty if none did. */
  failure(episodes: Episode[], calls: Call[]): string {
    const first = deedsOf(episodes, "failed").find(({ call }) => calls.includes(call));
    if (!first) return "";
    const tally = this.failing.find(({ node, call, error, reason }) =>
      node === first.node && call === first.call && error === first.error && reason === first.reason
    );
    this.cite(episodes.find(({ deeds }) => deeds.includes(first)));
    if (tally?.lines.length === 1) this.citeLine(tally.lines[0]);
    const call = { count: 1, first: first.time, lines: [], ...tally };
    return failingCall(this.scenario, { ...call, ...withLanguage(this.scenario, first) });
  }
}
