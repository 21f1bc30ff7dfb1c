import { Call, Word } from "../../../../core-wasm/assembly/abi.ts";
import type { Core } from "../../../core/core.ts";
import type { TimerEvent } from "../../../core/names.ts";
import * as context from "./context.ts";
import type { EventCalls } from "../node.ts";

export type TimerCalls = Pick<EventCalls, "startTimer" | "stopTimer" | "timerData">;

// Constants, for the reason given in layer_calls.ts.
const { check, conclude, eventType, integer, isRecorded, record, RESULT_ADDRESS, running } =
  context;
const { numeric } = context;

export function timerCallsOn({ calls, words }: Core): TimerCalls {
  const { startTimer, stopTimer } = calls;
  return {
    startTimer(event: TimerEvent, delay: number, data: unknown = 0): number {
      const type = eventType(event);
      const held = typeof data === "number" && (data | 0) === data ? data : 0;
      const id = startTimer(
        type,
        typeof delay === "number" ? delay : numeric(delay),
        held,
        held >> 31,
      );
      if (isRecorded()) record(Call.StartTimer, id, [type, Math.ceil(delay), held]);
      check(id);
      if (held !== data) (running().timerData ??= new Map()).set(id, data);
      return id;
    },

    stopTimer(id: number): void {
      const status = stopTimer(integer(id));
      if (isRecorded()) record(Call.StopTimer, status, [id]);
      check(status);
      running().timerData?.delete(id);
    },

    timerData(id: number): unknown {
      conclude(Call.TimerData, calls.timerData(integer(id)), [id, RESULT_ADDRESS]);
      const { timerData } = running();
      return timerData?.has(id) ? timerData.get(id) : words[Word.ResultLow];
    },
  };
}
