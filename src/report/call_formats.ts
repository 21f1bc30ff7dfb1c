/**
 * How each call appears in the trace.
 *
 * @module
 */
import { Call } from "../../core-wasm/assembly/abi.ts";

/**
 * `{kind:n}` shows the call's nth value; `{text}` shows its text and `{status}` its result. The kinds
 * are in `trace.ts`. `result` follows a success; `failed` replaces `call` after a failure.
 */
export interface CallFormat {
  call: string;
  result?: string;
  failed?: string;
}

const transfer = (name: string, target: string): CallFormat => ({
  call: `${name}(${target}={int:0},{ptr:1},{len:2})`,
  result: "0 (*len={int:2})",
});
const segment = (name: string): CallFormat => ({ call: `${name}(len={int:0})`, result: "{ptr:1}" });
const file = (name: string): CallFormat => ({
  call: `${name}("{text}")`,
  failed: `${name}(filenm={text})`,
});

type Untraced =
  | Call.TraceName
  | Call.FormatNicAddress
  | Call.ParseNicAddress
  | Call.Measure
  | Call.Count
  | Call.GetQueueInfo;
export type TracedCall = Exclude<Call, Untraced>;

export const CALL_FORMATS: Record<TracedCall, CallFormat> = {
  [Call.SetHandler]: { call: "set_handler({event:0},{ptr:1},data={int:2})" },
  [Call.GetHandler]: { call: "get_handler({event:0},{ptr:1},data={int:2})" },
  [Call.ReadApplication]: {
    call: "read_application({ptr:0},{ptr:1},{len:2})",
    result: "0 (*dest={int:3},*len={int:4})",
    failed: "read_application({ptr:0},{ptr:1},{len:4})",
  },
  [Call.WriteApplication]: {
    call: "write_application({ptr:0},{len:1})",
    result: "0 (*len={int:1})",
  },
  [Call.EnableApplication]: { call: "enable_application({dest:0})" },
  [Call.DisableApplication]: { call: "disable_application({dest:0})" },
  [Call.ReadPhysical]: {
    call: "read_physical({ptr:0},{ptr:1},{len:2})",
    result: "0 ({linkAt:0}*len={int:4})",
  },
  [Call.WritePhysical]: transfer("write_physical", "link"),
  [Call.WritePhysicalReliable]: transfer("write_physical_reliable", "link"),
  [Call.WriteDirect]: transfer("write_direct", "destaddr"),
  [Call.CarrierSense]: { call: "carrier_sense(link={int:0})", result: "{status}" },
  [Call.SetNicAddress]: {
    call: "set_nicaddr(link={int:0},{ptr:1})",
    result: "0 (nicaddr={nic:2})",
  },
  [Call.SetPromiscuous]: { call: "set_promiscuous(link={int:0},{int:1})" },
  [Call.GetLinkStats]: { call: "get_linkstats(link={int:0},{ptr:1})" },
  [Call.GetNodeStats]: { call: "get_nodestats({ptr:0})" },
  [Call.StartTimer]: {
    call: "start_timer({event:0},usec={time:1},data={int:2})",
    result: "{status}",
  },
  [Call.StopTimer]: { call: "stop_timer(t={int:0})" },
  [Call.TimerData]: { call: "timer_data(t={int:0},{ptr:1})" },
  [Call.SetTimeOfDay]: { call: "set_time_of_day(newsec={int:0}, newusec={int:1})" },
  [Call.ReadKeyboard]: { call: "read_keyboard({ptr:0},{ptr:1})" },
  [Call.SetDebugString]: { call: 'set_debug_string({event:0},"{text}")' },
  [Call.SetLed]: { call: "set_LED(l={int:0},c={text})" },
  [Call.SetOutputFile]: file("set_outputfile"),
  [Call.SetTraceFile]: file("set_tracefile"),
  [Call.Shmem]: segment("shmem"),
  [Call.Shmem2]: segment("shmem2"),
  [Call.GetPosition]: { call: "get_position(&now,&max)", result: "0 ({place:0},{place:3})" },
  [Call.SetPosition]: { call: "set_position({place:0})" },
  [Call.GetMapScale]: { call: "get_mapscale()", result: "{fixed:0}" },
  [Call.GetMapMargin]: { call: "get_mapmargin()", result: "{int:0}" },
  [Call.SetBattery]: { call: "set_battery(new_volts={fixed:0}, new_mAH={fixed:1})" },
  [Call.GetBattery]: { call: "get_battery(*volts, *mAH)", result: "0 ({fixed:0},{fixed:1})" },
  [Call.GetWlanInfo]: { call: "get_wlaninfo(link={int:0},info={ptr:1})" },
  [Call.SetWlanInfo]: { call: "set_wlaninfo(link={int:0},newinfo={ptr:1})" },
  [Call.GetWlanState]: {
    call: "get_wlanstate(link={int:0},{ptr:1})",
    result: "0 (*state={state:2})",
  },
  [Call.SetWlanState]: {
    call: "set_wlanstate(link={int:0},{state:1})",
    failed: "set_wlanstate(link={int:0},newstate)",
  },
  [Call.WlanArrival]: {
    call: "wlan_arrival(link={int:0},&rx_signal,&rx_angle)",
    result: "0 ({fine:1},{fine:2})",
  },
  [Call.SetWlanColour]: { call: 'set_wlancolour(link={int:0},colour="{text}")' },
  [Call.SetWlanModel]: { call: "set_wlan_model(newmodel={ptr:0})" },
  [Call.GetTrace]: { call: "get_trace()", result: "{mask:0}" },
  [Call.SetTrace]: { call: "set_trace({mask:0})", result: "{mask:1}" },
};
