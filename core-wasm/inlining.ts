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
  "kernel/reporting/errors/fail",
  "kernel/reporting/errors/noApplication",
  "kernel/reporting/errors/noLink",
  "kernel/scheduling/events/freshEvent",
  "kernel/memory/frames/refill",
  "kernel/handlers/mayNotTransmit",
  "kernel/handlers/recordHandler",
  "kernel/memory/heap/allocate",
  "kernel/model/link_queue/LinkQueue#deepen",
  "kernel/model/link_queue/LinkQueue.create",
  "measurements/measurements/addName",
  "kernel/scheduling/queue/file",
  "kernel/scheduling/queue/refill",
  "kernel/services/rand/seedImplicitly",
  "kernel/random/PoissonTable#build",
  "kernel/reporting/records/begin",
  "kernel/reporting/records/commit",
  "kernel/reporting/records/note",
  "kernel/reporting/records/traceCall",
  "kernel/scheduling/scheduler/detour",
  "kernel/scheduling/scheduler/performRare",
  "kernel/scheduling/scheduler/stop",
  "kernel/services/short_cuts/firstUse",
  "kernel/memory/table/Table#grow",
  "kernel/reporting/tallies/tallyUnhandled",
  "kernel/scheduling/timers/badDelay",
  "kernel/scheduling/timers/growBuckets",
  "kernel/scheduling/timers/indexTimers",
  "kernel/scheduling/timers/missingTimer",
  "links/abridged_frames/saveRoom",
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
