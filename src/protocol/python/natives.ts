/**
 * The API's calls, as Python's module `_core` has them. A protocol could import that, so each
 * takes anything, and acts only for the running node. One that fails gives the error's name.
 *
 * @module
 */
import {
  ALL_NODES,
  Call,
  Clock,
  Flag,
  LinkField,
  NodeField,
  RADIO_SETTINGS,
  RecordKind,
  Watch,
  Word,
} from "../../../core-wasm/assembly/abi.ts";
import type { Core } from "../../core/core.ts";
import { standIn } from "../../core/failed_calls.ts";
import { ERROR_NAMES, RADIO_FIELDS } from "../../core/names.ts";
import { linkStatsOf, nodeStatsOf } from "../../core/statistics.ts";
import { queueInfoOf } from "../../core/traffic.ts";
import type { NodeSetup } from "../binding.ts";
import type { NativeName } from "./code.ts";
import type { FileCall } from "./files.ts";
import type { Datum, Native } from "./interpreter.ts";

/** What the trace shows for an argument that C would give by its address. */
export const ADDRESS = 0x1000;
const MOST_FIELDS = 8, WIDEST_FIELD = 100, LONGEST_LABEL = 15;
const NOTHING = new Uint8Array();
const encoder = new TextEncoder();

/** Adds a call to the trace, if that is wanted, and gives its status. */
export function traced(
  core: Core,
  call: Call,
  status: number,
  operands: number[],
  text = "",
): number {
  if (!(core.words[Word.Flags] & Flag.Recorded)) return status;
  core.values.set(operands);
  core.calls.traceCall(
    call,
    status,
    operands.length,
    text ? core.port.stage(encoder.encode(text)) : 0,
  );
  return status;
}

/** Pairs for a `dict`, with Python's style of names. */
function pairsOf(record: object): Datum {
  return Object.entries(record).map((
    [name, value],
  ) => [name.replace(/[A-Z]+/g, (capitals) => `_${capitals.toLowerCase()}`), value]);
}

export function coreNatives(
  core: Core,
  running: () => NodeSetup,
): Record<Exclude<NativeName, FileCall>, Native> {
  const { calls, words, values, port } = core;
  const stage = (text: unknown): number => port.stage(encoder.encode(String(text)));
  const bytesOf = (given: unknown): Uint8Array => given instanceof Uint8Array ? given : NOTHING;
  const integer = (value: number): number => (value | 0) === value ? value : standIn(core, value);
  const outcome = (status: number, result: () => Datum = () => status): Datum =>
    status < 0 ? ERROR_NAMES[-status] : result();
  const trace = (call: Call, status: number, ...operands: number[]): number =>
    traced(core, call, status, operands);
  const emit = (kind: RecordKind) => (text: string): void => calls.report(kind, 0, stage(text));
  const radioOf = (link: number): object =>
    Object.fromEntries(
      RADIO_FIELDS.slice(0, RADIO_SETTINGS).map((
        name,
        at,
      ) => [name, calls.linkValue(words[Word.Node], link, LinkField.Radio + at)]),
    );
  const measurements = new Map<string, number>();

  return {
    now: () => core.clock(Clock.NodeTime),
    seed: () => calls.random() * 2 ** 53,
    step: (site) => calls.step(site),
    print(text): void {
      if (words[Word.Watch] & Watch.Text) calls.report(RecordKind.Print, 0, stage(text));
    },
    complain: emit(RecordKind.Stderr),
    trace(text): void {
      if (words[Word.Flags] & Flag.Recorded) calls.report(RecordKind.TraceText, 0, stage(text));
    },
    draw(label, ...parts): void {
      const fields = parts.flatMap((colour, at) =>
        at % 2 === 0 && parts[at + 1] > 0
          ? { colour, width: Math.min(parts[at + 1], WIDEST_FIELD) }
          : []
      ).slice(0, MOST_FIELDS);
      const texts = [String(label).slice(0, LONGEST_LABEL), ...fields.map(({ colour }) => colour)];
      const frame = calls.drawnFrame();
      const length = stage(texts.map((text) => String(text).replaceAll("\0", "")).join("\0"));
      values.set([frame, ...fields.map(({ width }) => width)]);
      calls.report(RecordKind.Drawing, 1 + fields.length, length);
    },
    fields(text): void {
      if (text && words[Word.Watch] & Watch.Fields) calls.report(RecordKind.Fields, 0, stage(text));
    },
    variable(name): string {
      const { vars = {} } = running();
      return Object.hasOwn(vars, name) ? vars[name] : "";
    },

    node_value: (name: keyof typeof NodeField) =>
      calls.nodeValue(words[Word.Node], NodeField[name]),
    link_value: (link, name: keyof typeof LinkField) =>
      calls.linkValue(words[Word.Node], link, LinkField[name]),
    node_stats: () =>
      outcome(
        trace(Call.GetNodeStats, 0, ADDRESS),
        () => pairsOf(nodeStatsOf(core, words[Word.Node])),
      ),
    link_stats: (link) =>
      outcome(
        trace(Call.GetLinkStats, calls.checkLink(integer(link)), link, ADDRESS),
        () => pairsOf(linkStatsOf(core, words[Word.Node], link)),
      ),
    queue_info: (link) =>
      outcome(
        calls.checkQueue(integer(link)),
        () => pairsOf(queueInfoOf(core, words[Word.Node], link)),
      ),

    set_handler: (event, isSet) =>
      outcome(
        trace(Call.SetHandler, calls.setHandler(event, +isSet), event, isSet ? ADDRESS : 0, 0),
      ),
    start_timer(event, delay, timer): Datum {
      const id = trace(
        Call.StartTimer,
        calls.startTimer(event, delay, timer, 0),
        event,
        Math.ceil(delay),
        timer,
      );
      return id < 0 ? ERROR_NAMES[-id] : id;
    },
    stop_timer: (id) => trace(Call.StopTimer, calls.stopTimer(id), id) >= 0,

    enable_application: (node = ALL_NODES) =>
      trace(Call.EnableApplication, calls.enableApplication(node), node) >= 0,
    disable_application: (node = ALL_NODES) =>
      trace(Call.DisableApplication, calls.disableApplication(node), node) >= 0,
    write_application(message): boolean {
      const length = port.load(bytesOf(message));
      return trace(
        Call.WriteApplication,
        calls.writeApplicationFromPort(length),
        ADDRESS,
        length,
      ) >= 0;
    },
    write_physical(link, frame, isReliable): boolean {
      const length = port.load(bytesOf(frame));
      const status = calls.writePhysicalFromPort(integer(link), length, isReliable ? 1 : 0);
      const call = isReliable ? Call.WritePhysicalReliable : Call.WritePhysical;
      return trace(call, status, link, ADDRESS, length) >= 0;
    },
    write_direct(node, frame): boolean {
      const length = port.stage(bytesOf(frame));
      return trace(Call.WriteDirect, calls.writeDirect(node, length), node, ADDRESS, length) >= 0;
    },
    carrier_sense: (link) =>
      trace(Call.CarrierSense, calls.carrierSense(integer(link)), link) === 1,
    set_nic_address: (link, address) =>
      outcome(
        trace(
          Call.SetNicAddress,
          calls.setNicAddress(integer(link), address),
          link,
          ADDRESS,
          address,
        ),
      ),
    set_promiscuous: (link, on) =>
      outcome(trace(Call.SetPromiscuous, calls.setPromiscuous(integer(link), +on), link, +on)),

    wlan_arrival(link): Datum {
      const status = calls.wlanArrival(integer(link), 1), [strength, angle] = values;
      return outcome(
        trace(Call.WlanArrival, status, link, strength, angle),
        () => [strength, angle],
      );
    },
    wlan_info: (link) =>
      outcome(
        trace(Call.GetWlanInfo, calls.getWlanInfo(integer(link)), link, ADDRESS),
        () => pairsOf(radioOf(link)),
      ),
    set_wlan_info(link, settings): Datum {
      values.set(JSON.parse(settings).slice(0, RADIO_SETTINGS));
      return outcome(trace(Call.SetWlanInfo, calls.setWlanInfo(integer(link)), link, ADDRESS));
    },
    wlan_state(link): Datum {
      const state = calls.getWlanState(integer(link));
      trace(Call.GetWlanState, Math.min(state, 0), link, ADDRESS, state);
      return outcome(state);
    },
    set_wlan_state: (link, state) =>
      outcome(trace(Call.SetWlanState, calls.setWlanState(integer(link), state), link, state)),
    position(): Datum {
      calls.getPosition();
      const place = [...values.subarray(0, 6)];
      trace(Call.GetPosition, 0, ...place);
      return place;
    },
    set_position(x, y): boolean {
      const z = calls.nodeValue(words[Word.Node], NodeField.Z);
      return trace(Call.SetPosition, calls.setPosition(x, y, z), x, y, z) >= 0;
    },
    battery(): Datum {
      const status = calls.getBattery(), [volts, charge] = values;
      return outcome(trace(Call.GetBattery, status, volts, charge), () => [volts, charge]);
    },
    set_battery: (volts, charge) =>
      outcome(trace(Call.SetBattery, calls.setBattery(volts, charge), volts, charge)),

    measure(name, value, isCounter): Datum {
      const known = `${+isCounter}${name}`;
      const key = measurements.get(known) ?? calls.findMeasurement(stage(name), isCounter ? 1 : 0);
      if (key < 0) return outcome(key);
      measurements.set(known, key);
      return outcome(calls.measure(key, value));
    },
    set_debug_string: (event, label) =>
      outcome(
        traced(
          core,
          Call.SetDebugString,
          calls.setDebugString(event, stage(label)),
          [event],
          label,
        ),
      ),
    set_led: (led, colour) =>
      outcome(traced(core, Call.SetLed, calls.setLed(integer(led), stage(colour)), [led], colour)),
  };
}
