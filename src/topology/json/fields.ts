/**
 * The keys of one object in a JSON topology, read as the labs read them.
 *
 * @module
 */

import { TIME_UNITS } from "../../support/period.ts";
import { didYouMean } from "../../support/suggest.ts";
import { ALWAYS } from "../attributes/chances.ts";
import { COORDINATE, type Quantity, rangeProblem, RATE, TIME } from "../attributes/values.ts";
import type { Draft } from "../parser/draft.ts";
import { mistake, quoted } from "../text/source.ts";
import type { Json, Member } from "./syntax.ts";

const RATE_UNITS = new Map([["bps", 1], ["Kbps", 2 ** 10], ["Mbps", 2 ** 20], ["Gbps", 2 ** 30]]);
const MEASURE = /^\s*(\d+(?:\.\d+)?)\s*(\p{L}*)\s*$/u;
const MOST_EXPONENT = 63;
/** Names reach file names and pages, so they hold nothing that means something there. */
const NAME = /^[\p{L}\d_]([\p{L}\p{M}\d_. -]*[\p{L}\p{M}\d_.-])?$/u;
/** The labs' own topologies have these, and their simulator reads neither. */
const IGNORED = ["winx", "winy"];

/** Whether a JSON topology may call a node or a segment this. */
export function isLabName(text: string): boolean {
  return NAME.test(text);
}

function shown(json: Json): string {
  if (json.kind !== "scalar") return json.kind === "list" ? "a list" : "an object";
  return typeof json.value === "string" ? quoted(json.value) : String(json.value);
}

/** Each reader gives undefined for a key that is absent, and throws for a bad value. */
export class Fields {
  readonly at: number;
  readonly #members = new Map<string, Member>();

  /** `what` is the object, as in "a host". */
  constructor(private readonly draft: Draft, json: Json, what: string, keys: readonly string[]) {
    this.at = json.at;
    if (json.kind !== "object") {
      throw mistake(draft.source, json.at, `expected ${what} in { }, but found ${shown(json)}`);
    }
    for (const member of json.members) {
      const { key, at } = member;
      if (IGNORED.includes(key)) {
        draft.warnAt(at, `${quoted(key)} is ignored`);
      } else if (!keys.includes(key)) {
        const advice = didYouMean(key, keys) || `; its keys are ${keys.join(", ")}`;
        throw mistake(draft.source, at, `unknown key ${quoted(key)} in ${what}${advice}`);
      } else {
        if (this.has(key)) draft.warnAt(at, `${quoted(key)} is given again; the last one applies`);
        this.#members.set(key, member);
      }
    }
  }

  has(key: string): boolean {
    return this.#members.has(key);
  }

  /** The offset of a key's value, or else of the object. */
  placeOf(key: string): number {
    return this.#members.get(key)?.value.at ?? this.at;
  }

  error(key: string, problem: string): Error {
    return mistake(this.draft.source, this.placeOf(key), problem);
  }

  list(key: string): Json[] {
    const json = this.#members.get(key)?.value;
    if (json && json.kind !== "list") throw this.#expected(key, "a list in [ ]");
    return json?.items ?? [];
  }

  text(key: string): string | undefined {
    const value = this.#scalar(key);
    if (value === undefined || (typeof value === "string" && value !== "")) return value;
    throw this.#expected(key, "a name in double quotes");
  }

  name(key: string): string | undefined {
    const name = this.text(key);
    if (name === undefined || isLabName(name)) return name;
    throw this.#expected(key, 'letters, digits, "_", "-", "." and inner spaces');
  }

  coordinate(key: string): number | undefined {
    const what = "a number of metres";
    return this.#inRange(key, COORDINATE, this.#number(key, what));
  }

  time(key: string): number | undefined {
    const what = 'a time such as "250ms" (units: us, ms, s, m, h)';
    return this.#inRange(key, TIME, this.#measure(key, TIME_UNITS, what));
  }

  rate(key: string): number | undefined {
    const what = 'a rate such as "56Kbps" (units: bps, Kbps, Mbps, Gbps)';
    return this.#inRange(key, RATE, this.#measure(key, RATE_UNITS, what));
  }

  chance(key: string): number | undefined {
    const what = `a whole n from 0 to ${MOST_EXPONENT}, meaning one frame in 2^n,`;
    const exponent = this.#number(key, what);
    if (exponent === undefined) return undefined;
    if (!Number.isInteger(exponent) || exponent < 0 || exponent > MOST_EXPONENT) {
      throw this.#expected(key, what);
    }
    if (exponent > 0) return exponent;
    this.draft.warnAt(this.placeOf(key), `a ${key} of 0 means every frame; for none, leave it out`);
    return ALWAYS;
  }

  /** Null stands for anything that is not text or a number. */
  #scalar(key: string): string | number | null | undefined {
    const json = this.#members.get(key)?.value;
    if (!json) return undefined;
    return json.kind === "scalar" && typeof json.value !== "boolean" ? json.value : null;
  }

  #number(key: string, what: string): number | undefined {
    const value = this.#scalar(key);
    if (value === undefined || typeof value === "number") return value;
    if (/^\s*-?\d+(\.\d+)?\s*$/.test(value ?? "")) return Number(value);
    throw this.#expected(key, what);
  }

  #measure(key: string, units: ReadonlyMap<string, number>, what: string): number | undefined {
    const value = this.#scalar(key);
    if (value === undefined || typeof value === "number") return value;
    const [, digits, unit] = MEASURE.exec(value ?? "") ?? [];
    if (unit === "") return Number(digits);
    const scale = units.get(unit);
    if (scale === undefined) throw this.#expected(key, what);
    return Math.round(Number(digits) * scale);
  }

  #inRange(key: string, type: Quantity, value: number | undefined): number | undefined {
    const problem = value !== undefined && rangeProblem(type, value);
    if (!problem) return value;
    throw this.error(key, `${key} cannot be ${shown(this.#members.get(key)!.value)}: ${problem}`);
  }

  #expected(key: string, what: string): Error {
    const found = shown(this.#members.get(key)!.value);
    return this.error(key, `expected ${what} for ${quoted(key)}, but found ${found}`);
  }
}
