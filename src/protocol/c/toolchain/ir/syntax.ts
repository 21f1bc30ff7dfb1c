/**
 * The words, lists and operands that LLVM's text form is made of.
 *
 * @module
 */

/** Something that the reader does not understand, which it names. */
export class UnknownIr extends Error {}

/** A value with its type, as in `ptr noundef %frame`. */
export interface Operand {
  type: string;
  attributes: string[];
  /** Empty for the parameter of a declaration. */
  value: string;
}

/** A constant that starts with one of these takes several words. */
const EXPRESSIONS =
  /^(getelementptr|inttoptr|ptrto(int|addr)|bitcast|addrspacecast|trunc|add|sub|xor|splat|(extract|insert)element|shufflevector|dso_local_equivalent|no_cfi)$/;
const STRING_OR_SYMBOL = /[@%](?:[-\w$.]+|"[^"]*")|"[^"]*"/g;

/** Splits `text` at each `separator` that is outside all brackets and strings. */
function split(text: string, separator: string): string[] {
  const parts: string[] = [];
  let [depth, start] = [0, 0];
  for (let at = 0; at <= text.length; at++) {
    const character = text[at];
    if (character === '"') at = Math.max(at, text.indexOf('"', at + 1));
    else if (at === text.length || (depth === 0 && character === separator)) {
      if (at > start) parts.push(text.slice(start, at).trim());
      start = at + 1;
    } else if ("([{<".includes(character)) depth++;
    else if (")]}>".includes(character)) depth--;
  }
  if (depth !== 0) throw new UnknownIr(`the brackets of '${text.slice(0, 60)}'`);
  return parts;
}

export function wordsOf(text: string): string[] {
  return split(text, " ");
}

export function itemsOf(text: string): string[] {
  return split(text, ",");
}

/** The name and the items of a word such as `@f(a, b)` or `byval(T)`. */
export function applicationOf(word: string): { name: string; items: string[] } {
  const open = word.indexOf("(", word[1] === '"' ? word.indexOf('"', 2) : 0);
  return { name: word.slice(0, open), items: itemsOf(word.slice(open + 1, -1)) };
}

/** How many of `words` a type at their start takes. */
export function typeLength(words: string[]): number {
  return words[1]?.startsWith("addrspace(") ? 2 : 1;
}

export function operandOf(text: string): Operand {
  const words = wordsOf(text);
  const type = words.splice(0, typeLength(words)).join(" ");
  const start = words.findIndex((word) => EXPRESSIONS.test(word));
  const value = words.splice(start < 0 ? -1 : start).join(" ");
  return { type, attributes: words, value };
}

export function printOperand({ type, attributes, value }: Operand): string {
  return [type, ...attributes, value].join(" ").trimEnd();
}

/** The type of what is passed by value through this pointer, if it is. */
export function passedByValue({ attributes }: Operand): string | undefined {
  const attribute = attributes.find((word) => word.startsWith("byval("));
  return attribute && applicationOf(attribute).items[0];
}

/** Whether the pointer stands for a struct that is passed or returned. */
export function isStruct({ attributes }: Operand): boolean {
  return attributes.some((word) => /^(byval|sret)\(/.test(word));
}

/** Each `@global` or `%local` that `text` names, outside its strings. */
export function symbolsIn(text: string): string[] {
  return (text.match(STRING_OR_SYMBOL) ?? []).filter((word) => word[0] !== '"');
}

/** LLVM writes each byte that is not plain ASCII as a backslash and two hexadecimal digits. */
export function unescaped(text: string): string {
  return text.replace(
    /(\\[0-9A-F]{2})+|\\\\/g,
    (run) =>
      run === "\\\\"
        ? "\\"
        : new TextDecoder().decode(Uint8Array.fromHex(run.replaceAll("\\", ""))),
  );
}

/** A symbol as the source spells it. */
export function nameOf(symbol: string): string {
  return unescaped(symbol.slice(1).replaceAll('"', ""));
}
