/**
 * The names of the core's events and errors.
 *
 * @module
 */

/** The generations of cnet's C API; "3" covers 3.0 to 4.0. */
export type Dialect = "1.7" | "2.0" | "3";

/** The ten timer queues. */
export type TimerEvent = `timer${0 | 1 | 2 | 3 | 4 | 5 | 6 | 7 | 8 | 9}`;
/** The five debug buttons. */
export type DebugEvent = `debug${0 | 1 | 2 | 3 | 4}`;
/** Everything that can happen to a node: `"physicalReady"` is cnet's `EV_PHYSICALREADY`. */
export type EventName =
  | "reboot"
  | "shutdown"
  | "physicalReady"
  | "applicationReady"
  | "keyboardReady"
  | "drawFrame"
  | "linkState"
  | "frameCollision"
  | "periodic"
  | "updateGui"
  | DebugEvent
  | TimerEvent;

/** Indexed by the core's `EventType`. The first is never raised. */
export const EVENT_NAMES = [
  "null",
  "reboot",
  "shutdown",
  "physicalReady",
  "applicationReady",
  "keyboardReady",
  "drawFrame",
  "linkState",
  "frameCollision",
  "periodic",
  "updateGui",
  ...Array.from({ length: 5 }, (_, button) => `debug${button}`),
  ...Array.from({ length: 10 }, (_, queue) => `timer${queue}`),
] as readonly EventName[];

/** cnet's spelling of an event. Its old releases numbered timers and buttons from 1. */
export function cnetEventName(event: EventName, dialect: Dialect = "3"): string {
  const first = dialect === "3" ? 0 : 1;
  return `EV_${event.toUpperCase().replace(/\d$/, (digit) => String(Number(digit) + first))}`;
}

const ERRORS = {
  ER_OK: "No error",
  ER_NOTSUPPORTED: "Invalid operation for this node or link type",
  ER_NOTREADY: "Function called when service not available",
  ER_TOOBUSY: "Function is too busy/congested to handle request",
  ER_BADALLOC: "Allocation of dynamic memory failed",
  ER_BADARG: "Invalid argument passed to a function",
  ER_BADEVENT: "Invalid event passed to a function",
  ER_BADLINK: "Invalid link number passed to a function",
  ER_BADNODE: "Invalid node passed to a function",
  ER_BADSIZE: "Indicated length is of incorrect size",
  ER_BADTIMERID: "Invalid CnetTimerID passed to a function",
  ER_CORRUPTFRAME: "Attempted to transfer a corrupt data frame",
  ER_LINKDOWN: "Attempted to transmit on a link that is down",
  ER_BADSENDER: "Application Layer given msg from an unknown node",
  ER_BADSESSION: "Application Layer given msg from incorrect session",
  ER_DUPLICATEMSG: "Application Layer given a duplicate msg",
  ER_MISSINGMSG: "Application Layer given msg before all previous ones",
  ER_NOTFORME: "Application Layer given msg for another node",
  ER_BADPOSITION: "Attempt to move mobile node off the map",
  ER_NOBATTERY: "Battery exhausted on a mobile node",
} satisfies Record<ErrorName | "ER_OK", string>;

/** cnet's name for a way in which a call can fail. */
export type ErrorName =
  | "ER_NOTSUPPORTED"
  | "ER_NOTREADY"
  | "ER_TOOBUSY"
  | "ER_BADALLOC"
  | "ER_BADARG"
  | "ER_BADEVENT"
  | "ER_BADLINK"
  | "ER_BADNODE"
  | "ER_BADSIZE"
  | "ER_BADTIMERID"
  | "ER_CORRUPTFRAME"
  | "ER_LINKDOWN"
  | "ER_BADSENDER"
  | "ER_BADSESSION"
  | "ER_DUPLICATEMSG"
  | "ER_MISSINGMSG"
  | "ER_NOTFORME"
  | "ER_BADPOSITION"
  | "ER_NOBATTERY";

/** Indexed by the core's error code. */
export const ERROR_NAMES = Object.keys(ERRORS) as readonly ErrorName[];

/** cnet's `cnet_errstr`. */
export function errorText(name: ErrorName): string {
  return ERRORS[name];
}

/** Ways round the network, which an exercise may forbid. */
export const SHORT_CUTS = ["direct", "reliable", "shared", "files"] as const;
/** Direct writes, reliable writes, shared memory, or files. */
export type ShortCut = "direct" | "reliable" | "shared" | "files";

/** Indexed by the core's `NodeKind`. */
export const NODE_TYPES = ["host", "router", "mobile", "accesspoint"] as const;
/** Indexed by the core's `LinkKind`. */
export const LINK_TYPES = ["loopback", "wan", "lan", "wlan"] as const;
/** Indexed by the core's `RadioState`. */
export const RADIO_STATES = ["sleep", "idle", "tx", "rx"] as const;
/** The fields of a radio, in the core's order. */
export const RADIO_FIELDS = [
  "frequencyGHz",
  "txPowerDBm",
  "txCableLossDBm",
  "txAntennaGainDBi",
  "rxAntennaGainDBi",
  "rxCableLossDBm",
  "rxSensitivityDBm",
  "rxSignalToNoiseDBm",
  "sleepCurrentMA",
  "idleCurrentMA",
  "txCurrentMA",
  "rxCurrentMA",
] as const;

/** A 48-bit NIC address as six hexadecimal pairs. */
export function nicAddressText(address: number): string {
  return address.toString(16).padStart(12, "0").replace(/..(?!$)/g, "$&:");
}
