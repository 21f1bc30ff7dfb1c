/**
 * The clauses that stories are made of: what went unread, what befell a frame, which call failed.
 *
 * @module
 */
import { Call } from "../../core-wasm/assembly/abi.ts";
import { type FailingCall, withLanguage } from "../engine/failing_calls.ts";
import { eventName } from "../engine/node_language.ts";
import type { Scenario } from "../engine/scenario/scenario.ts";
import { listOf, times } from "../support/formats.ts";
import { deedsOf, type Episode, isTimer, type Write } from "./episodes.ts";
import type { Journey } from "./journey.ts";
import { failingCall, FATES, unhandledTimer } from "./wording.ts";

const WRITES = [Call.WritePhysical, Call.WritePhysicalReliable, Call.WriteDirect];
/** If one of these fails, a frame that should have been sent is not. */
export const SENDING = [...WRITES, Call.StartTimer];

/** Says how often only if it was more than once. */
export function often(count: number): string {
  return count > 1 ? ` ${times(count)}` : "";
}

export class Clues {
  /** The failed call that was named, if one was. */
  culprit?: FailingCall;
  /** The episodes outside the journey that were named. */
  readonly cited: Episode[] = [];

  constructor(
    readonly scenario: Scenario,
    readonly journey: Journey,
    readonly failing: FailingCall[],
    readonly end: number,
  ) {}

  name(node: number): string {
    return this.scenario.network.nodes[node].name;
  }

  event({ node, event }: Episode): string {
    return event ? eventName(this.scenario, node, event) : "another event";
  }

  /** Undefined if any of these arrivals was read. */
  unread(subject: string, arrivals: Episode[]): string | undefined {
    if (arrivals.length === 0 || arrivals.some(({ arrival }) => arrival!.read)) return undefined;
    const { node } = arrivals[0];
    const arrived = `${subject} arrived at ${this.name(node)}${often(arrivals.length)}`;
    if (arrivals.every(({ handled }) => !handled)) {
      return `${arrived}, which has no handler for ${
        eventName(this.scenario, node, "physicalReady")
      }`;
    }
    const failure = this.failure(arrivals, [Call.ReadPhysical]);
    return failure ? `${arrived}, but ${failure}` : `${arrived}, whose handler left it unread`;
  }

  isUnderWay({ fate, due, end }: Write): boolean {
    return fate === "intact" && (due ?? end) >= this.end;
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

  since(node: number, time: number): Episode[] {
    return this.journey.background.filter((each) => each.node === node && each.time >= time);
  }

  /** Why the sender did not try again after `time`; false if it was still trying at the end. */
  noRetry(time: number): string | false {
    const hindrances = this.hindrances(this.journey.message.source, time, SENDING);
    if (hindrances) return hindrances;
    if (time - this.journey.episodes[0].time >= this.end - time) return false;
    const timers = Map.groupBy(
      this.since(this.journey.message.source, time + 1).filter(isTimer),
      (each) => this.event(each),
    );
    const name = this.name(this.journey.message.source);
    if (timers.size === 0) return `no timer of ${name}'s expired after that`;
    const expiries = [...timers].map(([event, { length }]) => `${event} expired ${times(length)}`);
    return this.journey.isTraceable &&
      `${name} never sent it again, though its ${listOf(expiries)}`;
  }

  /** One of these calls failing at a node since `time`, or else a timer with no handler. */
  hindrances(node: number, time: number, calls: Call[]): string {
    const episodes = this.since(node, time);
    const failure = this.failure(episodes, calls);
    const timers = episodes.filter((episode) => isTimer(episode) && !episode.handled);
    if (failure || timers.length === 0) return failure;
    const event = timers[0].event!;
    this.cited.push(timers[0]);
    const count = timers.filter((timer) => timer.event === event).length;
    return unhandledTimer(this.scenario, { node, event, count });
  }

  /** The first of these calls to fail in these episodes; empty if none did. */
  failure(episodes: Episode[], calls: Call[]): string {
    const first = deedsOf(episodes, "failed").find(({ call }) => calls.includes(call));
    if (!first) return "";
    const tally = this.failing.find(({ node, call, reason }) =>
      node === first.node && call === first.call && reason === first.reason
    );
    this.cited.push(episodes.find(({ deeds }) => deeds.includes(first))!);
    this.culprit = {
      count: 1,
      first: first.time,
      lines: [],
      ...tally,
      ...withLanguage(this.scenario, first),
    };
    return failingCall(this.scenario, this.culprit);
  }
}
