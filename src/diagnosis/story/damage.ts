/**
 * Says which bytes of a delivered message were wrong, and where they went wrong.
 *
 * @module
 */
import { counted } from "../../support/formats.ts";
import { formatSeconds } from "../../support/period.ts";
import { deedsOf } from "../recording/episodes.ts";
import { gapsIn, type Range, rangeWords } from "../recording/ranges.ts";
import type { Episode, Message, Piece, Write } from "../recording/recording.ts";
import { clauses, type Clues } from "./clues.ts";
import { delivering } from "./examples.ts";
import { nameGuards } from "./parting.ts";
import { arrivalsAt, piecesOf, Subject } from "./pieces.ts";
import { Route } from "./route.ts";
import { Stoppage } from "./stoppage.ts";

/** Wrong bytes that are this close are one stretch, since some are right by chance. */
const NEAR = 16;
const LONGEST_CHAIN = 64;

export class Damage {
  readonly #bytes: Uint8Array;
  readonly #found: Piece[];
  readonly #name: string;

  /** `delivery` is the episode in which the recording's refusal came. */
  constructor(readonly clues: Clues, readonly delivery: Episode) {
    this.#bytes = clues.recording.refusal!.bytes;
    this.#found = clues.recording.marks.piecesIn(this.#bytes);
    this.#name = clues.name(delivery.node);
  }

  tell(): string {
    const { clues, delivery } = this, { recording } = clues;
    const { source = -1, destination = -1, sequence = -1 } = recording.refusal!;
    const named = recording.find({ source, destination, sequence });
    const message = named ?? delivery.arrival?.write?.pieces[0]?.message ?? this.#found[0]?.message;
    // The bytes may be a second copy of a message that cannot be seen.
    if (!message && !recording.marks.canFind(this.#bytes)) {
      return this.#corruption();
    }
    if (!message?.taking) return this.#corruption() || this.#byCause();
    clues.messages.add(message);
    const own = `message ${message.sequence} from ${clues.name(message.source)}`;
    const cause = recording.marks.isMarked || message.writes.length > 0
      ? this.#corruption(message) || this.#compare(message)
      : this.#corruption();
    return clauses(!named && cause && `they were meant to be ${own}`, cause);
  }

  /** A corrupted frame that was used: the one just read, or one that a node had no other copy of. */
  #corruption(message?: Message): string {
    const { clues, delivery } = this;
    const damaged =
      message?.writes.flatMap(({ arrivals }) => arrivals).filter(({ arrival }) =>
        arrival!.fate === "corrupted" && arrival!.read
      ) ?? [];
    const byteAt = message && clues.recording.marks.readerOf(message);
    const shows = ({ arrival }: Episode): boolean =>
      piecesOf(message!, [arrival!.write]).some(({ start, end, at }) => {
        const byte = start + clues.recording.damage.get(arrival!.write!.frame)! - at;
        return byte >= start && byte < end && this.#bytes[byte] === (~byteAt!(byte) & 0xff);
      });
    const used = damaged.find(shows) ?? damaged.find(({ node, arrival, order }) => {
      const [{ start, end }] = piecesOf(message!, [arrival!.write]);
      const next = node === delivery.node
        ? delivery
        : message!.writes.find((write) =>
          write.node === node && write.episode.order >= order &&
          piecesOf(message!, [write]).some((one) => one.start < end && one.end > start)
        )?.episode;
      return next &&
        !new Route(clues, message!, start).copiesAt(node).some((copy) =>
          copy.order <= next.order && (node !== delivery.node || copy.order > order)
        );
    }) ?? (delivery.arrival?.fate === "corrupted" && delivery.arrival.read ? delivery : undefined);
    const write = used?.arrival?.write;
    if (!used) return "";
    const [piece] = message ? piecesOf(message, [write]) : [];
    if (piece) {
      clues.citeFrames(new Route(clues, message!, piece.start).lineageOf(write!), used.node);
    }
    clues.cite(used);
    const deed = used.deeds.findLast((one) =>
      one.type === "refused" || (one.type === "sent" && one.pieces.length > 0)
    );
    const examples = clues.recording.episodes.filter((one) =>
      one !== used && one.arrival?.fate === "corrupted" && one.deeds.length === 0
    );
    const isThere = used.node === delivery.node;
    nameGuards(clues, used, deed, {
      effects: [isThere ? "@deliver" : "@send"],
      done: "used it",
      examples,
      examplesDid: "dropped a corrupted frame",
    });
    const from = write ? ` from ${clues.name(write.node)}` : "";
    if (used === delivery) return `the frame that had just arrived${from} was corrupted`;
    return `the frame${from} to ${clues.name(used.node)} that held ${
      new Subject(piece, message!).name
    } was corrupted, and ${clues.name(used.node)} ${
      isThere ? "used it" : "passed it on"
    } all the same`;
  }

  #compare(message: Message): string {
    const { clues, delivery } = this, bytes = this.#bytes;
    const byteAt = clues.recording.marks.readerOf(message);
    const wrong = (at: number): boolean => at < message.length && bytes[at] !== byteAt(at);
    let start = 0;
    while (start < message.length && !wrong(start)) start++;
    const copies = arrivalsAt(message, delivery.node);
    if (start === message.length) {
      clues.citeFrames(copies.map(({ arrival }) => arrival!.write!), delivery.node);
      return `all ${message.length} of its bytes are right, but ${
        counted(bytes.length - start, "more byte")
      } followed them`;
    }
    let end = start + 1;
    for (let at = end; at < end + NEAR; at++) if (wrong(at)) end = at + 1;
    // The first bytes of a piece may be right by chance, and a header's zeros often are.
    const edges = piecesOf(message, message.writes).flatMap((piece) => [piece.start, piece.end]);
    const inPlace = this.#found.find((piece) =>
      piece.message === message && piece.start === 0 && piece.at === 0
    );
    if (!inPlace && start < NEAR && end - start > NEAR) start = 0;
    start = edges.find((edge) => edge < start && start - edge <= 2 && start < bytes.length) ??
      start;
    const arrived = piecesOf(message, copies.map(({ arrival }) => arrival!.write));
    const [gap] = gapsIn({ start, end }, arrived);
    if (gap?.start === start) return this.#absent(message, gap);
    const range = { start, end: gap?.start ?? end }, subject = new Subject(range, message);
    const carriers = copies.filter(({ arrival }) =>
      piecesOf(message, [arrival!.write]).some((piece) =>
        piece.start < range.end && piece.end > start
      )
    );
    clues.citeFrames([
      ...new Route(clues, message, start).lineageOf(carriers[0].arrival!.write!),
      ...copies.map(({ arrival }) => arrival!.write!),
    ], delivery.node);
    const isEarly = copies.length > 1 &&
      !this.#found.some((piece) => piece.message === message && piece.at !== piece.start);
    if (isEarly) {
      nameGuards(clues, delivery, deedsOf([delivery], "refused")[0], {
        ...delivering(clues.recording, true),
        examples: [],
      });
    }
    return `${subject.name} reached ${this.#name} intact, but ${
      this.#standIn(message, range, subject)
    }`;
  }

  /** What stood at the start of a range, if that can be told. */
  #instead(message: Message, { start, end }: Range): string {
    const there = this.#found.find((piece) =>
      piece.at <= start + 2 && piece.at + piece.end - piece.start > start + 2
    );
    if (!there) return this.#bytes.subarray(start, end).every((byte) => byte === 0) ? "zeros" : "";
    return there.message === message
      ? `its own ${rangeWords(there)}`
      : `bytes of message ${there.message.sequence} from ${this.clues.name(there.message.source)}`;
  }

  /** What was delivered in a range's place. */
  #standIn(message: Message, { start, end }: Range, { was, they }: Subject): string {
    const bytes = this.#bytes, delivered = `what ${this.#name} delivered`;
    if (start >= bytes.length) return `${was} left off the end of ${delivered}`;
    const moved = this.#found.find((piece) =>
      piece.message === message && piece.at !== piece.start && piece.start < end &&
      piece.end > start
    );
    const there = this.#found.find((piece) =>
      piece.at < end && piece.at + piece.end - piece.start > start + 2 && piece.at <= start + 2
    );
    if (there && there.message !== message) {
      return `in ${
        they === "it" ? "its" : "their"
      } place in ${delivered} ${was} bytes of message ${there.message.sequence} from ${
        this.clues.name(there.message.source)
      }`;
    }
    const shifted = there ?? moved;
    if (shifted && shifted.at !== shifted.start) {
      return `${delivered} has ${rangeWords(shifted)} starting at byte ${shifted.at}`;
    }
    return bytes.subarray(start, end).every((byte) => byte === 0)
      ? `${was} zeros in ${delivered}`
      : `${was} different in ${delivered}`;
  }

  /** Bytes that the destination delivered without having. */
  #absent(message: Message, gap: Range): string {
    const { clues, delivery } = this;
    const route = new Route(clues, message, gap.start), { holder } = route;
    const range = gapsIn(gap, piecesOf(message, message.writes))[0];
    const carrier = delivery.arrival?.write;
    const isShort = gap.start >= this.#bytes.length;
    // A frame with room for them, which held other bytes there.
    const spoilt = route.writesBy(holder).length === 0 && !isShort &&
      message.writes.find((write) =>
        write.node === holder &&
        piecesOf(message, [write]).some(({ start, end, at }) =>
          (end === gap.start && write.length - (at + end - start) >= NEAR) ||
          (holder !== message.source && start === gap.end && at >= gap.end - gap.start)
        )
      );
    if (spoilt) {
      const subject = new Subject(holder === message.source ? range : gap, message);
      const [first] = route.copiesAt(holder);
      clues.citeFrames(
        [...first ? route.lineageOf(first.arrival!.write!) : [], spoilt],
        delivery.node,
      );
      const line = clues.citeDeed(
        spoilt.episode,
        spoilt.episode.deeds.find((deed) => deed === spoilt),
      );
      return holder === message.source
        ? `${subject.name} ${subject.was} already wrong when ${subject.they} left ${
          clues.name(holder)
        }${line}`
        : `${subject.name} reached ${
          clues.name(holder)
        } intact, but ${subject.was} wrong when ${subject.they} left it${line}`;
    }
    if (carrier) clues.citeFrames([carrier], delivery.node);
    const instead = isShort ? "" : this.#instead(message, gap),
      isRepeated = instead.startsWith("its own");
    const where = new Stoppage(clues, message, false).where(gap, isShort || isRepeated);
    if (
      !isRepeated && !where.includes("never written") &&
      (route.writes.length > 0 || range.end === message.length)
    ) {
      nameGuards(clues, delivery, deedsOf([delivery], "refused")[0], {
        ...delivering(clues.recording, true),
        examples: [],
      });
    }
    if (!instead && where.startsWith(rangeWords(gap))) return where;
    return clauses(
      `${rangeWords(gap)} had not reached ${this.#name}${
        instead && `, which delivered ${instead} in their place`
      }`,
      where,
    );
  }

  /** Bytes that are no message's are put down to the handlers that led to them. */
  #byCause(): string {
    const { clues, delivery } = this, chain: Write[] = [];
    for (
      let write = delivery.arrival?.write;
      write && chain.length < LONGEST_CHAIN;
      write = write.episode.arrival?.write
    ) {
      chain.push(write);
      if (deedsOf([write.episode], "generated").length > 0) break;
    }
    const first = chain.at(-1),
      waiting = clues.recording.messages.filter(({ destination, deliveries, writes, taking }) =>
        taking && destination === delivery.node && deliveries.length === 0 && writes.length === 0
      );
    if (!waiting.every((one) => clues.recording.marks.canFind(one))) return "";
    const message = waiting.find(({ taking }) => taking === first?.episode) ??
      waiting.find(({ length }) => length === this.#bytes.length);
    if (!message) {
      return delivery.arrival?.write?.pieces.length === 0 &&
          clues.recording.messages.some(({ writes }) => writes.length > 0)
        ? "the frame that had just arrived held no message"
        : "";
    }
    clues.messages.add(message);
    const isDirect = message.taking === first?.episode;
    if (isDirect) clues.citeFrames(chain, delivery.node);
    const line = isDirect
      ? clues.citeDeed(first!.episode, first!.episode.deeds.find((deed) => deed === first))
      : "";
    const size = message.length === this.#bytes.length ? "that size" : `${message.length} bytes`;
    return `${clues.name(message.source)} took a message of ${size} at ${
      formatSeconds(message.time)
    }, and no frame that it wrote${line} ever held it as it was made`;
  }
}
