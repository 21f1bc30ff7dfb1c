/**
 * A Python node's variables, which are read from its interpreter only as far as they are wanted.
 *
 * @module
 */
import { oneLine } from "../../support/formats.ts";
import { type Look, type Part, type Query, summaryOf, treeOf, type Value } from "../inspection.ts";
import type { Interpreter } from "./interpreter.ts";

/** As `_looks.py` gives them. */
type Description = [
  type: string,
  text: string | null,
  count?: number,
  identity?: number,
  isList?: boolean,
];
type Named = [name: string, step: string, Description];

const BATCH = 64;

export function lookAt(python: Interpreter, node: number, query: Query): Look {
  const ask = <Answer>(name: string, ...args: number[]): Answer =>
    JSON.parse(python.call<string>(name, ...args));
  const partOf = ([name, step, description]: Named): Part => (
    { name: oneLine(name), step: oneLine(step), value: valueOf(description) }
  );
  function* list(identity: number, count: number): Generator<Part> {
    for (let start = 0; start < count; start += BATCH) {
      yield* ask<Named[]>("parts_of", identity, start, BATCH).map(partOf);
    }
  }
  function valueOf([type, text, count = 0, identity, isList]: Description): Value {
    return text === null
      ? {
        type: oneLine(type),
        parts: { count, identity, isList, list: () => list(identity!, count) },
      }
      : { type: oneLine(type), text: oneLine(text) };
  }
  const variables = treeOf(ask<Named[]>("look_at", node).map(partOf), query);
  const timers = ask<[number, Description][]>("timers_of", node);
  return {
    variables,
    timerData: Object.fromEntries(timers.map(([id, data]) => [id, summaryOf(valueOf(data))])),
  };
}
