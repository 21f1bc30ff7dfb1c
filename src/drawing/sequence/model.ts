/**
 * What a sequence diagram says, apart from how it is drawn.
 *
 * @module
 */
import type { FrameFate } from "../../core/records.ts";
import type { Titled } from "../captions.ts";
import type { Colour } from "../palette.ts";

export interface Moment {
  /** In microseconds. */
  time: number;
  /** Decides between equal times. */
  rank: number;
  /** Its time only puts it in order, and is not shown. */
  untimed?: boolean;
  /** A sentence to write beside the lanes. */
  caption?: string;
}

/** Where and how a frame's arrow ends. */
export interface Landing extends Moment {
  /** Absent if the receiver has no lane. */
  lane?: number;
  fate: FrameFate | "flying";
  /** How much of the way to draw, if not all. */
  share?: number;
  /** Follows the label where one end has no lane, as in `to Perth`. */
  stranger?: string;
}

/** A frame, at the moment of its sending. */
export interface Transit extends Moment {
  /** Unique among the frames and notes. */
  id: number;
  /** Absent if the sender has no lane. */
  lane?: number;
  label: string;
  colour?: Colour;
  landings: Landing[];
}

export type NoteKind =
  | "timer"
  | "sendingTimer"
  | "generated"
  | "delivered"
  | "fault"
  | "notice"
  | "step";

/** Something that happened at one node, or for a `gap`, a stretch that is left out. */
export interface Note extends Moment {
  id: number;
  kind: NoteKind | "gap";
  lane: number;
  /** Ways to say it, longest first. */
  texts: string[];
  /** For a tooltip. */
  description?: string;
}

export interface Diagram extends Titled {
  /** Their names. */
  lanes: string[];
  frames: Transit[];
  notes: Note[];
  /** The ids of the frames and notes to show at full strength. Default: all. */
  highlight?: ReadonlySet<number>;
}

/** Whether a frame with this fate never reaches the far end of its link. */
export function isStopped(fate: string): boolean {
  return fate === "lost" || fate === "dropped" || fate === "overflowed";
}

export function isHarmed(fate: Landing["fate"]): boolean {
  return fate !== "intact" && fate !== "flying";
}

export function fateName(fate: string): string {
  return fate === "overflowed" ? "queue full" : fate;
}
