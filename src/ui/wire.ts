/**
 * What the page and the server say to each other. The page asks for what it is showing, and the
 * server keeps nothing for any one tab.
 *
 * @module
 */
import type { EventName } from "../core/names.ts";
import type { FrameFate, FrameField, NodeStateName } from "../core/records.ts";
import type { LinkStats, NodeStats, Statistics } from "../core/statistics.ts";
import type { MessageId } from "../diagnosis/finding.ts";
import type { Control } from "../engine/controls/control.ts";
import type { Inspection } from "../engine/inspection.ts";
import type { Variable } from "../protocol/inspection.ts";
import type { MapAttributes, NodeType } from "../topology/network.ts";
import type { Account, LiveStory } from "./account.ts";
import type { LinkSettings as ChartedSettings, RunFigures } from "./figures/wire.ts";

/** Simulated seconds per real second. */
export const SPEEDS = [1 / 16, 1 / 8, 1 / 4, 1 / 2, 1, 2, 4, 8, 16, 64, "unlimited"] as const;
export type Speed = typeof SPEEDS[number];

/** The choices of update period, in microseconds. */
export const UPDATE_PERIODS = [100, 1e3, 1e4, 1e5, 1e6, 1e7, 6e7];
export const SIGNAL_BARS = 5;

/** `broken` means that the topology or a protocol could not be built. */
export type Phase = "building" | "broken" | "paused" | "running" | "finished" | "failed" | "closed";

export type SceneLink =
  & { bandwidth: number; propagationDelay: number }
  & (
    | { type: "wan"; peer: number; peerLink: number; cost?: number }
    | { type: "lan"; segment: number }
    | { type: "wlan" }
  );

export interface SceneNode {
  name: string;
  title: string;
  type: NodeType;
  address: number;
  x: number;
  y: number;
  open: boolean;
  traced: boolean;
  links: SceneLink[];
}

/** What stays the same throughout a run. */
export interface Scene {
  seed: number;
  profile: string;
  nodes: SceneNode[];
  /** The first that the topology declares. */
  firstFlow?: { source: number; destination: number };
  segments: { name: string; x: number; y: number }[];
  map: MapAttributes;
  backdrop?: "image" | "tile";
  /** Where a saved topology must be put to find its protocols. */
  folder?: string;
  /** Each event's name in the trace. */
  eventNames: Record<EventName, string>;
  /** The name and label of each statistic. */
  labels: [Exclude<keyof Statistics, "eventCounts">, string][];
}

/** How a node looks on the map. */
export interface Look {
  node: number;
  x: number;
  y: number;
  state: NodeStateName;
  leds: string[];
  /** The numbers of its failed links. */
  down: number[];
  signalColour?: string;
}

export interface Arrival {
  node: number;
  time: number;
  fate: FrameFate;
}

/** Just after the handler call with this number, or with none, when all due by `time` has happened. */
export interface Place {
  time: number;
  events?: number;
}

export interface Frame extends Place {
  kind: "frame";
  /** Its place in the history. */
  order: number;
  /** Counts the frames of the run. Unlike its order, it is the same in every pass. */
  number: number;
  /** The frame that had been read by the handler that sent it. */
  cause?: { number: number; link: number };
  node: number;
  link: number;
  length: number;
  start: number;
  end: number;
  fate: FrameFate;
  receiver?: number;
  due?: number;
  /** When its link failed under it, or the run stopped because it was lost. */
  cut?: number;
  arrivals: Arrival[];
  label?: string;
  fields?: { colour: string; width: number }[];
}

/** A reboot starts the numbers again, so the time at which it was taken is given, if known. */
export interface MessageName extends MessageId {
  time?: number;
}

/** Something that happened at one node, or for a `gap`, a stretch that was not recorded. */
export interface Mark extends Place {
  /** A `sendingTimer` is a `timer` whose handler sent a frame. */
  kind: "timer" | "sendingTimer" | "generated" | "delivered" | "fault" | "notice" | "gap";
  order: number;
  node: number;
  text: string;
  /** The one that was generated, delivered or refused. */
  message?: MessageName;
  /** Of one that was generated: its length, and its first bytes. */
  content?: { length: number; hex: string };
}

export type Entry = Frame | Mark;

/** What the user has selected. It means the same in every pass. */
export type Followed = { frame: Pick<Frame, "number" | "node" | "time"> } | {
  message: MessageName;
};

/** The frames of a journey that went from one node to another. */
export interface Hop {
  from: number;
  to: number;
  frames: number;
  /** How many of them did not arrive intact. */
  harmed: number;
}

/** Where a message or a frame has been. It has no entries until something is found. */
export interface Journey {
  of: Followed;
  title: string;
  /** What was found. */
  summary: string;
  /** How it was followed, and what that leaves out. */
  caveats: string[];
  entries: Entry[];
  /** In the order reached. */
  nodes: number[];
  hops: Hop[];
}

/** One call of a handler, with its trace. */
export interface HandlerCall extends Place {
  order: number;
  node: number;
  event: EventName;
  traced: boolean;
  text: string;
}

/** Where a frame was corrupted. */
export interface Damage {
  /** The offset of the first damaged byte. */
  byte: number;
  /** How many were damaged. */
  size: number;
  /** On a LAN or WLAN, the one node that got it so. */
  receiver?: number;
}

export interface FrameContents {
  frame: Frame;
  /** Its first bytes, as sent. */
  hex: string;
  trace?: string;
  fields?: FrameField[];
  damage?: Damage[];
}

export interface SequenceQuery {
  nodes: number[];
  messages: boolean;
  allTimers: boolean;
  otherNodes: boolean;
  /** Only entries whose order is less. Default: up to the present. */
  before?: number;
}

export interface TraceQuery {
  node?: number;
  event?: EventName;
  tracedOnly: boolean;
  before?: number;
}

/** The latest items that match a query, oldest first. */
export interface Excerpt<Item> {
  items: Item[];
  hasEarlier: boolean;
}

export interface LinkEnd {
  node: number;
  link: number;
}

export interface NodeSettings {
  messagerate: number;
  minmessagesize: number;
  maxmessagesize: number;
  trace: number;
}

export interface LinkSettings extends ChartedSettings {
  ber: number;
}

/** For each setting that any of several nodes or links has, the first few values that differ. */
export type Spread<Settings> = { [Name in keyof Settings]?: Settings[Name][] };
export type LinkSpread = Spread<Omit<LinkSettings, "load" | "wan">>;

export interface Reception {
  bars: number;
  /** The node that it would hear best, if any is in range. */
  from?: number;
}

export interface NodeDetail {
  node: number;
  text: string;
  buttons: string[];
  quiet: boolean;
  /** When its figures were last reset. */
  bootedAt: number;
  stats: NodeStats;
  settings: NodeSettings;
  /** What is left of a mobile's battery, in mAh. */
  charge: number;
  reception?: Reception;
  /** In a partition, whether it is a group by itself or one of several nodes. */
  isolation?: "cut off" | "partitioned";
}

export interface LinkDetail extends LinkEnd {
  stats: LinkStats;
  settings: LinkSettings;
}

export interface VariablesQuery {
  node: number;
  /** By path, how many children to give where the usual number is too few. */
  open?: Record<string, number>;
}

export interface MarkedVariable extends Variable {
  children?: MarkedVariable[];
  /** Whether it, or any part of it, is new or different. */
  changed?: boolean;
  was?: string;
  /** Only its digest shows that it has changed. */
  isUnseen?: boolean;
}

export interface NodeVariables extends Inspection {
  variables: MarkedVariable[];
  /** The node's latest handler, if its changes were seen and are marked. */
  changedBy?: { event: EventName; time: number };
}

/** What to run until. An event's node or kind that is left out means any. */
export type Goal =
  | { kind: "time"; time: number }
  | { kind: "event"; node?: number; event?: EventName }
  | { kind: "loss" }
  | { kind: "change"; node: number; path: string };

/** Why the run stands where it does, if that is not an error or the user's last step. */
export interface Stop {
  text: string;
  /** Where to look. */
  nodes?: number[];
  /** The order of a frame. */
  frame?: number;
}

/** Why the run failed, or could not start. */
export interface Problem {
  title: string;
  /** As the terminal shows it. */
  text: string;
  /** How to look further. */
  advice?: string;
  node?: number;
  /** When it happened. */
  time?: number;
  source?: { file: string; line: number; firstLine: number; lines: string[] };
  lastCalls: HandlerCall[];
  /** The events before it were not recorded, so it is worth replaying. */
  unrecorded?: boolean;
}

/** What a tab is showing. */
export interface Interest {
  nodes?: number[];
  links?: LinkEnd[];
  variables?: VariablesQuery[];
  sequence?: SequenceQuery;
  /** The order of a frame. */
  frame?: number;
  followed?: Followed;
  trace?: TraceQuery;
  charts?: boolean;
  /** The settings of all hosts and links. */
  everywhere?: boolean;
}

export interface Question extends Interest {
  /** From the tab's last update, so that it is sent only what it lacks. */
  known?: Pick<Update, "run" | "revision"> & Pick<RunUpdate, "pass" | "now" | "lookRevision">;
  /** Hold the answer until something changes. */
  wait?: boolean;
}

export interface RunUpdate {
  /** Only if the tab has not seen this run. */
  scene?: Scene;
  /** Counts the times that the run has gone back. Orders and looks hold only within one pass. */
  pass: number;
  now: number;
  /** The furthest time that the run has reached. */
  furthest: number;
  inPast: boolean;
  idle: boolean;
  statistics: Statistics;
  lookRevision: number;
  looks: Look[];
  /** Frames that have been on their way since the tab last asked. */
  flights: Frame[];
  /** How far each radio carries, by node. */
  ranges: Record<number, number>;
  nodes: NodeDetail[];
  links: LinkDetail[];
  everywhere?: { hosts: Spread<NodeSettings>; links: LinkSpread };
  variables: NodeVariables[];
  sequence?: Excerpt<Entry>;
  frame?: FrameContents;
  journey?: Journey;
  trace?: Excerpt<HandlerCall>;
  charts?: RunFigures & { latest?: Statistics; period: number };
}

export interface Update {
  title: string;
  /** Counts restarts. */
  run: number;
  revision: number;
  phase: Phase;
  speed: Speed;
  /** Sources saved since they were built. */
  changed: string[];
  /** It stays while the run is in its past. */
  problem?: Problem;
  /** What is worth knowing about the run, although it did not stop it. */
  notices: string[];
  goal?: Goal;
  stop?: Stop;
  story?: LiveStory;
  /** Says which handler is taking its time. Meanwhile there is no `live`. */
  busy?: string;
  /** How much of a long journey in time is done, from 0 to 1. Meanwhile there is no `live`. */
  progress?: number;
  live?: RunUpdate;
}

/** One with a `delay` acts that much later than the others. */
export type HandControl =
  & (
    | Control
    /** It keeps its height. */
    | { action: "move"; node: number; x: number; y: number; z?: undefined }
    /** Adds to the partition that there is. */
    | { action: "cutOff"; node: number }
  )
  & { delay?: number };

export type Command =
  | { type: "run" | "pause" | "step" | "back" | "cancel" | "restart" | "replay" | "quit" }
  | { type: "goTo"; place: Place }
  /** Text is a time, as the user typed it. */
  | { type: "until"; goal: Goal | string }
  | { type: "speed"; speed: Speed }
  | { type: "updatePeriod"; period: number }
  | { type: "quiet"; node: number; quiet: boolean }
  | { type: "control"; controls: HandControl[] };

/** Everything in a report page. */
export interface Report extends RunFigures {
  format: 1;
  title: string;
  account: Account;
  scene: Scene;
  statistics: Statistics;
  entries: Entry[];
  /** By the frame's order. */
  contents: Record<number, Omit<FrameContents, "frame">>;
  /** Whether the entries go back to the start of the run. */
  complete: boolean;
  problem?: Problem;
}
