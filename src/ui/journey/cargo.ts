import type { Range } from "../../diagnosis/recording/ranges.ts";
import type { Frame, MessageName } from "../wire.ts";

export interface Carried extends Range {
  message: MessageName & { length: number };
}

/** A way to tell which messages each frame holds. */
export interface Cargo {
  piecesIn(frame: Frame): Carried[];
  /** If it finds only the frames that hold a message's header, the reason, with no full stop. */
  whyOnlyHeaders?: string;
  /** The stretch of the run that it knows, where that is not all. */
  since?: number;
  until?: number;
}

export function isSameMessage(a: MessageName, b: MessageName): boolean {
  return a.source === b.source && a.destination === b.destination && a.sequence === b.sequence &&
    (a.time === undefined || b.time === undefined || a.time === b.time);
}
