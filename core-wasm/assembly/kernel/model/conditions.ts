// The settings and state of a link that is less simple than cnet's. Few links have them.
import { Stream } from "../random";

/** Each has a stream of its own, so that adding one leaves the others' draws as they were. */
export enum Mishap {
  Loss,
  Corruption,
  Duplication,
  Reordering,
  Count,
}

@unmanaged
export class Conditions {
  /** The states of the streams, in the order of `Mishap`. */
  lossState: u64;
  corruptionState: u64;
  duplicationState: u64;
  reorderingState: u64;
  /** Probabilities, where the link has no whole number for them. */
  loss: f64;
  corruption: f64;
  /** Chances, as a topology gives them. */
  duplication: f64;
  reordering: f64;
  reorderDelay: i64;
  /** The mean number of frames in a burst of losses, or 0 if losses are independent. */
  lossBurst: f64;
  /** The id of the last frame that the burst model judged, or 0, and its verdict. */
  judgedFrame: f64;
  inBurst: bool;
  /** When the last frame sent before the delay was shortened arrives. None may overtake it. */
  earliestArrival: i64;

  @inline
  stream(mishap: Mishap): Stream {
    return changetype<Stream>(changetype<usize>(this) + usize(mishap) * 8);
  }

  happens(mishap: Mishap, probability: f64): bool {
    return probability > 0 && this.stream(mishap).fraction() < probability;
  }
}
