/**
 * The modules that we give protocols.
 *
 * @module
 */
import * as api from "../api.ts";
import { ASSERTIONS, GivenModule } from "../code.ts";

export const GIVEN_MODULES: ReadonlyMap<string, GivenModule> = new Map([
  ["denet", GivenModule.Api],
  ["node:assert", GivenModule.Assert],
  ["node:assert/strict", GivenModule.StrictAssert],
]);

/** A test holds this to `api.ts`. */
export const API_TYPES = `
  ApplicationLayer ChecksumField DebugEvent ErrorName EventCalls EventName FieldType FrameCodec
  FrameDrawing Handlers Header LayerCalls Link LinkStats MeasurementCalls Node NodeInfo NodeStats
  NodeType Position QueueInfo Radio ServiceCalls SignalEnd TimerEvent WirelessCalls WlanModel
  WlanSignal
`.trim().split(/\s+/);

export function namesOfGiven(module: GivenModule): string[] {
  return module === GivenModule.Api
    ? [...Object.keys(api), ...API_TYPES]
    : [...ASSERTIONS, "ok", "strict", "default", "AssertionError"];
}
