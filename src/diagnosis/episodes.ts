/**
 * Groups a run's records by what set them off: a frame's arrival, a timer, any other event.
 *
 * @module
 */
import type { EventName } from "../core/names.ts";
import type { FrameFate, FrameField, SentFrame, SimulationRecord } from "../core/records.ts";

type Of<Type> = Extract<SimulationRecord, { type: Type }>;

/** A frame as it was written. Its bytes are not kept. */
export interface Write extends Omit<SentFrame, "bytes"> {
  fields?: FrameField[];
  /** Whether it holds the message that is being followed. */
  carries: boolean;
  /** Where it has arrived so far. */
  arrivals: Episode[];
}

export type Deed =
  | Write
  | Of<"generated" | "delivered" | "refused" | "failed" | "measured" | "nodeState" | "linkState">;

export interface Episode {
  /** Counts them, since several may have one time. */
  order: number;
  node: number;
  time: number;
  /** Absent if no event was raised. */
  event?: EventName;
  /** False if the event had no handler. */
  handled: boolean;
  arrival?: { write?: Write; fate: FrameFate; read: boolean };
  deeds: Deed[];
}

/** How many of the latest frames an arrival can be traced to, besides those that carry. */
const REMEMBERED = 50_000;

export function deedsOf<Type extends Deed["type"]>(
  episodes: Episode[],
  type: Type,
): Extract<Deed, { type: Type }>[] {
  return episodes.flatMap(({ deeds }) => deeds).filter((deed) => deed.type === type) as never;
}

export function isTimer({ event }: Pick<Episode, "event">): boolean {
  return event?.startsWith("timer") ?? false;
}

export class EpisodeReader {
  readonly #writes = new Map<number, Write>();
  #count = 0;
  #current?: Episode;
  #fields?: FrameField[];

  constructor(
    readonly carries: (bytes: Uint8Array) => boolean,
    readonly onEpisode: (episode: Episode) => void,
  ) {}

  record(record: SimulationRecord): void {
    const { node, time } = record;
    const fields = this.#fields;
    if (record.type !== "harmed") this.#fields = undefined;
    switch (record.type) {
      case "fields":
        this.#fields = record.fields;
        return;
      case "arrived": {
        const write = this.#writes.get(record.frame);
        const episode = this.#begin(node, time);
        episode.arrival = { write, fate: record.fate, read: false };
        if (write?.carries || write?.receiver !== undefined) write.arrivals.push(episode);
        return;
      }
      case "handler":
      case "unhandled": {
        const last = this.#current;
        const isItsFrame = last?.arrival && !last.event && last.node === node &&
          last.time === time && ["physicalReady", "frameCollision"].includes(record.event);
        const episode = isItsFrame ? last : this.#begin(node, time);
        episode.event = record.event;
        episode.handled = record.type === "handler";
        return;
      }
      case "read":
        if (this.#current?.arrival) this.#current.arrival.read = true;
        return;
      case "sent": {
        const { bytes, ...facts } = record;
        const write = { ...facts, fields, carries: this.carries(bytes), arrivals: [] };
        this.#writes.set(write.frame, write);
        const old = write.frame - REMEMBERED;
        if (!this.#writes.get(old)?.carries) this.#writes.delete(old);
        return this.#add(write);
      }
      case "nodeState":
      case "linkState":
        this.#begin(node, time);
        return this.#add(record);
      case "generated":
      case "delivered":
      case "refused":
      case "failed":
      case "measured":
        return this.#add(record);
    }
  }

  /** Passes on the episode in progress. */
  flush(): void {
    if (this.#current) this.onEpisode(this.#current);
    this.#current = undefined;
  }

  #begin(node: number, time: number): Episode {
    this.flush();
    return this.#current = { order: this.#count++, node, time, handled: false, deeds: [] };
  }

  #add(deed: Deed): void {
    const last = this.#current;
    // A managed LAN sends a frame long after the handler that wrote it.
    const continues = last?.node === deed.node && last.time === deed.time;
    (continues ? last : this.#begin(deed.node, deed.time)).deeds.push(deed);
  }
}
