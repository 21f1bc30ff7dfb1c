/**
 * A node's variables as a bounded tree of text. Each language says what its values hold, and the
 * limits, paths and summaries are settled here.
 *
 * @module
 */
import { Digests, MOST_DIGESTED } from "./digests.ts";
import type { Part, Parts, Value } from "./values.ts";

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
  /** For a value with parts, or whose text is cut short: it changes when any of the value does. */
  digest?: string;
  /** In place of a digest: the value is too large to have one. */
  isTooLarge?: boolean;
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

const LEVELS = 3;
const PARTS_SHOWN = 16;
/** The most values in a look that were not asked for by path, and the most of any kind. */
const UNASKED_VALUES = 2000, MOST_VALUES = 10_000;
/** The share of a look's digesting that is kept for each variable, and for each part on show. */
const VARIABLE_SHARE = 1 / 400, PART_SHARE = 1 / 20_000;
const MOST_SEARCHED = 1_000_000;
const LONGEST_SUMMARY = 72;
const LONGEST_TEXT = 200;
const BYTES_SHOWN = 16;

export function shortened(text: string): string {
  return text.length > LONGEST_TEXT ? `${text.slice(0, LONGEST_TEXT)}…` : text;
}

/** The value of a text that may be too long to show. `spell` adds any quotes. */
export function textValue(
  type: string,
  whole: string,
  spell: (text: string) => string = (text) => text,
): Value {
  const isCut = whole.length > LONGEST_TEXT;
  return { type, text: spell(shortened(whole)), unshown: isCut ? whole : undefined };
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
  readonly #digests: Digests;

  constructor(open: Query["open"], readonly mostDigested: number) {
    this.#digests = new Digests(mostDigested);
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
      if (count < parts.count) variable.more = parts.count - Math.max(count, 0);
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
      const digest = same ? {} : this.#digestOf(value, parent ? PART_SHARE : VARIABLE_SHARE);
      const variable = { name, path, type: value.type, value: text, ...digest };
      variables.push(variable);
      const level = (parent?.level ?? 0) + 1;
      this.#branches.push({ variable, parts: same ? undefined : value.parts, parent, level });
    }
    return variables;
  }

  #digestOf(value: Value, share: number): Pick<Variable, "digest" | "isTooLarge"> {
    if (!value.parts && value.unshown === undefined) return {};
    this.#digests.allowAtLeast(share * this.mostDigested);
    const digest = this.#digests.of(value);
    return digest === undefined ? { isTooLarge: true } : { digest };
  }
}

/** `mostDigested` is how many values can be read in about a second. */
export function treeOf(
  roots: Part[],
  { open, only }: Query,
  mostDigested: number = MOST_DIGESTED,
): Variable[] {
  const tree = new Tree(open, mostDigested);
  if (only === undefined) return tree.grow(roots);
  const found = find(roots, only);
  return found ? tree.grow([found]) : [];
}
