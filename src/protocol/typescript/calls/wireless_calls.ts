import {
  Call,
  LinkField,
  RADIO_SETTINGS,
  type Reception,
  Setting,
  Signal,
  Word,
} from "../../../../core-wasm/assembly/abi.ts";
import { RADIO_FIELDS, RADIO_STATES } from "../../../core/names.ts";
import { didYouMean } from "../../../support/suggest.ts";
import type { Position, Radio } from "../../../topology/network.ts";
import {
  addressOf,
  calls,
  check,
  checkGiven,
  checkNumbers,
  conclude,
  core,
  integer,
  isRecorded,
  record,
  RESULT_ADDRESS,
  running,
  stageText,
  values,
  words,
} from "./context.ts";
import { shown } from "../shown.ts";
import { expectSynchronous } from "./event_calls.ts";
import type { SignalEnd, WirelessCalls, WlanModel } from "../node.ts";

const RECEPTIONS = ["tooWeak", "tooNoisy", "received"];

function radioOf(node: number, link: number): Radio {
  const radio = {} as Radio;
  for (let index = 0; index < RADIO_SETTINGS; index++) {
    radio[RADIO_FIELDS[index]] = calls.linkValue(node, link, LinkField.Radio + index);
  }
  return radio;
}

function signalEnd(first: Signal): SignalEnd {
  const [node, link] = [values[first], values[first + 1]];
  const position = { x: values[first + 2], y: values[first + 3], z: values[first + 4] };
  return { node, position, info: radioOf(node, link) };
}

/** Runs a model on the signal in the core's values. */
export function judgeSignal(model: WlanModel): Reception {
  const sequence = values[Signal.Sequence];
  const [tx, rx] = [signalEnd(Signal.TxNode), signalEnd(Signal.RxNode)];
  const signal = { sequence, tx, rx, strength: 0 };
  const verdict = model(signal);
  values[Signal.Strength] = signal.strength;
  if (RECEPTIONS.includes(verdict)) return RECEPTIONS.indexOf(verdict);
  const choices = RECEPTIONS.map((name) => `"${name}"`).join(", ");
  throw new TypeError(`a WLAN model must return one of ${choices}, not ${shown(verdict)}`);
}

/** Copies of one function in different nodes get one key. It is negative, unlike C's. */
function keyOf(model: WlanModel): number {
  let hash = 0x811c9dc5;
  for (const character of String(model)) hash = Math.imul(hash ^ character.charCodeAt(0), 16777619);
  return hash | 0x80000000;
}

function recordPosition(): void {
  record(Call.GetPosition, 0, Array.from(values.subarray(0, 6)));
}

export const wirelessCalls: WirelessCalls = {
  getWlanInfo(link: number): Radio {
    conclude(Call.GetWlanInfo, calls.getWlanInfo(integer(link)), [link, RESULT_ADDRESS]);
    return radioOf(words[Word.Node], link);
  },

  setWlanInfo(link: number, settings: Partial<Radio>): void {
    const radio = radioOf(running().setup.number, integer(link));
    for (const [name, value] of Object.entries(settings)) {
      if (!Object.hasOwn(radio, name)) {
        throw new TypeError(`a radio has no setting "${name}"${didYouMean(name, RADIO_FIELDS)}`);
      }
      if (!Number.isFinite(value)) {
        throw new TypeError(`${name} must be a number, not ${shown(value)}`);
      }
      radio[name as keyof Radio] = value;
    }
    values.set(RADIO_FIELDS.map((name) => radio[name]));
    conclude(Call.SetWlanInfo, calls.setWlanInfo(integer(link)), [link, addressOf(settings)]);
  },

  getWlanState(link: number): typeof RADIO_STATES[number] {
    const state = calls.getWlanState(integer(link));
    conclude(Call.GetWlanState, Math.min(state, 0), [link, RESULT_ADDRESS, state]);
    return RADIO_STATES[state];
  },

  setWlanState(link: number, name: "sleep" | "idle"): void {
    const state = RADIO_STATES.indexOf(name);
    const status = calls.setWlanState(integer(link), state);
    record(Call.SetWlanState, status, [link, state]);
    checkGiven(status, state < 0, "the state", name);
  },

  wlanArrival(link: number): { strength: number; angle: number } {
    const status = calls.wlanArrival(integer(link), 1);
    const arrival = { strength: values[0], angle: values[1] };
    if (isRecorded()) record(Call.WlanArrival, status, [link, arrival.strength, arrival.angle]);
    check(status);
    return arrival;
  },

  setWlanModel(judge: WlanModel | undefined): void {
    if (judge !== undefined) expectSynchronous(judge, "the WLAN model");
    const model = judge && { key: keyOf(judge), judge };
    conclude(Call.SetWlanModel, calls.setWlanModel(model?.key ?? 0), [addressOf(judge)]);
    running().model = model;
  },

  setWlanColour(link: number, colour: string): void {
    const status = calls.setWlanColour(integer(link), stageText(colour));
    conclude(Call.SetWlanColour, status, [link], colour);
  },

  getPosition(): Position {
    calls.getPosition();
    const position = { x: values[0], y: values[1], z: values[2] };
    if (isRecorded()) recordPosition();
    return position;
  },

  getMapBounds(): Position {
    calls.getPosition();
    const bounds = { x: values[3], y: values[4], z: values[5] };
    if (isRecorded()) recordPosition();
    return bounds;
  },

  setPosition({ x, y, z = 0 }: { x: number; y: number; z?: number }): void {
    const status = calls.setPosition(x, y, z);
    if (isRecorded()) record(Call.SetPosition, status, [x, y, z]);
    if (status < 0) checkNumbers(status, { x, y, z });
  },

  getMapScale(): number {
    record(Call.GetMapScale, 0, [core.settings[Setting.MapScale]]);
    return core.settings[Setting.MapScale];
  },

  getMapMargin(): number {
    record(Call.GetMapMargin, 0, [core.settings[Setting.MapMargin]]);
    return core.settings[Setting.MapMargin];
  },

  getBattery(): { volts: number; mAh: number } {
    const status = calls.getBattery();
    const [volts, mAh] = values;
    conclude(Call.GetBattery, status, [volts, mAh]);
    return { volts, mAh };
  },

  setBattery(volts: number, mAh: number): void {
    const status = calls.setBattery(volts, mAh);
    record(Call.SetBattery, status, [volts, mAh]);
    checkNumbers(status, { volts, mAh });
  },
};
