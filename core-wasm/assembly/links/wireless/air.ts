// The transmissions that are in the air. Most radios that sense one cannot decode it, and it ends
// before anyone asks what they hear. So when it overlaps no other, their noise is left owing, and is
// worked out only if one of them is used meanwhile.
import { Setting } from "../../abi";
import { AIR, isSet } from "../../kernel/layout";
import { distanceBetween, MICROSECONDS_PER_METRE, Radio } from "../../kernel/model/radio";
import { sim } from "../../kernel/state";
import { findNearby, TRUNCATION_SLACK } from "./grid";

const MOST_LISTED = 16;
/** Keeps the time that a signal travels from overflowing, whatever its power. */
const LONGEST_FLIGHT = 1e15;

@unmanaged
export class Transmission {
  /** No radio outside this circle senses it. */
  x: f64;
  y: f64;
  radius: f64;
  /** The last microsecond of its sending, and of anyone's hearing it. */
  end: i64;
  fadesAfter: i64;
  /** Null once its noise has been worked out. */
  owingSender: Radio | null;
}

const TRANSMISSION_SIZE = (offsetof<Transmission>() + 7) & ~7;

function listed(index: i32): Transmission {
  return changetype<Transmission>(AIR + index * TRANSMISSION_SIZE);
}

function spreadNoise(sender: Radio, end: i64): void {
  const nearbyCount = findNearby(sender, sender.reach * sim.bestHearing);
  const nearby = sim.nearby;
  for (let index = 0; index < nearbyCount; index++) {
    const radio = nearby.get(index);
    if (radio.frequency != sender.frequency || radio == sender) continue;
    const distance = distanceBetween(sender, radio);
    // A radio that decodes it has been given this time already.
    const heardUntil = end + i64(distance * MICROSECONDS_PER_METRE);
    const sensed = distance <= sender.reach * radio.hearing;
    radio.heardUntil = select<i64>(heardUntil, radio.heardUntil, sensed);
  }
}

/** Works out the noise owed within a circle, and says whether any transmission touches it. */
function catchUpWithin(x: f64, y: f64, radius: f64): bool {
  let touched = false;
  for (let index = sim.airCount - 1; index >= 0; index--) {
    const other = listed(index);
    if (other.fadesAfter < sim.now) {
      const last = listed(--sim.airCount);
      memory.copy(changetype<usize>(other), changetype<usize>(last), TRANSMISSION_SIZE);
      continue;
    }
    const dx = other.x - x;
    const dy = other.y - y;
    const apart = other.radius + radius;
    if (dx * dx + dy * dy > apart * apart) continue;
    touched = true;
    const sender = other.owingSender;
    if (sender) spreadNoise(sender, other.end);
    other.owingSender = null;
  }
  return touched;
}

/** Call it before reading what a radio hears, or changing its settings. */
export function catchUp(radio: Radio): void {
  if (sim.airCount) catchUpWithin(radio.x, radio.y, 0);
}

export function catchUpEverywhere(): void {
  catchUpWithin(0, 0, Infinity);
}

/** Notes that some radio, perhaps outside all the listed circles, is busy until `time`. */
export function markAirBusy(time: i64): void {
  sim.airBusyUntil = max(sim.airBusyUntil, time);
}

export function prepareMove(radio: Radio, x: f64, y: f64): void {
  if (!sim.airCount) return;
  catchUp(radio);
  catchUpWithin(x, y, 0);
  markAirBusy(max(radio.heardUntil, radio.sendingUntil));
}

/** Noise drains batteries, and under the other rule for collisions signals wait in the queue. */
export function mayOweNoise(): bool {
  return !isSet(Setting.BatteryDrains) && !isSet(Setting.AnyOverlapCollides);
}

/** Lists a transmission. If this returns false, the caller must deal with all who sense it now. */
export function oweNoise(sender: Radio, end: i64): bool {
  if (!mayOweNoise()) return false;
  const radius = sender.reach * sim.bestHearing + TRUNCATION_SLACK;
  const flight = radius * MICROSECONDS_PER_METRE;
  const fadesAfter = end + i64(flight < LONGEST_FLIGHT ? flight : LONGEST_FLIGHT);
  const isAlone = !catchUpWithin(sender.x, sender.y, radius) && sim.now > sim.airBusyUntil;
  if (sim.airCount == MOST_LISTED) {
    markAirBusy(fadesAfter);
    return false;
  }
  const transmission = listed(sim.airCount++);
  transmission.x = sender.x;
  transmission.y = sender.y;
  transmission.radius = radius;
  transmission.end = end;
  transmission.fadesAfter = fadesAfter;
  transmission.owingSender = isAlone ? sender : null;
  return isAlone;
}
