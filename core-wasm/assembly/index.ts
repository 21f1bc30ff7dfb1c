// The core's exports, documented in ../exports.ts.
//
// Loops over lists say `first!` and `next!`, null or not, because the compiler refuses a nullable
// variable in a `for` header. The assertions compile to nothing. The compiler also evaluates the
// call twice in `f().x++`, so that form is safe only when `f` has no effects.
export { loadLong, loadReal, loadWord, storeReal, storeWord } from "./access";
export {
  disableApplication,
  enableApplication,
  readApplication,
  writeApplication,
} from "./application";
export { checksum } from "./checksums";
export { readKeyboard, setCommas, setDebugString, setLed, setTimeOfDay } from "./console_calls";
export { control } from "./failures";
export { linkValue, nodeValue, placeNode, setLinkValue, setNodeValue } from "./fields";
export { stage } from "./frames";
export {
  checkHandler,
  getTrace,
  setHandler,
  setHandlerData,
  setTrace,
  unusedEvent,
} from "./handlers";
export {
  createNetwork,
  createNode,
  createSegment,
  joinLan,
  joinWan,
  joinWlan,
  reset,
  start,
} from "./network";
export {
  carrierSense,
  checkLink,
  readPhysical,
  setNicAddress,
  setPromiscuous,
  writeDirect,
  writePhysical,
} from "./physical";
export {
  checksumOfPort,
  fillPort,
  readApplicationToPort,
  readPhysicalToPort,
  stageFromPort,
  writeApplicationFromPort,
  writePhysicalFromPort,
  writePhysicalHeld,
} from "./port";
export { earliestEvent } from "./queue";
export { rand, random, srand } from "./rand";
export { redirect, report, traceCall } from "./records";
export { isIdle, next, setLimits, shutDown, skipTo } from "./scheduler";
export { addShared, findShared } from "./shared";
export { fail } from "./state";
export { startTimer, startTimer64, stopTimer, timerData } from "./timers";
export { drawnFrame } from "./wan";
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
} from "./wireless_calls";
