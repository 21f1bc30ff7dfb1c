/**
 * Makes dates and locales the same on every machine: the simulated clock, UTC, and one language.
 *
 * @module
 */
import { Clock } from "../../../../core-wasm/assembly/abi.ts";
import { core } from "../calls/context.ts";
import { define, harden, host } from "./built_ins.ts";

const LOCALE = "en-US";
const PARTS = ["FullYear", "Month", "Date", "Hours", "Minutes", "Seconds", "Milliseconds"];
const ISO_DATE = /^([+-]\d\d)?\d{4}(-\d\d){0,2}$/;
const ISO_TIME = /\dT\d\d:[\d:.]+$/i;
const ZONE = /(?<![a-z])(UTC?|GMT|Z|[ECMP][SD]T)(?![a-z])|:[\d.]+\s*([AP]M\s*)?[+-]\d/i;

const RealDate = Date;
const { parse: parseLocally, UTC } = Date;
const { apply, construct } = Reflect;

function now(): number {
  return Math.floor(core.clock(Clock.TimeOfDay) / 1000);
}

function parse(value: unknown): number {
  const text = `${value}`;
  const plain = text.replace(/\(.*?(\)|$)/gs, " ");
  if (ISO_DATE.test(text) || ZONE.test(plain)) return parseLocally(text);
  return parseLocally(ISO_TIME.test(text) ? `${text}Z` : `${plain} Z`);
}

/** The time that `new Date(...args)` stands for. */
function timeOf(args: unknown[]): unknown {
  if (args.length === 0) return now();
  if (args.length > 1) return apply(UTC, undefined, args);
  // deno-lint-ignore no-explicit-any
  let value: any = args[0];
  if (value instanceof RealDate) return RealDate.prototype.getTime.call(value);
  if (Object(value) === value) {
    const primitive = value[Symbol.toPrimitive]
      ? value[Symbol.toPrimitive]("default")
      : value.valueOf?.();
    value = Object(primitive) === primitive ? `${value}` : primitive;
  }
  return typeof value === "string" ? parse(value) : value;
}

/** A locale that the system lacks falls back on ours, not on the user's. */
function withLocale(locales: unknown): unknown[] {
  return [...Intl.getCanonicalLocales(locales as string[]), LOCALE];
}

function inUtc(options: Intl.DateTimeFormatOptions | undefined): object {
  return Object.create(Object(options), { timeZone: { value: options?.timeZone ?? "UTC" } });
}

/** Has methods called with other arguments. */
function redirect(target: object, names: string[], change: (args: never[]) => unknown[]): void {
  for (const name of names) {
    const original = Reflect.get(target, name);
    define(target, {
      [name](...args: never[]): unknown {
        return apply(original, this, change(args));
      },
    });
  }
}

function useUtc(prototype: typeof host): void {
  for (const name of [...PARTS, "Day"]) prototype[`get${name}`] = prototype[`getUTC${name}`];
  for (const name of PARTS) prototype[`set${name}`] = prototype[`setUTC${name}`];
  const { getTime, getUTCFullYear, setUTCFullYear, toUTCString } = prototype;
  const spell = (date: Date, form: string): string =>
    toUTCString.call(date).replace(/^(\w+), (\d+) (\w+) (\S+) (\S+) GMT$/, form);
  const [day, time] = ["$1 $3 $2 $4", "$5 GMT+0000 (Coordinated Universal Time)"];
  define(prototype, {
    getTimezoneOffset(this: Date): number {
      return Number.isNaN(getTime.call(this)) ? NaN : 0;
    },
    getYear(this: Date): number {
      return getUTCFullYear.call(this) - 1900;
    },
    setYear(this: Date, year: number): number {
      return setUTCFullYear.call(this, year >= 0 && year < 100 ? 1900 + Number(year) : year);
    },
    toDateString(this: Date): string {
      return spell(this, day);
    },
    toTimeString(this: Date): string {
      return spell(this, time);
    },
    toString(this: Date): string {
      return spell(this, `${day} ${time}`);
    },
  });
}

export function simulateDates(): void {
  const { prototype } = RealDate;
  useUtc(prototype);
  define(RealDate, { now, parse });
  // Traps are looked up through the handler's prototype, where a protocol could add one.
  const traps = {
    __proto__: null,
    apply: () => new RealDate(now()).toString(),
    construct: (_: unknown, args: unknown[], made: DateConstructor) =>
      construct(RealDate, [timeOf(args)], made),
  };
  host.Date = prototype.constructor = new Proxy<DateConstructor>(RealDate, traps);
}

export function fixLocale(): void {
  const forDates = ["toLocaleString", "toLocaleDateString", "toLocaleTimeString"];
  redirect(RealDate.prototype, forDates, ([asked, options]) => [withLocale(asked), inUtc(options)]);
  const first = ([asked, options]: unknown[]): unknown[] => [withLocale(asked), options];
  redirect(Number.prototype, ["toLocaleString"], first);
  redirect(BigInt.prototype, ["toLocaleString"], first);
  redirect(String.prototype, ["toLocaleLowerCase", "toLocaleUpperCase"], first);
  redirect(String.prototype, ["localeCompare"], ([other, ...rest]) => [
    other,
    ...rest[0] === undefined ? [LOCALE, rest[1]] : first(rest),
  ]);
}

/** Made when a protocol first names `Intl`, which is the only way to what it changes. */
export function simulatedIntl(): object {
  const dates = Intl.DateTimeFormat.prototype;
  const orNow = (date: unknown): unknown => date === undefined ? now() : date;
  const formatOf = Object.getOwnPropertyDescriptor(dates, "format")!.get!;
  Object.defineProperty(dates, "format", {
    get(): unknown {
      const format = formatOf.call(this);
      return (date: unknown) => format(orNow(date));
    },
  });
  redirect(dates, ["formatToParts"], ([date]) => [orNow(date)]);
  const segments = new Intl.Segmenter(LOCALE).segment("");
  harden([segments, segments[Symbol.iterator]()].map(Object.getPrototypeOf));

  return Object.fromEntries(
    Object.getOwnPropertyNames(Intl).map((name) => {
      const Real = host.Intl[name];
      if (!Real.supportedLocalesOf) return [name, Real];
      function Simulated(asked: unknown, options?: object): object {
        const args = [withLocale(asked), name === "DateTimeFormat" ? inUtc(options) : options];
        return construct(Real, args, new.target ?? Real);
      }
      define(Simulated, { name, supportedLocalesOf: Real.supportedLocalesOf });
      Simulated.prototype = Real.prototype;
      return [name, Real.prototype.constructor = Simulated];
    }),
  );
}

export const simulatedPerformance = {
  timeOrigin: 0,
  now: (): number => core.clock(Clock.NodeTime) / 1000,
};
