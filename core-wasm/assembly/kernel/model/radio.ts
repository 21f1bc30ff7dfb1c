// A wireless interface: its link budget, its state, and the charge it draws.
import { LinkKind, NodeKind, RADIO_SETTINGS, RadioState, Setting, VALUES } from "../../abi";
import { Arrival } from "../scheduling/events";
import { isSet } from "../layout";
import { Link, Node, sim } from "../state";

/** Free-space loss at 1 GHz and 1 km, in dB. */
const REFERENCE_LOSS = 92.467;
const REFERENCE_DISTANCE = 1000.0;
const MICROSECONDS_PER_HOUR = 3600000000.0;
export const MICROSECONDS_PER_METRE = 1.0 / 299;
/** Added to every distance, so that none is zero. */
const LEAST_DISTANCE = 0.1;

/** The distance that a margin of this many dB buys, as a ratio. */
function distanceRatio(decibels: f64): f64 {
  return Math.pow(10, decibels / 20);
}

@unmanaged
export class Cell {
  spots: usize;
  /** In bytes. */
  used: usize;
  capacity: usize;
}

@unmanaged
export class Radio {
  // What each transmission needs of every radio fills one cache line, with the frequency.
  x: f64;
  y: f64;
  z: f64;
  /** A signal is sensed within `reach` of its sender times `hearing` of its receiver. */
  hearing: f64;
  /** And decoded within `reach` times this. */
  decoding: f64;
  /** The last microseconds of what it sends, and of what it hears. */
  sendingUntil: i64;
  heardUntil: i64;

  // cnet's WLANINFO.
  frequency: f64;
  txPower: f64;
  txCableLoss: f64;
  txGain: f64;
  rxGain: f64;
  rxCableLoss: f64;
  sensitivity: f64;
  signalToNoise: f64;
  sleepCurrent: f64;
  idleCurrent: f64;
  txCurrent: f64;
  rxCurrent: f64;

  link: Link;
  /** Its place in the order of creation. */
  index: i32;
  asleep: bool;
  drains: bool;
  /** The charge drawn up to `settledAt`, in mA times microseconds. */
  drawn: f64;
  settledAt: i64;
  /** The latest frame or collision on its way. Stale once `incomingEnd` has passed. */
  incoming: Arrival;
  incomingEnd: i64;
  /** While `drawn` is below this the battery is not flat, which saves asking the node. */
  allowance: f64;
  node: Node;
  reach: f64;
  /** The strength of its signal at the reference distance, in dBm. */
  level: f64;
  cell: Cell;
  placeInCell: usize;
  // The last frame delivered.
  lastLevel: f64;
  lastDistance: f64;
  lastDx: i32;
  lastDy: i32;
  /** The latest stretch of time in which signals overlapped here unpunished, and the one before. */
  overlapStart: i64;
  overlapEnd: i64;
  earlierOverlapEnd: i64;

  @inline
  get settings(): usize {
    return changetype<usize>(this) + offsetof<Radio>("frequency");
  }

  /** Takes new settings from the values, and works out distances so that sending needs no logs. */
  configure(): void {
    this.settle();
    memory.copy(this.settings, VALUES, RADIO_SETTINGS * 8);
    this.level = this.txPower - this.txCableLoss + this.txGain -
      (REFERENCE_LOSS + 20 * Math.log10(this.frequency));
    this.reach = REFERENCE_DISTANCE * distanceRatio(this.level);
    this.hearing = distanceRatio(this.rxGain - this.rxCableLoss - this.sensitivity);
    this.decoding = this.hearing * distanceRatio(-max(this.signalToNoise, 0));
    if (this.hearing > sim.bestHearing) sim.bestHearing = this.hearing;
    if (this.decoding > sim.bestDecoding) sim.bestDecoding = this.decoding;
  }

  @inline
  remember(arrival: Arrival): void {
    this.lastLevel = arrival.level;
    this.lastDistance = arrival.distance;
    this.lastDx = arrival.dx;
    this.lastDy = arrival.dy;
  }

  noteOverlap(start: i64, end: i64): void {
    if (start > this.overlapEnd) {
      this.earlierOverlapEnd = this.overlapEnd;
      this.overlapStart = start;
    }
    this.overlapStart = min(this.overlapStart, start);
    this.overlapEnd = max(this.overlapEnd, end);
  }

  /** For a signal that has just ended. The latest overlap may still be on its way. */
  hadOverlap(start: i64, end: i64): bool {
    return start < (this.overlapStart < end ? this.overlapEnd : this.earlierOverlapEnd);
  }

  get lastStrength(): f64 {
    if (this.lastDistance == 0) return this.lastLevel;
    return this.lastLevel - 20 / Math.LN10 * Math.log(this.lastDistance / REFERENCE_DISTANCE);
  }

  get state(): RadioState {
    if (this.asleep) return RadioState.Sleep;
    if (sim.now <= this.sendingUntil) return RadioState.Tx;
    return sim.now <= this.heardUntil ? RadioState.Rx : RadioState.Idle;
  }

  /** Accounts for the time since the last call. Call it before anything that sets the state. */
  @inline
  settle(): void {
    if (!this.drains) return;
    const elapsed = sim.now - this.settledAt;
    const sending = min(max(this.sendingUntil - this.settledAt, 0), elapsed);
    const active = min(max(this.heardUntil - this.settledAt, sending), elapsed);
    this.settledAt = sim.now;
    this.drawn += f64(sending) * this.txCurrent +
      (this.asleep
        ? f64(elapsed - sending) * this.sleepCurrent
        : f64(active - sending) * this.rxCurrent + f64(elapsed - active) * this.idleCurrent);
  }
}

export function distanceBetween(from: Radio, to: Radio): f64 {
  const across = f64x2.trunc(
    f64x2.sub(v128.load(changetype<usize>(from)), v128.load(changetype<usize>(to))),
  );
  const squares = f64x2.mul(across, across);
  const dz = trunc(from.z - to.z);
  return sqrt(f64x2.extract_lane(squares, 0) + f64x2.extract_lane(squares, 1) + dz * dz) +
    LEAST_DISTANCE;
}

/** What is left in a node's battery, in mAh. */
export function chargeOf(node: Node): f64 {
  if (!isSet(Setting.BatteryDrains)) return node.capacity;
  let drawn = 0.0;
  for (let number = 1; number <= node.linkCount; number++) {
    const link = node.link(number);
    if (link.kind != LinkKind.Wlan) continue;
    link.radio.settle();
    drawn += link.radio.drawn;
  }
  return max(node.capacity - drawn / MICROSECONDS_PER_HOUR, 0);
}

export function isFlat(node: Node): bool {
  return node.kind == NodeKind.Mobile && chargeOf(node) == 0;
}

export function recharge(node: Node, capacity: f64): void {
  node.capacity = capacity;
  let radioCount = 0;
  for (let number = 1; number <= node.linkCount; number++) {
    if (node.link(number).kind == LinkKind.Wlan) radioCount++;
  }
  for (let number = 1; number <= node.linkCount; number++) {
    const link = node.link(number);
    if (link.kind != LinkKind.Wlan) continue;
    link.radio.drawn = 0;
    link.radio.settledAt = sim.now;
    // Less a little, for rounding.
    link.radio.allowance = radioCount == 1 ? 0.999 * capacity * MICROSECONDS_PER_HOUR : -Infinity;
  }
}
