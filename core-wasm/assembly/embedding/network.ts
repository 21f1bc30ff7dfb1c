// Builds a simulation from the supervisor's description of the network.
import { createSites } from "../kernel/reporting/paths";
import { LinkKind, MAX_MESSAGE_SIZE, NodeKind, Setting, Word, WORDS } from "../abi";
import { prepareHops } from "../application/hops";
import { buildPattern, copyPattern } from "../application/messages";
import { buildChecksumTables } from "../checksums/checksums";
import { registerAddress } from "../kernel/services/addresses";
import { forgetEndedTimers } from "../kernel/scheduling/ended_timers";
import { clearHeldFrames, stage } from "../kernel/memory/frames";
import { allocate, Cells, create } from "../kernel/memory/heap";
import {
  CRC_TABLES,
  FREE_FRAMES,
  HEAP,
  isSet,
  PATTERN,
  setting,
  setWord,
  SIMULATION,
} from "../kernel/layout";
import { clearQueue } from "../kernel/scheduling/queue";
import { Radio, recharge } from "../kernel/model/radio";
import { startScheduler } from "../kernel/scheduling/scheduler";
import {
  LINK_SIZE,
  Node,
  NODE_SIZE,
  nodeAt,
  Purpose,
  Segment,
  sim,
  Simulation,
} from "../kernel/state";
import { Table } from "../kernel/memory/table";
import { leadingEnd, planFirstBoot, planLinkTransition } from "../links/failures";
import { mayOweNoise } from "../links/wireless/air";
import { buildGrid } from "../links/wireless/grid";

const LOOPBACK_MTU = MAX_MESSAGE_SIZE + 1024;
const MAX_SKEW = 600000000;
const BATTERY_VOLTS = 1.5;
const BATTERY_CAPACITY = 2000.0;
const NEVER: i64 = -1;

export function reset(): void {
  if (SIMULATION + offsetof<Simulation>() > FREE_FRAMES) ERROR("layout.ts must leave more room");
  if (sim.heapTop) memory.fill(HEAP, 0, sim.heapTop - HEAP);
  memory.fill(WORDS, 0, CRC_TABLES - WORDS);
  sim.heapTop = HEAP;
  setWord(Word.Pages, memory.grow(0));
  setWord(Word.Commas, 1);
  clearQueue();
  clearHeldFrames();
  forgetEndedTimers();
  stage(0);
  if (!load<u8>(PATTERN)) {
    buildPattern();
    buildChecksumTables();
  }
  copyPattern();
}

export function createNetwork(nodeCount: i32, segmentCount: i32): void {
  sim.nodes = allocate(u64(nodeCount) * NODE_SIZE, 64);
  sim.nodeCount = nodeCount;
  sim.node = nodeAt(0);
  sim.segments = Cells.allocate<Segment>(segmentCount);
  sim.segmentCount = segmentCount;
  sim.addresses = create<Table>();
  sim.pairs = create<Table>();
  sim.accounts = create<Table>();
  sim.tallies = create<Table>();
  sim.plans = create<Table>();
  sim.markedFrames = create<Table>();
  sim.measurementNames = create<Table>();
  sim.measurementTotals = create<Table>();
  sim.airBusyUntil = NEVER;
  createSites();
}

export function createNode(number: i32, linkCount: i32): void {
  const node = nodeAt(number);
  node.number = number;
  node.linkCount = linkCount;
  node.links = allocate(u64(linkCount + 1) * LINK_SIZE, 32);
  node.streams = Cells.allocate<u64>(Purpose.Count);
  node.volts = BATTERY_VOLTS;
  for (let purpose = 0; purpose < Purpose.Count; purpose++) {
    node.stream(purpose).seed(number, 0, purpose);
  }
  for (let index = 0; index <= linkCount; index++) {
    const link = node.link(index);
    link.node = node;
    link.number = index;
    link.up = link.buffered = true;
    link.busyUntil = link.heardUntil = NEVER;
    link.stream.seed(number, index, Purpose.Count);
    link.failureStream.seed(number, index, Purpose.Count + 1);
  }
  node.link(0).mtu = LOOPBACK_MTU;
}

export function createSegment(index: i32, bandwidth: f64, jitter: f64, slotTime: f64): void {
  const segment = create<Segment>();
  segment.index = index;
  segment.bandwidth = max(i64(bandwidth), 1);
  segment.jitter = i64(jitter);
  segment.slotTime = i64(slotTime);
  segment.busyUntil = segment.reservedUntil = segment.slotEnd = NEVER;
  sim.segments.set(index, segment);
}

export function joinWan(node: i32, number: i32, peer: i32, peerLink: i32): void {
  const link = nodeAt(node).link(number);
  link.kind = LinkKind.Wan;
  link.peerNode = nodeAt(peer);
  link.peer = link.peerNode.link(peerLink);
  link.summarise();
}

export function joinLan(node: i32, number: i32, index: i32): void {
  const link = nodeAt(node).link(number);
  const segment = sim.segments.get(index);
  link.kind = LinkKind.Lan;
  link.segment = segment;
  if (segment.firstMember) segment.lastMember.nextMember = link;
  else segment.firstMember = link;
  segment.lastMember = link;
}

export function joinWlan(number: i32, linkNumber: i32): void {
  const node = nodeAt(number);
  const link = node.link(linkNumber);
  const radio = changetype<Radio>(allocate(((offsetof<Radio>() + 63) & ~63) | 64, 64));
  link.kind = LinkKind.Wlan;
  link.radio = radio;
  radio.link = link;
  radio.node = node;
  radio.index = sim.radioCount++;
  radio.x = node.x;
  radio.y = node.y;
  radio.z = node.z;
  radio.sendingUntil = radio.heardUntil = radio.incomingEnd = NEVER;
  radio.configure();
  radio.drains = isSet(Setting.BatteryDrains) && node.kind == NodeKind.Mobile;
}

function listApplicationNodes(): void {
  const nodeCount = sim.nodeCount;
  sim.applicationNodes = Cells.allocate<Node>(nodeCount);
  for (let number = 0; number < nodeCount; number++) {
    const node = nodeAt(number);
    if (node.hasApplication) sim.applicationNodes.set(sim.applicationCount++, node);
  }
  let following = sim.applicationNodes.get(0);
  for (let number = nodeCount - 1; number >= 0; number--) {
    const node = nodeAt(number);
    if (node.hasApplication) following = node;
    node.nextApplicationNode = following;
  }
}

function skewClock(node: Node): void {
  const skew = node.stream(Purpose.Position).below(2 * MAX_SKEW) - MAX_SKEW;
  node.clockOffset = i64(setting(Setting.StartOfDay)) + (isSet(Setting.EqualClocks) ? 0 : skew);
}

export function start(): void {
  sim.radios = Cells.allocate<Radio>(sim.radioCount);
  for (let number = 0; number < sim.nodeCount; number++) {
    const node = nodeAt(number);
    registerAddress(node);
    skewClock(node);
    recharge(node, BATTERY_CAPACITY);
    planFirstBoot(node);
    for (let index = 1; index <= node.linkCount; index++) {
      const link = node.link(index);
      if (link.kind == LinkKind.Wlan) sim.radios.set(link.radio.index, link.radio);
      if (link.kind == LinkKind.Wan && leadingEnd(link) == link) planLinkTransition(link);
    }
  }
  listApplicationNodes();
  if (isSet(Setting.PreferCloseNodes)) prepareHops();
  buildGrid(mayOweNoise() ? sim.bestDecoding : sim.bestHearing);
  startScheduler();
}
