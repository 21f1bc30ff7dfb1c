/**
 * Says what became of a message. Each clause is a fact about that message or the answer to it,
 * since whatever else went wrong at the time may have nothing to do with the failure.
 *
 * @module
 */
import { Call } from "../../core-wasm/assembly/abi.ts";
import { counted, listOf, times } from "../support/formats.ts";
import { formatSeconds } from "../support/period.ts";
import { type Clues, often, SENDING } from "./clues.ts";
import { deedsOf, type Episode, isTimer } from "./episodes.ts";
import type { Journey } from "./journey.ts";
import { hopsFrom } from "./paths.ts";

const LATER_SHOWN = 2;
const TAKING = [Call.ReadApplication, Call.EnableApplication];

function clauses(...parts: (string | false | undefined)[]): string {
  return parts.filter((part) => part).join("; ");
}

function isIntact({ arrival }: Episode): boolean {
  return arrival?.fate === "intact";
}

export class Causes {
  readonly #source: number;
  readonly #destination: number;

  constructor(readonly clues: Clues, readonly journey: Journey = clues.journey) {
    ({ source: this.#source, destination: this.#destination } = journey.message);
  }

  /** Where it stopped. */
  undelivered(isStall = true): string | undefined {
    const { journey } = this;
    if (!journey.isTraceable) {
      return clauses(this.#pieces(), this.clues.hindrances(this.#source, 0, SENDING));
    }
    const holder = this.#nearest();
    const name = this.clues.name(holder);
    const copies = journey.copiesAt(holder);
    if (holder !== this.#source) {
      const unread = this.clues.unread("it", copies);
      if (unread) return unread;
      if (holder === this.#destination) return this.#ignored(copies);
    }
    const writes = journey.writes.filter(({ node }) => node === holder);
    const prefix = holder === this.#source ? name : `it got as far as ${name}, which`;
    if (writes.length === 0) {
      const failure = holder === this.#source
        ? this.clues.hindrances(holder, 0, SENDING)
        : this.clues.failure(copies, SENDING);
      const fact = holder === this.#source
        ? this.#unwritten()
        : `${prefix} read it but did not send it on`;
      return clauses(fact, failure);
    }
    const onward = writes.flatMap(({ arrivals }) => arrivals)
      .filter((arrival) => isIntact(arrival) && arrival.arrival!.write!.receiver !== undefined);
    if (onward.length > 0) {
      const names = [...new Set(onward.map(({ node }) => this.clues.name(node)))];
      return `${prefix} sent it to ${listOf(names)}${often(onward.length)}, ` +
        `and it never came any nearer to ${this.clues.name(this.#destination)}`;
    }
    const outcome = this.clues.mishaps(writes, this.#destination);
    return clauses(
      `${prefix} wrote it ${times(writes.length)}, and it ${outcome}`,
      isStall && holder === this.#source && !this.clues.isUnderWay(writes.at(-1)!) &&
        this.clues.noRetry(writes.at(-1)!.time),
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
    const receiver = this.clues.name(this.#destination);
    if (deliveries.length === 1) {
      return deedsOf([last], "refused").length > 0
        ? `${receiver} delivered it twice in one handler`
        : undefined;
    }
    const carrier = last.arrival?.write;
    if (!carrier?.carries) {
      const occasion = last.arrival ? "a frame that did not hold it" : this.clues.event(last);
      return `the second time, ${receiver} was handling ${occasion}, so it delivered bytes that it had kept`;
    }
    if (deliveries.at(-2)!.arrival?.write === carrier) {
      return `the link duplicated the frame that held it, and ${receiver} delivered both copies`;
    }
    if (carrier.time < (deliveries.at(-2)!.arrival?.write?.time ?? 0)) {
      return `a copy that ${this.clues.name(carrier.node)} wrote at ${
        formatSeconds(carrier.time)
      } was overtaken, and ${receiver} delivered it too when it came`;
    }
    const sending = this.journey.episodes.find(({ deeds }) => deeds.includes(carrier));
    const why = sending && isTimer(sending) ? ", when its timer expired" : "";
    return `${this.clues.name(carrier.node)} wrote another copy at ${
      formatSeconds(carrier.time)
    }${why}` +
      `, and ${receiver} delivered that one too`;
  }

  /** What became of the answer to a message that was delivered, after which its sender stopped. */
  unanswered(): string | undefined {
    const { journey } = this;
    const [delivery] = journey.deliveries;
    if (!delivery) return undefined;
    const [sender, receiver] = [this.#source, this.#destination].map((node) =>
      this.clues.name(node)
    );
    const refused = this.clues.failure(this.clues.since(this.#source, delivery.time), TAKING);
    if (refused) return refused;
    const copies = journey.copiesAt(this.#destination).filter(({ time }) => time > delivery.time);
    const heard = copies.length > 0 ? copies : [delivery];
    const replies = deedsOf(heard, "sent");
    const unread = this.clues.unread("a copy", copies);
    if (unread) return unread;
    const occasion = copies.length > 0
      ? `received it again${often(copies.length)}`
      : "delivered it";
    const after = copies.length > 0 ? "went on sending the message" : this.#untaken(delivery.time);
    if (replies.length === 0) {
      // An acknowledgement may wait for a timer, or ride on other data.
      const later = journey.atDestination.filter(({ time }) => time >= heard[0].time);
      const read = deedsOf(later, "sent").flatMap(({ arrivals }) => arrivals)
        .filter((each) => each.node === this.#source && isIntact(each) && each.arrival!.read);
      if (later.length === 0) {
        return clauses(
          `${receiver} ${occasion} and sent nothing after that`,
          this.clues.failure(heard, SENDING) ||
            this.clues.hindrances(this.#destination, delivery.time, []),
        );
      }
      this.clues.cited.push(...later.slice(0, LATER_SHOWN), ...read.slice(0, LATER_SHOWN));
      return clauses(
        `${receiver} ${occasion}, and that handler sent nothing in reply`,
        read.length > 0 &&
          `${sender} read ${
            counted(read.length, "frame")
          } that ${receiver} sent at other times, but ${after}`,
      );
    }
    const arrivals = replies.flatMap(({ arrivals }) => arrivals).filter(isIntact);
    const answers = arrivals.filter(({ node }) => node === this.#source);
    const reply = `${receiver}'s reply`;
    if (answers.length > 0) {
      return this.clues.unread(reply, answers) ?? clauses(
        `${sender} read ${reply}${often(answers.length)}, but ${after}`,
        this.clues.hindrances(this.#source, delivery.time, []),
      );
    }
    // Beyond one hop, or on a shared medium, a reply cannot be told from other frames.
    if (arrivals.length > 0 || replies.some(({ receiver }) => receiver === undefined)) return;
    const lost = `${reply} ${this.clues.mishaps(replies, this.#source)}`;
    if (copies.length > 0) return lost;
    const again = journey.writes.filter(({ node, time }) =>
      node === this.#source && time > delivery.time
    );
    return clauses(
      lost,
      again.length > 0 &&
        `${sender} wrote the message again${often(again.length)}, and it ${
          this.clues.mishaps(again, this.#destination)
        }`,
      this.clues.noRetry((again.at(-1) ?? delivery).time),
    );
  }

  /** Of the nodes that it was sent to or written by, the one fewest hops from its destination. */
  #nearest(): number {
    const hops = hopsFrom(this.clues.scenario.network, this.#destination);
    const holders = this.journey.writes.flatMap(({ node, receiver, arrivals }) => [
      node,
      ...arrivals.filter(isIntact).map(({ node }) => node)
        .filter((node) => receiver !== undefined || node === this.#destination),
    ]);
    const distance = (node: number): number => hops.get(node) ?? Infinity;
    return holders.reduce((a, b) => distance(b) < distance(a) ? b : a, this.#source);
  }

  #ignored(copies: Episode[]): string {
    const read = copies.filter(({ arrival }) => arrival!.read);
    const name = this.clues.name(this.#destination);
    const reply = deedsOf(read, "sent").length === 0
      ? ", and that handler sent nothing in reply"
      : "";
    return `it arrived intact and was read${
      often(read.length)
    }, but ${name} did not deliver it${reply}`;
  }

  /** Nothing more can be said of a message that is sent in pieces. */
  #pieces(): string | false {
    const { writes, length } = this.journey;
    return writes.length > 0 && `no frame held all ${length} bytes of it, so it cannot be followed`;
  }

  #unwritten(): string {
    const name = this.clues.name(this.#source);
    const { bytes = 0, frames = 0 } = this.journey.written.get(this.#source) ?? {};
    return bytes < this.journey.length
      ? `${name} never wrote it to a link`
      : `${name} wrote ${
        counted(frames, "frame")
      } after taking it, but never the message as it was made`;
  }

  #untaken(time: number): string {
    const offers = this.clues.since(this.#source, time).filter(({ event }) =>
      event === "applicationReady"
    );
    if (offers.length === 0) return "its application layer stayed disabled";
    return offers.some(({ handled }) => handled)
      ? `left ${counted(offers.length, "message")} unread`
      : `has no handler for ${this.clues.event(offers[0])}`;
  }
}
