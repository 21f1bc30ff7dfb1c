/**
 * A node's `console`.
 *
 * @module
 */
import { RecordKind } from "../../../../core-wasm/assembly/abi.ts";
import { context } from "../calls/context.ts";
import { emit, isTextWanted, serviceCalls } from "../calls/service_calls.ts";
import { stackOf } from "../faults.ts";
import { nodeModules } from "./borrowed.ts";
import { harden } from "./built_ins.ts";

const METHODS = Object.keys(console);
const INSPECTORS = ["nodejs.util.inspect.custom", "Deno.customInspect"].map(Symbol.for);
const INSPECT_OPTIONS = [
  "breakLength",
  "colors",
  "compact",
  "depth",
  "escapeSequences",
  "getters",
  "iterableLimit",
  "showHidden",
  "sorted",
  "strAbbreviateSize",
  "trailingComma",
];

const { inspect: realInspect } = Deno;

/** The formatter would hand an object's own method its settings, which all nodes share. */
function selfDescribed(item: unknown): unknown {
  if (typeof item !== "object" || item === null) return item;
  if (item instanceof URL || item instanceof URLSearchParams) return String(item);
  const [ofNode, ofDeno] = INSPECTORS.map((key) => Reflect.get(item, key));
  const options = { stylize: (text: string): string => text };
  if (typeof ofNode === "function") return ofNode.call(item, 2, options, harden(inspect));
  return typeof ofDeno === "function" ? ofDeno.call(item, harden(inspect), options) : item;
}

/** `Deno.inspect`, with only the options that are plain values. */
export function inspect(value: unknown, options: Record<string, unknown> = {}): string {
  const described = selfDescribed(value);
  if (described !== value && typeof described === "string") return described;
  const plain = INSPECT_OPTIONS.map((name) => [name, options[name]]).filter(([, option]) =>
    typeof option === "number" || typeof option === "boolean"
  );
  return realInspect(described, { ...Object.fromEntries(plain), customInspect: false });
}

function format(items: unknown[]): string {
  if (items.length === 1 && typeof items[0] === "string") return items[0];
  const described = items.map(selfDescribed);
  return nodeModules.util().formatWithOptions({ customInspect: false }, ...described);
}

function assert(condition: unknown, ...items: unknown[]): void {
  if (condition) return;
  const message = `Assertion failed${items.length > 0 ? `: ${format(items)}` : ""}`;
  const stack = stackOf(new Error(), context.code.modules);
  if (context.strict) context.abort({ kind: "assertion", message, status: 1, stack });
  const place = stack.length > 0 ? ` (${stack[0].file}:${stack[0].line})` : "";
  emit(RecordKind.Stderr, `${message}${place}\n`);
}

export function nodeConsole(): object {
  const toNode = (...items: unknown[]): void => {
    if (isTextWanted()) emit(RecordKind.Print, `${format(items)}\n`);
  };
  const toStderr = (...items: unknown[]): void => emit(RecordKind.Stderr, `${format(items)}\n`);
  return {
    ...Object.fromEntries(METHODS.map((name) => [name, toNode])),
    warn: toStderr,
    error: toStderr,
    clear: serviceCalls.clear,
    assert,
  };
}
