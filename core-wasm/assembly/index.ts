// The core's exports, documented in ../exports.ts.
//
// Loops over lists say `first!` and `next!`, null or not, because the compiler refuses a nullable
// variable in a `for` header. The assertions compile to nothing. The compiler also evaluates the
// call twice in `f().x++`, so that form is safe only when `f` has no effects.
export { loadLong, loadReal, loadWord, storeReal, storeWord } from "./embedding/access";
export {
  disableApplication,
  enableApplication,
  readApplication,
  writeApplication,
} from "./application/application";
export { addTarget, flowsOmitted, flowValue, nextFlow, takeChangedFlow } from "./application/flows";
export { checksum } from "./checksums/checksums";
export {
  readKeyboard,
  setCommas,
  setDebugString,
  setLed,
  setTimeOfDay,
} from "./kernel/services/console_calls";
export { control, partition, setSide } from "./links/failures";
export { linkValue, nodeValue, placeNode, setLinkValue, setNodeValue } from "./embedding/fields";
export { stage } from "./kernel/memory/frames";
export {
  checkHandler,
  getTrace,
  setHandler,
  setHandlerData,
  setTrace,
  unusedEvent,
} from "./kernel/handlers";
export {
  createNetwork,
  createNode,
  createSegment,
  joinLan,
  joinWan,
  joinWlan,
  reset,
  start,
} from "./embedding/network";
export {
  carrierSense,
  checkLink,
  readPhysical,
  setNicAddress,
  setPromiscuous,
  writeDirect,
  writePhysical,
} from "./links/physical";
export {
  checksumOfPort,
  fillPort,
  readApplicationToPort,
  readPhysicalToPort,
  stageFromPort,
  writeApplicationFromPort,
  writePhysicalFromPort,
  writePhysicalHeld,
} from "./embedding/port";
export { findMeasurement, measure } from "./measurements/measurements";
export { checkQueue } from "./links/queues";
export { earliestEvent } from "./kernel/scheduling/queue";
export { rand, random, srand } from "./kernel/services/rand";
export { step, visits } from "./kernel/reporting/paths";
export { redirect, report, traceCall } from "./kernel/reporting/records";
export { isIdle, next, setLimits, shutDown, skipTo } from "./kernel/scheduling/scheduler";
export { addShared, findShared } from "./kernel/services/shared";
export { useShortCut } from "./kernel/services/short_cuts";
export { explainStandIn, failCall } from "./kernel/reporting/errors";
export { planHarm, spareFrames } from "./links/staging";
export { sparedOverlaps } from "./links/transit";
export {
  nextTimer,
  startTimer,
  startTimer64,
  stopTimer,
  timerData,
} from "./kernel/scheduling/timers";
export { drawnFrame } from "./links/wan";
export {
  getBattery,
  getPosition,
  getWlanInfo,
  getWlanState,
  setBattery,
  setPosition,
  setWlanColour,
  setWlanInfo,
  setWlanModel,
  setWlanState,
  wlanArrival,
} from "./links/wireless/wireless_calls";
