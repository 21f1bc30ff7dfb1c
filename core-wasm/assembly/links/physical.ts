// The physical layer's calls: the checks, then the hand-over to a medium.
import {
  ALL_NODES,
  Counter,
  ErrorCode,
  Fate,
  Flag,
  LinkKind,
  MAX_STAGED_BYTES,
  Setting,
  ShortCutKind,
  Watch,
  Word,
} from "../abi";
import { nodeWithAddress } from "../kernel/addresses";
import { Hardiness } from "../kernel/events";
import { claimToSend, Frame, offer, release } from "../kernel/frames";
import { mayTransmit } from "../kernel/handlers";
import { count, isSet, setting, setWord } from "../kernel/layout";
import { isFlat } from "../kernel/radio";
import { watching } from "../kernel/records";
import { useShortCut } from "../kernel/short_cuts";
import { fail, Link, Node, nodeAt, sim, tally } from "../kernel/state";
import { sendOnLan } from "./lan";
import { BROADCAST, sendOnManagedLan } from "./managed_lan";
import { countTransmission, recordSent, sendTo } from "./transit";
import { MAX_FRAMES_DUE, sendOnWan, sendPlainly } from "./wan";
import { catchUp } from "./wireless/air";
import { sendOnWlan } from "./wireless/wlan";

const MIN_LAN_FRAME = 46;

/** Why the link's own medium would refuse a frame. */
function mediumError(link: Link, length: i32): ErrorCode {
  if (link.kind == LinkKind.Wan) {
    return link.peerNode.framesDue > MAX_FRAMES_DUE ? ErrorCode.TooBusy : ErrorCode.Ok;
  }
  if (link.kind == LinkKind.Lan) return length < MIN_LAN_FRAME ? ErrorCode.BadSize : ErrorCode.Ok;
  if (link.kind == LinkKind.Loopback) return ErrorCode.Ok;
  if (link.radio.asleep) return ErrorCode.NotReady;
  return isFlat(link.node) ? ErrorCode.NoBattery : ErrorCode.Ok;
}

function loopBack(link: Link, frame: Frame): void {
  const due = sim.now + i64(setting(Setting.LoopbackDelay));
  sendTo(link, frame, Hardiness.Reliable, due);
  if (!watching(Watch.Frames)) return;
  recordSent(link, frame, sim.now, sim.now, Fate.Intact, link.node.number, due);
}

function writeOn(link: Link, length: i32, hardiness: Hardiness): i32 {
  if (!length) return fail(ErrorCode.BadArg);
  if (!mayTransmit()) return fail(ErrorCode.NotReady);
  if (!link.up) return fail(ErrorCode.LinkDown);
  if (!link.buffered && (sim.now <= link.busyUntil || link.backlog)) return fail(ErrorCode.TooBusy);
  if (u32(length) > u32(link.mtu)) return fail(ErrorCode.BadSize);
  const error = mediumError(link, length);
  if (error) return fail(error);

  const frame = claimToSend(sim.staged, length);
  if (link.kind == LinkKind.Wan) sendOnWan(link, frame, hardiness);
  else if (link.kind == LinkKind.Wlan) sendOnWlan(link, frame, hardiness);
  else if (link.kind == LinkKind.Loopback) loopBack(link, frame);
  else if (isSet(Setting.ManagedLan)) sendOnManagedLan(link, frame);
  else sendOnLan(link, frame, hardiness);
  release(frame);
  return 0;
}

export function writePhysical(number: i32, length: i32, reliable: i32): i32 {
  if (!sim.node.hasLink(number)) return fail(ErrorCode.BadLink);
  const link = sim.node.link(number);
  // The loopback link is reliable anyway.
  if (reliable && number) useShortCut(ShortCutKind.Reliable, 0);
  const hardiness = reliable ? Hardiness.Reliable : Hardiness.Ordinary;
  return sendPlainly(link, sim.staged, length, hardiness) ? 0 : writeOn(link, length, hardiness);
}

function sendDirectly(destination: Node, frame: Frame): void {
  if (destination == sim.node || !destination.acceptsFrames) return;
  const link = sim.node.link(min(sim.node.linkCount, 1));
  const due = sim.now + i64(setting(Setting.DirectDelay));
  const receiver = destination.link(min(destination.linkCount, 1));
  sendTo(receiver, frame, Hardiness.Direct, due).epoch = destination.epoch;
  countTransmission(link, frame.length);
  if (!watching(Watch.Frames)) return;
  recordSent(link, frame, sim.now, sim.now, Fate.Intact, destination.number, due);
}

export function writeDirect(address: i32, length: i32): i32 {
  useShortCut(ShortCutKind.Direct, 0);
  if (!length) return fail(ErrorCode.BadArg);
  if (address == sim.node.address) return fail(ErrorCode.BadNode);
  if (!mayTransmit()) return fail(ErrorCode.NotReady);
  if (u32(length) > u32(MAX_STAGED_BYTES)) return fail(ErrorCode.BadSize);
  const destination = nodeWithAddress(address);
  if (!destination && address != ALL_NODES) {
    // cnet counts the frame before it looks for the address.
    countTransmission(sim.node.link(min(sim.node.linkCount, 1)), length);
    return isSet(Setting.KnowsNodeCount) ? fail(ErrorCode.BadArg) : 0;
  }
  const frame = claimToSend(sim.staged, length);
  if (destination) sendDirectly(destination, frame);
  else for (let number = 0; number < sim.nodeCount; number++) sendDirectly(nodeAt(number), frame);
  release(frame);
  return 0;
}

export function readPhysical(capacity: i32): i32 {
  if (!capacity) return fail(ErrorCode.BadArg);
  const node = sim.node;
  const frame = node.frame;
  if (!frame) {
    setWord(Word.Length, 0);
    return fail(ErrorCode.NotReady);
  }
  const link = node.frameLink;
  const length = offer(frame.bytes, frame.length);
  node.frame = null;
  release(frame);
  if (u32(length) > u32(capacity)) return fail(ErrorCode.BadSize);
  setWord(Word.Origin, link.number);
  tally(link, offsetof<Link>("rxFrames"), length);
  count(Counter.FramesReceived);
  if (!node.frameCorrupted) return length;
  link.rxCorrupted++;
  count(Counter.FramesCorrupted);
  return isSet(Setting.ReportCorruption) ? fail(ErrorCode.CorruptFrame) : length;
}

export function checkLink(number: i32): i32 {
  return sim.node.hasLink(number) ? 0 : fail(ErrorCode.BadLink);
}

export function carrierSense(number: i32): i32 {
  if (!sim.node.hasLink(number)) return fail(ErrorCode.BadLink);
  const link = sim.node.link(number);
  if (!mayTransmit()) return fail(ErrorCode.NotReady);
  if (!link.up) return fail(ErrorCode.LinkDown);
  if (link.kind < LinkKind.Lan) return fail(ErrorCode.NotSupported);
  if (link.kind == LinkKind.Wlan) catchUp(link.radio);
  const heardUntil = link.kind == LinkKind.Lan ? link.heardUntil : link.radio.heardUntil;
  return i32(sim.now <= max(link.busyUntil, heardUntil));
}

export function setNicAddress(number: i32, address: f64): i32 {
  if (!number || !sim.node.hasLink(number)) return fail(ErrorCode.BadLink);
  if (!(address > 0 && address < f64(BROADCAST))) return fail(ErrorCode.BadArg);
  const link = sim.node.link(number);
  if (link.kind < LinkKind.Lan) {
    return fail(isSet(Setting.ManagedLan) ? ErrorCode.BadLink : ErrorCode.NotSupported);
  }
  link.nicAddress = u64(address);
  sim.node.changed = u8(Flag.Changed);
  return 0;
}

export function setPromiscuous(number: i32, on: i32): i32 {
  const node = sim.node;
  if (!node.hasLink(number) || node.link(number).kind != LinkKind.Lan) {
    return fail(ErrorCode.BadLink);
  }
  node.link(number).promiscuous = on != 0;
  node.changed = u8(Flag.Changed);
  return 0;
}
