/**
 * A Python node's variables, which are read from its interpreter only as far as they are wanted.
 *
 * @module
 */
import { oneLine } from "../../support/formats.ts";
import { type Look, type Query, summaryOf, treeOf } from "../inspection.ts";
import type { Part, Value } from "../values.ts";
import type { Interpreter } from "./interpreter.ts";

/** As `_looks.py` gives them. A text that is cut short comes with what stands for the whole. */
type Description =
  | [type: string, text: string, unshown?: string]
  | [type: string, text: null, count: number, identity: number, isList: boolean];
type Contents = [checksum: number, count: number, first: Description[]];
type Named = [name: string, step: string, Description];

const BATCH = 64;
/** Each object takes a call of the interpreter, and counts as three. Its plain values are free. */
const MOST_DIGESTED = 60_000;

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
  function* contents(identity: number): Generator<number | Value> {
    const [checksum, count, first] = ask<Contents>("contents_of", identity, BATCH);
    yield checksum;
    yield* first.map(valueOf);
    for (let start = BATCH; start < count; start += BATCH) {
      yield* ask<Description[]>("more_contents", identity, start, BATCH).map(valueOf);
    }
  }
  function valueOf(description: Description): Value {
    const type = oneLine(description[0]);
    if (description[1] !== null) {
      return { type, text: oneLine(description[1]), unshown: description[2] };
    }
    const [, , count, identity, isList] = description;
    const parts = {
      count,
      identity,
      isList,
      list: () => list(identity, count),
      contents: () => contents(identity),
    };
    return { type, parts };
  }
  const variables = treeOf(ask<Named[]>("look_at", node).map(partOf), query, MOST_DIGESTED);
  const timers = ask<[number, Description][]>("timers_of", node);
  return {
    variables,
    timerData: Object.fromEntries(timers.map(([id, data]) => [id, summaryOf(valueOf(data))])),
  };
}
