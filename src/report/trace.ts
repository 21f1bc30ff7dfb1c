/**
 * The trace, in cnet's words.
 *
 * @module
 */
import { ALL_NODES } from "../../core-wasm/assembly/abi.ts";
import {
  cnetEventName,
  type Dialect,
  ERROR_NAMES,
  EVENT_NAMES,
  type EventName,
  nicAddressText,
  RADIO_STATES,
} from "../core/names.ts";
import type { SimulationRecord, TraceRecord } from "../core/records.ts";
import { grouped } from "../support/digits.ts";
import type { Network } from "../topology/mod.ts";
import { CALL_FORMATS, type TracedCall } from "./call_formats.ts";
import { decimal } from "./decimal.ts";

type CallRecord = Extract<TraceRecord, { type: "call" }>;
type EnterRecord = Extract<TraceRecord, { type: "enter" }>;

/** Literal text, then the kind and index of the value after it. */
type Template = { literal: string; kind: string | undefined; index: number }[];

const templates = new Map<string, Template>();

function parse(format: string): Template {
  return [...format.matchAll(/([^{]*)(?:\{(\w+)(?::(\d))?\}|$)/g)]
    .filter(([whole]) => whole !== "")
    .map(([, literal, kind, index]) => ({ literal, kind, index: Number(index ?? 0) }));
}

function templateOf(format: string): Template {
  return templates.get(format) ?? templates.getOrInsert(format, parse(format));
}

export function isTraceRecord(record: SimulationRecord): record is TraceRecord {
  return "traced" in record;
}

function integer(value: number): string {
  return grouped(value, "");
}

/** A protocol passes the same few again and again, and V8 is slow to spell a number in hexadecimal. */
const addresses = new Map<number, string>();
const MOST_ADDRESSES = 4096;

function address(value: number): string {
  let text = addresses.get(value);
  if (text !== undefined) return text;
  if (addresses.size >= MOST_ADDRESSES) addresses.clear();
  addresses.set(value, text = `0x${value.toString(16)}`);
  return text;
}

function fixed(value: number, decimals: number): string {
  return Number.isNaN(value) ? "NULL" : decimal(value, decimals);
}

/** Give it every trace record in order, since some change how later ones are shown. */
export class TraceFormatter {
  readonly #network: Network;
  readonly #args: string[];
  readonly #eventNames: Map<EventName, string>;
  /** Names given to addresses in the running handler. */
  readonly #names = new Map<number, string>();
  #commas = true;
  #entered = false;

  /** `args` are the reboot arguments of nodes that have none of their own. */
  constructor(network: Network, args: string[], dialect?: Dialect) {
    this.#network = network;
    this.#args = args;
    this.#eventNames = new Map(EVENT_NAMES.map((event) => [event, cnetEventName(event, dialect)]));
  }

  /** The record's text, with its newline; empty if it has none. */
  format(record: TraceRecord): string {
    const node = this.#network.nodes[record.node].name;
    switch (record.type) {
      case "enter":
        this.#entered = true;
        this.#forgetNames();
        return `${node}(${this.#eventNames.get(record.event)},${this.#operands(record)}) @${
          this.#time(record.time)
        }usec\n`;
      case "leave":
        return this.#entered ? `${node}(${this.#eventNames.get(record.event)})\n` : "";
      case "midway":
        this.#entered = false;
        this.#forgetNames();
        return `nowin ${node}.${this.#eventNames.get(record.event)} @${
          this.#time(record.time)
        }usec\n`;
      case "call":
        return this.#call(record);
      case "traceText":
        return `\t${record.text}`;
      case "traceName":
        this.#names.set(record.address, record.text.replace(/^&?/, "&"));
        return "";
      case "commas":
        this.#commas = record.on;
        return "";
    }
  }

  /** Clearing allocates, even if there is nothing to clear. */
  #forgetNames(): void {
    if (this.#names.size > 0) this.#names.clear();
  }

  #time(microseconds: number): string {
    return grouped(microseconds, this.#commas ? "," : "");
  }

  #operands({ event, node, timer, data }: EnterRecord): string {
    if (timer !== 0) return `t=${integer(timer)},data=${integer(data)}`;
    if (event === "linkState") return `NULLTIMER,link=${data}`;
    if (event === "drawFrame") return "NULLTIMER,&draw=0x1000";
    if (event !== "reboot") return `NULLTIMER,data=${integer(data)}`;
    const args = this.#network.nodes[node].rebootArgs ?? this.#args;
    return `NULLTIMER,argv=[${args.map((arg) => `"${arg}"`).join(",")}]`;
  }

  #call(record: CallRecord): string {
    const { call, result = "0", failed = call } = CALL_FORMATS[record.call as TracedCall];
    return record.status < 0
      ? `\tCNET_${this.#fill(failed, record)} = -1 ${ERROR_NAMES[-record.status]}\n`
      : `\tCNET_${this.#fill(call, record)} = ${this.#fill(result, record)}\n`;
  }

  #fill(format: string, record: CallRecord): string {
    let text = "";
    for (const { literal, kind, index } of templateOf(format)) {
      text += kind === undefined ? literal : literal + this.#show(kind, index, record);
    }
    return text;
  }

  #mask(mask: number): string {
    if (mask === 0) return "TE_NOEVENTS";
    if ((mask | 0) === -1) return "TE_ALLEVENTS";
    return EVENT_NAMES.filter((_, type) => type > 0 && (mask >> type) & 1)
      .map((event) => this.#eventNames.get(event)!.replace("EV_", "TE_"))
      .join("|");
  }

  #show(kind: string, index: number, { values, status, text }: CallRecord): string {
    const value = values[index];
    switch (kind) {
      case "int":
        return integer(value);
      case "ptr":
        return value === 0 ? "NULL" : this.#names.get(value) ?? address(value);
      case "len":
        return Number.isNaN(value) ? "NULL" : `*len=${integer(value)}`;
      case "event":
        return status < 0 ? `ev=${value}` : this.#eventNames.get(EVENT_NAMES[value])!;
      case "time":
        return this.#time(value);
      case "dest":
        return value === ALL_NODES ? "ALLNODES" : `dest=${value}`;
      case "linkAt":
        return value === 0 ? "" : `link=${values[index + 3]},`;
      case "nic":
        return nicAddressText(value);
      case "fixed":
        return fixed(value, 2);
      case "fine":
        return fixed(value, 3);
      case "place": {
        const [x, y, z] = values.slice(index, index + 3).map((axis) => decimal(axis, 1));
        return Number.isNaN(value) ? "NULL" : `{x=${x},y=${y},z=${z}}`;
      }
      case "state":
        return `WLAN_${RADIO_STATES[value]?.toUpperCase()}`;
      case "mask":
        return this.#mask(value);
      case "status":
        return integer(status);
      default:
        return text;
    }
  }
}
