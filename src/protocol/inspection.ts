/**
 * A node's variables as a bounded tree of text. Each language says what its values hold, and the
 * limits, paths and summaries are settled here.
 *
 * @module
 */

/** A variable or a part of one. Its texts are the protocol's own, and each is one line. */
export interface Variable {
  /** As its parent knows it: `seq`, `[3]`, or a map's key. */
  name: string;
  /** Unique in its node, and the same at every look: `window[3].seq`. */
  path: string;
  /** The name of its type. */
  type: string;
  /** Its value, or a summary of its parts. */
  value: string;
  /** Its parts, or the first of them. */
  children?: Variable[];
  /** How many of its parts were left out. */
  more?: number;
  /** Comes with `more`, and changes when those parts do. */
  digest?: string;
}

/** Which variables to give. */
export interface Query {
  /** How many parts to give of the variable at each of these paths. */
  open?: Record<string, number>;
  /** Give only the variable at this path. */
  only?: string;
}

/** What a worker knows of one of its nodes. */
export interface Look {
  variables: Variable[];
  /** By timer, the data that the core does not hold. */
  timerData?: Record<number, string>;
}

/** Something in a protocol's memory. Its parts are read only if they are wanted. */
export interface Value {
  type: string;
  /** Absent if a summary of its parts should stand for it. */
  text?: string;
  parts?: Parts;
}

export interface Parts {
  count: number;
  list(): Iterable<Part>;
  /** Whether a summary leaves out their names. */
  isList?: boolean;
  /** Whether they are given only on request, because the text says enough. */
  isClosed?: boolean;
  /** The same for each way to one object, so that a cycle can be seen. */
  identity?: unknown;
  /** All that they hold, if that is plain memory. */
  bytes?(): Uint8Array;
}

export interface Part {
  name: string;
  /** What it adds to its parent's path. */
  step: string;
  value: Value;
}

/** The digest of plain memory that is all zeros. */
export const ZERO_DIGEST = "0";

const LEVELS = 3;
const PARTS_SHOWN = 16;
/** The most values in a look that were not asked for by path, and the most of any kind. */
const UNASKED_VALUES = 2000, MOST_VALUES = 10_000;
/** How far into what is left out a digest looks: for one variable, and in the whole look. */
const DIGESTED_VALUES = 5000, ALL_DIGESTED_VALUES = 20_000, DIGESTED_BYTES = 2 ** 20;
/** So many bytes cost a digest as much as one value does. */
const BYTES_PER_VALUE = 512;
const MOST_SEARCHED = 1_000_000;
const LONGEST_SUMMARY = 72;
const LONGEST_TEXT = 200;
const BYTES_SHOWN = 16;
const FNV_START = 0x811c9dc5, FNV_PRIME = 0x01000193;

export function shortened(text: string): string {
  return text.length > LONGEST_TEXT ? `${text.slice(0, LONGEST_TEXT)}…` : text;
}

/** As in `00 1f …`. */
export function hexText(length: number, byteAt: (index: number) => number): string {
  const digits: string[] = [];
  for (let index = 0; index < length && index < BYTES_SHOWN; index++) {
    digits.push(byteAt(index).toString(16).padStart(2, "0"));
  }
  return `<${digits.join(" ")}${length > BYTES_SHOWN ? " …" : ""}>`;
}

/** Parts that are known by their places. */
export function elements(count: number, valueAt: (index: number) => Value): Parts {
  return {
    count,
    isList: true,
    *list(): Generator<Part> {
      for (let index = 0; index < count; index++) {
        yield { name: `[${index}]`, step: `[${index}]`, value: valueAt(index) };
      }
    },
  };
}

/** A value on one line. */
export function summaryOf({ text, parts }: Value, isNested = false): string {
  if (text !== undefined || !parts) return text ?? "";
  let inside = isNested && parts.count > 0 ? "…" : "";
  for (const { name, value } of isNested ? [] : parts.list()) {
    const next = `${parts.isList ? "" : `${name}: `}${summaryOf(value, true)}`;
    const fits = inside.length + next.length <= LONGEST_SUMMARY;
    inside += `${inside && ", "}${fits ? next : "…"}`;
    if (!fits) break;
  }
  return parts.isList ? `[${inside}]` : `{${inside}}`;
}

function isWithin(path: string, outer: string): boolean {
  return path.startsWith(outer) && (path === outer || ".[-".includes(path[outer.length]));
}

interface Branch {
  variable: Variable;
  parts?: Parts;
  parent?: Branch;
  level: number;
}

/** The first `count` parts, with paths that differ even if their names do not. */
function* pathsOf(parts: Iterable<Part>, path: string, count: number): Generator<[Part, string]> {
  const uses = new Map<string, number>();
  if (count <= 0) return;
  for (const part of parts) {
    const use = (uses.get(part.step) ?? 0) + 1;
    uses.set(part.step, use);
    yield [part, `${path}${part.step}${use > 1 ? `#${use}` : ""}`];
    if (--count === 0) return;
  }
}

function find(parts: Iterable<Part>, wanted: string): Part | undefined {
  let from = "";
  search: while (true) {
    for (const [part, path] of pathsOf(parts, from, MOST_SEARCHED)) {
      if (path === wanted) return { ...part, step: path };
      if (!part.value.parts || !isWithin(wanted, path)) continue;
      [parts, from] = [part.value.parts.list(), path];
      continue search;
    }
    return undefined;
  }
}

class Tree {
  readonly #open: Map<string, number>;
  readonly #branches: Branch[] = [];
  #digested = 0;

  constructor(open: Query["open"]) {
    this.#open = new Map(Object.entries(open ?? {}));
  }

  /** Level by level, so that one large variable leaves room for the others. */
  grow(roots: Part[]): Variable[] {
    const variables = this.#add(roots, MOST_VALUES);
    for (const branch of this.#branches) {
      const { variable, parts } = branch;
      if (!parts || parts.count === 0) continue;
      const count = Math.min(this.#wanted(branch), MOST_VALUES - this.#branches.length);
      if (count > 0) variable.children = this.#add(parts.list(), count, branch);
      if (count >= parts.count) continue;
      variable.more = parts.count - Math.max(count, 0);
      variable.digest = this.#digest(parts);
    }
    return variables;
  }

  #wanted({ variable: { path }, parts, level }: Branch): number {
    const asked = this.#open.get(path);
    if (asked !== undefined) return Math.floor(asked);
    for (const other of this.#open.keys()) if (isWithin(other, path)) return PARTS_SHOWN;
    const isOpen = level < LEVELS && !parts!.isClosed && this.#branches.length < UNASKED_VALUES;
    return isOpen ? PARTS_SHOWN : 0;
  }

  #add(parts: Iterable<Part>, count: number, parent?: Branch): Variable[] {
    const variables: Variable[] = [];
    for (const [{ name, value }, path] of pathsOf(parts, parent?.variable.path ?? "", count)) {
      const identity = value.parts?.identity;
      let same = identity === undefined ? undefined : parent;
      while (same && same.parts!.identity !== identity) same = same.parent;
      const text = same ? `(back to ${shortened(same.variable.path)})` : summaryOf(value);
      const variable = { name, path, type: value.type, value: text };
      variables.push(variable);
      const level = (parent?.level ?? 0) + 1;
      this.#branches.push({ variable, parts: same ? undefined : value.parts, parent, level });
    }
    return variables;
  }

  #digest(whole: Parts): string {
    const plain = whole.bytes?.();
    if (plain && plain.length <= DIGESTED_BYTES && plain.every((byte) => byte === 0)) {
      return ZERO_DIGEST;
    }
    const end = Math.min(this.#digested + DIGESTED_VALUES, ALL_DIGESTED_VALUES);
    const [pending, seen] = [[whole], new Set<unknown>()];
    let hash = FNV_START;
    for (const parts of pending) {
      if (this.#digested >= end) break;
      if (parts.identity !== undefined && seen.has(parts.identity)) continue;
      seen.add(parts.identity);
      if (parts.bytes) {
        const bytes = parts.bytes();
        const length = Math.min(bytes.length, DIGESTED_BYTES);
        for (let at = 0; at < length; at++) hash = Math.imul(hash ^ bytes[at], FNV_PRIME);
        this.#digested += length / BYTES_PER_VALUE;
        continue;
      }
      for (const { name, value } of parts.list()) {
        const text = `${name} ${value.text ?? value.parts?.count};`;
        for (let at = 0; at < text.length; at++) {
          hash = Math.imul(hash ^ text.charCodeAt(at), FNV_PRIME);
        }
        if (value.parts) pending.push(value.parts);
        if (++this.#digested >= end) break;
      }
    }
    return (hash >>> 0).toString(16);
  }
}

export function treeOf(roots: Part[], { open, only }: Query): Variable[] {
  if (only === undefined) return new Tree(open).grow(roots);
  const found = find(roots, only);
  return found ? new Tree(open).grow([found]) : [];
}
