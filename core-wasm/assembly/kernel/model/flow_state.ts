// What a topology says of a host's messages, and the figures of those from one host to another.
import { Cells } from "../memory/heap";
import { Node } from "../state";

@unmanaged
export class Traffic {
  start: i64;
  /** 0 for never. */
  stop: i64;
  saturated: bool;
  /** The sorted numbers of the only nodes that it sends to. Null if it sends to any. */
  targets: Cells<i32> | null;
  targetCount: i32;
}

@unmanaged
export class Flow {
  generated: i64;
  delivered: i64;
  bytes: i64;
  deliveryTime: i64;
  longestDelivery: i64;
  lastDelivery: i64;
  source: Node;
  destination: Node;
  earlier: Flow | null;
  /** While it is in the list of those that have changed. */
  nextChanged: Flow | null;
  hasChanged: bool;
  declared: bool;
}
