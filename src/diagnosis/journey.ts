/**
 * Follows one message, by finding its header in the frames that are written.
 *
 * @module
 */
import type { NodeStateName, SimulationRecord } from "../core/records.ts";
import { deedsOf, type Episode, isTimer, type Write } from "./episodes.ts";
import type { MessageId } from "./finding.ts";

function includes(bytes: Uint8Array, part: Uint8Array): boolean {
  const anchor = part.findLastIndex((byte) => byte !== 0);
  if (anchor < 0) return false;
  for (let at = anchor; (at = bytes.indexOf(part[anchor], at)) >= 0; at++) {
    if (part.every((byte, index) => bytes[at - anchor + index] === byte)) return true;
  }
  return false;
}

/** Half is enough to know it by, and may survive a protocol's stuffing or splitting. */
function holds(bytes: Uint8Array, header: Uint8Array): boolean {
  const half = header.length >> 1;
  return includes(bytes, header.subarray(0, half)) || includes(bytes, header.subarray(half));
}

export class Journey {
  /** Those in which it was taken, written, received or delivered, and the answers to them. */
  episodes: Episode[] = [];
  /** At its two ends since it was taken: timers, failed calls, and events with no handler. */
  background: Episode[] = [];
  /** Those in which its destination has written anything since then. */
  atDestination: Episode[] = [];
  /** How much each node has written since then. */
  readonly written = new Map<number, { bytes: number; frames: number }>();
  /** The latest reboot of either end, which starts the numbering of their messages again. */
  reboot?: Episode;
  length = 0;
  readonly #states = new Map<number, NodeStateName>();
  #header?: Uint8Array;
  /** That of the message before it, until a frame is seen to hold that one. */
  #earlier?: Uint8Array;
  #replies = new WeakSet<Write>();

  constructor(readonly message: MessageId) {}

  /** False if it was never taken, or if this protocol's frames do not show their messages whole. */
  get isTraceable(): boolean {
    if (!this.#header) return false;
    const { writes, length } = this;
    if (writes.length > 0) return writes.some((write) => write.length >= length);
    // What was written as it was taken may well be the message, in disguise.
    const atOnce = deedsOf(this.episodes.slice(0, 1), "sent");
    return !this.#earlier && atOnce.reduce((sum, write) => sum + write.length, 0) < length;
  }

  get writes(): Write[] {
    return deedsOf(this.episodes, "sent").filter(({ carries }) => carries);
  }

  /** The episodes in which it was delivered, or refused. */
  get deliveries(): Episode[] {
    return this.episodes.filter((episode) => this.#delivers(episode));
  }

  /** The arrivals at `node` of intact frames that hold it. */
  copiesAt(node: number): Episode[] {
    return this.episodes.filter(({ node: at, arrival }) =>
      at === node && arrival?.write?.carries && arrival.fate === "intact"
    );
  }

  record(record: SimulationRecord): void {
    const { source, destination, sequence } = this.message;
    if (record.type === "sent" && this.#earlier && holds(record.bytes, this.#earlier)) {
      this.#earlier = undefined;
    }
    if (record.type !== "generated" || record.node !== source) return;
    if (record.destination !== destination) return;
    if (record.sequence === sequence - 1) this.#earlier = record.header;
    if (record.sequence !== sequence) return;
    // A reboot starts the numbers again, and the latest is the one that is meant.
    this.#header = record.header;
    this.length = record.length;
    [this.episodes, this.background, this.atDestination] = [[], [], []];
    this.written.clear();
  }

  isIn(bytes: Uint8Array): boolean {
    return this.#header !== undefined && holds(bytes, this.#header);
  }

  /** Returns whether the episode is part of the journey. */
  add(episode: Episode): boolean {
    const { node, arrival, deeds } = episode;
    const { source, destination, sequence } = this.message;
    for (const { state } of deedsOf([episode], "nodeState")) {
      const wasDown = !["paused", undefined].includes(this.#states.get(node));
      if (state === "running" && wasDown && (node === source || node === destination)) {
        this.reboot = episode;
      }
      this.#states.set(node, state);
    }
    if (!this.#header) return false;
    const writes = deedsOf([episode], "sent");
    for (const { length } of writes) {
      const { bytes = 0, frames = 0 } = this.written.get(node) ?? {};
      this.written.set(node, { bytes: bytes + length, frames: frames + 1 });
    }
    if (node === destination && writes.length > 0) this.atDestination.push(episode);
    const takes = node === source &&
      deedsOf([episode], "generated").some((taken) =>
        taken.destination === destination && taken.sequence === sequence
      );
    const receives = arrival?.write?.carries || this.#delivers(episode);
    if (receives && node === destination) writes.forEach((write) => this.#replies.add(write));
    const belongs = takes || receives || writes.some(({ carries }) => carries) ||
      (arrival?.write !== undefined && this.#replies.has(arrival.write));
    if (belongs) this.episodes.push(episode);
    const isOfNote = isTimer(episode) || episode.event === "applicationReady" ||
      deeds.some(({ type }) => type === "failed");
    if (isOfNote && (belongs || node === source || node === destination)) {
      this.background.push(episode);
    }
    return belongs;
  }

  #delivers({ node, deeds }: Episode): boolean {
    const { source, destination, sequence } = this.message;
    return node === destination &&
      deeds.some((deed) =>
        (deed.type === "delivered" || deed.type === "refused") &&
        deed.source === source && deed.sequence === sequence
      );
  }
}
