import type { Dialect } from "./names.ts";

/** A set of model choices: what cnet's manual promises, or what one of its releases did. */
export type ProfileName = "standard" | "3.4" | "2.0" | "1.7";

/** The ways in which cnet's releases differ from each other and from their manual. */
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
};

/** The profile that a network gets from the dialect of its C, if it has any. */
export function profileFor(dialect: Dialect | undefined): ProfileName {
  if (dialect === undefined) return "standard";
  return dialect === "3" ? "3.4" : dialect;
}
