/**
 * Who a submission is from.
 *
 * @module
 */

export interface Student {
  /** What the download calls them: a number, a username, or the name of their folder. */
  id: string;
  /** Whose identifier that is, if it is a learning system's. */
  system?: "moodle" | "canvas" | "blackboard";
  /** As the system spelt it. It is never used to find anyone. */
  name?: string;
  /** The name of a clone without the start that all the clones share. */
  alias?: string;
  /** Where their page goes in the zip that the system takes back, if it takes one. */
  returnPath?: string;
}

/** Spreadsheets drop a number's leading zeros or add decimals, and people vary a username's case. */
export function keyOf(identifier: string): string {
  return identifier.trim().normalize().toLowerCase().replace(/^0*(\d+)(\.0+)?$/, "$1");
}
