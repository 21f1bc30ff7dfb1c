/**
 * The metadata of a file in LLVM's text form: places in the source, and C's types.
 *
 * @module
 */
import { applicationOf, itemsOf, unescaped } from "./syntax.ts";

/** `kind` is as in `DIBasicType`, and is empty for a list or a node that is missing. */
export type MetadataNode = Record<string, string | undefined> & { kind: string };

/** A place in the user's source. */
export interface Place {
  file: string;
  line: number;
  column: number;
}

export class Metadata {
  /** By `!number` or `!name`. A node is read only when it is wanted, and most never are. */
  readonly texts = new Map<string, string>();
  readonly #nodes = new Map<string, MetadataNode>();

  node(reference = ""): MetadataNode {
    if (!this.#nodes.has(reference)) this.#nodes.set(reference, this.#read(reference));
    return this.#nodes.get(reference)!;
  }

  /** The nodes that a list holds. */
  list(reference = ""): MetadataNode[] {
    const [, inside = ""] = /^(?:distinct )?!\{(.*)\}$/.exec(this.texts.get(reference) ?? "") ?? [];
    return itemsOf(inside).filter((item) => this.texts.has(item)).map((item) => this.node(item));
  }

  /** Where an instruction with this `!dbg` came from. */
  placeOf(reference: string | undefined): Place | undefined {
    const { line, column = 0, scope } = this.node(reference);
    const { filename } = this.node(this.node(scope).file);
    if (!line || !filename) return undefined;
    return { file: filename.replace(/^\.\//, ""), line: Number(line), column: Number(column) };
  }

  /** Leaves out all that a debugger would use but lines. */
  keepOnlyLines(): void {
    for (const [reference, text] of this.texts) {
      if (!/^(distinct )?!DI(CompileUnit|Subprogram)\(/.test(text)) continue;
      const { name, items } = applicationOf(text);
      const kept = items.filter((item) => !/^(retained\w+|enums|globals):/.test(item))
        .map((item) => item === "emissionKind: FullDebug" ? "emissionKind: LineTablesOnly" : item);
      this.texts.set(reference, `${name}(${kept.join(", ")})`);
    }
  }

  #read(reference: string): MetadataNode {
    const text = this.texts.get(reference)?.replace(/^distinct /, "");
    if (!text?.startsWith("!DI")) return { kind: "" };
    const { name, items } = applicationOf(text);
    const fields = items.map((item) => {
      const colon = item.indexOf(": "), value = item.slice(colon + 2);
      return [item.slice(0, colon), value[0] === '"' ? unescaped(value.slice(1, -1)) : value];
    });
    return { ...Object.fromEntries(fields), kind: name.slice(1) };
  }
}
