// The simulation's data. Fields used on every event come first, to share cache lines.
import { LinkKind, NodeKind, NodeState, Reason, Setting } from "../abi";
import { Ledger } from "./model/ledger";
import { Conditions } from "./model/conditions";
import { Arrival, Event } from "./scheduling/events";
import { Flow, Traffic } from "./model/flow_state";
import { Frame } from "./memory/frames";
import { Cells } from "./memory/heap";
import { isSet, SIMULATION } from "./layout";
import { LinkQueue } from "./model/link_queue";
import { Radio } from "./model/radio";
import { Stream } from "./random";
import { SharedSegment } from "./services/shared";
import { Table } from "./memory/table";
import { IndexedTimer } from "./scheduling/timers";

@unmanaged
export class Node {
  number: i32;
  thread: u16;
  /** A `NodeState`. */
  state: u8;
  /** `Flag.Changed` or 0. */
  changed: u8;
  /** A bit for each event that has a handler. */
  handlers: i32;
  /** The events to trace: `traceMask`, or all of them if `traceAll`. */
  tracedEvents: i32;
  /** Its two clocks, in the order of `Clock`, minus the simulation's time. */
  uptimeOffset: i64;
  clockOffset: i64;
  events: i64;
  timerCount: i32;
  nextTimerId: i32;
  randState: Cells<u32>;
  /** The place in `randState` of the next term, plus its length; 0 until it is seeded. */
  randIndex: i32;
  /** Frames on their way here over wires. */
  framesDue: i32;
  /** The frame waiting to be read. */
  frame: Frame | null;

  frameLink: Link;
  links: usize;
  linkCount: i32;
  timers: Cells<IndexedTimer | null>;
  timerBuckets: i32;
  /** Its `Mark`s. */
  frameMarks: u8;
  allEnabled: bool;
  traceAll: bool;

  kind: NodeKind;
  address: i32;
  /** How many times it has booted, after the first. */
  session: i32;
  /** Changes whenever it stops, which voids the direct frames on their way. */
  epoch: i32;
  traceMask: i32;
  /** The values that C handlers were registered with, for the trace. Null until one is not 0. */
  handlerData: Cells<f64> | null;
  errors: i64;
  /** Frames written to its links, less those that its WAN links count as transmitted. */
  extraWrites: i64;

  /** Sorted node numbers: the disabled ones if `allEnabled`, else the enabled ones. */
  exceptions: Cells<i32>;
  exceptionCount: i32;
  exceptionCapacity: i32;
  tick: Event | null;
  messageRate: i64;
  minMessageSize: i32;
  maxMessageSize: i32;
  /** The unread message; its length is 0 if there is none. */
  messageLength: i32;
  messageDestination: Node;
  messageDestinationSession: i32;
  messageSequence: i32;
  messageTime: i64;
  messagesGenerated: i64;
  bytesGenerated: i64;
  messagesReceived: i64;
  bytesReceived: i64;
  /** The first node from this one on, wrapping round, that has an application layer. */
  nextApplicationNode: Node;
  hasBooted: bool;

  /** Its streams, indexed by `Purpose`. */
  streams: Cells<u64>;
  /** What the topology says of its messages, if anything. */
  traffic: Traffic | null;
  mtbf: i64;
  mttr: i64;
  /** Its next boot or failure. */
  nextTransition: Event | null;
  /** The flow of the unread message. */
  messageFlow: Flow | null;
  resumeTime: i64;
  line: Frame | null;
  /** Its group in the partition. */
  side: i32;
  x: f64;
  y: f64;
  z: f64;
  volts: f64;
  /** The battery's charge when it was last set, in mAh. */
  capacity: f64;

  /** `number`, `thread`, `state` and `changed` in one load. V8 checks the bounds of each. */
  @inline
  get header(): u64 {
    return load<u64>(changetype<usize>(this));
  }

  @inline
  link(number: i32): Link {
    return changetype<Link>(this.links + usize(number) * LINK_SIZE);
  }

  @inline
  hasLink(number: i32): bool {
    return u32(number) <= u32(this.linkCount);
  }

  @inline
  get hasApplication(): bool {
    return this.kind == NodeKind.Host || this.kind == NodeKind.Mobile;
  }

  /** A node that has yet to boot may count, since it may have by the time a frame arrives. */
  @inline
  get acceptsFrames(): bool {
    return this.state == NodeState.Running ||
      (this.state == NodeState.Unbooted && !isSet(Setting.DropBeforeBoot));
  }

  @inline
  get isAlive(): bool {
    return this.state == NodeState.Running || this.state == NodeState.Paused;
  }

  @inline
  stream(purpose: Purpose): Stream {
    return changetype<Stream>(this.streams.address(purpose));
  }
}

/** Adds a frame to a count of frames, and its length to the count of bytes that follows that. */
export function tally(link: Link, offset: usize, length: i32): void {
  const counts = changetype<usize>(link) + offset;
  const added = i64x2.replace_lane(i64x2.splat(1), 1, length);
  v128.store(counts, i64x2.add(v128.load(counts), added));
}

/** What is unusual about a frame that is waiting to be read. */
export enum Mark {
  Corrupted = 1,
  Direct = 2,
  Watched = 4,
}

/** A node has a random stream for each of these, so that one use does not disturb another. */
export enum Purpose {
  Messages,
  Failures,
  Protocol,
  Position,
  Count,
}

@unmanaged
export class Link {
  kind: LinkKind;
  number: i32;
  node: Node;
  /** Frames sent under another epoch no longer arrive; reliable ones only if before `resetEpoch`. */
  epoch: i32;
  rxFrames: i64;
  rxBytes: i64;
  up: bool;
  buffered: bool;
  /** One frame in 2^n. */
  loss: u8;
  corruption: u8;
  /** Whether it has jitter, costs, a bit error rate, conditions or a bounded queue. */
  hasExtras: bool;
  /** Whether chance or a plan can lose or corrupt what it sends. */
  mayHarm: bool;
  /** Its MTU if it is a buffered WAN link that is up and has no extras or plans, else 0. */
  plainMtu: i32;
  peer: Link;
  peerNode: Node;
  /** The last microsecond of its sending. */
  busyUntil: i64;
  bandwidth: i64;
  propagationDelay: i64;
  txFrames: i64;
  txBytes: i64;
  /** The state of its stream for loss, corruption and jitter. */
  randomState: u64;
  /** The time that its frames take to send, the part that is still to come included. */
  sendingTime: i64;
  /** Null until a frame has had to wait, or a limit is set. */
  queue: LinkQueue | null;
  conditions: Conditions | null;

  jitter: i64;
  bitErrorRate: f64;
  costPerByte: i32;
  costPerFrame: i32;
  txCost: i64;
  rxCorrupted: i64;
  rxCollisions: i64;
  resetEpoch: i32;
  mtu: i32;
  nicAddress: u64;
  radio: Radio;
  segment: Segment;
  nextMember: Link | null;
  promiscuous: bool;
  /** On the leading end: whether it has failed or is severed, whatever a partition does. */
  broken: bool;
  /** Collisions suffered by the frame at the head of the backlog. */
  attempts: u8;
  /** On a LAN, the last microsecond of what it hears. */
  heardUntil: i64;
  /** Frames waiting for a managed LAN, chained through `next`. */
  backlog: Arrival | null;
  backlogEnd: Arrival;
  mtbf: i64;
  mttr: i64;
  failureState: u64;
  /** Its next failure or repair; kept by the lower-numbered end of a WAN link. */
  nextTransition: Event | null;
  /** On a bare LAN, the first microsecond of what it hears. */
  heardFrom: i64;

  @inline
  get stream(): Stream {
    return changetype<Stream>(changetype<usize>(this) + offsetof<Link>("randomState"));
  }

  @inline
  get failureStream(): Stream {
    return changetype<Stream>(changetype<usize>(this) + offsetof<Link>("failureState"));
  }

  /** Call it after changing any setting, or `up`. */
  summarise(): void {
    const queue = this.queue;
    const hasOddChances = this.bitErrorRate > 0 || this.conditions != null;
    this.hasExtras = this.jitter != 0 || hasOddChances ||
      (this.costPerByte | this.costPerFrame) != 0 || (queue != null && queue.isBounded);
    this.mayHarm = (this.loss | this.corruption) != 0 || hasOddChances || sim.isStaged;
    const isPlain = this.kind == LinkKind.Wan && this.up && this.buffered && !this.hasExtras;
    this.plainMtu = isPlain && !sim.isStaged && !isSet(Setting.UnqueuedWan) ? this.mtu : 0;
  }

  /** Voids every frame on its way here. */
  @inline
  dropIncoming(): void {
    this.resetEpoch = ++this.epoch;
  }
}

@unmanaged
export class Segment {
  firstMember: Link | null;
  lastMember: Link;
  /** The interface whose frames hold the medium. */
  owner: Link | null;
  index: i32;
  bandwidth: i64;
  jitter: i64;
  slotTime: i64;
  busyUntil: i64;
  /** The end of the last reliable frame, which no collision cuts short. */
  reservedUntil: i64;
  /** On a managed LAN: when the present contention slot ends, and how many are in it. */
  slotEnd: i64;
  contenders: i32;
}

@unmanaged
export class Simulation {
  now: i64;
  timeLimit: i64;
  /** The number of handler calls at which the scheduler must leave its quick path. */
  detourAt: f64;
  /** The queue's idea of the present: never after `now`. */
  cursor: i64;
  node: Node;
  pendingEvents: i32;
  /** Whether timers are `IndexedTimer`s. */
  indexesTimers: bool;
  /** Whether timers expire unrecorded, as they do once a run has gone far without looking for one. */
  forgetsTimers: bool;
  /** Whether any control has planned harm to a frame, or spared them all from chance. */
  isStaged: bool;
  sparesFrames: bool;
  isPartitioned: bool;
  reportedOverdraft: bool;
  /** Whether the running handler was begun by another thread, for its own to pick up. */
  handedOver: bool;
  inModel: bool;
  shuttingDown: bool;
  reportedIdle: bool;
  /** Never read: it keeps the compiler from dropping loads that only fill the cache. */
  preloaded: i32;
  scout: Event;
  staged: Frame;
  framesSent: f64;
  /** The frame of the last drawing event. */
  drawn: Frame | null;

  eventLimit: f64;
  nextPeriodEvents: f64;
  /** An event being given to every node in turn, and the next node to get it. */
  roundEvent: i32;
  roundNode: i32;
  /** How many of the pending events only mark periods. */
  housekeeping: i32;
  recordEnd: usize;
  heapTop: usize;
  frameMemory: u64;
  lastShared: Frame | null;

  nodes: usize;
  nodeCount: i32;
  segments: Cells<Segment>;
  segmentCount: i32;
  addresses: Table;
  pairs: Table;
  applicationNodes: Cells<Node>;
  applicationCount: i32;
  /** Whether wires join every node that has an application layer. */
  hopsAreDefined: bool;
  /** The graph of those wires, and scratch space for searching outward from a node. */
  vertices: usize;
  edges: Cells<i32>;
  visit: i32;
  frontier: Cells<i32>;
  found: Cells<i32>;
  foundWeights: Cells<f64>;
  sharedSegments: SharedSegment | null;
  accounts: Table;
  newestFlow: Flow | null;
  changedFlows: Flow | null;
  /** Pairs that have talked and that the topology does not declare, with figures or not. */
  undeclaredFlows: i32;
  measurementNames: Table;
  measurementCount: i32;
  measurementTotals: Table;

  tallies: Table;
  /** How many times the line of a failed call has been found. */
  locations: i32;
  standInReason: Reason;
  standInValue: f64;

  plans: Table;
  markedFrames: Table;
  /** The place of the frame being sent among its sender's, if plans or records need it. */
  nth: f64;

  radios: Cells<Radio>;
  radioCount: i32;
  transmissions: f64;
  sparedOverlaps: f64;
  /** The largest `hearing` and `decoding` that any radio has had. */
  bestHearing: f64;
  bestDecoding: f64;
  /** How many transmissions are listed at `AIR`, and until when unlisted ones may be heard. */
  airCount: i32;
  airBusyUntil: i64;
  /** The grid, row by row. */
  cells: usize;
  cellSize: f64;
  columns: i32;
  rows: i32;
  nearby: Cells<Radio>;
  marked: Cells<Radio>;
  marks: Cells<u64>;
  markSummary: Cells<u64>;

  sites: usize;
  siteCount: i32;
  recordCount: f64;
  /** The latest `Path` record: its number, and where it starts and ends in the buffer. */
  pathRecord: f64;
  pathStart: i32;
  pathEnd: i32;
  /** Only where messages are bare. */
  ledger: Ledger;
}

export const sim = changetype<Simulation>(SIMULATION);
/** An odd number of cache lines, so that the nodes' busy ones spread over all of the cache's sets. */
export const NODE_SIZE: usize = ((offsetof<Node>() + 63) & ~63) | 64;
export const LINK_SIZE: usize = (offsetof<Link>() + 31) & ~31;

export function nodeAt(number: i32): Node {
  return changetype<Node>(sim.nodes + usize(number) * NODE_SIZE);
}
