// The application layer: generates messages, and judges the ones delivered.
import {
  ALL_NODES,
  ApplicationRequest,
  Call,
  Counter,
  ErrorCode,
  EventType,
  MAX_MESSAGE_SIZE,
  Reason,
  RecordKind,
  Setting,
  Watch,
  Word,
} from "../abi";
import { nodeWithAddress } from "../kernel/services/addresses";
import { fail, noApplication, trueLength } from "../kernel/reporting/errors";
import { cancel, Event, Kind, recycle, schedule } from "../kernel/scheduling/events";
import { offer } from "../kernel/memory/frames";
import { raise, select } from "../kernel/handlers";
import { application } from "../kernel/host";
import { count, isSet, setWord, value, word } from "../kernel/layout";
import { enqueue } from "../kernel/scheduling/queue";
import { clusteredInterval, exponentialInterval } from "../kernel/random";
import { begin, commit, put, stagedLength, watching } from "../kernel/reporting/records";
import { Node, nodeAt, Purpose, sim } from "../kernel/state";
import { tallyUnhandled } from "../kernel/reporting/tallies";
import { accountOf, auditDelivery } from "./accounts";
import { deliveryTime, rememberDelivery } from "./deliveries";
import { chooseDestination, enabledCount, setAllEnabled, setEnabled } from "./destinations";
import { beginFlow, countDelivery, pairOf } from "./flows";
import { Posting, settlePosting } from "../kernel/model/ledger";
import { findPosting, postMessage } from "./bare_messages";
import { composeMessage, HEADER_SIZE, headerIsIntact, Message, payloadIsIntact } from "./messages";

function nextTickTime(node: Node): i64 {
  const stream = node.stream(Purpose.Messages);
  const gap = isSet(Setting.ExponentialGaps)
    ? exponentialInterval(stream, node.messageRate)
    : clusteredInterval(stream, node.messageRate);
  return sim.now + max(gap, 1);
}

function stopTicks(node: Node): void {
  cancel(node.tick);
  node.tick = null;
}

/** A saturated host waits as others do only to repeat that a message is unread. */
function startShapedTicks(node: Node): void {
  const traffic = node.traffic!;
  const time = traffic.saturated && !node.messageLength
    ? max(sim.now + 1, traffic.start)
    : nextTickTime(node) + max(traffic.start - sim.now, 0);
  stopTicks(node);
  if (!traffic.stop || time < traffic.stop) node.tick = schedule(Kind.MessageTick, node, time);
}

function startTicks(node: Node): void {
  if (node.traffic) startShapedTicks(node);
  else node.tick = schedule(Kind.MessageTick, node, nextTickTime(node));
}

/** Forgets the enabled destinations and the unread message. */
export function stopApplication(node: Node): void {
  stopTicks(node);
  setAllEnabled(node, false);
  node.messageLength = 0;
}

export function setMessageRate(node: Node, rate: i64): void {
  node.messageRate = rate;
  if (!node.tick || isSet(Setting.CustomApplication)) return;
  stopTicks(node);
  startTicks(node);
}

function generate(node: Node): void {
  const stream = node.stream(Purpose.Messages);
  const destination = chooseDestination(node, stream);
  const sizes = max(node.maxMessageSize - node.minMessageSize, 0) + 1;
  node.messageLength = node.minMessageSize + stream.below(sizes);
  node.messageDestination = destination;
  node.messageDestinationSession = destination.session;
  // AssemblyScript would evaluate the call twice in `pairOf(...).generated++`.
  const pair = pairOf(node, destination);
  if (!pair.hasTalked) beginFlow(pair, node, destination, false);
  node.messageFlow = pair.flow;
  node.messageSequence = pair.generated++;
  node.messageTime = sim.now;
}

/** The layer is not the protocol, so it may use short cuts. */
function askLayer(request: ApplicationRequest, argument: i32): i32 {
  setWord(Word.Trusted, word(Word.Trusted) + 1);
  const answer = application(request, argument);
  setWord(Word.Trusted, word(Word.Trusted) - 1);
  return answer;
}

/** Runs the replacement layer between handlers, where the watchdog must still see it. */
export function consultLayer(node: Node, request: ApplicationRequest): i32 {
  select(node);
  setWord(
    Word.Event,
    request == ApplicationRequest.Poll ? EventType.ApplicationReady : EventType.Reboot,
  );
  setWord(Word.InHandler, 1);
  const answer = askLayer(request, 0);
  setWord(Word.InHandler, 0);
  return answer;
}

function announceMessage(node: Node): bool {
  if (raise(node, EventType.ApplicationReady)) return true;
  return tallyUnhandled(node, EventType.ApplicationReady);
}

function shapedTick(node: Node): bool {
  const stop = node.traffic!.stop;
  // A pause can put a tick off until after the stop.
  const isOver = stop != 0 && sim.now >= stop;
  if (!isOver && !node.messageLength) generate(node);
  startShapedTicks(node);
  return !isOver && announceMessage(node);
}

export function messageTick(tick: Event): bool {
  const node = tick.node;
  if (isSet(Setting.CustomApplication)) {
    const ready = consultLayer(node, ApplicationRequest.Poll) > 0;
    enqueue(tick, sim.now + max(i64(value(0)), 1));
    return ready && announceMessage(node);
  }
  if (node.traffic) {
    recycle(tick);
    node.tick = null;
    return shapedTick(node);
  }
  if (isSet(Setting.LastingTicks) && !enabledCount(node)) {
    recycle(tick);
    node.tick = null;
    return false;
  }
  enqueue(tick, nextTickTime(node));
  if (!node.messageLength) generate(node);
  return announceMessage(node);
}

/** Passes a call to the replacement layer, counting its failure. */
function delegate(call: Call, request: ApplicationRequest, argument: i32): i32 {
  const result = askLayer(request, argument);
  return result < 0 ? fail(call, -result, Reason.ByLayer) : result;
}

/** Whether the wait for the next message goes on although no destination is enabled. */
function tickLasts(node: Node): bool {
  return isSet(Setting.LastingTicks) && !node.traffic &&
    word(Word.Event) != EventType.ApplicationReady;
}

function throttle(address: i32, enabled: bool): i32 {
  const call = enabled ? Call.EnableApplication : Call.DisableApplication;
  const node = sim.node;
  if (!node.hasApplication) return noApplication(call);
  if (isSet(Setting.CustomApplication)) {
    const request = enabled ? ApplicationRequest.Enable : ApplicationRequest.Disable;
    const result = delegate(call, request, address);
    if (result < 0) return result;
    if (enabled && !node.tick) node.tick = schedule(Kind.MessageTick, node, sim.now + 1);
    return 0;
  }
  if (address == ALL_NODES) {
    setAllEnabled(node, enabled);
  } else if (address == node.address) {
    return isSet(Setting.IgnoreOwnAddress)
      ? 0
      : fail(call, ErrorCode.BadArg, Reason.OwnAddress, address);
  } else {
    const destination = nodeWithAddress(address);
    if (destination) setEnabled(node, destination, enabled);
  }
  if (enabledCount(node)) {
    if (!node.tick) startTicks(node);
  } else if (!tickLasts(node)) {
    stopTicks(node);
  }
  return 0;
}

export function enableApplication(address: i32): i32 {
  return throttle(address, true);
}

export function disableApplication(address: i32): i32 {
  return throttle(address, false);
}

function takeMessage(node: Node, capacity: i32): i32 {
  const length = node.messageLength;
  setWord(Word.Length, length);
  if (!length) return fail(Call.ReadApplication, ErrorCode.NotReady, Reason.NoMessage);
  if (u32(length) > u32(capacity)) {
    return fail(Call.ReadApplication, ErrorCode.BadSize, Reason.SmallBuffer, capacity, length);
  }
  const isBare = isSet(Setting.BareMessages);
  offer(isBare ? postMessage(node) : composeMessage(node), length);
  setWord(Word.Origin, node.messageDestination.address);
  node.messageLength = 0;
  const flow = node.messageFlow;
  if (flow) flow.generated++;
  const traffic = node.traffic;
  if (traffic && traffic.saturated && enabledCount(node)) startShapedTicks(node);
  if (watching(Watch.Messages)) {
    begin(RecordKind.Generated, node);
    put(node.messageDestination.number);
    put(node.messageSequence);
    put(length);
    commit(word(Word.Bytes), isBare ? length : HEADER_SIZE);
  }
  return length;
}

function takeCustomMessage(capacity: i32): i32 {
  const length = delegate(Call.ReadApplication, ApplicationRequest.Read, capacity);
  if (length < 0) return length;
  if (u32(length) > u32(capacity) || stagedLength(length) != length) {
    setWord(Word.Length, length);
    return fail(Call.ReadApplication, ErrorCode.BadSize, Reason.SmallBuffer, capacity, length);
  }
  if (watching(Watch.Messages) && word(Word.Origin) == sim.node.address) {
    const account = accountOf(sim.node);
    account.ownBytes += length;
  }
  return offer(sim.staged.bytes, length);
}

export function readApplication(capacity: i32): i32 {
  const node = sim.node;
  if (!capacity) return fail(Call.ReadApplication, ErrorCode.BadArg, Reason.NoCapacity);
  if (!node.hasApplication) return noApplication(Call.ReadApplication);
  const custom = isSet(Setting.CustomApplication);
  const length = custom ? takeCustomMessage(capacity) : takeMessage(node, capacity);
  if (length < 0) return length;
  node.messagesGenerated++;
  node.bytesGenerated += length;
  count(Counter.MessagesGenerated);
  return length;
}

/** Begins the record of a refusal, for the caller to say what is known of the message. */
function beginRefusal(error: ErrorCode, length: i32): void {
  if (error != ErrorCode.BadSession) count(Counter.MessagesIncorrect);
  if (watching(Watch.Paths)) {
    begin(RecordKind.Offered, sim.node);
    commit(sim.staged.bytes, stagedLength(length));
  }
  begin(RecordKind.Refused, sim.node);
  put(error);
  put(trueLength(length));
}

function endRefusal(error: ErrorCode, length: i32): i32 {
  commit();
  return fail(Call.WriteApplication, error, Reason.Refused, trueLength(length));
}

/** `message` is given when its header can be believed. */
function refuse(
  error: ErrorCode,
  length: i32,
  message: Message | null = null,
  expected: i32 = -1,
): i32 {
  beginRefusal(error, length);
  put(message ? message.source : -1);
  put(message ? message.destination : -1);
  put(message ? message.sequence : -1);
  put(expected);
  put(message && error == ErrorCode.DuplicateMsg ? deliveryTime(message) : -1);
  return endRefusal(error, length);
}

function refusePosting(error: ErrorCode, posting: Posting): i32 {
  beginRefusal(error, posting.length);
  put(posting.source.number);
  put(posting.destination.number);
  put(posting.sequence);
  put(-1);
  put(error == ErrorCode.DuplicateMsg ? f64(posting.delivered) : -1);
  return endRefusal(error, posting.length);
}

function recordDelivery(node: Node, source: i32, sequence: i32, length: i32, created: i64): void {
  begin(RecordKind.Delivered, node);
  put(source);
  put(sequence);
  put(length);
  put(f64(created));
  commit();
  auditDelivery(node, length);
}

function acceptMessage(node: Node, length: i32): i32 {
  const message = changetype<Message>(sim.staged.bytes);
  if (length < HEADER_SIZE || length > MAX_MESSAGE_SIZE) return refuse(ErrorCode.BadArg, length);
  if (!headerIsIntact(message)) return refuse(ErrorCode.CorruptFrame, length);
  if (!payloadIsIntact(message, length)) return refuse(ErrorCode.CorruptFrame, length, message);
  if (message.payloadLength != u64(length - HEADER_SIZE)) {
    return refuse(ErrorCode.BadSize, length, message);
  }
  if (message.destination != node.number) return refuse(ErrorCode.NotForMe, length, message);
  if (u32(message.source) >= u32(sim.nodeCount) || message.source == node.number) {
    return refuse(ErrorCode.BadSender, length);
  }
  const source = nodeAt(message.source);
  if (message.sourceSession != source.session || message.destinationSession != node.session) {
    return refuse(ErrorCode.BadSession, length, message);
  }
  const pair = pairOf(source, node);
  const ahead = message.sequence - pair.expected;
  if (ahead && !isSet(Setting.AcceptAnyOrder)) {
    const error = ahead < 0 ? ErrorCode.DuplicateMsg : ErrorCode.MissingMsg;
    return refuse(error, length, message, pair.expected);
  }
  pair.expected = message.sequence + 1;
  rememberDelivery(message);
  const flow = pair.flow;
  if (flow) countDelivery(flow, length, sim.now - message.created);
  count(Counter.DeliveryTime, f64(sim.now - message.created));
  if (watching(Watch.Messages)) {
    recordDelivery(node, message.source, message.sequence, length, message.created);
  }
  return 0;
}

function acceptBareMessage(node: Node, length: i32): i32 {
  if (u32(length) > u32(MAX_MESSAGE_SIZE)) return refuse(ErrorCode.BadArg, length);
  const posting = findPosting(node, sim.staged.bytes, length);
  if (!posting) return refuse(ErrorCode.CorruptFrame, length);
  if (posting.destination != node) return refusePosting(ErrorCode.NotForMe, posting);
  if (posting.isStale) return refusePosting(ErrorCode.BadSession, posting);
  if (posting.delivered < 0) settlePosting(posting);
  else if (!isSet(Setting.AcceptAnyOrder)) return refusePosting(ErrorCode.DuplicateMsg, posting);
  const flow = pairOf(posting.source, node).flow;
  if (flow) countDelivery(flow, length, sim.now - posting.created);
  count(Counter.DeliveryTime, f64(sim.now - posting.created));
  if (watching(Watch.Messages)) {
    recordDelivery(node, posting.source.number, posting.sequence, length, posting.created);
  }
  return 0;
}

function acceptCustomMessage(length: i32): i32 {
  if (stagedLength(length) != length) return refuse(ErrorCode.BadArg, length);
  const result = askLayer(ApplicationRequest.Write, offer(sim.staged.bytes, length));
  if (result < 0) return refuse(-result, length);
  if (watching(Watch.Messages)) auditDelivery(sim.node, length);
  return 0;
}

export function writeApplication(length: i32): i32 {
  const node = sim.node;
  if (!length) return fail(Call.WriteApplication, ErrorCode.BadArg, Reason.NothingToWrite);
  if (!node.hasApplication) return noApplication(Call.WriteApplication);
  const custom = isSet(Setting.CustomApplication);
  const result = custom
    ? acceptCustomMessage(length)
    : isSet(Setting.BareMessages)
    ? acceptBareMessage(node, length)
    : acceptMessage(node, length);
  if (result < 0) return result;
  node.messagesReceived++;
  node.bytesReceived += length;
  count(Counter.MessagesDelivered);
  count(Counter.BytesDelivered, length);
  return 0;
}
