import type { Network } from "./network.ts";

/** A macro from the command line: `-DNAME=value`, or `-UNAME` when there is no value. */
export interface MacroOption {
  /** May end in a parameter list, as in `RATE(n)`. */
  name: string;
  /** The replacement text. */
  value?: string;
}

/** Defaults from the command line. The file's own settings beat them. */
export interface TopologyDefaults {
  /** The compilation string (`-C`). */
  compile?: string;
  /** The entry point (`-R`). */
  rebootFunction?: string;
  /** A file name pattern for printed text (`-o`). */
  outputFile?: string;
  /** Trace every node (`-t`). */
  trace?: boolean;
  /** Open every node's window (`-O`). */
  winOpen?: boolean;
  /** Whether busy links queue frames (false for `-B`). */
  buffered?: boolean;
}

/** How to read a topology. */
export interface TopologyOptions {
  /** The name used in messages, and the base for includes. Default: `topology`. */
  file?: string;
  /** Defined and undefined in this order. */
  macros?: MacroOption[];
  /** Searched by `#include` after the including file's own folder. */
  includeFolders?: string[];
  /** What applies where the file is silent. */
  defaults?: TopologyDefaults;
  /** Takes the place of the profile that the file names, if it names one. */
  profile?: Network["profile"];
  /** Unless the file names a profile, use the defaults and top-level rules of cnet 2.0.10. */
  oldDefaults?: boolean;
  /** Values by attribute name, such as `{ probframeloss: "3" }`. They beat the whole file. */
  overrides?: Record<string, string>;
  /** Told of each doubtful thing that does not stop the run. */
  onWarning?: (message: string) => void;
  /** Called before each included file is read; throw to refuse it. */
  onRead?: (path: string) => void;
  /** Told of each place where an included file was sought in vain. */
  onMissing?: (path: string) => void;
  /** Told, once each, of syntax that dates the file to cnet 2.0 or later. */
  onOldSyntax?: (hint: "ethernet" | "microseconds") => void;
}
