/**
 * Groups a run's records by what set them off: a frame's arrival, a timer, any other event.
 *
 * @module
 */
import { Call } from "../../../core-wasm/assembly/abi.ts";
import { EVENT_NAMES, type EventName } from "../../core/names.ts";
import type {
  FrameFate,
  FrameField,
  SentFrame,
  SimulationRecord,
  Stamp,
} from "../../core/records.ts";

type Of<Type> = Extract<SimulationRecord, { type: Type }>;

/** A frame as it was written. Its bytes are not kept. */
export interface Sent extends Omit<SentFrame, "bytes"> {
  fields?: FrameField[];
}

export interface TimerDeed extends Stamp {
  type: "started" | "stopped";
  id: number;
  /** For a start. */
  event?: EventName;
  due?: number;
}

/** `step` is how much of its episode's path came before it. */
export type Deed<Write extends Sent = Sent> =
  & { step: number }
  & (
    | Write
    | TimerDeed
    | (Stamp & { type: "enabled" | "disabled" })
    | Of<"generated" | "delivered" | "refused" | "failed" | "measured" | "nodeState" | "linkState">
  );

export interface Episode<Write extends Sent = Sent> {
  /** Counts them, since several may have one time. */
  order: number;
  node: number;
  time: number;
  /** Absent if no event was raised. */
  event?: EventName;
  /** The id of the timer that expired. */
  timer?: number;
  /** False if the event had no handler. */
  handled: boolean;
  arrival?: { write?: Write; link: number; fate: FrameFate; read: boolean };
  deeds: Deed<Write>[];
  /** The sites that its handler reached. */
  path: number[];
}

/** How many of the latest frames an arrival can be traced to. */
const REMEMBERED = 300_000;

export function deedsOf<Write extends Sent, Type extends Deed["type"]>(
  episodes: Episode<Write>[],
  type: Type,
): (Deed<Write> & { type: Type })[] {
  return episodes.flatMap(({ deeds }) => deeds.filter((deed) => deed.type === type)) as never;
}

export function isTimer({ event }: Pick<Episode, "event">): boolean {
  return event?.startsWith("timer") ?? false;
}

export class EpisodeReader<Write extends Sent = Sent> {
  readonly #writes = new Map<number, Write>();
  #count = 0;
  #current?: Episode<Write>;
  #fields?: FrameField[];

  /** `describe` may add what it sees in a frame's bytes. An episode is passed on once it is over. */
  constructor(
    readonly describe: (sent: Sent, bytes: Uint8Array, episode: Episode<Write>) => Write,
    readonly onEpisode: (episode: Episode<Write>) => void,
  ) {}

  record(record: SimulationRecord): void {
    const { node, time } = record;
    const fields = this.#fields;
    if (record.type !== "harmed" && record.type !== "path") this.#fields = undefined;
    switch (record.type) {
      case "fields":
        this.#fields = record.fields;
        return;
      case "path": {
        const { path } = this.episodeAt(record);
        for (const site of record.sites) path.push(site);
        return;
      }
      case "arrived": {
        const { frame, link, fate } = record;
        this.#begin(node, time).arrival = {
          write: this.#writes.get(frame),
          link,
          fate,
          read: false,
        };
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
        if (record.type === "handler" && record.timer) episode.timer = record.timer;
        return;
      }
      case "read":
        if (this.#current?.arrival) this.#current.arrival.read = true;
        return;
      case "sent": {
        const { bytes, ...facts } = record;
        const write = this.describe({ ...facts, fields }, bytes, this.episodeAt(record));
        this.#writes.set(write.frame, write);
        this.#writes.delete(write.frame - REMEMBERED);
        return this.#add(write);
      }
      case "call":
        return this.#call(record);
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

  /** The one that a record belongs to. A managed LAN sends a frame long after it was written. */
  episodeAt({ node, time }: Stamp): Episode<Write> {
    const last = this.#current;
    return last?.node === node && last.time === time ? last : this.#begin(node, time);
  }

  #begin(node: number, time: number): Episode<Write> {
    this.flush();
    return this.#current = {
      order: this.#count++,
      node,
      time,
      handled: false,
      deeds: [],
      path: [],
    };
  }

  #call({ call, status, values, node, time }: Of<"call">): void {
    if (status < 0) return;
    if (call === Call.StartTimer) {
      const [event, due] = [EVENT_NAMES[values[0]], time + values[1]];
      this.#add({ type: "started", node, time, id: status, event, due });
    } else if (call === Call.StopTimer) this.#add({ type: "stopped", node, time, id: values[0] });
    else if (call === Call.EnableApplication) this.#add({ type: "enabled", node, time });
    else if (call === Call.DisableApplication) this.#add({ type: "disabled", node, time });
  }

  #add<Each extends Stamp & { type: Deed["type"] }>(deed: Each): void {
    const { deeds, path } = this.episodeAt(deed);
    deeds.push(Object.assign(deed, { step: path.length }) as unknown as Deed<Write>);
  }
}
