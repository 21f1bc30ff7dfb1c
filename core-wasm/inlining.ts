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
  "application/accounts/auditDelivery",
  "application/application/acceptCustomMessage",
  "application/application/delegate",
  "application/application/messageTick",
  "application/application/refuse",
  "application/application/takeCustomMessage",
  "application/application/startShapedTicks",
  "application/destinations/enableTargets",
  "application/destinations/isTarget",
  "application/flows/beginFlow",
  "application/hops/chooseByHops",
  "application/messages/differencesInRows",
  "checksums/checksums/crc16Of",
  "checksums/checksums/internet",
  "kernel/errors/fail",
  "kernel/errors/noApplication",
  "kernel/errors/noLink",
  "kernel/events/freshEvent",
  "kernel/frames/refill",
  "kernel/frames/shared",
  "kernel/handlers/mayNotTransmit",
  "kernel/handlers/recordHandler",
  "kernel/heap/allocate",
  "kernel/link_queue/LinkQueue#deepen",
  "kernel/link_queue/LinkQueue.create",
  "measurements/measurements/addName",
  "kernel/queue/file",
  "kernel/queue/refill",
  "kernel/rand/seedImplicitly",
  "kernel/random/PoissonTable#build",
  "kernel/records/begin",
  "kernel/records/commit",
  "kernel/records/note",
  "kernel/records/traceCall",
  "kernel/scheduler/detour",
  "kernel/scheduler/performRare",
  "kernel/scheduler/stop",
  "kernel/short_cuts/firstUse",
  "kernel/table/Table#grow",
  "kernel/tallies/tallyUnhandled",
  "kernel/timers/badDelay",
  "kernel/timers/growBuckets",
  "kernel/timers/indexTimers",
  "kernel/timers/missingTimer",
  "links/chances/drawLoss",
  "links/disorder/perhapsDisorder",
  "links/harm/isOddlyCorrupted",
  "links/harm/settleCorruption",
  "links/harm/settleLoss",
  "links/lan/sendOnLan",
  "links/physical/numberFrame",
  "links/physical/readMarked",
  "links/physical/writeOn",
  "links/staging/delayOf",
  "links/transit/arrive",
  "links/transit/holdBack",
  "links/wireless/air/spreadNoise",
  "links/wireless/wlan/propagate",
  "links/wireless/wlan/propagateByModel",
  "links/wireless/wlan/reachDecoders",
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
