/**
 * The topology language: from text to a {@link Network} of plain data, and back.
 *
 * @module
 */

export type * from "./network.ts";
export type { MacroOption, TopologyDefaults, TopologyOptions } from "./options.ts";
export { isAttribute } from "./attributes.ts";
export { chanceOf } from "./traffic/chances.ts";
export { checkNetwork } from "./check.ts";
export { hasApplication, maySend, nodeFinder } from "./traffic/flows.ts";
export { formatAttributeValue, parseAttributeValue, quoteAttributeValue } from "./overrides.ts";
export { parseTopology, readTopology } from "./parse.ts";
export { expandNodePattern } from "./pattern.ts";
export { printTopology } from "./print.ts";
export { randomTopology } from "./random.ts";
export { queueRoom } from "./values.ts";
