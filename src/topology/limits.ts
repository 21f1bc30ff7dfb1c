import { MAX_TEXT_BYTES } from "../support/text.ts";

/** What one topology may ask for. Past any of these it is refused, rather than left to run on. */
export const LIMITS = {
  /** Characters in the file and all it includes, and again after macro expansion. */
  text: MAX_TEXT_BYTES,
  includeDepth: 64,
  includes: 10_000,
  directiveTokens: 1_000_000,
  /** Tokens handled by all macro expansions together; a long token counts as several. */
  macroTokens: 10_000_000,
  /** Macro calls within arguments, and operators or brackets within an `#if`. */
  nesting: 200,
  nodes: 1_000_000,
  /** In UTF-8, to fit `nodeinfo.nodename`. */
  nameBytes: 31,
  /** Both ends of a WAN link count. */
  links: 4_000_000,
  /** `var` values and reboot arguments, summed over all nodes. */
  nodeStrings: 4_000_000,
  /** Later warnings are dropped. */
  warnings: 50,
} as const;

/** Why `name` cannot name a node, if it is too long. */
export function nameLengthProblem(name: string): string | undefined {
  const bytes = /^[ -~]*$/.test(name) ? name.length : new TextEncoder().encode(name).length;
  if (bytes <= LIMITS.nameBytes) return undefined;
  return `this node name is too long: ${bytes} bytes, and the most is ${LIMITS.nameBytes}`;
}
