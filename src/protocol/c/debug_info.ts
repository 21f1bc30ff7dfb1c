/**
 * The types and variables of a C program that was built for inspection.
 *
 * @module
 */

/** A place in {@link DebugInfo.types}. */
export type TypeId = number;

export interface Member {
  /** Empty for an anonymous struct or union. */
  name: string;
  type: TypeId;
  offset: number;
  /** For a bit-field: its lowest bit from that offset, and how many it has. */
  bits?: [first: number, count: number];
}

export type Form =
  | { kind: "integer"; isSigned: boolean; isCharacter: boolean }
  | { kind: "enum"; isSigned: boolean; names: Record<string, string> }
  | { kind: "bool" }
  | { kind: "float" }
  /** `void`, a function, or a struct that is only declared. */
  | { kind: "opaque" }
  | { kind: "function" }
  | { kind: "pointer"; target: TypeId }
  | { kind: "array"; element: TypeId; count: number }
  | { kind: "struct" | "union"; members: Member[] };

/** A typedef is a copy of its type under another name. */
export type CType = { name: string; size: number } & Form;

export interface DebugInfo {
  types: CType[];
  /** Each is exported as `symbol`, whose value is its offset among the program's variables. */
  variables: { name: string; type: TypeId; symbol: string }[];
}

/** The start of every name that a build for inspection adds. C cannot spell it. */
export const INSPECTOR = "__denet_inspect.";

/** What lies at the very start of a struct or an array. */
export function firstPart(types: CType[], type: CType): CType | undefined {
  if (type.kind === "array") return types[type.element];
  const first = type.kind === "struct" ? type.members[0] : undefined;
  return first?.offset === 0 && !first.bits ? types[first.type] : undefined;
}

/** The largest part of an object that starts at `offset`, unless a union leaves that open. */
export function partAt(types: CType[], type: CType, offset: number): CType | undefined {
  if (offset === 0) return type;
  if (!(offset > 0 && offset < type.size)) return undefined;
  if (type.kind === "array") {
    return partAt(types, types[type.element], offset % types[type.element].size);
  }
  if (type.kind !== "struct") return undefined;
  const member = type.members.findLast((one) => one.offset <= offset);
  return member && !member.bits
    ? partAt(types, types[member.type], offset - member.offset)
    : undefined;
}
