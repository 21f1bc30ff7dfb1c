// Wireless transmission: who senses a signal, who decodes it, and what collides.
import { EventType, Fate, Reception, Setting, Signal, Watch, Word } from "../../abi";
import { Arrival, Hardiness, Kind, recycle } from "../../kernel/scheduling/events";
import { Frame, release } from "../../kernel/memory/frames";
import { wlanModel } from "../../kernel/host";
import { isSet, setValue, value, word } from "../../kernel/layout";
import { enqueue } from "../../kernel/scheduling/queue";
import { distanceBetween, isFlat, MICROSECONDS_PER_METRE, Radio } from "../../kernel/model/radio";
import { watching } from "../../kernel/reporting/records";
import { Link, sim } from "../../kernel/state";
import { dropIfCutOff, isLost, markLost, perhapsCorrupt } from "../harm";
import {
  charge,
  createArrival,
  jitterOf,
  markCollision,
  recordSent,
  sendingTime,
} from "../transit";
import { catchUpEverywhere, markAirBusy, oweNoise } from "./air";
import { findNearby } from "./grid";

/** The radio must be settled. */
function isListening(radio: Radio): bool {
  if (radio.asleep || !radio.node.acceptsFrames) return false;
  return !radio.drains || radio.drawn < radio.allowance || !isFlat(radio.node);
}

/** Whether a signal over start..end clashes with what the radio already sends or hears. */
function clashes(radio: Radio, start: i64, end: i64): bool {
  const busyUntil = max(radio.sendingUntil, radio.heardUntil);
  return isSet(Setting.AnyOverlapCollides) ? start < busyUntil : end <= busyUntil;
}

function hearUntil(radio: Radio, end: i64): void {
  radio.settle();
  radio.heardUntil = max(radio.heardUntil, end);
}

/** Turns `arrival` into a collision. Overlapping signals give one event, when the last ends. */
function collide(radio: Radio, arrival: Arrival, start: i64, end: i64): void {
  markCollision(arrival);
  if (!isSet(Setting.AnyOverlapCollides)) {
    arrival.epoch = ++radio.link.epoch;
  } else if (radio.incomingEnd > start) {
    markCollision(radio.incoming);
    const earlier = radio.incomingEnd < end ? radio.incoming : arrival;
    earlier.type = u8(EventType.Null);
  }
}

/** Decides what a signal that starts now does at its receiver, and queues the outcome. */
export function receive(signal: Arrival): void {
  const radio = signal.link.radio;
  const start = signal.time;
  const end = start + changetype<Frame>(signal.frame).duration;
  const fragile = signal.hardiness == Hardiness.Ordinary;
  const collides = fragile && clashes(radio, start, end);
  hearUntil(radio, end);
  if (!(collides || signal.decodable) || !isListening(radio)) {
    release(signal.frame);
    recycle(signal);
    return;
  }
  signal.kind = Kind.Arrival;
  signal.epoch = radio.link.epoch;
  if (collides) collide(radio, signal, start, end);
  if (!signal.decodable) {
    release(signal.frame);
    signal.frame = null;
  }
  if (fragile && end > radio.incomingEnd) {
    radio.incoming = signal;
    radio.incomingEnd = end;
  }
  enqueue(signal, end + 1);
}

function createSignal(
  sender: Radio,
  radio: Radio,
  frame: Frame,
  hardiness: Hardiness,
  decodable: bool,
): Arrival {
  const signal = createArrival(radio.link, frame, hardiness);
  signal.decodable = decodable;
  signal.dx = i32(sender.x - radio.x);
  signal.dy = i32(sender.y - radio.y);
  if (dropIfCutOff(signal, sender.node)) return signal;
  if (!sender.link.mayHarm || !decodable || hardiness != Hardiness.Ordinary) return signal;
  if (isLost(sender.link, frame, radio.node)) markLost(signal);
  else perhapsCorrupt(signal, sender.link, frame.length);
  return signal;
}

function describe(radio: Radio, first: Signal): void {
  setValue(first, radio.node.number);
  setValue(first + 1, radio.link.number);
  setValue(first + 2, radio.x);
  setValue(first + 3, radio.y);
  setValue(first + 4, radio.z);
}

function askModel(sender: Radio, radio: Radio): Reception {
  setValue(Signal.Sequence, sim.transmissions);
  describe(sender, Signal.TxNode);
  describe(radio, Signal.RxNode);
  setValue(Signal.Strength, 0);
  sim.inModel = true;
  const reception = wlanModel();
  sim.inModel = false;
  return reception;
}

/** What a signal does at a radio that senses it. */
function reach(
  sender: Radio,
  radio: Radio,
  frame: Frame,
  hardiness: Hardiness,
  sendingStart: i64,
  distance: f64,
  decodable: bool,
): void {
  const custom = word(Word.ModelKey) != 0;
  const start = sendingStart + i64(distance * MICROSECONDS_PER_METRE);
  const end = start + frame.duration;
  if (custom) markAirBusy(end);
  // To see true overlaps, each signal must be judged when it starts, not when it is queued.
  const deferred = sendingStart > sim.now && isSet(Setting.AnyOverlapCollides);
  const busyUntil = max(radio.sendingUntil, radio.heardUntil);
  const outlasts = start < busyUntil && end > busyUntil && !isSet(Setting.AnyOverlapCollides);
  if (outlasts && hardiness == Hardiness.Ordinary) radio.noteOverlap(start, busyUntil);
  if (!decodable && !deferred && !clashes(radio, start, end)) {
    hearUntil(radio, end);
    return;
  }
  const signal = createSignal(sender, radio, frame, hardiness, decodable);
  signal.distance = custom ? 0 : distance;
  signal.level = custom ? value(Signal.Strength) : sender.level + radio.rxGain - radio.rxCableLoss;
  signal.time = start;
  signal.kind = Kind.Signal;
  if (deferred) enqueue(signal, start);
  else receive(signal);
}

function propagateByModel(sender: Radio, frame: Frame, hardiness: Hardiness, start: i64): void {
  for (let index = 0; index < sim.radioCount; index++) {
    const radio = sim.radios.get(index);
    if (radio == sender || radio.frequency != sender.frequency) continue;
    const distance = distanceBetween(sender, radio);
    const reception = askModel(sender, radio);
    if (reception == Reception.TooWeak) continue;
    reach(sender, radio, frame, hardiness, start, distance, reception == Reception.Received);
  }
}

function propagate(sender: Radio, frame: Frame, hardiness: Hardiness, start: i64): void {
  const nearbyCount = findNearby(sender, sender.reach * sim.bestHearing);
  const nearby = sim.nearby;
  const frequency = sender.frequency;
  const range = sender.reach;
  const end = start + frame.duration;
  const quietBefore = start > sim.now && isSet(Setting.AnyOverlapCollides) ? i64.MIN_VALUE : start;
  const drains = isSet(Setting.BatteryDrains);

  for (let index = 0; index < nearbyCount; index++) {
    const radio = nearby.get(index);
    if (radio.frequency != frequency) continue;
    const distance = distanceBetween(sender, radio);
    const sensed = distance <= range * radio.hearing;
    const decodable = distance <= range * radio.decoding;
    const heardUntil = radio.heardUntil;
    if (!decodable && max(heardUntil, radio.sendingUntil) < quietBefore) {
      // Most radios are idle and hear only noise. Which ones do cannot be predicted, so no branch.
      if (drains) radio.settle();
      radio.heardUntil = select<i64>(
        end + i64(i32(distance * MICROSECONDS_PER_METRE)),
        heardUntil,
        sensed,
      );
    } else if (sensed && radio != sender) {
      reach(sender, radio, frame, hardiness, start, distance, decodable);
    }
  }
}

/** What `propagate` does among idle radios, apart from the noise. */
function reachDecoders(sender: Radio, frame: Frame, hardiness: Hardiness, start: i64): void {
  const nearbyCount = findNearby(sender, sender.reach * sim.bestDecoding);
  const nearby = sim.nearby;
  for (let index = 0; index < nearbyCount; index++) {
    const radio = nearby.get(index);
    if (radio.frequency != sender.frequency || radio == sender) continue;
    const distance = distanceBetween(sender, radio);
    if (distance <= sender.reach * radio.decoding) {
      reach(sender, radio, frame, hardiness, start, distance, true);
    }
  }
}

export function sendOnWlan(link: Link, frame: Frame, hardiness: Hardiness): void {
  const radio = link.radio;
  const start = max(sim.now, link.busyUntil);
  frame.duration = sendingTime(frame.length, link.bandwidth) + jitterOf(link, link.jitter);
  radio.settle();
  link.busyUntil = radio.sendingUntil = start + frame.duration;
  link.sendingTime += frame.duration;
  // A radio cannot hear while it sends.
  if (radio.incomingEnd > start) {
    if (isSet(Setting.AnyOverlapCollides)) markCollision(radio.incoming);
    else radio.noteOverlap(start, min(radio.incomingEnd, link.busyUntil));
  }
  sim.transmissions++;
  charge(link, frame.length);
  if (watching(Watch.Frames)) recordSent(link, frame, start, link.busyUntil, Fate.Intact);
  if (word(Word.ModelKey)) {
    catchUpEverywhere();
    markAirBusy(link.busyUntil);
    propagateByModel(radio, frame, hardiness, start);
  } else if (oweNoise(radio, link.busyUntil)) {
    reachDecoders(radio, frame, hardiness, start);
  } else {
    propagate(radio, frame, hardiness, start);
  }
}
