/**
 * The topology language: from text to a {@link Network} of plain data, and back.
 *
 * @module
 */

export type * from "./network.ts";
export type { MacroOption, TopologyDefaults, TopologyOptions } from "./options.ts";
export { DEFAULT_COMPILE, isAttribute } from "./attributes/attributes.ts";
export { chanceOf, doubtAboutChance } from "./attributes/chances.ts";
export { checkNetwork } from "./checks/check.ts";
export { hasApplication, maySend, nodeFinder } from "./checks/flows.ts";
export {
  formatAttributeValue,
  isChance,
  parseAttributeValue,
  quoteAttributeValue,
} from "./attributes/overrides.ts";
export { startsAsJson } from "./json/syntax.ts";
export { parseTopology, readTopology } from "./parse.ts";
export { expandNodePattern } from "./pattern.ts";
export { printTopology } from "./print.ts";
export { randomTopology } from "./random.ts";
export { queueRoom } from "./attributes/values.ts";
export { homeIn, homeNote } from "./home.ts";
