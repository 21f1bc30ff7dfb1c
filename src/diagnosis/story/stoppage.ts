/**
 * Says where the bytes of a message that was not delivered stopped.
 *
 * @module
 */
import { MIN_MESSAGE_SIZE } from "../../../core-wasm/assembly/abi.ts";
import { counted, listOf, times } from "../../support/formats.ts";
import { deedsOf } from "../recording/episodes.ts";
import { gapsIn, holds, type Range, rangeWords } from "../recording/ranges.ts";
import { type Episode, isIntact, type Message, type Write } from "../recording/recording.ts";
import { Answers } from "./answers.ts";
import { clauses, type Clues, often, SENDING } from "./clues.ts";
import { delivering, passingOn, writing } from "./examples.ts";
import { citeParting, endedLoopOf, type Goal, nameParting, partingOf } from "./parting.ts";
import { areVisible, arrivalsAt, piecesOf, Subject } from "./pieces.ts";
import { blockedLink, noRetry, stoppedTimer } from "./retries.ts";
import { Route } from "./route.ts";

const MANY_FRAMES = 1000, MANY_ARRIVALS = 10;

export class Stoppage {
  /** `isFinal` unless its sender may yet have tried again. */
  constructor(readonly clues: Clues, readonly message: Message, readonly isFinal: boolean) {}

  tell(): string {
    const { clues, message } = this;
    if (!areVisible(clues, message)) return this.#byCause();
    const copies = arrivalsAt(message, message.destination);
    const arrived = piecesOf(message, copies.map(({ arrival }) => arrival!.write));
    const [gap] = gapsIn({ start: 0, end: message.length }, arrived);
    return gap ? this.where(gap) : this.#ignored(copies);
  }

  /** Of the start of a range that never reached the destination, and as much as went the same way. */
  where(gap: Range, suspectsSender = true): string {
    const { clues, message } = this;
    const all = piecesOf(message, message.writes);
    const route = new Route(clues, message, gap.start);
    if (route.writes.length === 0) {
      return this.#unwritten(gapsIn(gap, all)[0], all.length > 0, suspectsSender);
    }
    const { holder } = route;
    let end = gap.start;
    for (
      let piece;
      end < gap.end && (piece = all.find((one) => holds(one, end)));
      end = piece.end
    ) {
      if (end === gap.start) continue;
      const next = new Route(clues, message, end);
      if (
        next.holder !== holder || next.writesBy(holder).length !== route.writesBy(holder).length
      ) break;
    }
    const subject = new Subject({ start: gap.start, end: Math.min(end, gap.end) }, message);
    const { loop } = route;
    if (loop && (!route.isFlooded || loop.lineage.length === route.writes.length)) {
      clues.citeFrames(loop.lineage);
      const last = loop.lineage.at(-1)!.arrivals.find(isIntact);
      const isOver = last && !route.writes.some((write) => route.originOf(write) === last);
      const line = isOver && nameParting(clues, [last], this.#goal(passingOn, subject));
      return `${subject.name} went ${loop.words}${
        isOver ? `, until ${clues.name(last.node)} did not send ${subject.it} on${line}` : ""
      }`;
    }
    const [first] = route.copiesAt(holder);
    const lineage = holder === message.source ? [] : route.lineageOf(first.arrival!.write!);
    clues.citeFrames(lineage, holder);
    const wrong = lineage.find(({ node, receiver = node }) =>
      route.distance(receiver) > route.distance(node)
    );
    return clauses(
      wrong &&
        `${clues.name(wrong.node)} sent ${subject.name} to ${
          clues.name(wrong.receiver!)
        }, which is further from ${clues.name(message.destination)}`,
      this.#at(holder, route, subject),
    );
  }

  #goal(make: typeof passingOn, { it }: Subject): Goal {
    const goal = make(this.clues.recording);
    return { ...goal, done: goal.done.replace(" it", ` ${it}`) };
  }

  #at(holder: number, route: Route, subject: Subject): string {
    const { clues, message: { source, destination } } = this;
    const name = clues.name(holder),
      copies = route.copiesAt(holder),
      writes = route.writesBy(holder);
    const prefix = holder === source ? name : `${subject.name} got as far as ${name}, which`;
    const object = holder === source ? subject.name : subject.it;
    if (writes.length === 0) {
      clues.cite(...copies);
      for (const { arrival } of copies) clues.citeFrames([arrival!.write!]);
      const unread = clues.unread(subject.name, copies);
      if (unread) return unread;
      const fact = `${prefix} did not send ${subject.it} on`;
      const failure = clues.failure(copies, SENDING);
      return failure
        ? clauses(fact, failure)
        : this.#held(fact, copies[0], route, this.#goal(passingOn, subject));
    }
    clues.citeFrames([
      ...writes.flatMap((write) => route.originOf(write)?.arrival?.write ?? []),
      ...writes,
    ], destination);
    const onward = writes.filter(({ receiver }) => receiver !== undefined).flatMap(({ arrivals }) =>
      arrivals
    ).filter(isIntact);
    const nearer = writes.filter(({ receiver = destination }) =>
      route.distance(receiver) < route.distance(holder)
    );
    if (onward.length > 0 && nearer.length === 0) {
      const names = [...new Set(onward.map(({ node }) => clues.name(node)))];
      const peers = this.#linksTowards(holder, route).map((link) => this.#peerOf(holder, link));
      return clauses(
        `${prefix} sent ${object} to ${listOf(names)}${often(onward.length / names.length | 0)}, ` +
          (peers.length === 1
            ? `but never to ${clues.name(peers[0])}`
            : `but never any nearer to ${clues.name(destination)}`),
        this.isFinal &&
          blockedLink(clues, holder, writes[0].time, this.#linksTowards(holder, route), true),
      );
    }
    const tries = nearer.length > 0 ? nearer : writes, last = tries.at(-1)!;
    const to = holder === source && (last.receiver ?? destination) === destination ||
        last.receiver === undefined
      ? ""
      : ` to ${clues.name(last.receiver)}`;
    const isTrying = last.time - tries[0].time >= clues.end - last.time;
    return clauses(
      `${prefix} wrote ${object}${to} ${times(tries.length)}, and ${subject.they} ${
        subject.agreeing(clues.mishaps(tries, destination))
      }`,
      this.isFinal ? !isTrying && noRetry(clues, last) : stoppedTimer(clues, last),
    );
  }

  #peerOf(node: number, link: number): number {
    const end = this.clues.scenario.network.nodes[node].links[link - 1];
    return end.type === "wan" ? end.peer : node;
  }

  #linksTowards(node: number, route: Route): number[] {
    return this.clues.scenario.network.nodes[node].links.map((_, index) => index + 1)
      .filter((link) => route.distance(this.#peerOf(node, link)) < route.distance(node));
  }

  /** A node that has bytes and writes nothing has either dropped them, or queued them for a link. */
  #held(fact: string, episode: Episode, route: Route, goal: Goal): string {
    const { clues } = this;
    const parting = partingOf(clues, [episode], goal);
    const links = this.#linksTowards(episode.node, route);
    const all = clues.scenario.network.nodes[episode.node].links.map((_, index) => index + 1);
    const isUsual = !parting || parting.standing === "usual";
    const blocked = !this.isFinal
      ? ""
      : blockedLink(clues, episode.node, episode.time, links, true) ||
        (isUsual && blockedLink(clues, episode.node, episode.time, all, true)) ||
        (parting?.standing !== "new" &&
          blockedLink(clues, episode.node, episode.time, links, false));
    // Behind a blocked link, the branch that queues is as it should be.
    const line = blocked && isUsual ? "" : citeParting(clues, parting, goal);
    return clauses(
      fact + line,
      blocked ||
        (this.isFinal &&
          (this.#deafness(episode.node) ||
            parting?.standing !== "new" && this.#traffic(episode, links))),
    );
  }

  /** For a node whose handler has dropped every frame in the same way. */
  #deafness(node: number): string {
    const { clues } = this,
      all = clues.recording.at(node).filter((one) => isIntact(one) && one.arrival!.read);
    const isIdle = ({ deeds, path }: Episode): boolean =>
      deeds.every(({ type }) => type === "measured") && path.at(-1) === all[0].path.at(-1);
    const exit = all.length >= MANY_ARRIVALS && all.every(isIdle) &&
      clues.code.pathOf(all[0]).findLast(({ kind }) => kind === "arm");
    if (!exit) return "";
    clues.cite(all[0]);
    return `all ${all.length} intact frames that ${clues.name(node)} has read ended at one branch${
      clues.citeLine(exit)
    }, with nothing done`;
  }

  /** For a link that is kept busy with something else. */
  #traffic({ node, time }: Episode, links: number[]): string {
    const { clues } = this;
    const since = deedsOf(clues.recording.at(node, time), "sent").filter(({ link, isReply }) =>
      link === links[0] && !isReply
    );
    const held = new Set(
      since.map(({ pieces: [piece] }) => piece && `${piece.message.time} ${piece.start}`),
    );
    if (
      links.length !== 1 || since.length < MANY_FRAMES || held.size > 1 ||
      since.some(({ length }) => length !== since[0].length)
    ) return "";
    clues.citeFrames(since.slice(0, 2));
    return `since then ${clues.name(node)} has written ${counted(since.length, "other frame")} to ${
      clues.name(since[0].receiver!)
    }, all of ${since[0].length} bytes and all holding ${
      held.has(undefined!) ? "no message" : "the same bytes"
    }`;
  }

  #unwritten(range: Range, isPartial: boolean, suspectsSender: boolean): string {
    const { clues, message } = this, { source, taking } = message;
    const subject = new Subject(range, message), name = clues.name(source);
    const fact = isPartial
      ? `${subject.name} ${subject.was} never written`
      : `${name} never wrote it to a link`;
    const failure = clues.failure(clues.recording.at(source, message.time), SENDING);
    if (failure) return clauses(fact, failure);
    const route = new Route(clues, message, range.start);
    if (!isPartial) {
      const atOnce = deedsOf([taking!], "sent");
      clues.citeFrames(atOnce.slice(0, 1));
      return clauses(
        this.#held(fact, taking!, route, writing(clues.recording)),
        clues.hindrances(source, message.time, []),
      );
    }
    const own = message.writes.filter(({ node }) => node === source);
    const before = own.find((write) =>
      piecesOf(message, [write]).some(({ end }) => end === range.start)
    );
    const after = own.find((write) =>
      piecesOf(message, [write]).some(({ start }) => start === range.end)
    );
    for (const write of [own[0], before, after]) if (write) clues.deeds.add(write);
    const loop = endedLoopOf(clues, taking!, "@send");
    const cutting = (): string =>
      loop ? `${name} cuts its messages up in a loop${clues.citeLine(loop)}` : "";
    if (range.end < message.length) {
      const edges = [
        before && `one frame ended with byte ${range.start - 1}`,
        `${before ? "the next" : "the first frame"} began with byte ${range.end}`,
      ];
      return clauses(`${fact}: ${edges.filter((edge) => edge).join(", and ")}`, cutting());
    }
    const blocked = this.isFinal &&
      blockedLink(clues, source, own.at(-1)!.time, [own.at(-1)!.link], true);
    if (blocked) return clauses(fact, blocked);
    // In a run that has been cut short, the rest may be waiting in a queue.
    const isSettled = this.isFinal ||
      own.every((write) => write.episode === taking && !clues.isAcknowledged(write));
    const last = `its last frame ended with byte ${range.start - 1}`;
    if (!isSettled) {
      return clauses(
        `${name} had not written ${subject.name} by then`,
        suspectsSender && cutting(),
      );
    }
    // A mistake in cutting loses the last piece. More than that is a sender that waits for an answer.
    const [first] = piecesOf(message, [own[0]]),
      isLast = range.end - range.start <= first.end - first.start;
    const named = clues.lines.length;
    const waiting = this.isFinal ? new Answers(clues, message).awaited(isLast) : "";
    return clauses(
      `${fact}: ${last}`,
      waiting,
      (!waiting || (isLast && clues.lines.length === named)) && cutting(),
    );
  }

  #ignored(copies: Episode[]): string {
    const { clues, message } = this;
    const name = clues.name(message.destination);
    const byPiece = [
      ...Map.groupBy(copies, ({ arrival }) => piecesOf(message, [arrival!.write])[0].start)
        .values(),
    ];
    const isWhole = byPiece.length === 1, firsts = byPiece.map(([first]) => first);
    const unread = byPiece.map((all) => clues.unread(isWhole ? "it" : "a piece", all)).find((
      words,
    ) => words);
    let goal = delivering(clues.recording, false);
    let parting = partingOf(clues, firsts, goal);
    if (parting?.standing !== "new") {
      parting = partingOf(clues, firsts.slice(-1), goal = delivering(clues.recording, true));
    }
    const culprit = parting?.episode ?? firsts.at(-1)!,
      [piece] = piecesOf(message, [culprit.arrival!.write]);
    const route = new Route(clues, message, piece.start);
    clues.citeFrames([
      ...route.lineageOf(culprit.arrival!.write!),
      ...copies.map(({ arrival }) => arrival!.write!),
    ], message.destination);
    if (unread) return unread;
    const line = citeParting(clues, parting, goal);
    if (!isWhole) {
      return `all ${
        counted(byPiece.length, "piece")
      } of it reached ${name} intact, but ${name} did not deliver it` +
        (line && `, and gave up when it read ${rangeWords(piece)}${line}`);
    }
    const read = copies.filter(({ arrival }) => arrival!.read), replies = deedsOf(read, "sent");
    if (route.distance(message.source) === 1) clues.citeFrames(replies, message.source);
    return `it arrived intact and was read${
      often(read.length)
    }, but ${name} did not deliver it${line}${
      replies.length === 0 ? ", and that handler sent nothing in reply" : ""
    }`;
  }

  /** With no bytes to go by, each frame is put down to the handler that wrote it. */
  #byCause(): string {
    const { clues, message: { source, destination, taking, time } } = this;
    const sent: Write[] = deedsOf([taking!], "sent");
    let last = sent.sort((a, b) => b.length - a.length)[0];
    const hindrances = clues.hindrances(source, time, SENDING);
    if (!last) {
      const fact = `the handler that took it at ${clues.name(source)} wrote no frame`;
      return clauses(
        hindrances
          ? fact
          : this.#held(fact, taking!, new Route(clues, this.message, 0), writing(clues.recording)),
        hindrances,
      );
    }
    const size = sent.reduce((sum, { length }) => sum + length, 0),
      longest = clues.recording.episodes
        .reduce(
          (most, { deeds }) =>
            deeds.reduce(
              (most, deed) => Math.max(most, deed.type === "sent" ? deed.length : 0),
              most,
            ),
          0,
        );
    if (size < this.message.length && longest < MIN_MESSAGE_SIZE) {
      clues.citeFrames([last], destination);
      const line = clues.citeDeed(taking!, taking!.deeds.find((deed) => deed === last));
      return `no frame has held any message: the longest written by any node had only ${longest} bytes${line}`;
    }
    const start =
      "no frame holds its bytes as they were made, so it is followed by what each handler sent: ";
    for (const passed = new Set([source]);;) {
      clues.citeFrames([last], destination);
      const arrival: Episode | undefined = last.arrivals.find((one) =>
        isIntact(one) && one.node === (last.receiver ?? destination)
      );
      const wrote = `the frame that ${clues.name(last.node)} wrote`;
      if (!arrival) {
        return clauses(`${start}${wrote} ${clues.mishaps([last], destination)}`, hindrances);
      }
      const onward: Write[] = deedsOf([arrival], "sent").filter(({ link }) =>
        link !== arrival.arrival!.link
      );
      if (arrival.node !== destination && onward.length === 1 && !passed.has(arrival.node)) {
        passed.add(arrival.node);
        last = onward[0];
        continue;
      }
      const isThere = arrival.node === destination;
      const outcome = isThere
        ? "delivered nothing"
        : onward.length === 0
        ? "sent nothing onward"
        : "sent it several ways";
      const goal = isThere ? delivering(clues.recording, true) : passingOn(clues.recording);
      const isEnd = isThere ? deedsOf([arrival], "delivered").length === 0 : onward.length === 0;
      if (!isEnd) {
        return clauses(`${start}${wrote} reached ${clues.name(arrival.node)}`, hindrances);
      }
      return clauses(
        start + (clues.unread(wrote, [arrival]) ??
          `${wrote} reached ${clues.name(arrival.node)}, whose handler ${outcome}${
            nameParting(clues, [arrival], goal)
          }`),
        hindrances,
      );
    }
  }
}
