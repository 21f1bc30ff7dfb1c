/**
 * The types of attribute values: how each is read, checked and written.
 *
 * @module
 */

import { TIME_UNITS } from "../../support/period.ts";
import { didYouMean } from "../../support/suggest.ts";
import { CHANCE_FORMS, formatChance, readProbability } from "./chances.ts";
import { KEYWORDS } from "../text/keywords.ts";
import { endOfMatch, type Lexer } from "../text/lexer.ts";
import type { QueueLimit } from "../network.ts";
import { quoted } from "../text/source.ts";

/** Stands for the opposite of the inherited value. */
export const TOGGLE = Symbol("toggle");

/** What an attribute can be set to. */
export type Value = number | string | boolean | typeof TOGGLE;

/** A kind of number, with its units. */
export interface Quantity {
  /** What a message says is expected. */
  what: string;
  /** Multipliers or conversions by unit. The first is the stored and printed unit. */
  units: Map<string, number | ((value: number) => number)>;
  unitNeeded: boolean;
  /** Whole values only. With a unit, a fraction is rounded. */
  whole: boolean;
  min: number;
  max: number;
}

/** The type of an attribute's value. */
export type ValueType = Quantity | "string" | "bool" | "profile" | "names" | "queueLimit";

export const PROFILE_NAMES: readonly string[] = ["standard", "3.4", "2.0", "1.7", "labs"];

const INT_MAX = 2 ** 31 - 1;

function quantity(
  what: string,
  units: Record<string, number | ((value: number) => number)>,
  rules: Partial<Quantity> = {},
): Quantity {
  const spellings = Object.entries(units).flatMap(([names, scale]) =>
    names.split(" ").map((name) => [name, scale] as const)
  );
  const usual = { unitNeeded: false, whole: true, min: 0, max: INT_MAX };
  return { what, units: new Map(spellings), ...usual, ...rules };
}

const MEASURE = { unitNeeded: true, whole: false };
const METRES = { "m px": 1 };

export const TIME = quantity(
  "a time such as 250ms (units: us, ms, s, m, h)",
  Object.fromEntries(TIME_UNITS),
  { unitNeeded: true, max: Number.MAX_SAFE_INTEGER },
);
export const SIZE = quantity("a size such as 1024bytes (units: bytes, KB, MB)", {
  "bytes byte": 1,
  "KB KByte KBytes K": 1024,
  "MB MByte MBytes MBbyte MBbytes": 1024 * 1024,
}, { min: 1 });
export const RATE = quantity("a rate such as 56Kbps (units: bps, Kbps, Mbps, Bps, KBps, MBps)", {
  bps: 1,
  Kbps: 1e3,
  Mbps: 1e6,
  Gbps: 1e9,
  Bps: 8,
  KBps: 8e3,
  MBps: 8e6,
  GBps: 8e9,
}, { unitNeeded: true, min: 1 });
export const DISTANCE = quantity("a distance such as 100m", METRES, { whole: false });
export const COORDINATE = quantity("a coordinate such as 100", METRES, {
  whole: false,
  min: -INT_MAX,
});
export const SCALE = quantity("a number above 0", METRES, { whole: false, min: 1e-9 });
export const COST = quantity("a whole number", { c: 1 }, { min: -INT_MAX });
export const INTEGER = quantity("a whole number", { px: 1 }, { min: -INT_MAX });
export const ADDRESS = quantity("a whole number", {}, { min: -(2 ** 31), max: 2 ** 32 - 1 });
export const CHANCE = quantity(CHANCE_FORMS, {}, { min: -INT_MAX });
export const BURST = quantity("a mean number of frames, such as 4", { "frames frame": 1 }, {
  whole: false,
});
const QUEUE_FRAMES = quantity("a limit such as 20frames or 64KB, or none", { "frames frame": 1 }, {
  unitNeeded: true,
});
const QUEUE_BYTES = { ...QUEUE_FRAMES, units: SIZE.units };
export const PROBABILITY = quantity("a probability such as 1e-6", {}, { whole: false, max: 1 });
export const FREQUENCY = quantity("a frequency such as 2.45GHz (units: GHz, MHz)", {
  GHz: 1,
  MHz: (megahertz) => megahertz / 1000,
}, MEASURE);
export const POWER = quantity("a power such as 15dBm (units: dBm, mW)", {
  "dBm dBi dB": 1,
  mW: (milliwatts) => 10 * Math.log10(milliwatts),
}, { ...MEASURE, min: -INT_MAX });
export const CURRENT = quantity("a current such as 156mA", { mA: 1 }, MEASURE);

const BOOLEANS = new Map<string, Value>([["true", true], ["false", false], ["toggle", TOGGLE]]);

/** Six octets joined by colons or by hyphens. */
export const NIC_ADDRESS = /[\da-f]{2}([:-])[\da-f]{2}(?:\1[\da-f]{2}){4}(?![\w:])/iy;
const SPLIT_UNIT = /[kK][ \t]+(?:bytes|[bB]ps)\b/y;
const CNET_TIME_UNIT = /^[um]?s(ecs?)?$/i;
const DIGIT_AFTER_COMMA = /,\d/y;

/** Reads the value of the attribute `name`. `onMicroseconds` is told of that unit. */
export function readValue(
  lexer: Lexer,
  name: string,
  type: ValueType,
  onMicroseconds?: () => void,
): Value {
  if (type === "queueLimit") return readQueueLimit(lexer, name);
  if (type === "names" && lexer.at("word")) return lexer.take("word", "");
  if (type === "names") return lexer.take("string", `names in double quotes for ${name}`);
  if (type === "string") {
    if (!lexer.at("string")) throw lexer.expected(`a string in double quotes for ${name}`);
    return lexer.take("string", "");
  }
  if (type === "profile") return readProfile(lexer);
  if (type !== "bool") return readQuantity(lexer, name, type, onMicroseconds);
  const value = lexer.at("word") ? BOOLEANS.get(lexer.text.toLowerCase()) : undefined;
  if (value === undefined) throw lexer.expected(`true or false for ${name}`);
  lexer.next();
  return value;
}

/** A word, a number or a string, as the names look like all three. */
function readProfile(lexer: Lexer): string {
  const name = lexer.text.toLowerCase();
  if (!PROFILE_NAMES.includes(name)) {
    const advice = lexer.at("number") ? "" : didYouMean(name, PROFILE_NAMES);
    throw lexer.expected(`one of ${PROFILE_NAMES.join(", ")} for profile`, advice);
  }
  lexer.next();
  return name;
}

function readQueueLimit(lexer: Lexer, name: string): QueueLimit {
  if (lexer.text.toLowerCase() === "none" && lexer.accept("word")) return "none";
  const { start } = lexer;
  const type = lexer.peek().toLowerCase() === "f" ? QUEUE_FRAMES : QUEUE_BYTES;
  const amount = readQuantity(lexer, name, type);
  // A bare 0 could mean either no room or no limit.
  if (/[\d.]/.test(lexer.source.text[lexer.previousEnd - 1])) {
    throw lexer.error(`${name} needs a unit: expected ${type.what}`, start);
  }
  return type === QUEUE_FRAMES ? `${amount}frames` : `${amount}bytes`;
}

/** The most frames and bytes that a limit lets wait; undefined if it is no `QueueLimit`. */
export function queueRoom(limit: unknown): { frames: number; bytes: number } | undefined {
  const room = { frames: Infinity, bytes: Infinity };
  if (limit === "none") return room;
  const [, amount, unit] = /^(\d+)(frames|bytes)$/.exec(String(limit)) ?? [];
  return Number(amount) <= INT_MAX ? { ...room, [unit]: Number(amount) } : undefined;
}

function readQuantity(
  lexer: Lexer,
  name: string,
  type: Quantity,
  onMicroseconds?: () => void,
): number {
  const { start } = lexer;
  if (!lexer.at("number")) throw lexer.expected(`${type.what} for ${name}`);
  const written = Number(lexer.take("number", ""));
  refuseDecimalComma(lexer, start);
  const probability = type === CHANCE ? readProbability(lexer, name, written, start) : undefined;
  if (probability !== undefined) return probability;
  if (lexer.at("other") && lexer.text === "%") {
    const problem = `${name} cannot be a percentage: expected ${type.what}`;
    throw lexer.error(problem + percentageAdvice(type, written), start);
  }
  const needsUnit = type.unitNeeded && written !== 0;
  const unit = readUnit(lexer, name, type, needsUnit);
  if (unit === undefined && needsUnit) {
    throw lexer.error(`${name} needs a unit: expected ${type.what}`, start);
  }
  const scale = unit === undefined ? 1 : type.units.get(unit)!;
  if (type === TIME && unit !== undefined && scale === 1) onMicroseconds?.();
  const exact = typeof scale === "number" ? written * scale : scale(written);
  const rounds = type.whole && scale !== 1 && Math.abs(exact) >= 0.5;
  const value = (rounds ? Math.round(exact) : exact) + 0;
  const problem = rangeProblem(type, value);
  if (problem) {
    const text = lexer.source.text.slice(start, lexer.previousEnd);
    const refusal = `${name} cannot be ${quoted(text)}: ${problem}`;
    // cnet lets a huge rate wrap around, and files use one to mean "as fast as possible".
    const isHuge = type === RATE && value > type.max;
    if (isHuge && lexer.warning(`${refusal}, which is used instead`, start)) return type.max;
    throw lexer.error(refusal, start);
  }
  if (type === CHANCE) return Math.max(0, value);
  if (type === ADDRESS) return value | 0;
  // A bare -1 is cnet's "unset"; with a unit, which cnet refuses here, it is a real coordinate.
  return type === COORDINATE && value === -1 && unit === undefined ? NaN : value;
}

function percentageAdvice(type: Quantity, percentage: number): string {
  const fits = type === PROBABILITY && percentage > 0 && percentage <= 100;
  return fits ? `; write ${Number((percentage / 100).toPrecision(12))}` : "";
}

function refuseDecimalComma(lexer: Lexer, start: number): void {
  if (!lexer.at(",") || lexer.start !== lexer.previousEnd) return;
  const { text } = lexer.source;
  if (endOfMatch(DIGIT_AFTER_COMMA, text, lexer.start) === -1) return;
  if (endOfMatch(NIC_ADDRESS, text, lexer.end) !== -1) return;
  const problem = "a number cannot hold a comma: write a decimal point (1.5), " +
    "and no thousands separator (1500)";
  throw lexer.error(problem, start);
}

/** Takes the unit, if one follows, and returns its proper spelling. */
function readUnit(lexer: Lexer, name: string, type: Quantity, needed: boolean): string | undefined {
  if (!lexer.at("word")) return undefined;
  const touching = lexer.start === lexer.previousEnd;
  const word = lexer.text;
  if (!type.units.has(word) && (KEYWORDS.has(word) || /[=:]/.test(lexer.peek()))) return undefined;
  const isTypeName = !touching && lexer.typeNames.has(word.toLowerCase());
  // After a bare 0, a type called `Second` starts a node or a link.
  if (isTypeName && type === TIME && !needed && !CNET_TIME_UNIT.test(word)) return undefined;
  // cnet 2.0 read a K as part of the number, so a space could come between it and the unit.
  if (touching && /^k$/i.test(word) && /[bB]/.test(lexer.peek())) {
    const rest = lexer.takeMatch(SPLIT_UNIT);
    if (rest !== undefined) return spelling(lexer, type, rest.replace(/\s+/, ""), name);
  }
  const onSameLine = !lexer.source.text.slice(lexer.previousEnd, lexer.start).includes("\n");
  const mustBeUnit = touching || (needed && onSameLine && !isTypeName);
  const unit = spelling(lexer, type, word, mustBeUnit ? name : undefined);
  if (unit !== undefined) lexer.next();
  return unit;
}

/** The unit that `word` stands for. Where one is required, for the attribute `name`, never none. */
function spelling(lexer: Lexer, type: Quantity, word: string, name?: string): string | undefined {
  if (type.units.has(word)) return word;
  const lower = word.toLowerCase();
  const alike = [...type.units.keys()].filter((unit) => unit.toLowerCase() === lower);
  if (type === RATE && alike.length > 0) {
    if (word.at(-3) === "b") return alike[0];
    if (word.endsWith("Bps")) return alike[1];
    throw lexer.error(`"${word}" could mean bits or bytes: write ${alike.join(" or ")}`);
  }
  if (type.units === SIZE.units && /^[KM]b$/.test(word)) {
    throw lexer.error(`"${word}" could mean bits or bytes: sizes are in bytes, ${alike[0]}`);
  }
  if (alike.length > 0 || name === undefined) return alike[0];
  const advice = word.length > 2 ? didYouMean(word, type.units.keys()) : "";
  throw lexer.error(`unknown unit ${quoted(word)} for ${name}: expected ${type.what}${advice}`);
}

/** Why `value` does not fit `type`, if it does not. */
export function rangeProblem(type: Quantity, value: number): string | undefined {
  if (value > type.max) return `the most is ${formatValue(type, type.max)}`;
  if (!(value >= type.min)) return `the least is ${formatValue(type, type.min)}`;
  if (value > 0 && value < 1) {
    if (type === CHANCE) return undefined;
    if (type === BURST) return "a burst is at least 1 frame, or 0 for independent losses";
  }
  if (!type.whole || Number.isInteger(value)) return undefined;
  if (type.unitNeeded || type === SIZE) return `it is not a whole number of ${storedUnit(type)}`;
  return `expected ${type.what}`;
}

function storedUnit(type: Quantity): string {
  return type.units.keys().next().value ?? "";
}

/** Text that reads back as exactly `value`. */
export function formatValue(type: ValueType, value: unknown): string {
  if (type === "string" || type === "names") {
    return `"${String(value).replace(/["\\“”„]/g, "\\$&")}"`;
  }
  if (typeof type === "string") return String(value);
  if (type === CHANCE) return formatChance(Number(value));
  if (type === COORDINATE && value === -1) return "-1m";
  return type.unitNeeded || type === SIZE ? `${value}${storedUnit(type)}` : String(value);
}

/** A NIC address as six octets joined by colons. */
export function formatNicAddress(address: number): string {
  return address.toString(16).padStart(12, "0").replace(/..(?!$)/g, "$&:");
}
