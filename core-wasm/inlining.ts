/**
 * Decides which Wasm calls are inlined. Calls are dear, but V8 keeps little in registers across a
 * large function, so rare work is best left out of the common paths.
 *
 * @module
 */
import binaryen from "assemblyscript/binaryen";

/** Functions of up to this many expressions are inlined. Binaryen's default is 12. */
const INLINED_SIZE = 150;

/** These stay out of line, however small they are or few their callers. */
export const RARE: readonly string[] = [
  "air/spreadNoise",
  "application/refuse",
  "application/delegate",
  "application/acceptCustomMessage",
  "application/takeCustomMessage",
  "application/messageTick",
  "checksums/crc16Of",
  "checksums/internet",
  "events/freshEvent",
  "frames/refill",
  "handlers/recordHandler",
  "heap/allocate",
  "hops/chooseByHops",
  "lan/sendOnLan",
  "physical/writeOn",
  "queue/file",
  "queue/refill",
  "random/PoissonTable#build",
  "rand/seedImplicitly",
  "records/begin",
  "records/commit",
  "records/note",
  "records/traceCall",
  "scheduler/detour",
  "scheduler/performRare",
  "scheduler/stop",
  "state/fail",
  "table/Table#grow",
  "timers/growBuckets",
  "timers/indexTimers",
  "transit/arrive",
  "wlan/propagate",
  "wlan/propagateByModel",
  "wlan/reachDecoders",
].map((name) => `assembly/${name}`);

export function inlineSmallFunctions(module: binaryen.Module, kept: readonly string[] = []): void {
  for (const name of [...RARE, ...kept]) {
    binaryen.setPassArgument("no-inline", name);
    module.runPasses(["no-inline"]);
  }
  binaryen.setAlwaysInlineMaxSize(INLINED_SIZE);
  module.runPasses([
    "remove-unused-module-elements",
    "precompute",
    "vacuum",
    "inlining-optimizing",
  ]);
}
