/**
 * Short texts that change whenever any part of a value does, however little of it is shown.
 *
 * Each object is read once in a look, however many variables lead to it. Objects that lead to one
 * another are found by Tarjan's algorithm and share a sum, so that a digest does not depend on
 * where a cycle was entered.
 *
 * @module
 */
import type { Parts, Value } from "./values.ts";

/** The digest of plain memory that is all zeros. */
export const ZERO_DIGEST = "0";

/** How many values a look reads, unless its language is slower. */
export const MOST_DIGESTED = 2_000_000;
/** So many bytes or characters take as long as one value. */
const BYTES_PER_VALUE = 128;

// Taken before any protocol could replace it.
const { imul, min } = Math;

const FLOAT = new Float64Array(1), HALVES = new Int32Array(FLOAT.buffer);

function scrambled(word: number): number {
  const product = imul(word, 0x9e3779b1);
  return product << 15 | product >>> 17;
}

/** One-to-one in each argument, so a single changed word always shows. */
function mix(hash: number, word: number): number {
  return scrambled(hash ^ scrambled(scrambled(word)));
}

function mixText(hash: number, text: string): number {
  for (let at = 0; at < text.length; at++) hash = mix(hash, text.charCodeAt(at));
  return mix(hash, ~text.length);
}

/** Zero if all of them are, and only then. */
function hashOfBytes(bytes: Uint8Array): number {
  const { length } = bytes, view = new DataView(bytes.buffer, bytes.byteOffset, length);
  let hash = 0, bits = 0, at = 0;
  for (; at + 4 <= length; at += 4) {
    const word = view.getInt32(at, true);
    hash = mix(hash, word);
    bits |= word;
  }
  for (; at < length; at++) {
    hash = mix(hash, bytes[at]);
    bits |= bytes[at];
  }
  return bits && (hash || 1);
}

function* contentsOf(parts: Parts): Generator<Value | string> {
  for (const { name, value } of parts.list()) {
    if (!parts.isList) yield name;
    yield value;
  }
}

/** The parts of one value, while they are read and afterwards. */
interface Visit {
  state: "open" | "done" | "tooLarge";
  /** Once it is done, this covers all that it leads to. */
  hash: number;
  /** Its place among the open visits, and the earliest that it leads back to. */
  place: number;
  earliest: number;
  /** Those of its parts that lead back to it. */
  peers: Visit[];
  rest?: Iterator<Value | string | number>;
}

export class Digests {
  readonly #visits = new Map<unknown, Visit>();
  readonly #open: Visit[] = [];
  #left: number;

  /** `allowance` is how many values may be read in all. */
  constructor(allowance: number) {
    this.#left = allowance;
  }

  /** Tops up the allowance, so that one huge variable does not cost the others their digests. */
  allowAtLeast(values: number): void {
    if (this.#left < values) this.#left = values;
  }

  /** Undefined if the value is too large for what is left of the allowance. */
  of({ parts, unshown = "" }: Value): string | undefined {
    const visit = parts && (this.#known(parts) ?? this.#explore(parts));
    if (visit?.state === "tooLarge" || !this.#afford(unshown)) return undefined;
    if (visit?.hash === 0 && parts!.bytes && unshown === "") return ZERO_DIGEST;
    return (this.#mixIn(visit?.hash ?? 0, unshown) >>> 0 || 1).toString(16);
  }

  #known({ identity }: Parts): Visit | undefined {
    return identity === undefined ? undefined : this.#visits.get(identity);
  }

  #afford({ length }: string | Uint8Array): boolean {
    return (this.#left -= length / BYTES_PER_VALUE) >= 0;
  }

  #mixIn(hash: number, data: string | Uint8Array): number {
    return typeof data === "string"
      ? mixText(hash, data)
      : mix(mix(hash, hashOfBytes(data)), data.length);
  }

  #begin(parts: Parts): Visit {
    const place = this.#open.length;
    const visit: Visit = { state: "open", hash: 1, place, earliest: place, peers: [] };
    if (parts.identity !== undefined) this.#visits.set(parts.identity, visit);
    const bytes = parts.bytes?.();
    if (!this.#afford(bytes ?? "")) visit.state = "tooLarge";
    else if (bytes) [visit.state, visit.hash] = ["done", hashOfBytes(bytes)];
    else {
      visit.rest = (parts.contents?.() ?? contentsOf(parts))[Symbol.iterator]();
      this.#open.push(visit);
    }
    return visit;
  }

  /** With a stack of its own, as a linked list can be far deeper than the thread's. */
  #explore(parts: Parts): Visit {
    const root = this.#begin(parts), path = root.state === "open" ? [root] : [];
    while (path.length > 0) {
      const visit = path[path.length - 1], inner = this.#readOn(visit);
      if (this.#left < 0 || inner?.state === "tooLarge") {
        for (const open of this.#open.splice(0)) open.state = "tooLarge";
        break;
      }
      if (inner) path.push(inner);
      else {
        path.pop();
        if (visit.earliest === visit.place) this.#close(this.#open.splice(visit.place));
        if (path.length > 0) this.#join(path[path.length - 1], visit);
      }
    }
    return root;
  }

  /** Reads up to the end, or to the next parts that have yet to be read, and gives those. */
  #readOn(visit: Visit): Visit | undefined {
    while (--this.#left >= 0) {
      const { done, value: item } = visit.rest!.next();
      if (done) return visit.rest = undefined;
      if (typeof item === "number") {
        FLOAT[0] = item;
        visit.hash = mix(mix(visit.hash, HALVES[0]), HALVES[1]);
        continue;
      }
      const { type = "", text = "", unshown = "", parts }: Partial<Value> = typeof item === "string"
        ? { unshown: item }
        : item;
      if (!this.#afford(unshown)) break;
      visit.hash = this.#mixIn(mixText(mixText(visit.hash, type), text), unshown);
      if (!parts) continue;
      const known = this.#known(parts), inner = known ?? this.#begin(parts);
      if (inner.state === "tooLarge" || (inner.state === "open" && !known)) return inner;
      this.#join(visit, inner);
    }
  }

  #join(visit: Visit, inner: Visit): void {
    visit.hash = mix(visit.hash, inner.state === "done" ? inner.hash : 0);
    if (inner.state === "done") return;
    visit.peers.push(inner);
    visit.earliest = min(visit.earliest, inner.earliest);
  }

  /** Every one of these leads to all the others. */
  #close(group: Visit[]): void {
    const own = group.map(({ hash, peers }) => peers.reduce((sum, to) => mix(sum, to.hash), hash));
    const sum = own.reduce((sum, hash) => sum + mix(hash, 1) | 0, 0);
    group.forEach((visit, at) => {
      [visit.state, visit.hash] = ["done", mix(mix(own[at], 2), sum)];
    });
  }
}
