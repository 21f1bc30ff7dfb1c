/**
 * All that a replay did, joined up: which frames held which bytes, and what became of each timer.
 *
 * @module
 */
import type { RecordGroup, Refusal, SimulationRecord } from "../../core/records.ts";
import type { MessageId } from "../finding.ts";
import { isAcknowledgement } from "./acknowledgement.ts";
import { BareMarks } from "./bare_marks.ts";
import * as plain from "./episodes.ts";
import {
  type Content,
  LEAST_PIECE,
  Marks,
  type Piece as PieceOf,
  type PieceFinder,
} from "./marks.ts";
import { holds } from "./ranges.ts";

export type Episode = plain.Episode<Write>;
export type Deed = plain.Deed<Write>;
export type Piece = PieceOf<Message>;

export interface Message extends MessageId, Content {
  time: number;
  /** Absent if that was before the recording began, so that little is known of it. */
  taking?: Episode;
  writes: Write[];
  /** Those in which it was delivered or refused. */
  deliveries: Episode[];
}

export interface Write extends plain.Sent {
  episode: Episode;
  pieces: Piece[];
  /** Its first bytes, where its headers are. */
  head: Uint8Array;
  arrivals: Episode[];
  /** Whether it seems to acknowledge the frame that had just come in on its link. */
  isReply?: boolean;
}

export interface Timer {
  start: plain.TimerDeed & { step: number };
  starter: Episode;
  /** The episode in which it expired or was stopped. */
  end?: Episode;
}

/** What a {@link Recording} must be given: the first all along, and the rest once it is to begin. */
export const RECORDED_GROUPS: RecordGroup[] = [
  "messages",
  "states",
  "frames",
  "fields",
  "handlers",
  "calls",
  "paths",
  "measurements",
];

const HEAD = 96, MOST_BY_CHANCE = 8;

export function isIntact({ arrival }: Episode): boolean {
  return arrival?.fate === "intact";
}

export function carries(write: Write | undefined, message: Message, byte: number): boolean {
  return write?.pieces.some((piece) => piece.message === message && holds(piece, byte)) ?? false;
}

export class Recording {
  readonly episodes: Episode[] = [];
  readonly messages: Message[] = [];
  readonly timers: Timer[] = [];
  readonly marks: PieceFinder<Message>;
  /** The first message to be refused, after which nothing is recorded. */
  refusal?: Refusal & { bytes: Uint8Array };
  /** Where the damage to each corrupted frame begins, by its number. */
  readonly damage = new Map<number, number>();
  /** Whether all of {@link RECORDED_GROUPS} are now coming. */
  hasBegun = false;
  readonly #reader: plain.EpisodeReader<Write>;
  readonly #byId = new Map<string, Message>();
  readonly #pending = new Map<string, Timer>();
  readonly #byNode = new Map<number, Episode[]>();
  /** The last few bytes of messages, which must be looked for where the other pieces lay. */
  readonly #tails = new Map<Message, Piece & { lengths: number[] }>();
  #offered: Uint8Array = new Uint8Array();

  constructor(isMarked: boolean, isBare: boolean = false) {
    this.marks = isBare ? new BareMarks() : new Marks(isMarked);
    this.#reader = new plain.EpisodeReader<Write>(
      (sent, bytes, episode) => this.#describe(sent, bytes, episode),
      (episode) => this.#add(episode),
    );
  }

  record(record: SimulationRecord): void {
    if (this.refusal) return;
    this.#reader.record(record);
    const { node, time } = record;
    if (record.type === "offered") this.#offered = record.bytes;
    else if (record.type === "harmed" && record.byte !== undefined) {
      this.damage.set(record.frame, record.byte);
    } else if (record.type === "generated") {
      const { destination, sequence, length, header } = record;
      const taking = this.hasBegun ? this.#reader.episodeAt(record) : undefined;
      const id = { source: node, destination, sequence };
      const message = { ...id, length, header, time, taking, writes: [], deliveries: [] };
      this.messages.push(message);
      this.marks.add(message);
      // A reboot starts the numbers again, and the latest is the one that is meant.
      this.#byId.set(Object.values(id).join(), message);
    } else if (record.type === "delivered" || record.type === "refused") {
      const { source = -1, sequence = -1 } = record;
      const destination = record.type === "refused" ? record.destination ?? -1 : node;
      this.find({ source, destination, sequence })?.deliveries.push(this.#reader.episodeAt(record));
      if (record.type === "refused" && record.error !== "ER_BADSESSION") {
        this.refusal = { ...record, bytes: this.#offered };
      }
    }
  }

  finish(): void {
    this.#reader.flush();
  }

  find({ source, destination, sequence }: MessageId): Message | undefined {
    return this.#byId.get([source, destination, sequence].join());
  }

  /** A node's episodes from `time` on. */
  at(node: number, time = 0): Episode[] {
    return this.#byNode.get(node)?.filter((episode) => episode.time >= time) ?? [];
  }

  #describe(sent: plain.Sent, bytes: Uint8Array, episode: Episode): Write {
    const isEmpty = isAcknowledgement(sent.fields);
    const found = isEmpty ? [] : this.marks.piecesIn(bytes);
    const tail = isEmpty ? undefined : this.#tailIn(bytes, sent.node, found[0]?.at);
    const isEcho = ({ message }: Piece): boolean =>
      sent.node === message.destination && sent.link === episode.arrival?.link;
    const pieces = [...tail ? [tail] : [], ...found.map(trimmed)].filter((piece, index) =>
      !isEcho(piece) && (index === 0 || !isLeftOver(piece))
    );
    const write = { ...sent, episode, pieces, head: bytes.slice(0, HEAD), arrivals: [] };
    for (const { message, start, end, at } of pieces) {
      if (message.writes.at(-1) !== write) message.writes.push(write);
      const rest = message.length - end;
      if (rest <= 0 || rest >= LEAST_PIECE) continue;
      const lengths = [sent.length, sent.length - (end - start) + rest];
      this.#tails.set(message, { message, start: end, end: message.length, at, lengths });
    }
    return write;
  }

  #tailIn(bytes: Uint8Array, node: number, before = Infinity): Piece | undefined {
    for (const { lengths, ...tail } of this.#tails.values()) {
      const { message, start, end, at } = tail;
      if (at >= before || !lengths.includes(bytes.length)) continue;
      const byteAt = this.marks.readerOf(message);
      if (!bytes.subarray(at, at + end - start).every((byte, i) => byte === byteAt(start + i))) {
        continue;
      }
      const hasIt = node === message.source ||
        message.writes.some((write) =>
          carries(write, message, start) && (write.receiver ?? node) === node
        );
      // So few bytes match by chance too, and more so the more messages there have been.
      if (hasIt && (message.deliveries.length === 0 || end - start > 3)) return tail;
    }
  }

  #add(episode: Episode): void {
    const { node, arrival, deeds, timer } = episode;
    this.episodes.push(episode);
    this.#byNode.getOrInsert(node, []).push(episode);
    arrival?.write?.arrivals.push(episode);
    if (arrival?.write && !arrival.write.isReply) {
      const back = plain.deedsOf([episode], "sent")
        .filter(({ link, pieces }) => link === arrival.link && pieces.length === 0);
      const [shortest] = back.sort((a, b) => a.length - b.length);
      if (shortest) shortest.isReply = true;
    }
    const end = (id: number): void => {
      const ended = this.#pending.get(`${node} ${id}`);
      if (ended) ended.end = episode;
      this.#pending.delete(`${node} ${id}`);
    };
    if (timer) end(timer);
    for (const deed of deeds) {
      if (deed.type === "stopped") end(deed.id);
      else if (deed.type === "started") {
        this.timers.push({ start: deed, starter: episode });
        this.#pending.set(`${node} ${deed.id}`, this.timers.at(-1)!);
      }
    }
  }
}

/** Whether it is what remains, in a buffer that was used again, of a piece that began earlier. */
function isLeftOver({ message, start, at }: Piece): boolean {
  return message.writes.some(({ pieces }) =>
    pieces.some((old) =>
      old.message === message && old.start < start && old.at - old.start === at - start
    )
  );
}

/** The end of a header can match by chance, so a piece starts no earlier than its like have. */
function trimmed(piece: Piece): Piece {
  const usual = piece.message.writes[0]?.pieces[0], extra = usual?.at - piece.at;
  const isEarly = piece.start > 0 && extra > 0 && extra <= MOST_BY_CHANCE &&
    piece.start + extra < piece.end;
  return isEarly ? { ...piece, start: piece.start + extra, at: usual.at } : piece;
}
