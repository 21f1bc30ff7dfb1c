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
  x: number;
  y: number;
  z: number;
}

/** The settings of a wireless interface, named as in cnet's `WLANINFO`. */
export interface Radio {
  frequencyGHz: number;
  txPowerDBm: number;
  txCableLossDBm: number;
  txAntennaGainDBi: number;
  rxAntennaGainDBi: number;
  rxCableLossDBm: number;
  rxSensitivityDBm: number;
  rxSignalToNoiseDBm: number;
  sleepCurrentMA: number;
  idleCurrentMA: number;
  txCurrentMA: number;
  rxCurrentMA: number;
}

/** What one end of a link does to the frames it sends. */
export interface LinkAttributes {
  bandwidth: number;
  propagationDelay: number;
  mtu: number;
  jitter: number;
  buffered: boolean;
  /** One frame in 2^n is corrupted; 0 means never. */
  probFrameCorrupt: number;
  /** One frame in 2^n is lost; 0 means never. */
  probFrameLoss: number;
  /** The chance that each bit is damaged. */
  ber: number;
  costPerByte: number;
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

/** One end of a point-to-point link. */
export interface WanLink extends LinkBase {
  type: "wan";
  /** The node number of the other end. */
  peer: number;
  /** The other end's link number, from 1. */
  peerLink: number;
}

/** An interface on an Ethernet segment. */
export interface LanLink extends LinkBase {
  type: "lan";
  /** An index into {@link Network.segments}. */
  segment: number;
}

/** A wireless interface. */
export interface WlanLink extends LinkBase {
  type: "wlan";
  radio: Radio;
}

/** Any link but the loopback, which every node has as link 0. */
export type NetworkLink = WanLink | LanLink | WlanLink;

/** An Ethernet segment. Its members are the nodes whose links name it. */
export interface Segment {
  name: string;
  x: number;
  y: number;
  bandwidth: number;
  jitter: number;
  slotTime: number;
}

/** A node. Its number is its index in {@link Network.nodes}. */
export interface NetworkNode extends Position {
  name: string;
  type: NodeType;
  /** A signed 32-bit number, as protocols see it. */
  address: number;
  /** The compilation string. */
  compile: string;
  /** The entry point; absent means the language's default. */
  rebootFunction?: string;
  /** Replaces the command line's arguments when present. */
  rebootArgs?: string[];
  messageRate: number;
  minMessageSize: number;
  maxMessageSize: number;
  mtbf: number;
  mttr: number;
  /** A file name pattern for the node's printed text. */
  outputFile?: string;
  trace: boolean;
  iconTitle: string;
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
  height: number;
  scale: number;
  margin: number;
  colour?: string;
  image?: string;
  tile?: string;
  hex: number;
  grid: number;
  drawNodes: boolean;
  drawLinks: boolean;
  drawFrames: boolean;
  showCostPerFrame: boolean;
  showCostPerByte: boolean;
  positionError: number;
}

/** Everything a topology file says. */
export interface Network {
  nodes: NetworkNode[];
  segments: Segment[];
  map: MapAttributes;
  traceFile?: string;
  /** Compilation strings of extension modules. */
  extensions: string[];
}
