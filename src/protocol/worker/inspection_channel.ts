/**
 * Where the supervisor asks a waiting worker about a node. A waiting worker reads no messages, so
 * the question and its answer are JSON in shared memory, which no protocol is given.
 *
 * @module
 */
import type { Look, Query, Variable } from "../inspection.ts";
import { oneLine } from "../../support/formats.ts";

export interface Question {
  node: number;
  query: Query;
}

/** A look, or why there is none. */
export type Answer = Look | { missing: string };

const CHANNEL_BYTES = 2 ** 24;
const IS_ANSWERED = 0, LENGTH = 1, HEADER_BYTES = 8;
/** A worker that takes longer than this has left the simulation, or will never come back. */
const PATIENCE_MS = 10_000;

// Taken before any protocol could replace them.
const { notify, store, wait } = Atomics;
const { parse, stringify } = JSON;
const encode = TextEncoder.prototype.encode.bind(new TextEncoder());
const decode = TextDecoder.prototype.decode.bind(new TextDecoder());

function asLines(variables: Variable[]): void {
  for (const variable of variables) {
    variable.name = oneLine(variable.name);
    variable.type = oneLine(variable.type);
    variable.value = oneLine(variable.value);
    asLines(variable.children ?? []);
  }
}

export class InspectionChannel {
  readonly #words: Int32Array;
  readonly #bytes: Uint8Array;
  #isDeserted = false;

  constructor(readonly buffer: SharedArrayBuffer = new SharedArrayBuffer(CHANNEL_BYTES)) {
    this.#words = new Int32Array(buffer, 0, 2);
    this.#bytes = new Uint8Array(buffer, HEADER_BYTES);
  }

  /** Blocks until the worker that `ring` wakes has answered. */
  ask(question: Question, ring: () => void): Answer {
    if (!this.#isDeserted) {
      if (!this.#write(question)) return { missing: "too many paths were asked for" };
      store(this.#words, IS_ANSWERED, 0);
      ring();
      this.#isDeserted = wait(this.#words, IS_ANSWERED, 0, PATIENCE_MS) === "timed-out";
    }
    if (this.#isDeserted) return { missing: "its worker does not answer" };
    const answer = this.#read() as Answer;
    if ("missing" in answer) return { missing: oneLine(answer.missing) };
    asLines(answer.variables);
    for (const [id, text] of Object.entries(answer.timerData ?? {})) {
      answer.timerData![Number(id)] = oneLine(text);
    }
    return answer;
  }

  answer(look: (question: Question) => Look): void {
    try {
      if (!this.#write(look(this.#read() as Question))) {
        this.#write({ missing: "too much was asked for at once" });
      }
    } catch {
      // As when the run failed with its stack nearly full.
      this.#write({ missing: "its variables could not be read" });
    }
    store(this.#words, IS_ANSWERED, 1);
    notify(this.#words, IS_ANSWERED);
  }

  #write(content: Question | Answer): boolean {
    const bytes = encode(stringify(content));
    if (bytes.length > this.#bytes.length) return false;
    this.#bytes.set(bytes);
    this.#words[LENGTH] = bytes.length;
    return true;
  }

  #read(): unknown {
    return parse(decode(this.#bytes.slice(0, this.#words[LENGTH])));
  }
}
