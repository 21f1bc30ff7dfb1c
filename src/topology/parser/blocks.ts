/**
 * The parts of the grammar that set attributes, and the rules on which may be set where.
 *
 * @module
 */

import { type Attribute, findAttribute, unknownAttribute } from "../attributes/attributes.ts";
import type { DraftLink } from "./draft.ts";
import type { LinkKind } from "../text/keywords.ts";
import type { Lexer } from "../text/lexer.ts";
import { type Layer, type Setting, type Variables, withSetting } from "../attributes/settings.ts";
import { quoted } from "../text/source.ts";
import { NIC_ADDRESS, readValue } from "../attributes/values.ts";

/** Where a setting stands: at top level, in a node or its type, a link or its type, or a segment. */
export type Context = "top" | "node" | LinkKind | "segment";

/** Reads settings and the braces around them. */
export class BlockReader {
  constructor(private readonly lexer: Lexer, private readonly onMicroseconds: () => void) {}

  /** Takes the `{` of a block that belongs to `owner`, and returns its offset. */
  open(owner: string): number {
    const { lexer } = this;
    const { start } = lexer;
    if (!lexer.accept("{")) throw lexer.expected(`"{" after ${quoted(owner)}`);
    return start;
  }

  /** Steps to the next item of the block opened at `opening`; false once the block is closed. */
  more(opening: number): boolean {
    const { lexer } = this;
    while (lexer.at(",")) lexer.next();
    if (lexer.at("end")) throw lexer.error('this "{" is never closed with "}"', opening);
    return !lexer.accept("}");
  }

  /** Reads the `= value` that follows the attribute's `name`, which was at offset `at`. */
  setting(name: string, at: number, context: Context): Setting {
    const { lexer } = this;
    const kind = context === "segment" ? "lan" : context;
    const attribute = findAttribute(name, kind === "top" || kind === "node" ? undefined : kind);
    if (!attribute) {
      const isNic = name.toLowerCase() === "nicaddr";
      throw lexer.error(isNic ? "nicaddr belongs in a link's block" : unknownAttribute(name), at);
    }
    const problem = misplacement(attribute, context);
    if (problem) throw lexer.error(`${name} ${problem}`, at);
    if (!lexer.accept("=")) throw lexer.expected(`"=" after ${name}`);
    return { attribute, value: readValue(lexer, name, attribute.type, this.onMicroseconds) };
  }

  /** Reads the `NAME = "value"` that follows `var`. */
  variable(earlier: Variables | undefined): Variables {
    const name = this.lexer.take("word", "a name after var");
    this.lexer.take("=", `"=" after var ${name}`);
    return { name, value: readValue(this.lexer, `var ${name}`, "string") as string, earlier };
  }

  /** Reads a block of attributes over `base`. A `link`'s own block may also set its NIC address. */
  attributes(owner: string, context: Context, base: Layer, link?: DraftLink): Layer {
    const { lexer } = this;
    let layer = base;
    for (const opening = this.open(owner); this.more(opening);) {
      const at = lexer.start;
      const name = lexer.take("word", 'an attribute or "}"');
      if (link && name.toLowerCase() === "nicaddr") {
        link.nicAddress = this.nicAddress();
      } else if (lexer.at("=") || findAttribute(name)) {
        layer = withSetting(layer, this.setting(name, at, context));
      } else {
        throw lexer.error(`expected an attribute or "}", but found ${quoted(name)}`, at);
      }
    }
    return layer;
  }

  /** Reads the address that follows `nicaddr`. */
  nicAddress(): number {
    this.lexer.accept("=");
    const address = this.optionalNicAddress();
    if (address !== undefined) return address;
    throw this.lexer.error("expected a NIC address of six octets, such as 02:00:00:00:00:0a");
  }

  /** Reads a NIC address if one is here. */
  optionalNicAddress(): number | undefined {
    const text = this.lexer.takeMatch(NIC_ADDRESS);
    return text === undefined ? undefined : parseInt(text.replace(/[:-]/g, ""), 16);
  }
}

function misplacement({ scope, kind, key }: Attribute, context: Context): string | undefined {
  if (context === "top") return undefined;
  if (scope === "map" || scope === "file") return "can be set only at top level";
  if (context === "node" || context === kind) return undefined;
  if (context === "segment" && (kind === "lan" || key === "x" || key === "y")) return undefined;
  const owner = kind ? `a ${kind.toUpperCase()} link` : "a node";
  const here = context === "segment" ? "a LAN segment" : `a ${context.toUpperCase()} link`;
  return `is an attribute of ${owner}, not of ${here}`;
}
