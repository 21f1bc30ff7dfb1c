/**
 * Why a call of the API failed, with the values at fault, in the names of its caller's language.
 *
 * @module
 */
import {
  Call,
  DEBUG_BUTTONS,
  EventType,
  LEDS,
  MAX_MEASUREMENT_NAME,
  MAX_MEASUREMENTS,
  MAX_STAGED_BYTES,
  Reason,
  TIMER_QUEUES,
} from "../../core-wasm/assembly/abi.ts";
import { ARGUMENT_TYPES } from "../core/failed_calls.ts";
import { EVENT_NAMES, nicAddressText } from "../core/names.ts";
import type { FailedCall } from "../engine/failing_calls.ts";
import { languageWithId } from "../protocol/languages.ts";
import { thingReadBy, type Vocabulary } from "../protocol/vocabulary.ts";
import { counted } from "../support/formats.ts";
import { formatSeconds } from "../support/period.ts";
import type { Network, NetworkNode } from "../topology/mod.ts";

const FIRST_TIMER_ID = 1000;

/** What the wording of any reason may need. */
interface Setting extends FailedCall {
  network: Network;
  /** The node that made the call, and its name. */
  self: NetworkNode;
  who: string;
  words: Vocabulary;
}

/** What follows the call's name, given the reason's values. */
type Wording = (setting: Setting, ...values: number[]) => string | undefined;

/** `CNET_read_physical` or `readPhysical`. */
export function callName({ call, language }: Pick<FailedCall, "call" | "language">): string {
  return languageWithId(language).vocabulary.calls[call] ?? "a call";
}

function eventName({ words, dialect }: Setting, type: number): string {
  const name = EVENT_NAMES[type];
  if (!name) return `event ${type}`;
  const spelt = words.event(name, dialect);
  return words.quotesEvents ? `"${spelt}"` : spelt;
}

function eventRange(setting: Setting, first: EventType, count: number): string {
  return `${eventName(setting, first)} to ${eventName(setting, first + count - 1)}`;
}

function linkName({ self, network }: Setting, link: number): string {
  const end = self.links[link - 1];
  if (link === 0) return "link 0 (the loopback)";
  return end?.type === "wan" ? `link ${link} (to ${network.nodes[end.peer].name})` : `link ${link}`;
}

function linksOf({ self: { links: { length } } }: Setting): string {
  if (length === 0) return "no links, other than its loopback, link 0";
  return length === 1 ? "only 1 link, numbered 1" : `only ${length} links, numbered 1 to ${length}`;
}

function kindNeededBy(call: Call): string {
  if (call === Call.SetPromiscuous) return "LAN";
  if (call === Call.GetQueueInfo) return "WAN";
  return call === Call.CarrierSense || call === Call.SetNicAddress ? "LAN or WLAN" : "WLAN";
}

function nodeType({ self: { type } }: Setting): string {
  return type === "accesspoint" ? "an access point" : `a ${type}`;
}

/** The argument whose stand-in failed for this reason. */
function argumentBehind(reason: Reason): string {
  if (reason === Reason.NoTimer) return "the timer's id";
  if (reason === Reason.BadDelay) return "the delay";
  if (reason === Reason.NoLed) return "the LED's number";
  if (reason === Reason.BadSegmentSize) return "the size";
  return reason === Reason.NoLink ? "the link's number" : "an argument";
}

/** `a string` or `undefined`, for a type as `standIn` numbers it. */
function typeGiven(index: number): string {
  const type = ARGUMENT_TYPES[index] ?? "number";
  if (type === "undefined" || type === "null") return type;
  return type === "object" ? "an object" : `a ${type}`;
}

function quantityOf(call: Call): string {
  return call === Call.Count ? "the amount" : "the value";
}

function lengthGiven({ words }: Setting, length: number): string {
  return words.length?.(length) ?? counted(length, "byte");
}

function nothingToRead(thing: string, type: EventType): Wording {
  return (setting) =>
    setting.event === EVENT_NAMES[type]
      ? `found no ${thing}: ${
        eventName(setting, type)
      } brings one, and an earlier call had taken it`
      : `found no ${thing} waiting: it was called for ${
        eventName(setting, EVENT_NAMES.indexOf(setting.event))
      }, and a ${thing} comes with ${eventName(setting, type)}`;
}

function noTimer({ who }: Setting, id: number, nextId: number, reboots: number): string {
  if (id === 0) return "was given 0, which is never a timer's id";
  const since = reboots > 0 ? " since it rebooted" : "";
  const given = `was given timer ${id}, but ${who} has started`;
  if (nextId === FIRST_TIMER_ID) return `${given} no timers${since}`;
  const ids = nextId === FIRST_TIMER_ID + 1
    ? `only timer ${FIRST_TIMER_ID}`
    : `only timers ${FIRST_TIMER_ID} to ${nextId - 1}`;
  return `${given} ${ids}${since}`;
}

function backlog(setting: Setting, link: number, frames: number, busyUntil: number): string {
  const end = setting.self.links[link - 1];
  const peer = end.type === "wan" ? setting.network.nodes[end.peer].name : "its other end";
  const waiting = `found ${frames} frames already on their way to ${peer}, the most there can be`;
  if (busyUntil <= setting.time) return waiting;
  const needed = formatSeconds(busyUntil - setting.time);
  return `${waiting}; link ${link} needs another ${needed} to send what has been written to it`;
}

const WORDINGS: Record<Reason, Wording> = {
  [Reason.Unknown]: () => undefined,
  [Reason.ByLayer]: () => "was refused by the replacement application layer",
  [Reason.Refused]: (_, length) =>
    `was given ${counted(length, "byte")} that the application layer refused`,
  [Reason.NullPointer]: () => "was given nothing where it needs a value",
  [Reason.NegativeLength]: (_, length) => `was given a length of ${length}, and it must be above 0`,
  [Reason.NotWhole]: (_, value, reason) =>
    `was given ${value} as ${argumentBehind(reason)}, which ${
      Number.isInteger(value) ? "is out of range" : "must be a whole number"
    }`,
  [Reason.NotNumber]: (_, index, reason) => {
    const wanted = reason === Reason.BadDelay ? "number of microseconds" : "whole number";
    return `was given ${typeGiven(index)} as ${argumentBehind(reason)}, which must be a ${wanted}`;
  },
  [Reason.NothingToWrite]: () => "was given 0 bytes, and needs at least 1",
  [Reason.NoCapacity]: () => "was given no room for what it reads",
  [Reason.SmallBuffer]: ({ call }, capacity, needed) =>
    `can return ${capacity} bytes, but the ${thingReadBy(call)} needs ${counted(needed, "byte")}`,
  [Reason.OverMtu]: (setting, length, link, mtu) =>
    length >= 0 && length <= mtu
      ? `was given ${lengthGiven(setting, length)}, which reaches past the end of memory`
      : `was given ${lengthGiven(setting, length)}, but the MTU of ${linkName(setting, link)} is ${
        counted(mtu, "byte")
      }`,
  [Reason.ShortFrame]: (setting, length, link, least) =>
    `was given ${
      lengthGiven(setting, length)
    }, but link ${link} is a LAN, whose frames need at least ${least} bytes`,
  [Reason.WildLength]: (setting, length) =>
    `was given ${lengthGiven(setting, length)}, ${
      length >= 0 && length <= MAX_STAGED_BYTES
        ? "which reaches past the end of memory"
        : `but a frame holds from 1 to ${MAX_STAGED_BYTES} bytes`
    }`,
  [Reason.NoLink]: (setting, link) =>
    `was given link ${link}, but ${setting.who} has ${linksOf(setting)}`,
  [Reason.WrongLinkKind]: ({ call, self }, link) =>
    `needs a ${kindNeededBy(call)} link, but link ${link} is ${
      link === 0 ? "the loopback" : `a ${self.links[link - 1].type.toUpperCase()} link`
    }`,
  [Reason.LinkDown]: (setting, link) => `found that ${linkName(setting, link)} is down`,
  [Reason.StillSending]: (setting, link, until) =>
    `found that ${linkName(setting, link)}, which is not buffered, is ${
      until < 0
        ? "still waiting to send the last frame"
        : `busy for another ${counted(until + 1 - setting.time, "microsecond")}`
    }`,
  [Reason.Backlog]: backlog,
  [Reason.Asleep]: (_, link) => `found that the radio of link ${link} is asleep`,
  [Reason.FlatBattery]: ({ who }) => `found that ${who}'s battery is flat`,
  [Reason.Rebooting]: ({ who }) =>
    `was called while ${who} was rebooting, when links cannot be used: start a timer, and call it from that`,
  [Reason.InModel]: () => "cannot be called from inside a WLAN model",
  [Reason.NoApplication]: (setting) =>
    `was called by ${setting.who}, ${
      nodeType(setting)
    }, but only hosts and mobiles have an application layer and a keyboard`,
  [Reason.NotMobile]: (setting) =>
    `is only for mobiles, but ${setting.who} is ${nodeType(setting)}`,
  [Reason.OwnAddress]: ({ who }, address) => `was given address ${address}, which is ${who}'s own`,
  [Reason.NoAddress]: (_, address) => `was given address ${address}, which no node has`,
  [Reason.NoFrame]: nothingToRead("frame", EventType.PhysicalReady),
  [Reason.NoMessage]: nothingToRead("message", EventType.ApplicationReady),
  [Reason.NoLine]: nothingToRead("line", EventType.KeyboardReady),
  [Reason.Damaged]: (setting, length, link) =>
    `read a frame of ${counted(length, "byte")} that was corrupted on ${linkName(setting, link)}`,
  [Reason.ReservedNicAddress]: (_, address) =>
    `was given ${nicAddressText(address)}, which no interface can have`,
  [Reason.NotNicAddress]: () =>
    "was given text that is not six hexadecimal pairs, such as 02:00:00:00:00:01",
  // The binding's own message gives the name that it does not know.
  [Reason.NoEvent]: () => undefined,
  [Reason.NotTimerEvent]: (setting, type) =>
    `was given ${eventName(setting, type)}, but needs one of ${
      eventRange(setting, EventType.Timer0, TIMER_QUEUES)
    }`,
  [Reason.NotButton]: (setting, type) =>
    `was given ${eventName(setting, type)}, but needs one of ${
      eventRange(setting, EventType.Debug0, DEBUG_BUTTONS)
    }`,
  [Reason.NoLed]: (_, led) => `was given LED ${led}, but they are numbered 0 to ${LEDS - 1}`,
  [Reason.BadDelay]: (_, delay) =>
    Number.isNaN(delay)
      ? "was given a delay that is not a number"
      : `was given a delay of ${counted(delay, "microsecond")}, and it must be above 0`,
  [Reason.NoTimer]: noTimer,
  [Reason.TimerExpired]: (_, id, time) =>
    `was given timer ${id}, which had already expired${
      time < 0 ? "" : ` at ${formatSeconds(time)}`
    }`,
  [Reason.TimerStopped]: (_, id, time) =>
    `was given timer ${id}, which had already been stopped at ${formatSeconds(time)}`,
  [Reason.TimerEnded]: (_, id) =>
    `was given timer ${id}, which had already expired or been stopped`,
  [Reason.BadTimeOfDay]: (_, seconds, microseconds) =>
    seconds >= 0
      ? `was given ${microseconds} as the microseconds, which must be from 0 to 999999`
      : `was given ${seconds} as the seconds, which must be at least 0`,
  [Reason.BadRadioState]: (_, state) => `was given state ${state}, but can set only sleep or idle`,
  [Reason.OffMap]: ({ network: { map } }, x, y, z) =>
    `was given (${x}, ${y}, ${z}), but x must be from 0 to ${map.width}, y from 0 to ${map.height}, and z a height of at least 0`,
  [Reason.BadBattery]: (_, volts, charge) =>
    `was given ${volts} V and ${charge} mAh, and both must be at least 0`,
  [Reason.BadSegmentSize]: (_, size) => `was given a size of ${size}, and it must be above 0`,
  [Reason.SmallSegment]: (_, size, made) =>
    `was asked for ${size} bytes, but the segment was made with ${made}`,
  [Reason.NoRoom]: (_, size) => `was asked for ${size} bytes, for which there is no room`,
  [Reason.NoName]: () => "was given an empty name",
  [Reason.FileRefused]: () =>
    "was given a file that could not be created, or that it may not write",
  [Reason.NameLength]: (_, length) =>
    length === 0
      ? "was given an empty name"
      : `was given a name of ${length} bytes, and the most is ${MAX_MEASUREMENT_NAME}`,
  [Reason.NameCharacter]: (_, code) =>
    `was given a name that holds ${code === 10 ? "a newline" : `a control character (${code})`}`,
  [Reason.NameNotText]: (_, index) =>
    `was given ${typeGiven(index)} as the name, which comes first and must be a string`,
  [Reason.TooManyNames]: () =>
    `was given a new name, but the run already has ${MAX_MEASUREMENTS}, the most there can be; ` +
    "nodes can share a name, and each still has its own figures",
  [Reason.NameTaken]: ({ call, language }) =>
    `was given a name that is already used with ${
      callName({ call: call === Call.Count ? Call.Measure : Call.Count, language })
    }; a name is either a series or a counter`,
  [Reason.BadMeasurement]: ({ call }, value) =>
    `was given ${value} as ${quantityOf(call)}, which must be ${
      Number.isFinite(value) ? "at least 0" : "a finite number"
    }`,
  [Reason.MeasurementNotNumber]: ({ call }, index) =>
    `was given ${typeGiven(index)} as ${quantityOf(call)}, which must be a number`,
};

/** One clause that begins with the call's name and has no full stop, if anything is known. */
export function explainCall(failed: FailedCall, network: Network): string | undefined {
  const { reason, values, language } = failed;
  const self = network.nodes[failed.node];
  const words = languageWithId(language).vocabulary;
  const rest = words.reasons[reason]?.(failed.call, ...values) ??
    WORDINGS[reason]?.({ ...failed, network, self, who: self.name, words }, ...values);
  return rest && `${callName(failed)} ${rest}`;
}
