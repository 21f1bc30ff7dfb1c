/**
 * Reads C's types from the metadata that Clang writes for a debugger.
 *
 * @module
 */
import type { CType, Form, Member, TypeId } from "../../../debug_info.ts";
import type { Metadata, MetadataNode } from "../../ir/metadata.ts";

const KEYWORDS: Record<string, string> = {
  DW_TAG_structure_type: "struct",
  DW_TAG_union_type: "union",
  DW_TAG_enumeration_type: "enum",
};
const VOID: TypeId = 0;

export function startTypes(): CType[] {
  return [{ name: "void", size: 0, kind: "opaque" }];
}

function basicForm({ encoding = "" }: MetadataNode): Form {
  if (encoding === "DW_ATE_boolean") return { kind: "bool" };
  if (encoding === "DW_ATE_float") return { kind: "float" };
  if (!encoding.includes("signed")) return { kind: "opaque" };
  const isSigned = !encoding.includes("unsigned");
  return { kind: "integer", isSigned, isCharacter: encoding.endsWith("char") };
}

/** One file's types, which join those of the program's other files. */
export class DebugTypes {
  readonly #ids = new Map<string, TypeId>();
  /** Members and targets are read later, since they may lead back to their own type. */
  readonly #unfinished: (() => void)[] = [];

  constructor(readonly metadata: Metadata, readonly types: CType[]) {}

  typeOf(reference: string | undefined): TypeId {
    const id = this.#idOf(reference);
    while (this.#unfinished.length > 0) this.#unfinished.pop()!();
    return id;
  }

  #idOf(reference = "null"): TypeId {
    if (reference === "null") return VOID;
    if (!this.#ids.has(reference)) {
      this.#ids.set(reference, this.types.push(this.#read(this.metadata.node(reference))) - 1);
    }
    return this.#ids.get(reference)!;
  }

  #read(node: MetadataNode): CType {
    const { kind, tag = "", name } = node;
    const size = Number(node.size ?? 0) / 8;
    if (kind === "DIBasicType") return { name: name ?? "", size, ...basicForm(node) };
    if (kind === "DISubroutineType") return { name: "function", size, kind: "function" };
    if (tag in KEYWORDS) {
      return { name: `${KEYWORDS[tag]} ${name ?? ""}`.trim(), size, ...this.#compositeForm(node) };
    }
    const target = this.#idOf(node.baseType);
    const base = this.types[target];
    if (tag === "DW_TAG_array_type") return this.#array(target, this.metadata.list(node.elements));
    if (tag !== "DW_TAG_pointer_type") return { ...base, name: name ?? base.name };
    const star = base.name.endsWith("*") ? "*" : " *";
    return { name: base.name + star, size, kind: "pointer", target };
  }

  #array(element: TypeId, ranges: MetadataNode[]): CType {
    // A flexible or variable length counts as none.
    const counts = ranges.map(({ count }) => Math.max(Number(count) || 0, 0));
    const { name } = this.types[element];
    const from = (rank: number): CType => {
      const inner = rank + 1 < counts.length ? this.types.push(from(rank + 1)) - 1 : element;
      return {
        name: name + counts.slice(rank).map((count) => `[${count || ""}]`).join(""),
        size: counts[rank] * this.types[inner].size,
        ...{ kind: "array", element: inner, count: counts[rank] },
      };
    };
    return from(0);
  }

  #compositeForm(node: MetadataNode): Form {
    if (node.flags?.includes("DIFlagFwdDecl")) return { kind: "opaque" };
    const [kind, elements] = [KEYWORDS[node.tag!], this.metadata.list(node.elements)];
    if (kind === "enum") {
      // Of two names for one value, the first is kept.
      const names = Object.fromEntries(elements.map(({ name, value }) => [value, name]).reverse());
      return { kind, names, isSigned: elements.some(({ value }) => value?.startsWith("-")) };
    }
    const members: Member[] = [];
    this.#unfinished.push(() => {
      for (const { tag, name = "", baseType, offset = "0", size, flags } of elements) {
        if (tag !== "DW_TAG_member") continue;
        const member: Member = {
          name,
          type: this.#idOf(baseType),
          offset: Math.floor(+offset / 8),
        };
        if (flags?.includes("DIFlagBitField")) member.bits = [+offset % 8, Number(size)];
        members.push(member);
      }
    });
    return { kind: kind as "struct" | "union", members };
  }
}

/** Gives a struct that one file only declares the members that it has in the others. */
export function completeTypes(types: CType[]): void {
  const defined = Map.groupBy(types.filter(({ kind }) => kind === "struct"), ({ name }) => name);
  types.forEach(({ kind, name }, id) => {
    const found = kind === "opaque" ? defined.get(name) : undefined;
    if (found?.every(({ size }) => size === found[0].size)) types[id] = found[0];
  });
}
