import { MAX_TEXT_BYTES } from "../support/text.ts";

/** What one topology may ask for. Past any of these it is refused, rather than left to run on. */
export const LIMITS = {
  /** Characters in the file and all it includes, and again after macro expansion. */
  text: MAX_TEXT_BYTES,
  includeDepth: 64,
  includes: 10_000,
  /** Tokens handled by all macro expansions together; a long token counts as several. */
  macroTokens: 10_000_000,
  /** Macro calls within arguments, and operators or brackets within an `#if`. */
  nesting: 200,
  nodes: 1_000_000,
  /** Both ends of a WAN link count. */
  links: 4_000_000,
  /** `var` values and reboot arguments, summed over all nodes. */
  nodeStrings: 4_000_000,
  /** Later warnings are dropped. */
  warnings: 50,
} as const;

/** A count with thousands separators, for messages. */
export function grouped(count: number): string {
  return String(count).replace(/\B(?=(\d{3})+$)/g, ",");
}
