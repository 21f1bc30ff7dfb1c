/**
 * What the builder hands to the binding.
 *
 * @module
 */
import type { Dialect } from "../../core/names.ts";
import type { Site } from "../sites.ts";
import type { DebugInfo } from "./debug_info.ts";

/** A variable as a report names it. */
export interface Variable {
  /** Absent for a literal, a temporary or a block from `alloca`. */
  name?: string;
  /** The function that it belongs to, if any. */
  within?: string;
  size: number;
  isConstant?: boolean;
  /** Where it is declared, if that is in a block that ends before its function does. */
  place?: string;
}

/** What checked code passes to the checker by number: a call's place, a variable, or a frame's. */
export type Note =
  | { file: string; line: number }
  | Variable
  | { locals: (Variable & { offset: number })[] };

/** A compilation string's code, apart from the module itself. */
export interface Layout {
  /** The module's name in V8's stack traces. */
  id: string;
  dialect: Dialect;
  /** The first bytes of its variables; the rest start as zeros. */
  image: Uint8Array;
  size: number;
  alignment: number;
  /** How many places it needs in the function table. */
  tableSize: number;
  /** DWARF's line table, whose addresses count from `codeOffset` in the module. */
  lineTable: Uint8Array;
  codeOffset: number;
  /** Present if its memory is checked. */
  notes?: Record<number, Note>;
  /** Present if it was built for inspection. */
  debug?: DebugInfo;
  /** Present if it reports them. */
  sites?: Site[];
}

/** A compilation string, linked. */
export interface Program extends Layout {
  module: WebAssembly.Module;
}

/** All the C code of a network. */
export interface CCode {
  /** Whether memory is checked, which holds for all of the code or none. */
  isChecked: boolean;
  runtime: WebAssembly.Module;
  programs: Program[];
  extensions: Program[];
  application?: Program;
}

/** What the supervisor gives C's worker beyond the common context. */
export interface CExtras {
  /** Where what is appended to files waits, within the supervisor's reach. */
  spool: SharedArrayBuffer;
}

/** The values of `CNET_DIALECT` are one more than the places in this list. */
export const DIALECTS: readonly Dialect[] = ["1.7", "2.0", "3"];

export const DEFAULT_ENTRY = "reboot_node";

/** What a replacement application layer must define, in the order of `runtime/application.c`. */
export const APPLICATION_FUNCTIONS: readonly string[] = [
  "new_init_application_layer",
  "new_application_bounds",
  "new_reboot_application_layer",
  "new_poll_application",
  "new_CNET_read_application",
  "new_CNET_write_application",
  "new_CNET_enable_application",
  "new_CNET_disable_application",
];

/** The variables of which each node has its own. The runtime keeps their addresses in globals. */
export const NODE_VARIABLES: readonly string[] = ["nodeinfo", "cnet_errno"];
