import { SECOND } from "../support/period.ts";
import type { Dialect } from "./names.ts";

/** A set of model choices: what cnet's manual promises, or what a release or the labs do. */
export type ProfileName = "standard" | "3.4" | "2.0" | "1.7" | "labs";

/** How often the Python labs take their statistics, unless they are told. */
export const LAB_PERIOD = 10 * SECOND;

/** The ways in which cnet's releases differ from each other, their manual and the Python labs. */
export interface Profile {
  /** Each hop halves a destination's chance; otherwise step from a random node. */
  preferCloseNodes: boolean;
  /** Gaps between messages are exponential; otherwise they cluster round their mean. */
  exponentialGaps: boolean;
  /** Attributes default to the values of cnet 2.0.10. */
  oldDefaults: boolean;
  /** A lost WAN frame uses link time and counts as transmitted. */
  chargeLostFrames: boolean;
  /** LAN interfaces filter by address and back off by themselves. */
  managedLan: boolean;
  /** Wireless signals collide on any overlap; otherwise only if the later one ends first. */
  anyOverlapCollides: boolean;
  batteryDrains: boolean;
  /** Enabling or disabling a node's own address is not an error. */
  ignoreOwnAddress: boolean;
  /** A frame written to a node that has yet to boot vanishes, even if it would arrive after that. */
  dropBeforeBoot: boolean;
  loopbackDelay: number;
  directDelay: number;
  /** Messages are random bytes with no header, known by their content and accepted in any order. */
  bareMessages?: boolean;
  /** Every enabled destination is as likely. */
  uniformDestinations?: boolean;
  /** Disabling every destination for a while does not restart the wait for a message. */
  lastingTicks?: boolean;
  /** A WAN frame starts when it is written, whatever else is being sent. */
  unqueuedWan?: boolean;
  /** Corruption inverts two bytes even where the IP checksum misses that, and spares the last. */
  invertPairs?: boolean;
  /** A LAN has no least frame, a sender collides with itself, and a carrier takes time to spread. */
  bareLan?: boolean;
  /** All nodes boot together, with clocks that read 1, and may send at once. */
  readyAtBoot?: boolean;
  /** Timers may be for 0, hosts may move, and the loopback link is counted and has no MTU. */
  lenientCalls?: boolean;
  /** The periodic event is raised with the period of the labs' statistics, if it is given no other. */
  alwaysPeriodic?: boolean;
}

const STANDARD: Profile = {
  preferCloseNodes: true,
  exponentialGaps: false,
  oldDefaults: false,
  chargeLostFrames: true,
  managedLan: false,
  anyOverlapCollides: true,
  batteryDrains: true,
  ignoreOwnAddress: false,
  dropBeforeBoot: false,
  loopbackDelay: 10,
  directDelay: 1000,
};

const OLD: Profile = {
  ...STANDARD,
  exponentialGaps: true,
  oldDefaults: true,
  managedLan: true,
  ignoreOwnAddress: true,
  loopbackDelay: 1000,
  directDelay: 1,
};

export const PROFILES: Record<ProfileName, Profile> = {
  "standard": STANDARD,
  "3.4": {
    ...STANDARD,
    preferCloseNodes: false,
    chargeLostFrames: false,
    anyOverlapCollides: false,
    batteryDrains: false,
    dropBeforeBoot: true,
  },
  "2.0": OLD,
  "1.7": OLD,
  "labs": {
    ...STANDARD,
    preferCloseNodes: false,
    batteryDrains: false,
    loopbackDelay: 0,
    bareMessages: true,
    uniformDestinations: true,
    lastingTicks: true,
    unqueuedWan: true,
    invertPairs: true,
    bareLan: true,
    readyAtBoot: true,
    lenientCalls: true,
    alwaysPeriodic: true,
  },
};

/** The profile that a network gets from the dialect of its C, if it has any. */
export function profileFor(dialect: Dialect | undefined): ProfileName {
  if (dialect === undefined) return "standard";
  return dialect === "3" ? "3.4" : dialect;
}
