/**
 * The protocol API. Names follow cnet's: `CNET_read_physical` is `node.readPhysical`. Times are
 * microseconds. A call that fails throws {@link CnetError}.
 *
 * @module
 */
import type { DebugEvent, EventName, TimerEvent } from "../../core/names.ts";
import type { LinkStats, NodeStats } from "../../core/statistics.ts";
import type { QueueInfo } from "../../core/traffic.ts";
import type { NodeType, Position, Radio } from "../../topology/network.ts";

/** One of a node's links. Its properties are always up to date. */
export interface Link {
  /** Its index in `node.links`. Link 0 is the loopback. */
  readonly number: number;
  /** The kind of medium. */
  readonly type: "loopback" | "wan" | "lan" | "wlan";
  /** `lo`, or the kind and a count from 0, as in `wan0`. */
  readonly name: string;
  /** False while the link has failed, is severed or is cut by a partition. */
  readonly up: boolean;
  /** Bits per second. */
  readonly bandwidth: number;
  /** The longest frame, in bytes. */
  readonly mtu: number;
  /** Microseconds from one end to the other. */
  readonly propagationDelay: number;
  /** What each byte sent costs. */
  readonly costPerByte: number;
  /** What each frame sent costs. */
  readonly costPerFrame: number;
  /** As in `01:00:00:00:00:01`. */
  readonly nicAddress: string;
  /** Whether it hears frames for others on a LAN that filters by address. */
  readonly promiscuous: boolean;
}

/** How the live view should draw a frame. */
export interface FrameDrawing {
  /** A label of up to 15 characters. */
  text?: string;
  /** Up to 8 coloured boxes, each from 1 to 100 pixels wide. */
  fields?: { colour: string; width: number }[];
}

/** The handler that each event takes. */
export type Handlers =
  & {
    /** Replaces the entry point from the next reboot on. It keeps the variables it closed over. */
    reboot: (node: Node, args: string[]) => void;
    /** The link has gone up or down. */
    linkState: (link: number) => void;
    /** Frames collided on the link. */
    frameCollision: (link: number) => void;
    /** Describes a frame that this node sent, while the live view is drawing frames. */
    drawFrame: (frame: Uint8Array, link: number) => FrameDrawing | void;
  }
  & Record<
    "shutdown" | "physicalReady" | "applicationReady" | "keyboardReady" | "periodic" | "updateGui",
    () => void
  >
  & Record<DebugEvent, () => void>
  // deno-lint-ignore no-explicit-any
  & Record<TimerEvent, (data: any, id: number) => void>;

/** One end of a wireless signal. */
export interface SignalEnd {
  /** The node's number. */
  node: number;
  /** Exactly where it is. */
  position: Position;
  /** Its radio's settings. */
  info: Radio;
}

/** One transmission on its way to one radio. */
export interface WlanSignal {
  /** Counts all wireless writes, from 1. */
  sequence: number;
  /** The sender. */
  tx: SignalEnd;
  /** The receiver. */
  rx: SignalEnd;
  /** For the model to set: what `wlanArrival` will report, in dBm. */
  strength: number;
}

/** Decides whether a signal goes unnoticed, is sensed but not understood, or is decoded. */
export type WlanModel = (signal: WlanSignal) => "tooWeak" | "tooNoisy" | "received";

/** Who a node is. */
export interface NodeInfo {
  /** Its name in the topology. */
  readonly name: string;
  /** From 0, in order of first mention in the topology. */
  readonly number: number;
  /** What messages are addressed to. It is the number unless the topology says otherwise. */
  readonly address: number;
  /** Hosts and mobiles have an application layer and a keyboard. */
  readonly type: NodeType;
  /** Whether it is a host or a mobile. */
  readonly hasApplicationLayer: boolean;
  /** Indexed by link number: the loopback, then links 1 to `linkCount`. */
  readonly links: readonly Link[];
  /** The number of links, not counting the loopback. */
  readonly linkCount: number;
  /** The number of nodes in the network under `-N`, and otherwise 0. */
  readonly nodeCount: number;
  /** Microseconds since this node's last reboot. It stands still inside a handler. */
  readonly now: number;
  /** Its wall clock, in microseconds since 1970. */
  readonly timeOfDay: number;
  /** The mean gap between its messages. */
  readonly messageRate: number;
  /** The size of its shortest message. */
  readonly minMessageSize: number;
  /** The size of its longest message. */
  readonly maxMessageSize: number;
  /** The number of `-v` options. */
  readonly verbosity: number;
  /** Whether the live view is in use. */
  readonly hasView: boolean;
  /** The topology's `var name = "..."` for this node, or `""`. */
  getVar(name: string): string;
  /** The value of a `-D` option, on the command line or in the compilation string. */
  getMacro(name: string): string | undefined;
  /** Its figures since its last reboot. */
  getNodeStats(): NodeStats;
  /** The figures of its end of a link. */
  getLinkStats(link: number): LinkStats;
  /** What is waiting to be sent from its end of a WAN link. */
  getQueueInfo(link: number): QueueInfo;
}

/** Events and timers. */
export interface EventCalls {
  /** Sets the one handler of an event, or with `undefined` removes it. */
  on<Event extends EventName>(event: Event, handler: Handlers[Event] | undefined): void;
  /** The handler of an event, if it has one. */
  getHandler<Event extends EventName>(event: Event): Handlers[Event] | undefined;
  /** The lowest timer event with no handler. */
  unusedTimerEvent(): TimerEvent | undefined;
  /** The lowest debug event with no handler. */
  unusedDebugEvent(): DebugEvent | undefined;
  /**
   * Raises `event` once, after `delay` microseconds, and returns the timer's id. The handler is given
   * `data`, which defaults to 0. Any number of timers can be pending on each event.
   */
  startTimer(event: TimerEvent, delay: number, data?: unknown): number;
  /** Cancels a timer. Fails with `ER_BADTIMERID` if it has expired or been stopped. */
  stopTimer(id: number): void;
  /** The data of a pending timer. */
  timerData(id: number): unknown;
  /** Sets the wall clock, which then keeps running. */
  setTimeOfDay(seconds: number, microseconds?: number): void;
}

/** The application layer above a protocol, and the physical layer below it. */
export interface LayerCalls {
  /** Takes the message that `"applicationReady"` announced. `destination` is an address. */
  readApplication(): { destination: number; data: Uint8Array };
  /** Delivers a message. Fails unless it is intact, for this node, and the next from its sender. */
  writeApplication(data: Uint8Array): void;
  /** Lets messages be generated for one address, or for all. At first none are. */
  enableApplication(destination?: number): void;
  /** Stops messages being generated for one address, or for all. */
  disableApplication(destination?: number): void;
  /**
   * Takes the frame that `"physicalReady"` announced. The bytes are yours to keep or change. They are
   * part of a larger `buffer`, so give a `DataView` their `byteOffset` too.
   */
  readPhysical(): { link: number; data: Uint8Array };
  /** Sends a copy of a frame, which may be lost or corrupted on the way. */
  writePhysical(link: number, data: Uint8Array): void;
  /** Sends a copy of a frame that is never lost, corrupted or spoilt by a collision. */
  writePhysicalReliable(link: number, data: Uint8Array): void;
  /** Sends a frame straight to link 1 of any node, or of `ALL_NODES`, whatever the topology. */
  writeDirect(destination: number, data: Uint8Array): void;
  /** Whether a LAN or WLAN link is sending or hearing a signal. */
  carrierSense(link: number): boolean;
  /** Changes the address of a LAN or WLAN link. */
  setNicAddress(link: number, address: string): void;
  /** Makes a link hear every frame on a LAN that filters by address. */
  setPromiscuous(link: number, on: boolean): void;
}

/** Radios, positions and batteries. */
export interface WirelessCalls {
  /** A copy of a radio's settings. */
  getWlanInfo(link: number): Radio;
  /** Changes some of a radio's settings. */
  setWlanInfo(link: number, settings: Partial<Radio>): void;
  /** What a radio is doing. */
  getWlanState(link: number): "sleep" | "idle" | "tx" | "rx";
  /** Puts a radio to sleep or wakes it. Asleep, it neither sends nor receives. */
  setWlanState(link: number, state: "sleep" | "idle"): void;
  /** The last frame's strength in dBm, and its sender's bearing in radians: east 0, north π/2. */
  wlanArrival(link: number): { strength: number; angle: number };
  /** Replaces the propagation model of the whole network; `undefined` restores the built-in one. */
  setWlanModel(model: WlanModel | undefined): void;
  /** The colour of this radio's transmissions in the live view. */
  setWlanColour(link: number, colour: string): void;
  /** Where the node is, give or take the topology's `positionerror`. */
  getPosition(): Position;
  /** The map's far corner. */
  getMapBounds(): Position;
  /** Moves a mobile. Fails with `ER_BADPOSITION` off the map. `z` defaults to 0. */
  setPosition(position: { x: number; y: number; z?: number }): void;
  /** Metres per pixel. */
  getMapScale(): number;
  /** The map's border, in pixels. */
  getMapMargin(): number;
  /** A mobile's battery. */
  getBattery(): { volts: number; mAh: number };
  /** Replaces a mobile's battery. */
  setBattery(volts: number, mAh: number): void;
}

/** A protocol's own figures. A run can have 256 names, each of up to 64 bytes. */
export interface MeasurementCalls {
  /** Records the present value of one of this node's series, such as its window. */
  measure(name: string, value: number): void;
  /** Adds `amount`, by default 1, to one of this node's counters, such as its retransmissions. */
  count(name: string, amount?: number): void;
}

/** Text, controls, tracing and other services. */
export interface ServiceCalls {
  /** Adds text to the node's output, as `console.log` does but with no newline. */
  print(text: string): void;
  /** Writes to denet's real standard output, where results belong. */
  writeStdout(text: string): void;
  /** Empties the node's window. */
  clear(): void;
  /** Copies the node's output to a file, or stops doing so. It needs permission to write there. */
  setOutputFile(pattern: string | undefined): void;
  /** Copies the trace to a file, or stops doing so. It needs permission to write there. */
  setTraceFile(name: string | undefined): void;
  /** Takes the line that `"keyboardReady"` announced. */
  readKeyboard(): string;
  /** Labels a debug button. */
  setDebugString(event: DebugEvent, label: string): void;
  /** Lights one of the LEDs 0 to 5, or with `undefined` puts it out. */
  setLed(led: number, colour: string | undefined): void;
  /** Chooses the events that this node traces, and returns those it traced before. */
  setTrace(events: readonly EventName[] | "all"): EventName[];
  /** The events chosen with `setTrace`. */
  getTrace(): EventName[];
  /** Adds a line to the trace, if this handler is being traced. */
  trace(text: string): void;
  /** Makes the trace show `bytes` as `&name` until this handler returns. */
  traceName(bytes: Uint8Array, name: string): void;
  /** Whether the trace groups digits with commas. Returns the old setting. */
  setCommas(on: boolean): boolean;
  /** Whether the trace groups digits with commas. */
  getCommas(): boolean;
  /** Zeroed bytes that all TypeScript nodes share under this name, and that survive reboots. */
  shmem(size: number, name?: string): Uint8Array;
  /** The next number, from 0 to 2^31-1, of the sequence that C's `rand` would give this node. */
  rand(): number;
  /** Restarts that sequence. */
  srand(seed: number): void;
  /** Ends the whole run at once, with no shutdown events and no statistics. */
  exit(status: number): never;
}

/**
 * What a protocol's entry point is given.
 *
 * @example
 * ```ts
 * import type { Node } from "denet";
 *
 * export default function reboot(node: Node): void {
 *   node.on("timer1", () => console.log(`${node.name} woke at ${node.now}`));
 *   node.startTimer("timer1", 1_000_000);
 * }
 * ```
 */
export interface Node
  extends NodeInfo, EventCalls, LayerCalls, WirelessCalls, MeasurementCalls, ServiceCalls {}

/**
 * The default export of a module named with `-A`. One instance serves every node. A method refuses
 * a call by throwing {@link CnetError}.
 */
export interface ApplicationLayer {
  /** Called once, before anything else. */
  init?(options: { acceptAnyOrder: boolean }): void;
  /** Called before each reboot of a host or mobile. */
  reboot?(node: NodeInfo): void;
  /** Says whether a message is ready, and how long to wait before asking again. */
  poll(node: NodeInfo): { ready: boolean; delay: number };
  /** Hands over the message that is ready. */
  read(node: NodeInfo): { destination: number; data: Uint8Array };
  /** Accepts a delivered message. */
  write(node: NodeInfo, data: Uint8Array): void;
  /** Polling starts after the first call. `destination` is an address or `ALL_NODES`. */
  enable?(node: NodeInfo, destination: number): void;
  /** The opposite of `enable`. */
  disable?(node: NodeInfo, destination: number): void;
}
