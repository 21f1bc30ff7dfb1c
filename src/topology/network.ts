/**
 * A network as plain data, with every default and inheritance resolved. Times are microseconds,
 * sizes bytes, rates bits per second and distances metres.
 *
 * @module
 */

/** The four kinds of node. Hosts and mobiles have an application layer. */
export type NodeType = "host" | "router" | "mobile" | "accesspoint";

/** A place on the map; y grows downward. */
export interface Position {
  /** Metres east. */
  x: number;
  /** Metres south. */
  y: number;
  /** Metres up. */
  z: number;
}

/** The settings of a wireless interface, named as in cnet's `WLANINFO`. */
export interface Radio {
  /** The carrier's frequency. */
  frequencyGHz: number;
  /** The transmitter's power. */
  txPowerDBm: number;
  /** Lost between the transmitter and its antenna. */
  txCableLossDBm: number;
  /** The antenna's gain when sending. */
  txAntennaGainDBi: number;
  /** The antenna's gain when receiving. */
  rxAntennaGainDBi: number;
  /** Lost between the antenna and the receiver. */
  rxCableLossDBm: number;
  /** The weakest signal that is noticed. */
  rxSensitivityDBm: number;
  /** How much stronger than that a signal must be to be decoded. */
  rxSignalToNoiseDBm: number;
  /** Drawn from the battery while asleep. */
  sleepCurrentMA: number;
  /** Drawn while awake and idle. */
  idleCurrentMA: number;
  /** Drawn while sending. */
  txCurrentMA: number;
  /** Drawn while receiving. */
  rxCurrentMA: number;
}

/** What one end of a link does to the frames it sends. */
export interface LinkAttributes {
  /** Bits per second. */
  bandwidth: number;
  /** From one end to the other. */
  propagationDelay: number;
  /** The longest frame. */
  mtu: number;
  /** The mean of a random extra delay. */
  jitter: number;
  /** Whether frames queue while it is busy, or are refused. */
  buffered: boolean;
  /** One frame in 2^n is corrupted; 0 means never, and a fraction below 1 is a probability. */
  probFrameCorrupt: number;
  /** One frame in 2^n is lost; 0 means never, and a fraction below 1 is a probability. */
  probFrameLoss: number;
  /** The mean number of frames lost in a row. Absent or 0, losses are independent. */
  lossBurst?: number;
  /** The chance that each bit is damaged. */
  ber: number;
  /** What each byte sent costs. */
  costPerByte: number;
  /** What each frame sent costs. */
  costPerFrame: number;
  /** Mean time between failures; 0 means never. */
  mtbf: number;
  /** Mean time to repair; 0 means never. */
  mttr: number;
}

/** What every kind of link has. */
export interface LinkBase extends LinkAttributes {
  /** The six bytes of the NIC address as one 48-bit number, first byte highest. */
  nicAddress: number;
}

/** How much may wait to be sent. */
export type QueueLimit = `${number}frames` | `${number}bytes` | "none";

/** One end of a point-to-point link. */
export interface WanLink extends LinkBase {
  /** Always `"wan"`. */
  type: "wan";
  /** The node number of the other end. */
  peer: number;
  /** The other end's link number, from 1. */
  peerLink: number;
  /** A frame that would take its queue over this is dropped. */
  queueLimit?: QueueLimit;
  /** The chance that a frame arrives twice, given as `probFrameLoss` is. */
  probFrameDuplicate?: number;
  /** The chance that a frame is held back, so that later ones can overtake it. */
  probFrameReorder?: number;
  /** The longest that it is held back. Absent or 0, a round trip. */
  reorderDelay?: number;
}

/** An interface on an Ethernet segment. */
export interface LanLink extends LinkBase {
  /** Always `"lan"`. */
  type: "lan";
  /** An index into {@link Network.segments}. */
  segment: number;
}

/** A wireless interface. */
export interface WlanLink extends LinkBase {
  /** Always `"wlan"`. */
  type: "wlan";
  /** Its settings at the start. */
  radio: Radio;
}

/** Any link but the loopback, which every node has as link 0. */
export type NetworkLink = WanLink | LanLink | WlanLink;

/** An Ethernet segment. Its members are the nodes whose links name it. */
export interface Segment {
  /** Unique among segments. */
  name: string;
  /** Where it is drawn, in metres east. */
  x: number;
  /** Where it is drawn, in metres south. */
  y: number;
  /** Bits per second, for all its members. */
  bandwidth: number;
  /** The mean of a random extra delay. */
  jitter: number;
  /** How long a collision jams it. */
  slotTime: number;
}

/** A node. Its number is its index in {@link Network.nodes}. */
export interface NetworkNode extends Position {
  /** Unique, whatever the letter case. */
  name: string;
  /** Its kind. */
  type: NodeType;
  /** A signed 32-bit number, as protocols see it. */
  address: number;
  /** The compilation string. */
  compile: string;
  /** The entry point; absent means the language's default. */
  rebootFunction?: string;
  /** Replaces the command line's arguments when present. */
  rebootArgs?: string[];
  /** The mean gap between its messages. */
  messageRate: number;
  /** The size of its shortest message. */
  minMessageSize: number;
  /** The size of its longest message. */
  maxMessageSize: number;
  /** The names of the only nodes that its messages are for. Absent, they are for any. */
  sendTo?: string[];
  /** It has no messages before this time. */
  sendStart?: number;
  /** It has none from this time on. Absent or 0, it never stops. */
  sendStop?: number;
  /** Whether it has another message as soon as one is read. */
  saturated?: boolean;
  /** Mean time between failures; 0 means never. */
  mtbf: number;
  /** Mean time to repair; 0 means never. */
  mttr: number;
  /** A file name pattern for the node's printed text. */
  outputFile?: string;
  /** Whether its events and calls are traced. */
  trace: boolean;
  /** A pattern for its label on the map. */
  iconTitle: string;
  /** Whether its panel starts open. */
  winOpen: boolean;
  /** The permissions asked for, as in `read=maps env=RATE`. */
  allow?: string;
  /** The node's `var` attributes, in an object with no prototype. */
  vars: Record<string, string>;
  /** Link n is `links[n - 1]`. */
  links: NetworkLink[];
}

/** The map's size and look. */
export interface MapAttributes {
  /** The final bounds, which hold every node. */
  width: number;
  /** The other bound. */
  height: number;
  /** Metres per pixel. */
  scale: number;
  /** The border, in pixels. */
  margin: number;
  /** The background's colour. */
  colour?: string;
  /** A picture file for the background. */
  image?: string;
  /** A picture file to repeat across the background. */
  tile?: string;
  /** The side of an overlay's hexagons; 0 for none. */
  hex: number;
  /** The side of an overlay's squares; 0 for none. */
  grid: number;
  /** Whether nodes are drawn. */
  drawNodes: boolean;
  /** Whether links are drawn. */
  drawLinks: boolean;
  /** Whether frames are drawn as protocols describe them. */
  drawFrames: boolean;
  /** Whether links are labelled with their cost per frame. */
  showCostPerFrame: boolean;
  /** Whether links are labelled with their cost per byte. */
  showCostPerByte: boolean;
  /** How far off a reported position may be. */
  positionError: number;
}

/** Everything a topology file says. */
export interface Network {
  /** By number. */
  nodes: NetworkNode[];
  /** Its Ethernet segments. */
  segments: Segment[];
  /** Its map. */
  map: MapAttributes;
  /** The models that it asks for. A profile given as an option beats it. */
  profile?: "standard" | "3.4" | "2.0" | "1.7" | "labs";
  /** A file for a copy of the trace. */
  traceFile?: string;
  /** Compilation strings of extension modules. */
  extensions: string[];
}
