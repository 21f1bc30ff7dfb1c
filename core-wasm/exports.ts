import type {
  Action,
  ApplicationRequest,
  Call,
  Checksum,
  ErrorCode,
  EventType,
  FlowField,
  Harm,
  LinkField,
  NodeField,
  RadioState,
  Reason,
  Reception,
  RecordKind,
  Resource,
  ShortCutKind,
  Status,
} from "./assembly/abi.ts";

/** A whole number or zero on success, a negated {@link ErrorCode} on failure. */
export type Result = number;

/**
 * The calls that bindings make for the running node. They hold all of the API's rules.
 *
 * Bytes go in by being copied to the address that `stage` returns; the next call that takes a
 * `length` uses them. Bytes come out at `Word.Bytes`. Further numbers go both ways through the
 * array at `VALUES`. A NULL buffer or length is passed as length 0. Every parameter and result is
 * an i32 unless marked f64.
 */
export interface ProtocolCalls {
  /** Ends the last handler and starts the next, if it is for this thread. */
  next(thread: number): EventType | Status;
  /** Where to put `length` bytes; 0 if that is negative or over `MAX_STAGED_BYTES`. */
  stage(length: number): number;
  /** Counts an error that only the binding can see, such as a NULL pointer. */
  failCall(call: Call, error: ErrorCode, reason: Reason, value?: number): Result;
  /**
   * Says what an argument really is (f64), when the next call is given a stand-in that must fail: 0
   * for `NullPointer` or `NegativeLength`, too great a length for `WildLength`, and the least i32
   * for `NotWhole` or `NotNumber`.
   */
  explainStandIn(reason: Reason, value: number): void;
  /**
   * Notes a short cut that the core cannot see, and does not return if it is forbidden. `length`
   * staged bytes name the call, if there are any.
   */
  useShortCut(kind: ShortCutKind, length?: number): void;

  /** The binding keeps the function; the core only needs to know whether there is one. */
  setHandler(event: EventType, present: number): Result;
  /** The value (f64) that the trace should show this handler being given. */
  setHandlerData(event: EventType, data: number): void;
  checkHandler(event: EventType): Result;
  /** The lowest of `count` events from `first` with no handler, else `EventType.Null`. */
  unusedEvent(first: EventType, count: number): EventType;

  /** Returns the length, and sets `Word.Bytes`, `Word.Length` and `Word.Origin`. */
  readApplication(capacity: number): Result;
  writeApplication(length: number): Result;
  enableApplication(address: number): Result;
  disableApplication(address: number): Result;

  /** As `readApplication`. The three words are also set for `CorruptFrame`. */
  readPhysical(capacity: number): Result;
  writePhysical(link: number, length: number, reliable: number): Result;
  writeDirect(address: number, length: number): Result;
  carrierSense(link: number): Result;
  /** `address` is f64. */
  setNicAddress(link: number, address: number): Result;
  setPromiscuous(link: number, on: number): Result;
  /** Fails unless the node has this link. Read its statistics with `linkValue`. */
  checkLink(link: number): Result;
  /** The same for a WAN link and its queue. */
  checkQueue(link: number): Result;
  /** In a drawing event: sets `Word.Bytes` and `Word.Length`, and returns the frame's id (f64). */
  drawnFrame(): number;

  /** Returns the id. `delay` is f64. */
  startTimer(event: EventType, delay: number, dataLow: number, dataHigh: number): Result;
  stopTimer(id: number): Result;
  /** Sets `Word.ResultLow` and `Word.ResultHigh`. */
  timerData(id: number): Result;

  /** The settings are the first `RADIO_SETTINGS` values. */
  getWlanInfo(link: number): Result;
  setWlanInfo(link: number): Result;
  getWlanState(link: number): Result;
  setWlanState(link: number, state: RadioState): Result;
  /** Values: strength, and the angle if it is wanted. */
  wlanArrival(link: number, wantsAngle: number): Result;
  /** `key` is equal for equal model functions; 0 restores the built-in model. */
  setWlanModel(key: number): Result;
  setWlanColour(link: number, length: number): Result;
  /** Values: x, y, z, then the bounds' x, y, z. */
  getPosition(): Result;
  /** All f64. */
  setPosition(x: number, y: number, z: number): Result;
  /** Values: volts, mAh. */
  getBattery(): Result;
  /** Both f64. */
  setBattery(volts: number, charge: number): Result;

  /** Returns the line's length. The capacity must leave room for a NUL, which is not supplied. */
  readKeyboard(capacity: number): Result;
  setDebugString(event: EventType, length: number): Result;
  setLed(led: number, length: number): Result;
  /** Both f64. Updates `Clock.TimeOfDay`. */
  setTimeOfDay(seconds: number, microseconds: number): Result;
  /** Returns the old mask, and may change `Word.Flags`. */
  setTrace(mask: number): number;
  getTrace(): number;
  /** Returns the old setting. */
  setCommas(on: number): number;
  /** `kind` is `OutputFile` or `TraceFile`. Length 0 closes the file. */
  redirect(kind: RecordKind, length: number): Result;

  /**
   * Looks up the staged name among one language's shared segments (`space` 0 is TypeScript, 1 is C).
   * Returns, as f64, the address given to `addShared`, 0 for a new name, or a negated error.
   * `size` is f64.
   */
  findShared(space: number, length: number, size: number): number;
  /** Follows a `findShared` that returned 0, with the name still staged. Last two are f64. */
  addShared(space: number, length: number, size: number, address: number): void;

  /** A key, good for the whole run, for the series or counter with the staged name. */
  findMeasurement(length: number, isCounter: number): Result;
  /** Records a value (f64) of a series, or adds it to a counter. */
  measure(key: number, value: number): Result;

  /** The node's own `rand` and `srand`. */
  rand(): number;
  srand(seed: number): void;
  /** An f64 in [0, 1) from a second stream of the node's own. */
  random(): number;
  /** Overwrites the staged bytes. */
  checksum(kind: Checksum, length: number): number;

  /**
   * Writes a record of the first `valueCount` values and `length` staged bytes, if it is wanted.
   * For `Print`, `Stdout`, `Stderr`, `Clear`, `TraceText`, `TraceName`, `Drawing`, `Fields` and `Leak`.
   */
  report(kind: RecordKind, valueCount: number, length: number): void;
  /** Reports a call that has just returned `status`, when `Flag.Recorded` is set. */
  traceCall(call: Call, status: Result, valueCount: number, length: number): void;

  /** The running protocol has reached this site. Any number that is no site's is ignored. */
  step(site: number): void;
  /** How often that has happened (f64). */
  visits(site: number): number;

  /** Both return f64, and take any node, not just the running one. */
  nodeValue(node: number, field: NodeField): number;
  linkValue(node: number, link: number, field: LinkField): number;
}

/**
 * For JavaScript: calls that take their bytes from the start of the port, or put them there. More
 * than `PORT_SIZE` bytes are staged, or found at `Word.Bytes`, as usual.
 */
export interface PortCalls {
  /** Returns `length`. */
  stageFromPort(length: number): number;
  /** Copies the bytes that the last call returned. */
  fillPort(): void;
  readApplicationToPort(): Result;
  /** Sets `Word.Key`, and fills the port only if that is -1. */
  readPhysicalToPort(): Result;
  writeApplicationFromPort(length: number): Result;
  writePhysicalFromPort(link: number, length: number, reliable: number): Result;
  /**
   * Sends a frame whose bytes the caller will hold until it is read, and returns a key for them.
   * Returns -1, having done nothing, if the core or another thread might need the bytes.
   */
  writePhysicalHeld(link: number, length: number, reliable: number): number;
  checksumOfPort(kind: Checksum, length: number): number;
}

/** The calls that build and steer a simulation. Times and values are f64. */
export interface SupervisorCalls {
  /** Forgets any earlier simulation. Write the settings next. */
  reset(): void;
  createNetwork(nodeCount: number, segmentCount: number): void;
  /** Gives a node its loopback and `linkCount` other links. */
  createNode(node: number, linkCount: number): void;
  createSegment(segment: number, bandwidth: number, jitter: number, slotTime: number): void;
  joinWan(node: number, link: number, peer: number, peerLink: number): void;
  joinLan(node: number, link: number, segment: number): void;
  /** Takes the radio's settings from the values. */
  joinWlan(node: number, link: number): void;
  setNodeValue(node: number, field: NodeField, value: number): void;
  /** Moves a node. Place it before joining its radios. */
  placeNode(node: number, x: number, y: number, z: number): void;
  setLinkValue(node: number, link: number, field: LinkField, value: number): void;
  /** Declares a flow. Set `NodeField.TargetCount` first, and give the targets in order. */
  addTarget(node: number, target: number): void;
  /** Schedules the first events. */
  start(): void;

  /** Lets `next` run every event up to `time`, until `Counter.Events` reaches `events`. */
  setLimits(time: number, events: number): void;
  /** No event is due before this time; Infinity if there is none. */
  earliestEvent(): number;
  /** 1 if nothing is pending but the periodic and update events. */
  isIdle(): number;
  /** Moves the clock to `time`, before which no event may be pending. */
  skipTo(time: number): void;
  control(action: Action, node: number, argument: number): void;
  /** Puts a node in a group, 0 at first. Call `partition` once all are placed. */
  setSide(node: number, side: number): void;
  /** Cuts the links between groups, and restores those within them. */
  partition(): void;
  /** `receiver` is -1 for all. `amount` is a delay, or the byte to damage, -1 for the middle one. */
  planHarm(
    harm: Harm,
    sender: number,
    first: number,
    last: number,
    receiver: number,
    amount: number,
  ): void;
  /** From now on chance harms no frames, though it makes its draws. */
  spareFrames(): void;
  /** How many radio frames have been delivered although another signal overlapped them. */
  sparedOverlaps(): number;
  /** The key of the flow after this one, given 0 for the first; 0 after the last. */
  nextFlow(flow: number): number;
  /** The key of one that has begun or had a delivery since it was last taken; 0 if none has. */
  takeChangedFlow(): number;
  flowValue(flow: number, field: FlowField): number;
  /** How many pairs have talked but have no figures. */
  flowsOmitted(): number;
  /**
   * As `nextFlow`, for a node's pending timers. Values: id, event, when it is due, and the high and
   * low words of its data.
   */
  nextTimer(node: number, timer: number): number;
  /** Makes `next` shut the nodes down and then return `Status.Finished`. */
  shutDown(): void;
}

/** What the core asks of the thread it is running on. */
export interface CoreImports {
  /** Has the supervisor read and empty the buffer of records. */
  drain(): void;
  /** Judges the signal in the values with the protocol's model. */
  wlanModel(): Reception;
  application(request: ApplicationRequest, argument: number): Result;
  /** Must throw. */
  exhausted(resource: Resource): void;
  /** Must throw. The call's name is at `Word.Bytes`, unless `Word.Length` is 0. */
  forbidden?(kind: ShortCutKind): void;
  /** Puts JSON for the protocol's running line at `PLACE`, and returns its length, or 0. */
  locate?(): number;
}

/** What `core.wasm` exports, apart from `startTimer64` and `assembly/access.ts`, which are for C. */
export type CoreExports = ProtocolCalls & PortCalls & SupervisorCalls;
