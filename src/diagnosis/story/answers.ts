/**
 * Follows the answer to a message back towards its source. An answer holds none of the message's
 * bytes, so from hop to hop it is known by those header bytes that no node was seen to change.
 *
 * @module
 */
import { Call } from "../../../core-wasm/assembly/abi.ts";
import { counted } from "../../support/formats.ts";
import { hopsFrom } from "../paths.ts";
import { deedsOf } from "../recording/episodes.ts";
import { rangeWords } from "../recording/ranges.ts";
import {
  carries,
  type Episode,
  isIntact,
  type Message,
  type Write,
} from "../recording/recording.ts";
import { clauses, type Clues, often, SENDING } from "./clues.ts";
import { doing, passingOn } from "./examples.ts";
import { citeParting, type Goal, isDispatch, partingOf } from "./parting.ts";
import { arrivalsAt, piecesOf } from "./pieces.ts";
import { blockedLink, nameOmission, noRetry, timerOf } from "./retries.ts";

const TAKING = [Call.ReadApplication, Call.EnableApplication];
const MOST_SAMPLES = 2000, MOST_FOLLOWED = 30, LONGEST_TRAILER = 8;

/** Where an answer got to. */
interface Trail {
  writes: Write[];
  /** Its last arrival. */
  end?: Episode;
}

export class Answers {
  /** The places in a header that stay the same from hop to hop; absent if nothing was passed on. */
  #lasting?: number[];
  #trailer = 0;
  /** The lengths of the frames with which a link acknowledges whatever crosses it. */
  readonly #hopReplies = new Set<number>();
  readonly #hops: Map<number, number>;
  readonly #sent = new Map<number, Write[]>();

  constructor(readonly clues: Clues, readonly message: Message) {
    this.#hops = hopsFrom(clues.scenario.network, message.source);
    let samples = 0;
    for (const { arrival, node, deeds } of clues.recording.episodes) {
      const [incoming, [piece] = []] = [arrival?.write, arrival?.write?.pieces];
      if (!incoming || arrival!.fate !== "intact") continue;
      const reply = deeds.find((deed) => deed.type === "sent" && deed.isReply) as Write | undefined;
      if (reply && piece?.message.destination !== node) this.#hopReplies.add(reply.length);
      const onward = piece && samples < MOST_SAMPLES &&
        piece.message.writes.find((write) =>
          write.node === node && carries(write, piece.message, piece.start)
        );
      if (!onward || onward.length !== incoming.length || node === piece.message.source) continue;
      samples++;
      this.#lasting = (this.#lasting ?? [...incoming.head.subarray(0, piece.at).keys()])
        .filter((at) => incoming.head[at] === onward.head[at]);
      const trailer = incoming.length - piece.at - (piece.end - piece.start);
      if (trailer <= LONGEST_TRAILER) this.#trailer = trailer;
    }
  }

  /** Why the source of a message that was delivered has taken no other. */
  tell(): string {
    const { clues, message } = this, { source, destination, deliveries: [delivery] } = message;
    if (!delivery) return "";
    const refused = clues.failure(clues.recording.at(source, delivery.time), TAKING);
    if (refused) return refused;
    const all = arrivalsAt(message, destination);
    const copies = all.filter(({ time }) => time > delivery.time);
    clues.citeFrames(
      [delivery, ...copies].flatMap(({ arrival }) => arrival?.write ?? []),
      destination,
    );
    clues.cite(delivery);
    const unread = clues.unread("a copy", copies);
    if (unread) return unread;
    // A copy that only a link sent again says nothing of the source.
    const again = message.writes.filter(({ node, time }) =>
      node === source && time > delivery.time
    );
    const isRetrying = copies.length > 0 && again.length > 0 &&
      clues.end - again.at(-1)!.time < again.at(-1)!.time - delivery.time;
    if (!isRetrying) return this.after([delivery], "delivered it", "@enable", again);
    const last = delivery.arrival?.write?.pieces[0];
    const ends = copies.filter(({ arrival }) =>
      !last || carries(arrival!.write, message, last.start)
    );
    const heard = this.#answersIn(copies).length > 0 || ends.length === 0 ? copies : ends;

    this.cite(delivery);
    return this.after(heard, `received it again${often(ends.length || heard.length)}`, "@stop");
  }

  /**
   * What holds up a source that has written only the first pieces, all of which have arrived. The piece
   * to blame may be of the message before. With `needsAnswers`, silence is taken to be in order.
   */
  awaited(needsAnswers: boolean): string {
    const { clues, message } = this, { source, destination, sequence } = message;
    const flow = [clues.recording.find({ source, destination, sequence: sequence - 1 }), message];
    const pieces = flow.flatMap((one) => {
      const own = one?.taking ? one.writes.filter(({ node }) => node === source) : [];
      return [...Map.groupBy(own, (write) => piecesOf(one!, [write])[0].start)].map(
        ([byte, writes]) => {
          const copies = arrivalsAt(one!, destination).filter(({ arrival }) =>
            carries(arrival!.write, one!, byte)
          );
          return {
            writes,
            copies,
            answers: this.#answersIn(copies),
            piece: piecesOf(one!, writes)[0],
          };
        },
      );
    }).filter(({ copies }) => copies.length > 0);
    const isAnswered = pieces.some(({ answers, piece }) =>
      answers.length > 0 && piece.end < piece.message.length
    );
    if (pieces.length === 0 || (needsAnswers && !isAnswered)) return "";
    const isHome = (answer: Write): boolean => this.#follow(answer).end?.node === source;
    const resent = pieces.find(({ writes }) =>
      writes.length > 2 && clues.end - writes.at(-1)!.time < writes.at(-1)!.time - writes[0].time
    );
    const forgotten = isAnswered
      ? pieces.find(({ answers }) =>
        answers.length > 0 && !answers.slice(0, MOST_FOLLOWED).some(isHome)
      )
      : undefined;
    const running = pieces.find(({ writes }) =>
      isAnswered && timerOf(clues, writes.at(-1)!)?.end?.timer !== undefined
    );
    const { writes, copies, piece } = resent ?? forgotten ?? running ?? pieces.at(-1)!;
    clues.messages.add(piece.message);
    clues.citeFrames([...writes, ...copies.map(({ arrival }) => arrival!.write!)], destination);
    const what = rangeWords(piece) +
      (piece.message === message ? "" : ` of message ${piece.message.sequence}`);
    const outcome = this.after(
      copies,
      `read ${what}${often(copies.length)}`,
      resent || (running && !forgotten) ? "@stop" : "@send",
      [],
      writes.at(-1),
    );
    return outcome &&
      (outcome.includes(what) ? outcome : `as for ${what}, ${outcome}`).replace(
        "went on sending the message",
        resent ? "went on sending them" : "did not stop their timer",
      );
  }

  /** What became of the answers to some arrivals, after which the source should have had `effect`. */
  after(
    heard: Episode[],
    occasion: string,
    effect: "@enable" | "@stop" | "@send",
    again: Write[] = [],
    own: Write | undefined = this.message.writes.findLast(({ node }) =>
      node === this.message.source
    ),
  ): string {
    const { clues, message: { source, destination } } = this;
    const [sender, receiver] = [source, destination].map((node) => clues.name(node));
    const failed = effect === "@stop"
      ? "went on sending the message"
      : effect === "@send"
      ? "sent no more of it"
      : this.#untaken(heard[0].time);
    const trails = this.#answersIn(heard).slice(0, MOST_FOLLOWED).map((answer) =>
      this.#follow(answer)
    );
    if (trails.length === 0) return this.#silent(heard, `${receiver} ${occasion}`, failed, effect);
    const reply = `${receiver}'s reply`;
    const home = trails.filter(({ end }) => end?.node === source);
    if (home.length > 0) {
      for (const { writes } of home) clues.citeFrames(writes, source);
      const answers = home.map(({ end }) => end!);
      const count = this.#answersIn(heard).length > MOST_FOLLOWED
        ? " again and again"
        : often(answers.length);
      return clues.unread(reply, answers) ?? clauses(
        `${sender} read ${reply}${count}, but ${failed}${this.#omission(answers[0], effect)}`,
        clues.hindrances(source, heard[0].time, []),
      );
    }
    const { writes, end } = trails.reduce((a, b) => this.#reach(b) < this.#reach(a) ? b : a);
    clues.citeFrames(writes, source);
    if (end?.arrival?.write === writes.at(-1)) return this.#stranded(reply, writes, end!);
    if (writes.at(-1)!.receiver === undefined && writes.at(-1)!.arrivals.some(isIntact)) return "";
    const lasts = writes.length === 1 ? trails.map(({ writes }) => writes[0]) : writes.slice(-1);
    const lost = `${reply} ${end ? `got as far as ${clues.name(end.node)}, and then ` : ""}${
      clues.mishaps(lasts, source)
    }`;
    clues.citeFrames([...lasts, ...again], destination);
    if (effect === "@stop") return lost;

    // Where links acknowledge, it is for the link to send it again.
    const retried = this.#hopReplies.size > 0 ? writes.at(-1) : own;
    return clauses(
      lost,
      again.length > 0 && retried === own &&
        `${sender} wrote the message again${often(again.length)}, and it ${
          clues.mishaps(again, destination)
        }`,
      retried && noRetry(clues, retried, retried === own ? "the message" : "it"),
    );
  }

  /** Where the answers that a handler sent went. */
  cite(episode: Episode): void {
    for (const answer of this.#answersIn([episode])) {
      this.clues.citeFrames(this.#follow(answer).writes, this.message.source);
    }
  }

  #omission(episode: Episode, effect: "@enable" | "@stop" | "@send"): string {
    const { clues, message } = this;
    const line = nameOmission(clues, episode, effect);
    const [stop] = deedsOf([episode], "stopped");
    if (!line && effect === "@send" && stop) {
      return `, though it stopped a timer${clues.citeDeed(episode, stop)}`;
    }
    if (line || effect !== "@enable") return line;
    const enabling = deedsOf([episode], "enabled").at(-1);
    if (enabling) {
      clues.remarks.push(
        `that handler did enable it${
          clues.citeDeed(episode, enabling)
        }, but not for the destinations that it had disabled`,
      );
    }
    const disabling = deedsOf([message.taking!], "disabled").at(-1);
    const place = disabling && clues.citeDeed(message.taking!, disabling);
    if (place && !enabling) {
      clues.remarks.push(
        `it was disabled as the message was taken${place}, and that reply's handler has no way to enable it`,
      );
    }
    return "";
  }

  #reach({ end }: Trail): number {
    return this.#hops.get(end?.node ?? this.message.destination) ?? Infinity;
  }

  #isAnswer({ pieces, isReply, length }: Write): boolean {
    return pieces.length === 0 && !(isReply && this.#hopReplies.has(length));
  }

  #answersIn(episodes: Episode[]): Write[] {
    return deedsOf(episodes, "sent").filter((write) => this.#isAnswer(write));
  }

  #sentBy(node: number): Write[] {
    return this.#sent.getOrInsertComputed(
      node,
      () => this.#answersIn(this.clues.recording.at(node)),
    );
  }

  #isSame(a: Write, b: Write): boolean {
    return a.length === b.length &&
      !!this.#lasting?.every((at) => at >= a.length - this.#trailer || a.head[at] === b.head[at]);
  }

  /** To the source if any copy got there, and otherwise to where it came nearest. */
  #follow(answer: Write): Trail {
    const trails: Trail[] = [{ writes: [answer] }], seen = new Set([answer.node]);
    for (const { writes, end: before } of trails) {
      const write = writes.at(-1)!;
      if (before?.arrival?.write === write) continue;
      const copies = this.#sentBy(write.node).filter((one) =>
        one.link === write.link && one.frame >= write.frame &&
        one.head.toHex() === write.head.toHex()
      );
      const got = write.arrivals.some(isIntact) || this.#hopReplies.size === 0
        ? write
        : copies.find(({ arrivals }) => arrivals.some(isIntact));
      for (const end of got?.arrivals.filter(isIntact) ?? []) {
        if (seen.has(end.node)) continue;
        const way = got === write ? writes : [...writes, got!];
        if (end.node === this.message.source) return { writes: way, end };
        seen.add(end.node);
        const later = this.#sentBy(end.node).filter((one) =>
          one.episode.order >= end.order && one.length === write.length
        );
        const next = later.filter((one) =>
          this.#isSame(one, write) || (one.episode === end && !this.#lasting)
        );
        const byLink = [...Map.groupBy(next, ({ link }) => link).values()];
        if (byLink.length === 0 && write.receiver !== undefined) trails.push({ writes: way, end });
        for (const [first] of byLink) trails.push({ writes: [...way, first], end });
      }
    }
    const ends = trails.filter(({ writes }) =>
      !trails.some((other) =>
        other.writes.length > writes.length && other.writes.includes(writes.at(-1)!)
      )
    );
    return ends.reduce((a, b) => this.#reach(b) <= this.#reach(a) || !a.end ? b : a);
  }

  #stranded(reply: string, writes: Write[], end: Episode): string {
    const { clues } = this, { node, time } = end;
    const fact = `${reply} got as far as ${clues.name(node)}`;
    // With no pattern to know it by, it may have gone on unseen.
    const isKnown = this.#lasting &&
      !deedsOf([end], "sent").some((one) => this.#isAnswer(one) && one.length === writes[0].length);
    if (!isKnown) return "";
    const goal = passingOn(clues.recording), parting = partingOf(clues, [end], goal);
    const links = clues.scenario.network.nodes[node].links.map((_, index) => index + 1);
    const blocked = parting?.standing !== "new" && blockedLink(clues, node, time, links, true);
    return clues.unread(reply, [end]) ??
      clauses(
        `${fact}, which did not send it on${blocked ? "" : citeParting(clues, parting, goal)}`,
        blocked,
      );
  }

  /** An acknowledgement may wait for a timer or a busy link, or ride on other data. */
  #silent(
    heard: Episode[],
    fact: string,
    failed: string,
    effect: "@enable" | "@stop" | "@send",
  ): string {
    const { clues, message: { source, destination } } = this;
    const since = heard[0].time, last = heard.at(-1)!;
    const later = deedsOf(clues.recording.at(destination, since), "sent").filter((one) =>
      this.#isAnswer(one) || one.pieces.length > 0
    );
    const examples = doing(clues.recording, last, "sent").filter((one) =>
      one.node === one.arrival?.write?.pieces[0]?.message.destination &&
      this.#answersIn([one]).length > 0
    );
    const goal: Goal = {
      effects: ["@send"],
      done: "answered",
      examples,
      examplesDid: "answered a message",
    };
    const found = partingOf(clues, [last], goal);
    const parting = found && !isDispatch(clues, found) ? found : undefined;
    const hopOnly = deedsOf(heard, "sent").length > 0 ? " but its link's acknowledgement" : "";
    if (later.length === 0) {
      return clauses(
        `${fact} and sent nothing${hopOnly} after that${citeParting(clues, parting, goal)}`,
        clues.failure(heard, SENDING) || clues.hindrances(destination, since, []) ||
          blockedLink(clues, destination, since, [last.arrival?.link ?? 0], true),
      );
    }
    if (parting?.standing === "new") {
      return `${fact}, and that handler sent nothing${hopOnly} in reply${
        citeParting(clues, parting, goal)
      }`;
    }
    const bare = later.filter(({ pieces }) => pieces.length === 0),
      others = bare.length > 0 ? bare : later;
    const trails = others.slice(0, MOST_FOLLOWED).map((write) =>
      write.pieces.length > 0
        ? { writes: [write], end: write.arrivals.find(isIntact) }
        : this.#follow(write)
    ).filter(({ end }) => end?.node === source && end.arrival!.read);
    clues.citeFrames(trails[0]?.writes ?? [], source);
    const count = others.length > MOST_FOLLOWED ? "frames" : counted(trails.length, "frame");
    // Behind a busy link, the branch that queues an answer is as it should be.
    const line = trails.length === 0 || this.#hopReplies.size === 0
      ? citeParting(clues, parting, goal)
      : "";
    const isSole = !line && trails.length > 0 && bare[0] === trails[0].writes[0];
    return clauses(
      `${fact}, and that handler sent nothing${hopOnly} in reply${line}`,
      trails.length > 0
        ? `${clues.name(source)} read ${count} that ${
          clues.name(destination)
        } sent at other times, but ${failed}${isSole ? this.#omission(trails[0].end!, effect) : ""}`
        : blockedLink(clues, destination, since, [last.arrival?.link ?? 0], true),
    );
  }

  #untaken(time: number): string {
    const offers = this.clues.recording.at(this.message.source, time).filter(({ event }) =>
      event === "applicationReady"
    );
    if (offers.length === 0) return "its application layer stayed disabled";
    return offers.some(({ handled }) => handled)
      ? `left ${counted(offers.length, "message")} unread`
      : `has no handler for ${this.clues.event(offers[0])}`;
  }
}
