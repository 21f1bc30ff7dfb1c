// The physical layer's calls: the checks, then the hand-over to a medium.
import {
  ALL_NODES,
  Call,
  Counter,
  ErrorCode,
  Fate,
  Flag,
  LinkKind,
  MAX_STAGED_BYTES,
  NodeState,
  Reason,
  RecordKind,
  Setting,
  ShortCutKind,
  Watch,
  Word,
} from "../abi";
import { accountOf } from "../application/accounts";
import { nodeWithAddress } from "../kernel/services/addresses";
import { fail, noLink, trueLength } from "../kernel/reporting/errors";
import { Hardiness } from "../kernel/scheduling/events";
import { claimToSend, Frame, offer, release } from "../kernel/memory/frames";
import { mayNotTransmit, mayTransmit } from "../kernel/handlers";
import { count, isSet, setting, setWord } from "../kernel/layout";
import { isFlat } from "../kernel/model/radio";
import { begin, commit, put, watching } from "../kernel/reporting/records";
import { useShortCut } from "../kernel/services/short_cuts";
import { Link, Mark, Node, nodeAt, sim, tally } from "../kernel/state";
import { dropIfCutOff } from "./harm";
import { sendOnLan } from "./lan";
import { BROADCAST, sendOnManagedLan } from "./managed_lan";
import { framesWritten, markIfDelayed } from "./staging";
import { countTransmission, recordSent, sendTo } from "./transit";
import { MAX_FRAMES_DUE, sendOnWan, sendPlainly } from "./wan";
import { catchUp } from "./wireless/air";
import { sendOnWlan } from "./wireless/wlan";

const MIN_LAN_FRAME = 46;

/** 0, or the error with which the link's own medium refuses a frame. */
function checkMedium(call: Call, link: Link, length: i32): i32 {
  const number = link.number;
  if (link.kind == LinkKind.Wan) {
    const due = link.peerNode.framesDue;
    if (due <= MAX_FRAMES_DUE) return 0;
    return fail(call, ErrorCode.TooBusy, Reason.Backlog, number, due, f64(link.busyUntil));
  }
  if (link.kind == LinkKind.Lan && length < MIN_LAN_FRAME && !isSet(Setting.BareLan)) {
    return fail(call, ErrorCode.BadSize, Reason.ShortFrame, length, number, MIN_LAN_FRAME);
  }
  if (link.kind != LinkKind.Wlan) return 0;
  if (link.radio.asleep) return fail(call, ErrorCode.NotReady, Reason.Asleep, number);
  return isFlat(link.node) ? fail(call, ErrorCode.NoBattery, Reason.FlatBattery) : 0;
}

function numberFrame(link: Link, frame: Frame, hardiness: Hardiness): void {
  sim.nth = link.number ? framesWritten(link.node) : 0;
  if (link.number && hardiness == Hardiness.Ordinary) markIfDelayed(link.node, frame);
}

function loopBack(link: Link, frame: Frame): void {
  const due = sim.now + i64(setting(Setting.LoopbackDelay));
  sendTo(link, frame, Hardiness.Reliable, due);
  if (isSet(Setting.LenientCalls)) countTransmission(link, frame.length);
  if (!watching(Watch.Frames)) return;
  recordSent(link, frame, sim.now, sim.now, Fate.Intact, link.node.number, due);
}

function writingCall(reliable: bool): Call {
  return reliable ? Call.WritePhysicalReliable : Call.WritePhysical;
}

function writeOn(link: Link, length: i32, hardiness: Hardiness): i32 {
  const call = writingCall(hardiness == Hardiness.Reliable);
  if (!length) return fail(call, ErrorCode.BadArg, Reason.NothingToWrite);
  if (!mayTransmit()) return mayNotTransmit(call);
  if (!link.up) return fail(call, ErrorCode.LinkDown, Reason.LinkDown, link.number);
  if (!link.buffered && (sim.now <= link.busyUntil || link.backlog)) {
    return fail(
      call,
      ErrorCode.TooBusy,
      Reason.StillSending,
      link.number,
      link.backlog ? -1 : f64(link.busyUntil),
    );
  }
  if (u32(length) > u32(link.mtu)) {
    return fail(call, ErrorCode.BadSize, Reason.OverMtu, trueLength(length), link.number, link.mtu);
  }
  const status = checkMedium(call, link, length);
  if (status) return status;

  const frame = claimToSend(sim.staged, length);
  if (link.number) link.node.extraWrites++;
  if (sim.isStaged || watching(Watch.Frames)) numberFrame(link, frame, hardiness);
  if (link.kind == LinkKind.Wan) sendOnWan(link, frame, hardiness);
  else if (link.kind == LinkKind.Wlan) sendOnWlan(link, frame, hardiness);
  else if (link.kind == LinkKind.Loopback) loopBack(link, frame);
  else if (isSet(Setting.ManagedLan)) sendOnManagedLan(link, frame, hardiness);
  else sendOnLan(link, frame, hardiness);
  release(frame);
  return 0;
}

export function writePhysical(number: i32, length: i32, reliable: i32): i32 {
  if (!sim.node.hasLink(number)) return noLink(writingCall(reliable != 0), number);
  const link = sim.node.link(number);
  // The loopback link is reliable anyway.
  if (reliable && number) useShortCut(ShortCutKind.Reliable, 0);
  const hardiness = reliable ? Hardiness.Reliable : Hardiness.Ordinary;
  return sendPlainly(link, sim.staged, length, hardiness) ? 0 : writeOn(link, length, hardiness);
}

/** A direct frame counts as transmitted on link 1, but not as written to it. */
function countDirect(length: i32): Link {
  const link = sim.node.link(min(sim.node.linkCount, 1));
  countTransmission(link, length);
  if (link.kind == LinkKind.Wan) link.node.extraWrites--;
  return link;
}

function sendDirectly(destination: Node, frame: Frame): void {
  if (destination == sim.node || destination.state > u8(NodeState.Running)) return;
  // As in cnet, it counts even if it vanishes because its destination has yet to boot.
  const link = countDirect(frame.length);
  if (!destination.acceptsFrames) return;
  const due = sim.now + i64(setting(Setting.DirectDelay));
  const receiver = destination.link(min(destination.linkCount, 1));
  const arrival = sendTo(receiver, frame, Hardiness.Direct, due);
  arrival.epoch = destination.epoch;
  dropIfCutOff(arrival, sim.node);
  if (!watching(Watch.Frames)) return;
  sim.nth = 0;
  recordSent(link, frame, sim.now, sim.now, Fate.Intact, destination.number, due);
}

export function writeDirect(address: i32, length: i32): i32 {
  useShortCut(ShortCutKind.Direct, 0);
  if (!length) return fail(Call.WriteDirect, ErrorCode.BadArg, Reason.NothingToWrite);
  if (address == sim.node.address) {
    return fail(Call.WriteDirect, ErrorCode.BadNode, Reason.OwnAddress, address);
  }
  if (!mayTransmit()) return mayNotTransmit(Call.WriteDirect);
  if (u32(length) > u32(MAX_STAGED_BYTES)) {
    return fail(Call.WriteDirect, ErrorCode.BadSize, Reason.WildLength, trueLength(length));
  }
  const destination = nodeWithAddress(address);
  if (!destination && address != ALL_NODES) {
    // cnet counts the frame before it looks for the address.
    countDirect(length);
    return isSet(Setting.KnowsNodeCount)
      ? fail(Call.WriteDirect, ErrorCode.BadArg, Reason.NoAddress, address)
      : 0;
  }
  const frame = claimToSend(sim.staged, length);
  if (destination) sendDirectly(destination, frame);
  else for (let number = 0; number < sim.nodeCount; number++) sendDirectly(nodeAt(number), frame);
  release(frame);
  return 0;
}

/** The rest of reading a frame that is unusual in some way. */
function readMarked(node: Node, frame: Frame): i32 {
  const link = node.frameLink;
  const length = frame.length;
  if (node.frameMarks & Mark.Watched) {
    begin(RecordKind.Read, node);
    put(frame.id);
    put(link.number);
    commit();
  }
  if (node.frameMarks & Mark.Direct && link.number && watching(Watch.Messages)) {
    const account = accountOf(node);
    account.readDirectly += length;
  }
  if (!(node.frameMarks & Mark.Corrupted)) return length;
  link.rxCorrupted++;
  count(Counter.FramesCorrupted);
  if (!isSet(Setting.ReportCorruption)) return length;
  return fail(Call.ReadPhysical, ErrorCode.CorruptFrame, Reason.Damaged, length, link.number);
}

export function readPhysical(capacity: i32): i32 {
  if (!capacity) return fail(Call.ReadPhysical, ErrorCode.BadArg, Reason.NoCapacity);
  const node = sim.node;
  const frame = node.frame;
  if (!frame) {
    setWord(Word.Length, 0);
    return fail(Call.ReadPhysical, ErrorCode.NotReady, Reason.NoFrame);
  }
  const link = node.frameLink;
  const length = offer(frame.bytes, frame.length);
  node.frame = null;
  release(frame);
  if (u32(length) > u32(capacity)) {
    return fail(Call.ReadPhysical, ErrorCode.BadSize, Reason.SmallBuffer, capacity, length);
  }
  setWord(Word.Origin, link.number);
  tally(link, offsetof<Link>("rxFrames"), length);
  count(Counter.FramesReceived);
  return node.frameMarks ? readMarked(node, frame) : length;
}

export function checkLink(number: i32): i32 {
  return sim.node.hasLink(number) ? 0 : noLink(Call.GetLinkStats, number);
}

export function carrierSense(number: i32): i32 {
  if (!sim.node.hasLink(number)) return noLink(Call.CarrierSense, number);
  const link = sim.node.link(number);
  if (!mayTransmit()) return mayNotTransmit(Call.CarrierSense);
  if (!link.up) return fail(Call.CarrierSense, ErrorCode.LinkDown, Reason.LinkDown, number);
  if (link.kind < LinkKind.Lan) {
    return fail(Call.CarrierSense, ErrorCode.NotSupported, Reason.WrongLinkKind, number);
  }
  if (link.kind == LinkKind.Wlan) catchUp(link.radio);
  const heardUntil = link.kind == LinkKind.Lan ? link.heardUntil : link.radio.heardUntil;
  return i32(sim.now <= link.busyUntil || (sim.now <= heardUntil && sim.now >= link.heardFrom));
}

function unsuitableLink(call: Call, number: i32): i32 {
  if (!sim.node.hasLink(number)) return noLink(call, number);
  return fail(call, ErrorCode.BadLink, Reason.WrongLinkKind, number);
}

export function setNicAddress(number: i32, address: f64): i32 {
  if (!number || !sim.node.hasLink(number)) return unsuitableLink(Call.SetNicAddress, number);
  if (!(address > 0 && address < f64(BROADCAST))) {
    return fail(Call.SetNicAddress, ErrorCode.BadArg, Reason.ReservedNicAddress, address);
  }
  const link = sim.node.link(number);
  if (link.kind < LinkKind.Lan) {
    const error = isSet(Setting.ManagedLan) ? ErrorCode.BadLink : ErrorCode.NotSupported;
    return fail(Call.SetNicAddress, error, Reason.WrongLinkKind, number);
  }
  link.nicAddress = u64(address);
  sim.node.changed = u8(Flag.Changed);
  return 0;
}

export function setPromiscuous(number: i32, on: i32): i32 {
  const node = sim.node;
  if (!node.hasLink(number) || node.link(number).kind != LinkKind.Lan) {
    return unsuitableLink(Call.SetPromiscuous, number);
  }
  node.link(number).promiscuous = on != 0;
  node.changed = u8(Flag.Changed);
  return 0;
}
