/**
 * Puts a mistake that the checker has found into words.
 *
 * @module
 */
import type { Variable } from "../code.ts";
import { type Heap, Kind, Operation, placeOf, type Thing } from "./heap.ts";

/** What the checker refused. */
export interface Refusal {
  operation: Operation;
  address: number;
  /** In bytes, or for an index its array's length, if that is known. */
  size: number;
  /** The pointer from which the address was computed. */
  origin: number;
  /** The running node's number. */
  user: number;
  index: number;
  /** The library function that the protocol had called, if any. */
  within?: string;
}

/** An address this near to a thing is taken to have been meant for it. */
const NEAR = 64;

function bytes(count: number): string {
  return `${count} byte${count === 1 ? "" : "s"}`;
}

function distance({ start, size }: Thing, address: number): number {
  return Math.max(start - address, address - (start + size) + 1, 0);
}

/** The thing that an access was meant for, if that can be told. */
function target(heap: Heap, { address, origin }: Refusal): Thing | undefined {
  const source = heap.thingsNear(origin).find(({ start, size }) =>
    origin >= start && origin <= start + size
  );
  if (source) return source;
  const [nearest] = heap.thingsNear(address).sort((a, b) =>
    distance(a, address) - distance(b, address)
  );
  return nearest && distance(nearest, address) <= NEAR + nearest.size / 2 ? nearest : undefined;
}

function variableWords({ kind, size, isDead, isLeft, variable }: Thing): string {
  const { name, within, isConstant, place } = variable!;
  const sized = (what: string): string => `${name ? `'${name}', ` : ""}${what} of ${bytes(size)}`;
  if (kind === Kind.Runtime) {
    if (!name) return sized(isConstant ? "a string literal" : "a compound literal");
    if (isConstant) return sized("a constant");
    return within ? `${sized("a static variable")} in ${within}()` : sized("a global variable");
  }
  const what = name
    ? "a local variable"
    : kind === Kind.Local
    ? "a block on the stack"
    : "a temporary value";
  const end = kind === Kind.Local ? ", whose lifetime has ended" : ", which has returned";
  const left = isLeft
    ? `, after the end of the block that declares it${place ? ` at ${place}` : ""}`
    : "";
  return `${sized(what)} in ${within}()${isDead ? end : left}`;
}

function thingWords(thing: Thing): string {
  const { kind, size, variable, isDead } = thing;
  if (variable) return variableWords(thing);
  if (kind === Kind.Segment) return `a shared segment of ${bytes(size)}`;
  if (kind === Kind.Links) {
    return `'linkinfo', an array of ${bytes(size)} that ends with link nodeinfo.nlinks`;
  }
  if (kind === Kind.Arguments) return `the node's arguments, a block of ${bytes(size)}`;
  const [allocated, freed] = [placeOf(thing.allocated), placeOf(thing.freed)];
  if (thing.isLeft && freed) {
    return `a block of ${bytes(size)}, which realloc at ${freed} has since moved; ` +
      "this pointer was read before the move";
  }
  const history = [
    allocated ? `allocated at ${allocated}` : "provided by denet",
    ...isDead ? [freed ? `freed at ${freed}` : "since taken back"] : [],
  ];
  return `a block of ${bytes(size)}, which was ${history.join(" and ")}`;
}

function accessWords(refusal: Refusal, thing: Thing | undefined, isForeign: boolean): string {
  const { operation, address, size, within } = refusal;
  const isWrite = operation === Operation.Write;
  const amount = size < 0 ? `${size} bytes (a negative length)` : bytes(size);
  const deed = `${within ?? "the protocol"} ${isWrite ? "wrote" : "read"} ${amount}`;
  if (!thing) {
    return `${deed} at address 0x${
      BigInt.asUintN(64, BigInt(address)).toString(16)
    }, which is in no variable or block`;
  }
  const offset = address - thing.start;
  const fits = offset >= 0 && size >= 0 && offset + size <= thing.size;
  const where = offset === 0 || (thing.isLeft && !thing.variable)
    ? isWrite ? "into" : "from"
    : `at offset ${offset} of`;
  const isReadOnly = fits && isWrite && !isForeign && thing.variable?.isConstant;
  return `${deed} ${where} ${thingWords(thing)}${isReadOnly ? ", which must not be changed" : ""}`;
}

function releaseWords({ operation, address, within }: Refusal, thing: Thing | undefined): string {
  const given = `${within ?? (operation === Operation.Free ? "free" : "realloc")} was given`;
  if (!thing) return `${given} a pointer that did not come from malloc`;
  const offset = address - thing.start;
  const what = `${offset === 0 ? "" : `a pointer to offset ${offset} of `}${thingWords(thing)}`;
  if (thing.kind !== Kind.Heap) return `${given} ${what}; that did not come from malloc`;
  return `${given} ${what}${thing.isDead && offset === 0 ? ", so this frees it twice" : ""}`;
}

function indexWords({ index, size }: Refusal, thing: Thing | undefined): string {
  const array = size < 0 ? "its array" : `an array of ${size}`;
  return `index ${index} is outside ${array}${thing ? `, in ${thingWords(thing)}` : ""}`;
}

/** The origin is where the member ends. */
function memberWords({ address, size, origin }: Refusal, member: Variable): string {
  const offset = address - (origin - member.size);
  return `${member.within} wrote ${bytes(size)} ${
    offset === 0 ? "into" : `at offset ${offset} of`
  } ${member.name ? `'${member.name}', ` : ""}a struct's member of ${
    bytes(member.size)
  }, and so ran on into the next member`;
}

/** A sentence on a refusal. `nameOf` gives a node's name. */
export function explainRefusal(
  refusal: Refusal,
  heap: Heap,
  nameOf: (node: number) => string,
): string {
  const { operation, user } = refusal;
  if (operation === Operation.Member) {
    return memberWords(refusal, heap.note(refusal.index) as Variable);
  }
  const thing = target(heap, refusal);
  const isForeign = !!thing && thing.owner >= 0 && user >= 0 && thing.owner !== user &&
    !heap.wasPublished(thing);
  const words = operation === Operation.Index
    ? indexWords(refusal, thing)
    : operation === Operation.Free || operation === Operation.Resize
    ? releaseWords(refusal, thing)
    : accessWords(refusal, thing, isForeign);
  if (!isForeign) return words;
  // From any other origin, it could as well be an index that ran far out of its own block.
  const advice = distance(thing, refusal.origin) === 0
    ? "; those bytes never crossed a link, so send them, not a pointer to them"
    : "";
  return `${nameOf(user)} used memory that belongs to ${nameOf(thing.owner)}: ${words}${advice}`;
}
