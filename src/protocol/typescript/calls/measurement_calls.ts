import { Call, ErrorCode, Reason } from "../../../../core-wasm/assembly/abi.ts";
import { argumentType } from "../../../core/failed_calls.ts";
import { calls, check, measurementKeys, stageText } from "./context.ts";
import type { MeasurementCalls } from "../node.ts";

function refuse(call: Call, reason: Reason, given: unknown): number {
  return check(calls.failCall(call, ErrorCode.BadArg, reason, argumentType(given)));
}

function findKey(isCounter: 0 | 1, name: string): number {
  if (typeof name !== "string") {
    refuse(isCounter ? Call.Count : Call.Measure, Reason.NameNotText, name);
  }
  const key = check(calls.findMeasurement(stageText(name), isCounter));
  measurementKeys[isCounter].set(name, key);
  return key;
}

function submit(isCounter: 0 | 1, name: string, value: number): void {
  const key = measurementKeys[isCounter].get(name) ?? findKey(isCounter, name);
  if (typeof value === "number") check(calls.measure(key, value));
  else refuse(isCounter ? Call.Count : Call.Measure, Reason.MeasurementNotNumber, value);
}

export const measurementCalls: MeasurementCalls = {
  measure(name: string, value: number): void {
    submit(0, name, value);
  },

  count(name: string, amount: number = 1): void {
    submit(1, name, amount);
  },
};
