/**
 * Says what became of a message. Each clause is a fact about that message or the answer to it,
 * since whatever else went wrong at the time may have nothing to do with the failure.
 *
 * @module
 */
import { Call } from "../../core-wasm/assembly/abi.ts";
import type { FailingCall } from "../engine/failing_calls.ts";
import type { Scenario } from "../engine/scenario.ts";
import { counted, listOf, times } from "../support/formats.ts";
import { formatSeconds } from "../support/period.ts";
import { deedsOf, type Episode, isTimer, type Write } from "./episodes.ts";
import type { Journey } from "./journey.ts";
import { hopsFrom } from "./paths.ts";
import { eventName, failingCall, FATES, unhandledTimer, withLanguage } from "./wording.ts";

const WRITES = [Call.WritePhysical, Call.WritePhysicalReliable, Call.WriteDirect];
/** If one of these fails, a frame that should have been sent is not. */
const SENDING = [...WRITES, Call.StartTimer];
const TAKING = [Call.ReadApplication, Call.EnableApplication];

function clauses(...parts: (string | false | undefined)[]): string {
  return parts.filter((part) => part).join("; ");
}

/** Says how often only if it was more than once. */
function often(count: number): string {
  return count > 1 ? ` ${times(count)}` : "";
}

function isIntact({ arrival }: Episode): boolean {
  return arrival?.fate === "intact";
}

export class Causes {
  /** The failed call that was named, if one was. */
  culprit?: FailingCall;
  /** The episodes outside the journey that were named. */
  readonly cited: Episode[] = [];
  readonly #source: number;
  readonly #destination: number;

  constructor(
    readonly scenario: Scenario,
    readonly journey: Journey,
    readonly failing: FailingCall[],
    readonly end: number,
  ) {
    ({ source: this.#source, destination: this.#destination } = journey.message);
  }

  /** Where it stopped. */
  undelivered(isStall = true): string | undefined {
    const { journey } = this;
    if (!journey.isTraceable) return this.#hindrances(this.#source, 0, SENDING) || undefined;
    const holder = this.#nearest();
    const name = this.#name(holder);
    const copies = journey.copiesAt(holder);
    if (holder !== this.#source) {
      const unread = this.#unread("it", copies);
      if (unread) return unread;
      if (holder === this.#destination) return this.#ignored(copies);
    }
    const writes = journey.writes.filter(({ node }) => node === holder);
    const prefix = holder === this.#source ? name : `it got as far as ${name}, which`;
    if (writes.length === 0) {
      const failure = holder === this.#source
        ? this.#hindrances(holder, 0, SENDING)
        : this.#failure(copies, SENDING);
      const fact = holder === this.#source
        ? this.#unwritten()
        : `${prefix} read it but did not send it on`;
      return clauses(fact, failure);
    }
    const onward = writes.flatMap(({ arrivals }) => arrivals)
      .filter((arrival) => isIntact(arrival) && arrival.arrival!.write!.receiver !== undefined);
    if (onward.length > 0) {
      const names = [...new Set(onward.map(({ node }) => this.#name(node)))];
      return `${prefix} sent it to ${listOf(names)}${often(onward.length)}, ` +
        `and it never came any nearer to ${this.#name(this.#destination)}`;
    }
    const outcome = this.#mishaps(writes, this.#destination);
    return clauses(
      `${prefix} wrote it ${times(writes.length)}, and it ${outcome}`,
      isStall && holder === this.#source && !this.#isUnderWay(writes.at(-1)!) &&
        this.#noRetry(writes.at(-1)!.time),
    );
  }

  /** Where it was when a later message was delivered. Its sender may yet have tried again. */
  overtaken(): string | undefined {
    const place = this.undelivered(false);
    return place && `as for message ${this.journey.message.sequence}, ${place}`;
  }

  /** Where the second delivery's bytes came from. */
  repeated(): string | undefined {
    const { deliveries, isTraceable } = this.journey;
    const last = deliveries.at(-1);
    if (!last || !isTraceable || this.journey.writes.length === 0) return undefined;
    const receiver = this.#name(this.#destination);
    if (deliveries.length === 1) return `${receiver} delivered it twice in one handler`;
    const carrier = last.arrival?.write;
    if (!carrier?.carries) {
      const occasion = last.arrival ? "a frame that did not hold it" : this.#event(last);
      return `the second time, ${receiver} was handling ${occasion}, so it delivered bytes that it had kept`;
    }
    if (deliveries.at(-2)!.arrival?.write === carrier) {
      return `the link duplicated the frame that held it, and ${receiver} delivered both copies`;
    }
    const sending = this.journey.episodes.find(({ deeds }) => deeds.includes(carrier));
    const why = sending && isTimer(sending) ? ", when its timer expired" : "";
    return `${this.#name(carrier.node)} wrote another copy at ${
      formatSeconds(carrier.time)
    }${why}` +
      `, and ${receiver} delivered that one too`;
  }

  /** What became of the answer to a message that was delivered, after which its sender stopped. */
  unanswered(): string | undefined {
    const { journey } = this;
    const [delivery] = journey.deliveries;
    if (!delivery) return undefined;
    const [sender, receiver] = [this.#source, this.#destination].map((node) => this.#name(node));
    const refused = this.#failure(this.#since(this.#source, delivery.time), TAKING);
    if (refused) return refused;
    const copies = journey.copiesAt(this.#destination).filter(({ time }) => time > delivery.time);
    const heard = copies.length > 0 ? copies : [delivery];
    const replies = deedsOf(heard, "sent");
    const lastWrite = journey.written.get(this.#destination)?.last ?? -1;
    if (replies.length === 0) {
      const occasion = copies.length > 0
        ? `${receiver} received it again${often(copies.length)}`
        : `${receiver} delivered it`;
      const silent = `${occasion} and sent nothing ${
        lastWrite < heard[0].time ? "after that" : "in reply"
      }`;
      return this.#unread("a copy", copies) ?? clauses(
        silent,
        this.#failure(heard, SENDING) || this.#hindrances(this.#destination, delivery.time, []),
      );
    }
    const arrivals = replies.flatMap(({ arrivals }) => arrivals).filter(isIntact);
    const answers = arrivals.filter(({ node }) => node === this.#source);
    const reply = `${receiver}'s reply`;
    if (answers.length > 0) {
      const after = copies.length > 0
        ? "went on sending the message"
        : this.#untaken(delivery.time);
      return this.#unread(reply, answers) ?? clauses(
        `${sender} read ${reply}${often(answers.length)}, but ${after}`,
        this.#hindrances(this.#source, delivery.time, []),
      );
    }
    // Beyond one hop, or on a shared medium, a reply cannot be told from other frames.
    if (arrivals.length > 0 || replies.some(({ receiver }) => receiver === undefined)) return;
    const lost = `${reply} ${this.#mishaps(replies, this.#source)}`;
    if (copies.length > 0) return lost;
    const again = journey.writes.filter(({ node, time }) =>
      node === this.#source && time > delivery.time
    );
    return clauses(
      lost,
      again.length > 0 &&
        `${sender} wrote the message again${often(again.length)}, and it ${
          this.#mishaps(again, this.#destination)
        }`,
      this.#noRetry((again.at(-1) ?? delivery).time),
    );
  }

  #name(node: number): string {
    return this.scenario.network.nodes[node].name;
  }

  #event({ node, event }: Episode): string {
    return event ? eventName(this.scenario, node, event) : "another event";
  }

  /** Of the nodes that it was sent to or written by, the one fewest hops from its destination. */
  #nearest(): number {
    const hops = hopsFrom(this.scenario.network, this.#destination);
    const holders = this.journey.writes.flatMap(({ node, receiver, arrivals }) => [
      node,
      ...arrivals.filter(isIntact).map(({ node }) => node)
        .filter((node) => receiver !== undefined || node === this.#destination),
    ]);
    const distance = (node: number): number => hops.get(node) ?? Infinity;
    return holders.reduce((a, b) => distance(b) < distance(a) ? b : a, this.#source);
  }

  /** Undefined if any of these arrivals was read. */
  #unread(subject: string, arrivals: Episode[]): string | undefined {
    if (arrivals.length === 0 || arrivals.some(({ arrival }) => arrival!.read)) return undefined;
    const { node } = arrivals[0];
    const arrived = `${subject} arrived at ${this.#name(node)}${often(arrivals.length)}`;
    if (arrivals.every(({ handled }) => !handled)) {
      return `${arrived}, which has no handler for ${
        eventName(this.scenario, node, "physicalReady")
      }`;
    }
    const failure = this.#failure(arrivals, [Call.ReadPhysical]);
    return failure ? `${arrived}, but ${failure}` : `${arrived}, whose handler left it unread`;
  }

  #ignored(copies: Episode[]): string {
    const read = copies.filter(({ arrival }) => arrival!.read);
    const name = this.#name(this.#destination);
    const reply = deedsOf(read, "sent").length === 0 ? " or send anything in reply" : "";
    return `it arrived intact and was read${
      often(read.length)
    }, but ${name} did not deliver it${reply}`;
  }

  #unwritten(): string {
    const name = this.#name(this.#source);
    const { bytes = 0, frames = 0 } = this.journey.written.get(this.#source) ?? {};
    const [{ length }] = deedsOf(this.journey.episodes, "generated");
    return bytes < length
      ? `${name} never wrote it to a link`
      : `${name} wrote ${
        counted(frames, "frame")
      } after taking it, but never the message as it was made`;
  }

  #isUnderWay({ fate, due, end }: Write): boolean {
    return fate === "intact" && (due ?? end) >= this.end;
  }

  /** The predicate for frames, none of which got where it was going. */
  #mishaps(writes: Write[], target: number): string {
    if (this.#isUnderWay(writes[0])) return "was still on its way";
    const fates = new Set(
      writes.filter((write) => !this.#isUnderWay(write)).map(({ fate, arrivals, receiver }) =>
        arrivals.find(({ node }) => node === (receiver ?? target))?.arrival?.fate ?? fate
      ),
    );
    if (fates.has("intact")) return `never reached ${this.#name(target)}`;
    const words = [...fates].map((fate) => FATES[fate as keyof typeof FATES]).join(" or ");
    return `was ${words}${writes.length > 1 ? " every time" : ""}`;
  }

  #since(node: number, time: number): Episode[] {
    return this.journey.background.filter((each) => each.node === node && each.time >= time);
  }

  /** Why the sender did not try again after `time`; false if it was still trying at the end. */
  #noRetry(time: number): string | false {
    const hindrances = this.#hindrances(this.#source, time, SENDING);
    if (hindrances) return hindrances;
    const { length } = this.#since(this.#source, time + 1).filter(isTimer);
    const name = this.#name(this.#source);
    if (length > 0) {
      return this.journey.isTraceable &&
        `${name}'s timer then expired ${times(length)}, but did not send the message again`;
    }
    const began = this.journey.episodes[0].time;
    return time - began < this.end - time && `no timer of ${name}'s expired after that`;
  }

  #untaken(time: number): string {
    const offers = this.#since(this.#source, time).filter(({ event }) =>
      event === "applicationReady"
    );
    if (offers.length === 0) return "its application layer stayed disabled";
    return offers.some(({ handled }) => handled)
      ? `left ${counted(offers.length, "message")} unread`
      : `has no handler for ${this.#event(offers[0])}`;
  }

  /** One of these calls failing at a node since `time`, or else a timer with no handler. */
  #hindrances(node: number, time: number, calls: Call[]): string {
    const episodes = this.#since(node, time);
    const failure = this.#failure(episodes, calls);
    const timers = episodes.filter((episode) => isTimer(episode) && !episode.handled);
    if (failure || timers.length === 0) return failure;
    const event = timers[0].event!;
    this.cited.push(timers[0]);
    const count = timers.filter((timer) => timer.event === event).length;
    return unhandledTimer(this.scenario, { node, event, count });
  }

  /** The first of these calls to fail in these episodes; empty if none did. */
  #failure(episodes: Episode[], calls: Call[]): string {
    const first = deedsOf(episodes, "failed").find(({ call }) => calls.includes(call));
    if (!first) return "";
    const tally = this.failing.find(({ node, event, call, reason }) =>
      node === first.node && event === first.event && call === first.call && reason === first.reason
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
