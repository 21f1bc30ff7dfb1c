/**
 * The sizes and offsets of types in LLVM's text form, on wasm64.
 *
 * @module
 */
import { type Operand, UnknownIr } from "./syntax.ts";

/** How a type lies in memory. An array has one `element`, and a struct has `members`. */
export interface Shape {
  size: number;
  alignment: number;
  element?: Shape;
  members?: { offset: number; shape: Shape }[];
}

export type TypeReader = (type: string) => Shape;
type Read = Shape & { end: number };

const SIZES: Record<string, number> = {
  half: 2,
  bfloat: 2,
  float: 4,
  double: 8,
  ptr: 8,
  fp128: 16,
};
const TOKEN = /([[<])(\d+) x |(<?)\{ ?|%(?:[-\w$.]+|"[^"]*")|ptr addrspace\(\d+\)|\w+/y;

export function alignUp(value: number, alignment: number): number {
  return Math.ceil(value / alignment) * alignment;
}

function powerOfTwo(least: number): number {
  return 2 ** Math.ceil(Math.log2(Math.max(least, 1)));
}

/** A reader for a file whose named types have these bodies. */
export function typeReader(bodies: Map<string, string>): TypeReader {
  const named = new Map<string, Shape>();

  const readStruct = (text: string, from: number, isPacked: boolean): Read => {
    const members: Shape["members"] = [];
    let [size, alignment, at] = [0, 1, from];
    while (text[at] !== "}") {
      const shape = read(text, at);
      const needed = isPacked ? 1 : shape.alignment;
      members.push({ offset: alignUp(size, needed), shape });
      size = alignUp(size, needed) + shape.size;
      alignment = Math.max(alignment, needed);
      at = shape.end + (text[shape.end] === "," ? 2 : 1);
    }
    return { size: alignUp(size, alignment), alignment, members, end: at + (isPacked ? 2 : 1) };
  };

  const read = (text: string, from = 0): Read => {
    TOKEN.lastIndex = from;
    const [token, bracket, count, packing] = TOKEN.exec(text)!;
    const end = from + token.length;
    if (packing !== undefined) return readStruct(text, end, packing === "<");
    if (bracket) {
      const element = read(text, end);
      const size = bracket === "<"
        ? powerOfTwo(Number(count) * element.size)
        : Number(count) * element.size;
      const alignment = bracket === "<" ? size : element.alignment;
      return { size, alignment, element, end: element.end + 1 };
    }
    if (token.startsWith("%")) {
      if (!named.has(token)) named.set(token, read(bodies.get(token)!));
      return { ...named.get(token)!, end };
    }
    const size = /^i\d+$/.test(token)
      ? powerOfTwo(Number(token.slice(1)) / 8)
      : SIZES[token.split(" ")[0]];
    if (!size) throw new UnknownIr(`the type '${token}'`);
    return { size, alignment: Math.min(size, 16), end };
  };
  return (type) => read(type);
}

/** The offset that a `getelementptr` adds, or NaN if one of its indices is not a constant. */
export function offsetOf(shape: Shape, indices: Operand[]): number {
  let offset = 0;
  let within: Shape = { ...shape, element: shape, members: undefined };
  for (const { value } of indices) {
    const index = Number(value);
    const member = within.members?.[index];
    within = member?.shape ?? within.element!;
    offset += member?.offset ?? index * within.size;
  }
  return offset;
}
