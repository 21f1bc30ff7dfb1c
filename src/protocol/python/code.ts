/**
 * What Python's builder gives its binding.
 *
 * @module
 */
import type { Image } from "./interpreter.ts";

/** denet's own Python, which every interpreter starts with. */
export const RUNTIME = new URL("runtime/", import.meta.url);

export interface PythonModule {
  /** As it is imported. */
  name: string;
  /** As messages name it. */
  file: string;
  isPackage: boolean;
  /** A code object, marshalled. */
  code: Uint8Array;
}

export interface PythonCode {
  image: Image;
  /** The first module of each has its class `Node`. */
  programs: PythonModule[][];
  isInspectable?: boolean;
}

export interface PythonExtras {
  /** Where a handler that runs for long leaves its stack, in case it never returns. */
  lastStack: SharedArrayBuffer;
  /** Whether nodes that are not isolated have their modules in common, as in the labs. */
  sharesGlobals: boolean;
}

/** The functions of the module `_core`, in the order of their indices. */
export const NATIVE_NAMES = [
  "now",
  "seed",
  "step",
  "print",
  "complain",
  "trace",
  "draw",
  "fields",
  "variable",
  "node_value",
  "link_value",
  "node_stats",
  "link_stats",
  "queue_info",
  "set_handler",
  "start_timer",
  "stop_timer",
  "enable_application",
  "disable_application",
  "write_application",
  "write_physical",
  "write_direct",
  "carrier_sense",
  "set_nic_address",
  "set_promiscuous",
  "wlan_arrival",
  "wlan_info",
  "set_wlan_info",
  "wlan_state",
  "set_wlan_state",
  "position",
  "set_position",
  "battery",
  "set_battery",
  "measure",
  "set_debug_string",
  "set_led",
  "open",
  "read",
  "write",
  "seek",
  "close",
] as const;

export type NativeName = typeof NATIVE_NAMES[number];
