// The calls about radios, positions and batteries.
import {
  Call,
  ErrorCode,
  LinkKind,
  NodeKind,
  RADIO_SETTINGS,
  RadioState,
  Reason,
  RecordKind,
  Setting,
  VALUES,
  Watch,
  Word,
} from "../../abi";
import { fail, noLink } from "../../kernel/reporting/errors";
import { isSet, setting, setValue, setWord } from "../../kernel/layout";
import { chargeOf, Radio, recharge } from "../../kernel/model/radio";
import { begin, commit, note, put, watching } from "../../kernel/reporting/records";
import { Node, Purpose, sim } from "../../kernel/state";
import { catchUp, prepareMove } from "./air";
import { relocate } from "./grid";

function checkRadio(call: Call, link: i32): i32 {
  if (!sim.node.hasLink(link)) return noLink(call, link);
  return sim.node.link(link).kind == LinkKind.Wlan
    ? 0
    : fail(call, ErrorCode.NotSupported, Reason.WrongLinkKind, link);
}

function radioOn(link: i32): Radio {
  return sim.node.link(link).radio;
}

export function getWlanInfo(link: i32): i32 {
  const status = checkRadio(Call.GetWlanInfo, link);
  if (!status) memory.copy(VALUES, radioOn(link).settings, RADIO_SETTINGS * 8);
  return status;
}

export function setWlanInfo(link: i32): i32 {
  const status = checkRadio(Call.SetWlanInfo, link);
  if (status) return status;
  catchUp(radioOn(link));
  radioOn(link).configure();
  return 0;
}

export function getWlanState(link: i32): i32 {
  const status = checkRadio(Call.GetWlanState, link);
  if (status) return status;
  catchUp(radioOn(link));
  return radioOn(link).state;
}

export function setWlanState(link: i32, state: RadioState): i32 {
  if (state != RadioState.Sleep && state != RadioState.Idle) {
    return fail(Call.SetWlanState, ErrorCode.BadArg, Reason.BadRadioState, state);
  }
  const status = checkRadio(Call.SetWlanState, link);
  if (status) return status;
  radioOn(link).settle();
  radioOn(link).asleep = state == RadioState.Sleep;
  return 0;
}

export function wlanArrival(link: i32, wantsAngle: i32): i32 {
  const status = checkRadio(Call.WlanArrival, link);
  if (status) return status;
  const radio = radioOn(link);
  setValue(0, radio.lastStrength);
  if (wantsAngle) setValue(1, Math.atan2(f64(-radio.lastDy), f64(radio.lastDx)));
  return 0;
}

export function setWlanModel(key: i32): i32 {
  if (sim.inModel) return fail(Call.SetWlanModel, ErrorCode.NotReady, Reason.InModel);
  setWord(Word.ModelNode, sim.node.number);
  setWord(Word.ModelKey, key);
  return 0;
}

export function setWlanColour(link: i32, length: i32): i32 {
  const status = checkRadio(Call.SetWlanColour, link);
  if (!status && watching(Watch.Display)) note(RecordKind.WlanColour, sim.node, link, length);
  return status;
}

export function getPosition(): i32 {
  const node = sim.node;
  const width = setting(Setting.MapWidth);
  const height = setting(Setting.MapHeight);
  let x = node.x;
  let y = node.y;
  if (setting(Setting.PositionError) > 0) {
    const stream = node.stream(Purpose.Position);
    const radius = setting(Setting.PositionError) * sqrt(stream.fraction());
    const angle = 2 * Math.PI * stream.fraction();
    x = min(max(x + radius * Math.cos(angle), 0), width);
    y = min(max(y + radius * Math.sin(angle), 0), height);
  }
  setValue(0, x);
  setValue(1, y);
  setValue(2, node.z);
  setValue(3, width);
  setValue(4, height);
  setValue(5, 0);
  return 0;
}

export function moveNode(node: Node, x: f64, y: f64, z: f64): void {
  node.x = x;
  node.y = y;
  node.z = z;
  for (let number = 1; number <= node.linkCount; number++) {
    if (node.link(number).kind != LinkKind.Wlan) continue;
    const radio = node.link(number).radio;
    prepareMove(radio, x, y);
    radio.x = x;
    radio.y = y;
    radio.z = z;
    relocate(radio);
  }
  if (!watching(Watch.Display)) return;
  begin(RecordKind.Moved, node);
  put(x);
  put(y);
  put(z);
  commit();
}

export function setPosition(x: f64, y: f64, z: f64): i32 {
  if (sim.node.kind != NodeKind.Mobile && !isSet(Setting.LenientCalls)) {
    return fail(Call.SetPosition, ErrorCode.NotSupported, Reason.NotMobile);
  }
  const onMap = x >= 0 && x <= setting(Setting.MapWidth) &&
    y >= 0 && y <= setting(Setting.MapHeight) && z >= 0 && z < Infinity;
  if (!onMap) return fail(Call.SetPosition, ErrorCode.BadPosition, Reason.OffMap, x, y, z);
  moveNode(sim.node, x, y, z);
  return 0;
}

export function getBattery(): i32 {
  if (sim.node.kind != NodeKind.Mobile) {
    return fail(Call.GetBattery, ErrorCode.NotSupported, Reason.NotMobile);
  }
  setValue(0, sim.node.volts);
  setValue(1, chargeOf(sim.node));
  return 0;
}

export function setBattery(volts: f64, charge: f64): i32 {
  if (sim.node.kind != NodeKind.Mobile) {
    return fail(Call.SetBattery, ErrorCode.NotSupported, Reason.NotMobile);
  }
  if (!(volts >= 0 && charge >= 0)) {
    return fail(Call.SetBattery, ErrorCode.BadArg, Reason.BadBattery, volts, charge);
  }
  sim.node.volts = volts;
  recharge(sim.node, charge);
  return 0;
}
