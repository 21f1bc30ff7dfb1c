/**
 * What the supervisor and its workers post to each other.
 *
 * @module
 */
import type { Status } from "../../../core-wasm/assembly/abi.ts";
import type { ShortCut } from "../../core/names.ts";
import type { BindingContext, Fault, StackFrame } from "../binding.ts";
import type { Scope } from "../../support/scope.ts";

/** Sent once, before any protocol is loaded that could overhear it. */
export interface Introduction {
  type: "introduce";
  module: WebAssembly.Module;
  memory: WebAssembly.Memory;
  scope: Scope;
}

/** Sent for each simulation. */
export interface Assignment {
  type: "assign";
  context: Omit<BindingContext<unknown>, "core" | "scope" | "abort" | "beforeChange">;
  /** The memory of the channel, if the code was built for inspection. */
  channel?: SharedArrayBuffer;
  /** Whether to report `changing`. */
  announcesChanges: boolean;
}

/** A protocol has taken a short cut that the run forbids. */
export interface ForbiddenUse {
  type: "forbidden";
  shortCut: ShortCut;
  /** Empty unless the binding named it. */
  call: string;
  stack: StackFrame[];
}

/** Each of these hands the baton to the supervisor, except `released`. */
export type WorkerReport =
  | { type: "stopped"; status: Status }
  | { type: "drain" }
  | { type: "changing"; path: string }
  | { type: "fault"; fault: Fault }
  | ForbiddenUse
  | { type: "released"; isReusable: boolean };
