/**
 * How explanations speak of the TypeScript API.
 *
 * @module
 */
import { Call, Reason } from "../../../core-wasm/assembly/abi.ts";
import type { Vocabulary } from "../vocabulary.ts";

export const vocabulary: Vocabulary = {
  calls: {
    [Call.SetHandler]: "on",
    [Call.GetHandler]: "getHandler",
    [Call.ReadApplication]: "readApplication",
    [Call.WriteApplication]: "writeApplication",
    [Call.EnableApplication]: "enableApplication",
    [Call.DisableApplication]: "disableApplication",
    [Call.ReadPhysical]: "readPhysical",
    [Call.WritePhysical]: "writePhysical",
    [Call.WritePhysicalReliable]: "writePhysicalReliable",
    [Call.WriteDirect]: "writeDirect",
    [Call.CarrierSense]: "carrierSense",
    [Call.SetNicAddress]: "setNicAddress",
    [Call.SetPromiscuous]: "setPromiscuous",
    [Call.GetLinkStats]: "getLinkStats",
    [Call.GetNodeStats]: "getNodeStats",
    [Call.StartTimer]: "startTimer",
    [Call.StopTimer]: "stopTimer",
    [Call.TimerData]: "timerData",
    [Call.SetTimeOfDay]: "setTimeOfDay",
    [Call.ReadKeyboard]: "readKeyboard",
    [Call.SetDebugString]: "setDebugString",
    [Call.SetLed]: "setLed",
    [Call.SetOutputFile]: "setOutputFile",
    [Call.SetTraceFile]: "setTraceFile",
    [Call.Shmem]: "shmem",
    [Call.Shmem2]: "shmem",
    [Call.SetPosition]: "setPosition",
    [Call.SetBattery]: "setBattery",
    [Call.GetBattery]: "getBattery",
    [Call.GetWlanInfo]: "getWlanInfo",
    [Call.SetWlanInfo]: "setWlanInfo",
    [Call.GetWlanState]: "getWlanState",
    [Call.SetWlanState]: "setWlanState",
    [Call.WlanArrival]: "wlanArrival",
    [Call.SetWlanColour]: "setWlanColour",
    [Call.SetWlanModel]: "setWlanModel",
    [Call.TraceName]: "traceName",
    [Call.Measure]: "measure",
    [Call.Count]: "count",
    [Call.GetQueueInfo]: "getQueueInfo",
  },
  event: (name) => name,
  quotesEvents: true,
  // The binding passes 0 for an argument that it cannot make sense of.
  reasons: {
    [Reason.ReservedNicAddress]: (_, address) =>
      address === 0
        ? "needs six hexadecimal pairs, such as 02:00:00:00:00:01, that are not all 0"
        : undefined,
    [Reason.BadRadioState]: () => 'can set only "sleep" or "idle"',
    [Reason.BadSegmentSize]: (_, size) =>
      size === 0 ? "needs a size that is a whole number above 0" : undefined,
    [Reason.NoName]: () => "needs both bytes and a name",
  },
};
