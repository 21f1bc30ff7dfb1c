/**
 * A frame's fields, from the C type of what was written.
 *
 * @module
 */
import type { FrameField } from "../../../core/records.ts";
import { type CType, firstPart, type Member } from "../debug_info.ts";
import { hexOf, isByte, NIC_ADDRESS, nicText, numberText, sizeOf } from "./scalars.ts";
import { stringIn, unsignedIn } from "./scalars.ts";

/** A type, with the others of its program. */
export interface Typed {
  types: CType[];
  type: CType;
}

const MOST_FIELDS = 64;
/** An array that is longer than this is data, rather than so many fields or a name. */
const LONGEST_LIST = 8, LONGEST_NAME = 32;
const CHECKSUM = /(che?c?k_?sum|cksum|crc\d*)$/i;

function bytesField(name: string, offset: number, size: number): FrameField {
  return { name, offset, size, text: `${size} byte${size === 1 ? "" : "s"}`, encoding: "bytes" };
}

function scalar(
  name: string,
  type: CType,
  bytes: Uint8Array,
  bits: Member["bits"],
): Pick<FrameField, "text" | "encoding"> | undefined {
  if (type.name === NIC_ADDRESS) return { text: nicText(bytes), encoding: "address" };
  if (type.kind === "pointer" || (type.kind === "integer" && !bits && CHECKSUM.test(name))) {
    return { text: hexOf(unsignedIn(bytes), bytes.length), encoding: "hex" };
  }
  const text = numberText(type, bytes, bits);
  if (text === undefined) return undefined;
  if (type.kind === "integer") return { text, encoding: type.isSigned ? "signed" : "unsigned" };
  return { text, encoding: type.kind === "float" ? "float" : "named" };
}

function* fieldsIn(
  frame: Uint8Array,
  types: CType[],
  type: CType,
  { name, offset, bits }: Omit<Member, "type">,
): Generator<FrameField> {
  if (offset >= frame.length) return;
  if (type.kind === "struct") {
    for (const member of type.members) {
      const path = [name, member.name].filter(Boolean).join(".");
      const place = { name: path, offset: offset + member.offset, bits: member.bits };
      yield* fieldsIn(frame, types, types[member.type], place);
    }
    return;
  }
  const size = sizeOf(type, bits);
  const isFlexible = type.kind === "array" && size === 0;
  const bytes = frame.subarray(offset, isFlexible ? undefined : offset + size);
  const isWhole = bytes.length === size;
  const known = isWhole ? scalar(name, type, bytes, bits) : undefined;
  if (known) return yield { name, offset, size, ...known, ...bits && { bits } };
  if (type.kind === "array" && isWhole) {
    const element = types[type.element];
    const text = element.name === "char" && size <= LONGEST_NAME && stringIn(bytes);
    if (text) return yield { name, offset, size, text, encoding: "text" };
    if (!isByte(element) && type.count <= LONGEST_LIST) {
      for (let index = 0; index < type.count; index++) {
        const place = { name: `${name}[${index}]`, offset: offset + index * element.size };
        yield* fieldsIn(frame, types, element, place);
      }
      return;
    }
  }
  // Nothing tells which member of a union is in use.
  if (bytes.length > 0) yield bytesField(name || "union", offset, bytes.length);
}

/** A pointer to a struct is also one to its first member, which is the frame if it holds it all. */
function frameType({ types, type }: Typed, length: number): CType | undefined {
  const first = firstPart(types, type);
  const isWrapper = type.kind === "array" ||
    (first && first.size >= length && ["struct", "union", "array"].includes(first.kind));
  if (isWrapper) return frameType({ types, type: first! }, length);
  return type.kind === "struct" ? type : undefined;
}

/** `candidates` are the types that the frame's address has been given, the latest first. */
export function fieldsOf(frame: Uint8Array, candidates: Typed[]): FrameField[] | undefined {
  const known = candidates.flatMap((candidate) => {
    const type = frameType(candidate, frame.length);
    return type ? { ...candidate, type } : [];
  });
  const chosen = known.find(({ type }) => type.size >= frame.length) ?? known[0];
  if (!chosen) return undefined;
  const { types, type } = chosen;
  const fields = [...fieldsIn(frame, types, type, { name: "", offset: 0 }).take(MOST_FIELDS)];
  if (fields.every(({ encoding }) => encoding === "bytes")) return undefined;
  const last = fields.at(-1)!;
  const end = Math.max(type.size, last.offset + last.size);
  if (end < frame.length) fields.push(bytesField("payload", end, frame.length - end));
  return fields;
}
