// The one definition of everything that crosses the Wasm boundary. This file is both
// AssemblyScript and TypeScript, so it holds only enums and constants, and imports nothing.

/** Address of an array of 32-bit integers indexed by {@link Word}. */
export const WORDS = 0x8000;
/** Address of an array of 64-bit integers indexed by {@link Clock}. */
export const CLOCKS = 0x8080;
/** Address of an array of doubles that carries a call's extra arguments and results. */
export const VALUES = 0x8100;
export const VALUE_COUNT = 16;
/** Address of the last failed call: an array of doubles indexed by {@link Tally}. */
export const LAST_FAILURE = 0x8180;
/** Address of an array of doubles indexed by {@link Setting}. */
export const SETTINGS = 0x8200;
/** Address of an array of doubles indexed by {@link Counter}. */
export const COUNTERS = 0x8400;
/** Address of one 32-bit word per thread, on which it waits for the baton. */
export const BATONS = 0x9000;
export const MAX_THREADS = 1024;
/** Address and size of the space in which a thread tells the core where a protocol has got to. */
export const PLACE = 0x98000;
export const PLACE_SIZE = 0x4000;
/** Address and size of the buffer of records. */
export const RECORDS = 0x100000;
export const RECORDS_SIZE = 0x100000;
/** The most bytes that one record carries. */
export const MAX_RECORD_BYTES = 0x40000;
/** The most bytes that pass through the port; more are read and written in place. */
export const PORT_SIZE = 0x10000;
export const INITIAL_PAGES = 64;
export const MAXIMUM_PAGES = 32767;

/** The longest frame, or other run of bytes, that can be passed to the core. */
export const MAX_STAGED_BYTES = 0x4000000;
/** The most timers, frames in flight and other events that can be pending at once. */
export const MAX_PENDING_EVENTS = 8000000;
/** The most memory that frames in flight can hold. */
export const MAX_FRAME_MEMORY = 0x40000000;

export const ALL_NODES = -1;
export const MIN_MESSAGE_SIZE = 48;
export const MAX_MESSAGE_SIZE = 32768;
export const TIMER_QUEUES = 10;
export const DEBUG_BUTTONS = 5;
export const LEDS = 6;
export const RADIO_SETTINGS = 12;
/** How many names of measurements a run can have, and how many bytes each. */
export const MAX_MEASUREMENTS = 256;
export const MAX_MEASUREMENT_NAME = 64;
/** How many flows have figures, besides those that the topology declares. */
export const MAX_FLOWS = 10000;

export enum Word {
  /** The node whose handler is running, or ran last. */
  Node,
  /** {@link Flag}s of the running handler. */
  Flags,
  /** The expired timer's id, else 0. */
  TimerId,
  /** The running handler's {@link EventType}. */
  Event,
  /** A timer's data, or the link of a link state, collision or drawing event. */
  DataLow,
  DataHigh,
  /** Address of the bytes a call returned. Copy them before the next call. */
  Bytes,
  /** Their length, or the size needed after `BadSize`. */
  Length,
  /** The link a frame arrived on, or a message's destination address. */
  Origin,
  /** The key of a frame whose bytes the binding holds, else -1. */
  Key,
  /** The data that `timerData` found. */
  ResultLow,
  ResultHigh,
  /** 1 from the start of a handler until the scheduler is next asked for an event. */
  InHandler,
  /** Set by the supervisor to get the baton back after the running handler. */
  Attention,
  /** The thread of the node whose handler is due, which `Status.Elsewhere` refers to. */
  NextThread,
  /** How many bytes of whole records the buffer holds. */
  RecordsUsed,
  /** The {@link Watch} bits of the records wanted. */
  Watch,
  /** The answer to a request made of another thread. */
  Reply,
  /** Whether times are shown with thousands separators. */
  Commas,
  /** The node that last set a WLAN model, and the key it gave. */
  ModelNode,
  ModelKey,
  /** The memory's size in pages, for threads whose own view of it may lag. */
  Pages,
  /** A bit for each {@link ShortCutKind} that protocols have used, and for each that they may not. */
  ShortCutsUsed,
  ShortCutsForbidden,
  /** Above 0 while an extension is loading or a replacement application layer is running. */
  Trusted,
  /** Address of the newest {@link Tally}, or 0. */
  Tallies,
}

export enum ShortCutKind {
  Direct,
  Reliable,
  Shared,
  Files,
}

export enum Flag {
  /** The binding must report each call with `traceCall`. */
  Recorded = 1,
  /** The node's or its links' descriptions have changed since its last handler. */
  Changed = 2,
  /** The handler belongs in the text trace. */
  Traced = 4,
  /** The handler was in the text trace until it changed its mask. */
  WasTraced = 8,
}

export enum Clock {
  /** Time since the running node's reboot. */
  NodeTime,
  /** The running node's wall clock, in microseconds since 1970. */
  TimeOfDay,
  /** Time since the simulation began. */
  Now,
}

/** Written before `createNetwork`; a profile is one set of values for the first group. */
export enum Setting {
  PreferCloseNodes,
  ExponentialGaps,
  ChargeLostFrames,
  ManagedLan,
  AnyOverlapCollides,
  BatteryDrains,
  IgnoreOwnAddress,
  DropBeforeBoot,
  LoopbackDelay,
  DirectDelay,

  Seed,
  ReportCorruption,
  AcceptAnyOrder,
  KnowsNodeCount,
  EqualClocks,
  CustomApplication,
  /** The wall clock at time 0, before each node's skew, in microseconds since 1970. */
  StartOfDay,
  PeriodTime,
  PeriodEvents,
  UpdateTime,
  MapWidth,
  MapHeight,
  MapScale,
  MapMargin,
  PositionError,
  /** How many places in the protocols' code call `step`, which numbers them from 1. */
  SiteCount,
  /** Payloads are made of marks, which say what message they are from and where in it. */
  MarkedMessages,
  /** The byte that checked C's memory holds before it is set. */
  Fill,

  // More of a profile, as `src/core/profiles.ts` describes.
  BareMessages,
  UniformDestinations,
  LastingTicks,
  UnqueuedWan,
  InvertPairs,
  BareLan,
  ReadyAtBoot,
  LenientCalls,
}

/** What `next` returns when it has no event for the calling thread. */
export enum Status {
  /** The next event is for a node on thread `Word.NextThread`. */
  Elsewhere = -1,
  /** The time limit was reached. */
  TimeReached = -2,
  /** The limit on handler calls was reached. */
  EventsReached = -3,
  /** The supervisor asked for the baton. */
  Interrupted = -4,
  /** Every node has been shut down. */
  Finished = -5,
}

/** cnet's `CnetEvent`. */
export enum EventType {
  Null,
  Reboot,
  Shutdown,
  PhysicalReady,
  ApplicationReady,
  KeyboardReady,
  DrawFrame,
  LinkState,
  FrameCollision,
  Periodic,
  UpdateGui,
  Debug0,
  Timer0 = 16,
  Count = 26,
}

/** cnet's `CnetError`. A failing call returns the negated code. */
export enum ErrorCode {
  Ok,
  NotSupported,
  NotReady,
  TooBusy,
  BadAlloc,
  BadArg,
  BadEvent,
  BadLink,
  BadNode,
  BadSize,
  BadTimerId,
  CorruptFrame,
  LinkDown,
  BadSender,
  BadSession,
  DuplicateMsg,
  MissingMsg,
  NotForMe,
  BadPosition,
  NoBattery,
}

/** Why a call failed. Each comment lists the values that go with it. */
export enum Reason {
  /** Never given for a failure. */
  Unknown,
  /** The replacement application layer gave the error. */
  ByLayer,
  /** length. A `Refused` record says more. */
  Refused,
  /** the argument's position, from 0 */
  NullPointer,
  /** length */
  NegativeLength,
  /** the argument, and the reason that its stand-in met */
  NotWhole,
  /** the argument's type, as `standIn` numbers them, and the reason that its stand-in met */
  NotNumber,
  /** A write was given a length of 0. */
  NothingToWrite,
  /** A read was given a capacity of 0. */
  NoCapacity,
  /** capacity, bytes needed */
  SmallBuffer,
  /** length, link, MTU */
  OverMtu,
  /** length, link, the least */
  ShortFrame,
  /** length */
  WildLength,
  /** link */
  NoLink,
  /** link */
  WrongLinkKind,
  /** link */
  LinkDown,
  /** link, the last microsecond of its sending or -1 */
  StillSending,
  /** link, frames on their way to its other end, the last microsecond of its sending */
  Backlog,
  /** link */
  Asleep,
  FlatBattery,
  Rebooting,
  InModel,
  NoApplication,
  NotMobile,
  /** address */
  OwnAddress,
  /** address */
  NoAddress,
  NoFrame,
  NoMessage,
  NoLine,
  /** length, link */
  Damaged,
  /** address */
  ReservedNicAddress,
  NotNicAddress,
  /** event */
  NoEvent,
  /** event */
  NotTimerEvent,
  /** event */
  NotButton,
  /** led */
  NoLed,
  /** delay */
  BadDelay,
  /** id, the next id to be given, the node's reboots */
  NoTimer,
  /** id, time or -1 */
  TimerExpired,
  /** id, time */
  TimerStopped,
  /** id. It expired or was stopped too long ago to tell which. */
  TimerEnded,
  /** seconds, microseconds */
  BadTimeOfDay,
  /** state */
  BadRadioState,
  /** x, y, z */
  OffMap,
  /** volts, mAh */
  BadBattery,
  /** size */
  BadSegmentSize,
  /** size, the segment's size */
  SmallSegment,
  /** size */
  NoRoom,
  NoName,
  FileRefused,
  /** length */
  NameLength,
  /** the character */
  NameCharacter,
  /** the argument's type, as `standIn` numbers them, or -1 for a number */
  NameNotText,
  TooManyNames,
  /** The name is a counter's, and was used for a series, or the other way round. */
  NameTaken,
  /** value */
  BadMeasurement,
  /** the argument's type, as `standIn` numbers them */
  MeasurementNotNumber,
}

/**
 * Something that keeps happening to a node: a call that fails for one reason in one handler, or an
 * event that has no handler. The fields before `Count` describe the latest time.
 */
export enum Tally {
  Node,
  Event,
  /** Not set for an event. */
  Call,
  /** 0 for an event. */
  Error,
  Reason,
  Time,
  /** `Counter.Events`, which tells one handler call from another. */
  Turn,
  /** The first of the reason's three values. */
  Values,
  Count = 10,
  FirstTime,
  /** Address of the tally that was begun before it, or 0. */
  Earlier,
  Size,
}

/** What a control can do to a chosen frame. */
export enum Harm {
  Lose,
  Corrupt,
  Delay,
  Duplicate,
}

export enum NodeKind {
  Host,
  Router,
  Mobile,
  AccessPoint,
}

export enum LinkKind {
  Loopback,
  Wan,
  Lan,
  Wlan,
}

export enum NodeState {
  Unbooted,
  Running,
  Paused,
  UnderRepair,
  Crashed,
}

export enum RadioState {
  Sleep,
  Idle,
  Tx,
  Rx,
}

export enum Reception {
  TooWeak,
  TooNoisy,
  Received,
}

/** Where a WLAN model finds its signal among the values, and leaves the strength. */
export enum Signal {
  Sequence,
  TxNode,
  TxLink,
  TxX,
  TxY,
  TxZ,
  RxNode,
  RxLink,
  RxX,
  RxY,
  RxZ,
  Strength,
}

export enum Checksum {
  Ccitt,
  Crc16,
  Crc32,
  Internet,
}

/** Totals for the whole network. */
export enum Counter {
  Events,
  ApiErrors,
  MessagesGenerated,
  MessagesDelivered,
  MessagesIncorrect,
  BytesDelivered,
  DeliveryTime,
  FramesTransmitted,
  BytesTransmitted,
  FramesReceived,
  FramesCorrupted,
  FramesLost,
  Collisions,
  Cost,
  /** The first of one count per {@link EventType}. */
  ByEvent,
  Count = 40,
}

/** For `nodeValue` and `setNodeValue`. */
export enum NodeField {
  Kind,
  Address,
  Thread,
  MessageRate,
  MinMessageSize,
  MaxMessageSize,
  Mtbf,
  Mttr,
  Trace,
  /** These four can only be set, and only before the start. */
  SendStart,
  SendStop,
  Saturated,
  /** How many calls of `addTarget` will follow. */
  TargetCount,
  // The rest can only be read.
  X,
  Y,
  Z,
  LinkCount,
  State,
  Volts,
  Charge,
  // cnet's `CnetNodeStats`, in order. A reboot resets them.
  Events,
  Errors,
  MessagesGenerated,
  BytesGenerated,
  MessagesReceived,
  BytesReceived,
  /** Its group in the partition, or 0 if it is in none. */
  Side,
  /** A bit for each event that has a handler. */
  Handlers,
}

/** For `linkValue` and `setLinkValue`. */
export enum LinkField {
  Kind,
  Bandwidth,
  PropagationDelay,
  Mtu,
  Jitter,
  Buffered,
  /** A chance: 0 for never, a probability below 1, or a whole n for one in 2^n. */
  Loss,
  Corruption,
  BitErrorRate,
  CostPerByte,
  CostPerFrame,
  Mtbf,
  Mttr,
  /** 48 bits, first byte highest. */
  NicAddress,
  LossBurst,
  Duplication,
  Reordering,
  ReorderDelay,
  /** Infinity for no limit. */
  QueueFrameLimit,
  QueueByteLimit,
  // The rest can only be read.
  QueuedFrames,
  QueuedBytes,
  PeakQueue,
  /** The sum of the times that frames have waited so far. */
  QueueTime,
  QueueDrops,
  /** How long it has spent sending so far. */
  BusyTime,
  Up,
  Promiscuous,
  /** How far a radio like this one can decode it, and sense it. */
  DecodeRange,
  SenseRange,
  // cnet's `CnetLinkStats`, in order.
  TxFrames,
  TxBytes,
  TxCost,
  RxFrames,
  RxBytes,
  RxCorrupted,
  RxCollisions,
  /** The first of `RADIO_SETTINGS` values, in the order of cnet's `WLANINFO`. */
  Radio,
}

/** For `flowValue`. */
export enum FlowField {
  Source,
  Destination,
  Declared,
  MessagesGenerated,
  MessagesDelivered,
  BytesDelivered,
  DeliveryTime,
  LongestDelivery,
  ActiveTime,
}

/** What the supervisor can do to a running network, with the meaning of `control`'s argument. */
export enum Action {
  /** link */
  Sever,
  /** link */
  Repair,
  Crash,
  Reboot,
  /** A shutdown event, then a reboot. */
  Restart,
  /** duration */
  Pause,
  /** the length of the staged line */
  Type,
  /** button */
  Press,
}

/** What the core asks of a replacement application layer, which answers as the core's calls do. */
export enum ApplicationRequest {
  Reboot,
  /** Answer 1 if a message is ready, and leave the delay until the next poll in value 0. */
  Poll,
  /** Given the capacity: stage the message, set `Word.Origin`, and answer with its length. */
  Read,
  /** Given the length of the message at `Word.Bytes`. */
  Write,
  /** Given an address. */
  Enable,
  Disable,
}

/** The core's resources that a protocol can use up. */
export enum Resource {
  Events,
  Frames,
  Memory,
}

/** Groups of records that are written only when someone wants them. */
export enum Watch {
  /** `Print` and `Clear`. */
  Text = 1,
  /** `Statistics` at each period. */
  Periods = 2,
  /** `Handler`, for every handler called, `Unhandled` and `Failed`. */
  Handlers = 4,
  /** `Enter`, `Call`, `Leave` and the like for every handler, traced or not. */
  Calls = 8,
  /** `Sent`, `Harmed`, `Arrived` and `Read`. */
  Frames = 16,
  /** `Generated`, `Delivered` and `Overdrawn`. */
  Messages = 32,
  /** `NodeState` and `LinkState`. */
  States = 64,
  /** `Moved`, `Led`, `DebugString` and `WlanColour`. */
  Display = 128,
  /** Raises drawing events, which give `Drawing`. */
  Drawings = 256,
  /** `Fields`. */
  Fields = 512,
  /** `Measured`. */
  Measurements = 1024,
  /** `Path` and `Offered`. */
  Paths = 2048,
}

/** A record starts with these 32-bit words, then has its time, its values (doubles), its bytes. */
export enum RecordWord {
  Kind,
  Node,
  Flags,
  ValueCount,
  ByteCount,
  /** The whole record's size, a multiple of 8. */
  Size,
  Count,
}

/** Each comment lists the record's values, then after a semicolon its bytes. */
export enum RecordKind {
  /** ; text for the node's window and output file */
  Print,
  /** ; text */
  Stdout,
  /** ; text */
  Stderr,
  Clear,
  /** event, timer id, data */
  Handler,
  /** event, timer id, data */
  Enter,
  /** event */
  Leave,
  /** event. Tracing was switched on inside a handler. */
  Midway,
  /** call, status, the call's values; its text */
  Call,
  /** ; text */
  TraceText,
  /** address; name */
  TraceName,
  /** on */
  Commas,
  /** ; pattern, or nothing to close. The supervisor replies 0 or a negated error. */
  OutputFile,
  /** ; name, or nothing to close. The supervisor replies 0 or a negated error. */
  TraceFile,
  /** every counter */
  Statistics,
  /** Nothing is left to happen. */
  Idle,
  /**
   * frame id, link, length, start, end of sending, fate, receiver or -1, arrival time, its place
   * among its sender's frames or 0; the frame
   */
  Sent,
  /** frame id, link, fate. Also written, at the time it was due, for a frame dropped on the way. */
  Arrived,
  /** frame id, the fields' widths; the label and each field's colour, separated by NULs */
  Drawing,
  /** destination node, sequence number, length; the message's header */
  Generated,
  /** source node, sequence number, length, time of creation */
  Delivered,
  /**
   * error, length, source node, destination node, sequence number, the one expected, and when it was
   * first delivered, with -1 for what is unknown
   */
  Refused,
  /** state */
  NodeState,
  /** link, up */
  LinkState,
  /** x, y, z */
  Moved,
  /** led; colour */
  Led,
  /** button; label */
  DebugString,
  /** link; colour */
  WlanColour,
  /** ; JSON for the fields of the frame that is about to be written */
  Fields,
  /** bytes, blocks; the place where they were allocated */
  Leak,
  /** frame id, link */
  Read,
  /** frame id, its place among its sender's frames, harm, receiver or -1, byte or delay or -1 */
  Harmed,
  /** event */
  Unhandled,
  /** the fields of a tally that come before its count */
  Failed,
  /** a tally's address; JSON for the line at which its call has just failed */
  FailedAt,
  /** bytes delivered, bytes read from links; JSON for the line */
  Overdrawn,
  /** kind, at its first use */
  ShortCut,
  /** value or a counter's total, whether it is a counter; name */
  Measured,
  /** each site that the running handler has reached since the last record, at its first visit */
  Path,
  /** ; the bytes that the next record refuses */
  Offered,
}

/** What became of a frame. */
export enum Fate {
  Intact,
  Corrupted,
  Lost,
  Collided,
  /** Its link failed, or its receiver was not running, asleep or beyond a partition. */
  Dropped,
  /** Its link's queue had no room for it. */
  Overflowed,
}

/**
 * The calls that appear in traces. Each comment lists the values to report, then after a semicolon
 * the text. `*x` is a pointer, 0 for NULL; NaN stands for a number behind a NULL pointer.
 */
export enum Call {
  /** event, *handler, data */
  SetHandler,
  /** event, *handler, *data */
  GetHandler,
  /** *dest, *message, length in, dest, length out */
  ReadApplication,
  /** *message, length */
  WriteApplication,
  /** dest */
  EnableApplication,
  /** dest */
  DisableApplication,
  /** *link, *frame, length in, link, length out */
  ReadPhysical,
  /** link, *frame, length */
  WritePhysical,
  /** link, *frame, length */
  WritePhysicalReliable,
  /** dest, *frame, length */
  WriteDirect,
  /** link */
  CarrierSense,
  /** link, *address, address */
  SetNicAddress,
  /** link, on */
  SetPromiscuous,
  /** link, *stats */
  GetLinkStats,
  /** *stats */
  GetNodeStats,
  /** event, microseconds, data */
  StartTimer,
  /** id */
  StopTimer,
  /** id, *data */
  TimerData,
  /** seconds, microseconds */
  SetTimeOfDay,
  /** *line, *length */
  ReadKeyboard,
  /** event; label */
  SetDebugString,
  /** led; colour */
  SetLed,
  /** ; name */
  SetOutputFile,
  /** ; name */
  SetTraceFile,
  /** size, *segment */
  Shmem,
  /** size, *segment */
  Shmem2,
  /** x, y, z, and the bounds' x, y, z */
  GetPosition,
  /** x, y, z */
  SetPosition,
  /** scale */
  GetMapScale,
  /** margin */
  GetMapMargin,
  /** volts, mAh */
  SetBattery,
  /** volts, mAh */
  GetBattery,
  /** link, *info */
  GetWlanInfo,
  /** link, *info */
  SetWlanInfo,
  /** link, *state, state */
  GetWlanState,
  /** link, state */
  SetWlanState,
  /** link, strength, angle */
  WlanArrival,
  /** link; colour */
  SetWlanColour,
  /** *model */
  SetWlanModel,
  /** mask */
  GetTrace,
  /** new mask, old mask */
  SetTrace,
  // The rest can fail, but are not traced.
  TraceName,
  FormatNicAddress,
  ParseNicAddress,
  Measure,
  Count,
  GetQueueInfo,
}
