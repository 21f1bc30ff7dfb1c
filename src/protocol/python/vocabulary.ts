/**
 * How explanations speak of the Python API.
 *
 * @module
 */
import { Call, Reason } from "../../../core-wasm/assembly/abi.ts";
import type { Vocabulary } from "../vocabulary.ts";

export const vocabulary: Vocabulary = {
  calls: {
    [Call.SetHandler]: "set_handler",
    [Call.WriteApplication]: "write_application",
    [Call.EnableApplication]: "enable_application",
    [Call.DisableApplication]: "disable_application",
    [Call.WritePhysical]: "write_physical",
    [Call.WritePhysicalReliable]: "write_physical_reliable",
    [Call.WriteDirect]: "write_direct",
    [Call.CarrierSense]: "carrier_sense",
    [Call.SetNicAddress]: "set_nic_address",
    [Call.SetPromiscuous]: "set_promiscuous",
    [Call.GetLinkStats]: "get_link_stats",
    [Call.GetQueueInfo]: "get_queue_info",
    [Call.StartTimer]: "start_timer",
    [Call.StopTimer]: "stop_timer",
    [Call.SetDebugString]: "set_debug_string",
    [Call.SetLed]: "set_led",
    [Call.SetPosition]: "set_position",
    [Call.SetBattery]: "set_battery",
    [Call.GetBattery]: "get_battery",
    [Call.GetWlanInfo]: "get_wlan_info",
    [Call.SetWlanInfo]: "set_wlan_info",
    [Call.GetWlanState]: "get_wlan_state",
    [Call.SetWlanState]: "set_wlan_state",
    [Call.WlanArrival]: "wlan_arrival",
    [Call.Measure]: "measure",
    [Call.Count]: "count",
  },
  event: (name) => name.toUpperCase(),
  reasons: { [Reason.BadRadioState]: () => 'can set only "sleep" or "idle"' },
};
