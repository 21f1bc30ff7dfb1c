/**
 * Reads a protocol's values without running any of its code: no getter, proxy trap, iterator or
 * `toString`. It uses no regular expression either, since a match leaves marks on `RegExp`.
 *
 * @module
 */
import type { types } from "node:util";
import { elements, hexText, shortened, textValue } from "../../inspection.ts";
import type { Part, Parts, Value } from "../../values.ts";

/** Variables, each with a function that the builder wrote to read it. */
export type Readers = [name: string, read: () => unknown][];

/** By its prototype, the `#private` fields of each class. */
export const privateFields: WeakMap<object, (instance: object) => Readers> = new WeakMap();
/** Our own objects, whose insides would tell a protocol's author nothing. */
export const opaque: WeakMap<object, string> = new WeakMap();

/** An array that is longer than this, and not sparse, has too many keys to list. */
const LONG_ARRAY = 2 ** 12;

// Taken before any protocol could replace them.
const { apply, getOwnPropertyDescriptor, getPrototypeOf, ownKeys } = Reflect;
const { stringify } = JSON;
const { hasOwn, is } = Object;
const { isArray } = Array;

function borrow<Result>(owner: object, name: string | symbol): (self: unknown) => Result {
  const { get, value } = getOwnPropertyDescriptor(owner, name)!;
  return (self) => apply(get ?? value, self, []);
}

const TYPED_ARRAY = getPrototypeOf(Uint8Array.prototype)!;
const typedLength = borrow<number>(TYPED_ARRAY, "length");
const typedName = borrow<string>(TYPED_ARRAY, Symbol.toStringTag);
const bufferLength = borrow<number>(ArrayBuffer.prototype, "byteLength");
const timeOf = borrow<number>(Date.prototype, "getTime");
const isoText = borrow<string>(Date.prototype, "toISOString");
const RealDate = Date;
const patternOf = borrow<string>(RegExp.prototype, "source");

function windowOf(prototype: object): (view: unknown) => Uint8Array {
  const buffer = borrow<ArrayBuffer>(prototype, "buffer");
  const [offset, length] = ["byteOffset", "byteLength"].map((at) => borrow<number>(prototype, at));
  return (view) => new Uint8Array(buffer(view), offset(view), length(view));
}

const [typedBytes, viewedBytes] = [TYPED_ARRAY, DataView.prototype].map(windowOf);

function collection(prototype: Map<unknown, unknown> | Set<unknown>): {
  size(self: object): number;
  entries(self: object): Generator<[unknown, unknown]>;
} {
  const begin = borrow(prototype, "entries");
  const sample = prototype === Map.prototype ? new Map() : new Set();
  const next = borrow<IteratorResult<[unknown, unknown]>>(getPrototypeOf(sample.keys())!, "next");
  return {
    size: borrow(prototype, "size"),
    *entries(self: object): Generator<[unknown, unknown]> {
      const iterator = begin(self);
      for (let step = next(iterator); !step.done; step = next(iterator)) yield step.value;
    },
  };
}

const [MAP, SET] = [Map.prototype, Set.prototype].map(collection);

type Tests = typeof types;
let tests: Tests;

/** Only Node's library can tell a proxy from what it imitates. */
export function prepareToLook(given: Tests): void {
  tests ??= { ...given };
}

function ownValue(object: unknown, key: string): unknown {
  if (Object(object) !== object || tests.isProxy(object)) return undefined;
  const found = getOwnPropertyDescriptor(object as object, key);
  return found && hasOwn(found, "value") ? found.value : undefined;
}

function prototypesOf(object: object): object[] {
  const chain: object[] = [];
  for (let at = getPrototypeOf(object); at && !tests.isProxy(at); at = getPrototypeOf(at)) {
    chain.push(at);
  }
  return chain;
}

function className(object: object): string {
  for (const prototype of prototypesOf(object)) {
    const name = ownValue(ownValue(prototype, "constructor"), "name");
    if (typeof name === "string" && name) return shortened(name);
  }
  // Frozen built-ins keep their constructors behind getters.
  return tests.isNativeError(object) ? "Error" : "Object";
}

function isWord(text: string): boolean {
  const isLetter = (one: string): boolean =>
    "_$".includes(one) || one.toLowerCase() !== one.toUpperCase();
  return text !== "" && text === shortened(text) &&
    [...text].every((one, at) => isLetter(one) || (at > 0 && one >= "0" && one <= "9"));
}

const EMPTY: Value = { type: "undefined", text: "(empty)" };
const GETTER: Value = { type: "getter", text: "(not called)" };

function propertyValue(object: object, key: string | symbol): Value {
  const found = getOwnPropertyDescriptor(object, key);
  if (!found) return EMPTY;
  return hasOwn(found, "value") ? valueOf(found.value) : GETTER;
}

function property(object: object, key: string | symbol): Part {
  const value = propertyValue(object, key);
  if (typeof key === "string" && isWord(key)) return { name: key, step: `.${key}`, value };
  const name = valueOf(key).text!;
  return { name, step: `[${name}]`, value };
}

/** What a reader gives. It throws if the line that declares its variable has not been reached. */
export function valueFrom(read: () => unknown): Value {
  let value: unknown;
  try {
    value = read();
  } catch {
    return { type: "", text: "(not set yet)" };
  }
  return valueOf(value);
}

function privatesOf(object: object): Readers {
  return prototypesOf(object).flatMap((one) => privateFields.get(one)?.(object) ?? []);
}

type Contents = Generator<Value | string | number>;

/** Numbers are common, and are compared much sooner than they are spelt. */
function contentOf(value: unknown): Value | number {
  return typeof value === "number" ? value : valueOf(value);
}

function propertyContent(object: object, key: string | symbol | number): Value | number {
  const found = getOwnPropertyDescriptor(object, key);
  if (!found) return EMPTY;
  return hasOwn(found, "value") ? contentOf(found.value) : GETTER;
}

function* propertyContents(object: object, keys = ownKeys(object)): Contents {
  for (const key of keys) {
    yield String(key);
    yield propertyContent(object, key);
  }
  for (const [, read] of privatesOf(object)) yield valueFrom(read);
}

function* arrayContents(array: unknown[]): Contents {
  const { length } = array;
  const isDense = (): boolean => [3, 5, 7].every((part) => hasOwn(array, length / part >>> 0));
  if (length <= LONG_ARRAY || !isDense()) return yield* propertyContents(array);
  for (let at = 0; at < length; at++) yield propertyContent(array, at);
}

/** A subclass may have fields of its own, which are not listed. */
function* collectionContents(object: object, entries: Iterable<[unknown, unknown]>): Contents {
  for (const { 0: key, 1: value } of entries) {
    yield contentOf(key);
    yield contentOf(value);
  }
  yield* propertyContents(object);
}

function properties(object: object): Parts {
  const isError = tests.isNativeError(object);
  const keys = ownKeys(object).filter((key) => !isError || key !== "stack");
  const hidden = privatesOf(object);
  return {
    count: keys.length + hidden.length,
    contents: () => propertyContents(object, keys),
    *list(): Generator<Part> {
      for (const key of keys) yield property(object, key);
      for (const [name, read] of hidden) yield { name, step: `.${name}`, value: valueFrom(read) };
    },
  };
}

function mapEntries(map: object): Parts {
  return {
    count: MAP.size(map),
    contents: () => collectionContents(map, MAP.entries(map)),
    *list(): Generator<Part> {
      let index = 0;
      for (const { 0: key, 1: value } of MAP.entries(map)) {
        const name = Object(key) === key ? `#${index}` : valueOf(key).text!;
        index++;
        const entry = Object(key) === key ? { ...valueOf({ key, value }), type: "entry" } : null;
        yield { name, step: `[${name}]`, value: entry ?? valueOf(value) };
      }
    },
  };
}

function setMembers(set: object): Parts {
  return {
    count: SET.size(set),
    contents: () => collectionContents(set, SET.entries(set)),
    isList: true,
    *list(): Generator<Part> {
      let index = 0;
      for (const { 0: member } of SET.entries(set)) {
        const name = `[${index++}]`;
        yield { name, step: name, value: valueOf(member) };
      }
    },
  };
}

function binary(type: string, array: ArrayLike<number | bigint>): Value {
  const count = typedLength(array);
  const isBytes = typedName(array) === "Uint8Array";
  const bytes = (): Uint8Array => count > 0 ? typedBytes(array) : new Uint8Array();
  return {
    type: `${type}(${count})`,
    text: isBytes ? hexText(count, (at) => array[at] as number) : undefined,
    parts: { ...elements(count, (at) => valueOf(array[at])), isClosed: isBytes, bytes },
  };
}

function objectValue(object: object): Value {
  if (opaque.has(object)) return { type: opaque.get(object)!, text: "(provided by denet)" };
  const type = className(object);
  const holding = (parts: Parts, isCounted = true): Value => ({
    type: isCounted ? `${type}(${parts.count})` : type,
    parts: { ...parts, identity: object },
  });
  if (isArray(object)) {
    const parts = elements(object.length, (at) => propertyValue(object, String(at)));
    return holding({ ...parts, contents: () => arrayContents(object) });
  }
  if (tests.isTypedArray(object)) return binary(type, object as Uint8Array);
  if (tests.isDataView(object)) return binary(type, viewedBytes(object));
  if (tests.isArrayBuffer(object)) {
    return binary(type, bufferLength(object) > 0 ? new Uint8Array(object) : new Uint8Array());
  }
  if (tests.isMap(object)) return holding(mapEntries(object));
  if (tests.isSet(object)) return holding(setMembers(object));
  if (tests.isRegExp(object)) return textValue(type, `/${patternOf(object)}/`);
  if (tests.isDate(object)) {
    const time = timeOf(object);
    return { type, text: Number.isNaN(time) ? "Invalid Date" : isoText(new RealDate(time)) };
  }
  const isSealed = tests.isWeakMap(object) || tests.isWeakSet(object) || tests.isPromise(object) ||
    tests.isGeneratorObject(object) || tests.isBoxedPrimitive(object);
  return isSealed ? { type, text: "(cannot be opened)" } : holding(properties(object), false);
}

export function valueOf(value: unknown): Value {
  const type = typeof value;
  if (value === null) return { type: "null", text: "null" };
  if (type === "string") return textValue(type, value as string, stringify);
  if (type === "bigint") return textValue(type, `${value}n`);
  if (type !== "object" && type !== "function") {
    return { type, text: is(value, -0) ? "-0" : shortened(String(value)) };
  }
  if (tests.isProxy(value)) return { type: "Proxy", text: "(cannot be opened)" };
  if (type === "function") {
    const name = ownValue(value, "name");
    return {
      type,
      text: typeof name === "string" && name ? `${shortened(name)}()` : "(anonymous)",
    };
  }
  try {
    return objectValue(value as object);
  } catch {
    // As for a view of a buffer that has been given away.
    return { type: "Object", text: "(cannot be opened)" };
  }
}
