/**
 * What each language calls the functions that can fail, and their arguments.
 *
 * @module
 */
import { Call } from "../../core-wasm/assembly/abi.ts";
import type { FailedCall } from "../engine/failing_calls.ts";

/** C's name after `CNET_`, TypeScript's name, and C's arguments if any can be NULL. */
const NAMES: Partial<Record<Call, [string, string, string?]>> = {
  [Call.SetHandler]: ["set_handler", "on"],
  [Call.GetHandler]: ["get_handler", "getHandler"],
  [Call.ReadApplication]: ["read_application", "readApplication", "dest msg len"],
  [Call.WriteApplication]: ["write_application", "writeApplication", "msg len"],
  [Call.EnableApplication]: ["enable_application", "enableApplication"],
  [Call.DisableApplication]: ["disable_application", "disableApplication"],
  [Call.ReadPhysical]: ["read_physical", "readPhysical", "link frame len"],
  [Call.WritePhysical]: ["write_physical", "writePhysical", "link frame len"],
  [Call.WritePhysicalReliable]: [
    "write_physical_reliable",
    "writePhysicalReliable",
    "link frame len",
  ],
  [Call.WriteDirect]: ["write_direct", "writeDirect", "dest frame len"],
  [Call.CarrierSense]: ["carrier_sense", "carrierSense"],
  [Call.SetNicAddress]: ["set_nicaddr", "setNicAddress", "link nicaddr"],
  [Call.SetPromiscuous]: ["set_promiscuous", "setPromiscuous"],
  [Call.GetLinkStats]: ["get_linkstats", "getLinkStats", "link stats"],
  [Call.GetNodeStats]: ["get_nodestats", "getNodeStats", "stats"],
  [Call.StartTimer]: ["start_timer", "startTimer"],
  [Call.StopTimer]: ["stop_timer", "stopTimer"],
  [Call.TimerData]: ["timer_data", "timerData", "timer data"],
  [Call.SetTimeOfDay]: ["set_time_of_day", "setTimeOfDay"],
  [Call.ReadKeyboard]: ["read_keyboard", "readKeyboard", "line len"],
  [Call.SetDebugString]: ["set_debug_string", "setDebugString"],
  [Call.SetLed]: ["set_LED", "setLed"],
  [Call.SetOutputFile]: ["set_outputfile", "setOutputFile"],
  [Call.SetTraceFile]: ["set_tracefile", "setTraceFile"],
  [Call.Shmem]: ["shmem", "shmem"],
  [Call.Shmem2]: ["shmem2", "shmem", "name size"],
  [Call.SetPosition]: ["set_position", "setPosition"],
  [Call.SetBattery]: ["set_battery", "setBattery"],
  [Call.GetBattery]: ["get_battery", "getBattery"],
  [Call.GetWlanInfo]: ["get_wlaninfo", "getWlanInfo", "link info"],
  [Call.SetWlanInfo]: ["set_wlaninfo", "setWlanInfo", "link info"],
  [Call.GetWlanState]: ["get_wlanstate", "getWlanState", "link state"],
  [Call.SetWlanState]: ["set_wlanstate", "setWlanState"],
  [Call.WlanArrival]: ["wlan_arrival", "wlanArrival"],
  [Call.SetWlanColour]: ["set_wlancolour", "setWlanColour"],
  [Call.SetWlanModel]: ["set_wlan_model", "setWlanModel"],
  [Call.TraceName]: ["trace_name", "traceName", "address name"],
  [Call.Measure]: ["measure", "measure", "name value"],
  [Call.Count]: ["count", "count", "name amount"],
  [Call.GetQueueInfo]: ["get_queueinfo", "getQueueInfo", "link info"],
  [Call.FormatNicAddress]: ["format_nicaddr", "", "text nicaddr"],
  [Call.ParseNicAddress]: ["parse_nicaddr", "", "nicaddr text"],
};

const ORDINALS = ["1st", "2nd", "3rd"];

/** `CNET_read_physical` or `readPhysical`. */
export function callName({ call, language }: Pick<FailedCall, "call" | "language">): string {
  const names = NAMES[call];
  if (!names) return "a call";
  return language === "c" ? `CNET_${names[0]}` : names[1];
}

/** `its 3rd argument, len`, for a position from 0 in a call from C. */
export function argumentName(call: Call, position: number): string {
  return `its ${ORDINALS[position]} argument, ${NAMES[call]?.[2]?.split(" ")[position]}`;
}
