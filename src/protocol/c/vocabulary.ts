/**
 * How explanations speak of the C API.
 *
 * @module
 */
import { Call, Reason } from "../../../core-wasm/assembly/abi.ts";
import { cnetEventName } from "../../core/names.ts";
import { counted } from "../../support/formats.ts";
import { thingReadBy, type Vocabulary } from "../vocabulary.ts";

/** The name after `CNET_`, and then the arguments if any can be NULL. */
const SIGNATURES: Partial<Record<Call, string>> = {
  [Call.SetHandler]: "set_handler",
  [Call.GetHandler]: "get_handler",
  [Call.ReadApplication]: "read_application dest msg len",
  [Call.WriteApplication]: "write_application msg len",
  [Call.EnableApplication]: "enable_application",
  [Call.DisableApplication]: "disable_application",
  [Call.ReadPhysical]: "read_physical link frame len",
  [Call.WritePhysical]: "write_physical link frame len",
  [Call.WritePhysicalReliable]: "write_physical_reliable link frame len",
  [Call.WriteDirect]: "write_direct dest frame len",
  [Call.CarrierSense]: "carrier_sense",
  [Call.SetNicAddress]: "set_nicaddr link nicaddr",
  [Call.SetPromiscuous]: "set_promiscuous",
  [Call.GetLinkStats]: "get_linkstats link stats",
  [Call.GetNodeStats]: "get_nodestats stats",
  [Call.StartTimer]: "start_timer",
  [Call.StopTimer]: "stop_timer",
  [Call.TimerData]: "timer_data timer data",
  [Call.SetTimeOfDay]: "set_time_of_day",
  [Call.ReadKeyboard]: "read_keyboard line len",
  [Call.SetDebugString]: "set_debug_string",
  [Call.SetLed]: "set_LED",
  [Call.SetOutputFile]: "set_outputfile",
  [Call.SetTraceFile]: "set_tracefile",
  [Call.Shmem]: "shmem",
  [Call.Shmem2]: "shmem2 name size",
  [Call.SetPosition]: "set_position",
  [Call.SetBattery]: "set_battery",
  [Call.GetBattery]: "get_battery",
  [Call.GetWlanInfo]: "get_wlaninfo link info",
  [Call.SetWlanInfo]: "set_wlaninfo link info",
  [Call.GetWlanState]: "get_wlanstate link state",
  [Call.SetWlanState]: "set_wlanstate",
  [Call.WlanArrival]: "wlan_arrival",
  [Call.SetWlanColour]: "set_wlancolour",
  [Call.SetWlanModel]: "set_wlan_model",
  [Call.TraceName]: "trace_name address name",
  [Call.Measure]: "measure name value",
  [Call.Count]: "count name amount",
  [Call.GetQueueInfo]: "get_queueinfo link info",
  [Call.FormatNicAddress]: "format_nicaddr text nicaddr",
  [Call.ParseNicAddress]: "parse_nicaddr nicaddr text",
};

const ORDINALS = ["1st", "2nd", "3rd"];
const SET_LENGTH = "set it to the size of the buffer before each call";

export const vocabulary: Vocabulary = {
  calls: Object.fromEntries(
    Object.entries(SIGNATURES).map(([call, words]) => [call, `CNET_${words.split(" ")[0]}`]),
  ),
  event: cnetEventName,
  length: (bytes) => `*len = ${bytes}`,
  reasons: {
    [Reason.NullPointer]: (call, position) =>
      `was given NULL as its ${ORDINALS[position]} argument, ${
        SIGNATURES[call]?.split(" ")[position + 1]
      }`,
    [Reason.NegativeLength]: (_, length) => `was given *len = ${length}, and it must be above 0`,
    [Reason.NothingToWrite]: () =>
      "found that *len was 0: set it to the number of bytes to write before the call",
    [Reason.NoCapacity]: () => `found that *len was 0: ${SET_LENGTH}`,
    [Reason.SmallBuffer]: (call, capacity, needed) =>
      `found that *len was ${capacity}, but the ${thingReadBy(call)} needs ${
        counted(needed, "byte")
      }: ${SET_LENGTH}`,
    [Reason.NoEvent]: (_, type) => `was given ${type}, which is not an event`,
    [Reason.NoTimer]: (_, id) =>
      id === 0 ? "was given NULLTIMER (0), which is never a timer's id" : undefined,
    [Reason.BadRadioState]: (_, state) =>
      `was given state ${state}, but can set only WLAN_SLEEP or WLAN_IDLE`,
  },
};
