/**
 * Reads C's variables from the protocols' memory, whatever a protocol has done to it.
 *
 * @module
 */
import { elements, hexText, shortened } from "../../inspection.ts";
import type { Part, Parts, Value } from "../../values.ts";
import { STACK_BYTES } from "../constants.ts";
import type { CType, Member } from "../debug_info.ts";
import type { BlockFinder } from "./blocks.ts";
import { hexOf, isByte, NIC_ADDRESS, nicText, numberText, sizeOf, stringIn } from "./scalars.ts";

// These follow libc/container.h, sequence.c and hashtable.c.
const QUEUE = 0x51554555, VECTOR = 0x56454354, HASHTABLE = 0x48415348;
const CONTAINER_BYTES = 40, ITEM_BYTES = 16, ENTRY_BYTES = 24;

const NULL_PAGE = 4096;
const STRING_BYTES = 1024;
const BYTE: CType = { name: "byte", size: 1, kind: "integer", isSigned: false, isCharacter: false };
const UNREADABLE: Value = { type: "", text: "(outside memory)" };

function named(type: string, { text, parts, unshown }: Omit<Value, "type">): Value {
  return { type, text, parts, unshown };
}

export class Reader {
  readonly #bytes: Uint8Array;
  readonly #view: DataView;
  readonly #withPointers = new Map<CType, boolean>();
  readonly #layouts = new Map<CType, string>();

  constructor(buffer: ArrayBufferLike, readonly types: CType[], readonly blockAt: BlockFinder) {
    this.#bytes = new Uint8Array(buffer);
    this.#view = new DataView(buffer);
  }

  valueAt(type: CType, at: number, bits?: Member["bits"]): Value {
    const size = sizeOf(type, bits);
    if (!this.#holds(at, size)) return UNREADABLE;
    const bytes = this.#bytes.subarray(at, at + size);
    const { name } = type;
    switch (type.kind) {
      case "pointer":
        return named(name, this.#pointer(this.types[type.target], at));
      case "array":
        if (name === NIC_ADDRESS) return { type: name, text: nicText(bytes) };
        return named(name, this.#array(this.types[type.element], at, type.count));
      case "struct":
      case "union":
        return { type: name, parts: this.#members(type, at, ".") };
    }
    const text = numberText(type, bytes, bits) ?? hexText(size, (index) => bytes[index]);
    const isLetter = name === "char" && !bits && bytes[0] >= 32 && bytes[0] < 127;
    return { type: name, text: isLetter ? `${text} '${String.fromCharCode(bytes[0])}'` : text };
  }

  #holds(at: number, size: number): boolean {
    return at >= NULL_PAGE && size >= 0 && at + size <= this.#bytes.length;
  }

  #word(at: number): number {
    return this.#holds(at, 8) ? Number(this.#view.getBigUint64(at, true)) : 0;
  }

  #hasPointers(type: CType): boolean {
    if (type.kind === "array") return this.#hasPointers(this.types[type.element]);
    if (type.kind !== "struct" && type.kind !== "union") return type.kind === "pointer";
    return this.#withPointers.getOrInsertComputed(
      type,
      () => type.members.some((member) => this.#hasPointers(this.types[member.type])),
    );
  }

  /** Those of an anonymous struct or union count as its parent's. */
  #flattened(type: CType, at: number): Member[] {
    return ("members" in type ? type.members : []).flatMap((member) => {
      const offset = at + member.offset;
      return member.name ? { ...member, offset } : this.#flattened(this.types[member.type], offset);
    });
  }

  /** Alike for a struct and its typedefs, but not for its first member, which has its address too. */
  #layoutOf(type: CType): string {
    return this.#layouts.getOrInsertComputed(type, () => {
      const [first] = this.#flattened(type, 0);
      const inner = first ? `${first.name} ${this.#layoutOf(this.types[first.type])}` : "";
      return `${type.size} ${inner}`;
    });
  }

  #members(type: CType, at: number, joint: string): Parts {
    const members = this.#flattened(type, at);
    return {
      count: members.length,
      identity: `${at} ${this.#layoutOf(type)}`,
      bytes: this.#hasPointers(type) ? undefined : () => this.#bytes.subarray(at, at + type.size),
      list: () =>
        members.values().map(({ name, type, offset, bits }): Part => (
          { name, step: joint + name, value: this.valueAt(this.types[type], offset, bits) }
        )),
    };
  }

  #array(element: CType, at: number, count: number): Omit<Value, "type"> {
    const bytes = this.#bytes.subarray(at, at + count * element.size);
    const parts = elements(count, (index) => this.valueAt(element, at + index * element.size));
    if (!this.#hasPointers(element)) parts.bytes = () => bytes;
    if (element !== BYTE && !isByte(element)) return { parts };
    const start = bytes.subarray(0, STRING_BYTES);
    const string = element.name === "char" ? stringIn(start) : undefined;
    // What starts with a zero and goes on is more likely data than an empty string.
    const isString = string || (string === "" && !start.some(Boolean));
    const text = isString ? JSON.stringify(shortened(string!)) : hexText(count, (at) => bytes[at]);
    return { text, parts: { ...parts, isClosed: true } };
  }

  #pointer(target: CType, at: number): Omit<Value, "type"> {
    const address = this.#word(at);
    const text = hexOf(this.#view.getBigUint64(at, true));
    if (address === 0) return { text: "NULL" };
    if (target.kind === "function") return { text: `function ${address}` };
    if (!this.#holds(address, target.size)) return { text: `${text} (not a valid address)` };
    if (address < STACK_BYTES) return { text: `${text} (a local variable)` };
    const block = this.blockAt(address);
    if (block === "freed") return { text: `${text} (freed)` };
    const beyond = (shown: number): Uint8Array | undefined =>
      block && block.size > shown
        ? this.#bytes.subarray(address + shown, address + block.size)
        : undefined;
    if (target.size === 0) {
      const bytes = block && !block.slack ? this.#array(BYTE, address, block.size) : undefined;
      return this.#container(address) ?? {
        ...bytes ?? { unshown: beyond(0) },
        text: `${text} ${bytes?.text ?? ""}`.trim(),
      };
    }
    if (isByte(target)) {
      const room = this.#bytes.subarray(address, address + (block?.size ?? STRING_BYTES));
      const { text: content, parts } = this.#array(target, address, room.length);
      const unshown = block ? undefined : this.#unboundedBytes(address);
      return { text: `${text} ${content}`, parts: block && parts, unshown };
    }
    // The smallest block has room for several small things, and most often holds one.
    const count = block && block.slack < block.size ? Math.floor(block.size / target.size) : 1;
    if (
      count > 1 && block!.size - count * target.size <= block!.slack && !this.#isOpenEnded(target)
    ) {
      return { ...this.#array(target, address, count), text: `${text} (room for ${count})` };
    }
    const isStruct = target.kind === "struct" || target.kind === "union";
    const parts = isStruct
      ? this.#members(target, address, "->")
      : elements(1, () => this.valueAt(target, address));
    return { text, parts, unshown: beyond(target.size) };
  }

  /** Where no block says how many there are, they are taken to end as a string does. */
  #unboundedBytes(at: number): Uint8Array {
    return this.#bytes.subarray(at, Math.max(at, this.#bytes.indexOf(0, at)));
  }

  /** Whether a struct ends in an array that is meant to run on to the end of its block. */
  #isOpenEnded(type: CType): boolean {
    const last = type.kind === "struct" ? this.types[type.members.at(-1)?.type ?? 0] : undefined;
    return last?.kind === "array" && last.count <= 1;
  }

  #item(at: number): Value {
    const [start, size] = [this.#word(at), this.#word(at + 8)];
    if (!this.#holds(start, size)) return UNREADABLE;
    return { ...this.#array(BYTE, start, size), type: `byte[${size}]` };
  }

  /** A queue, vector or hash table of the support library. */
  #container(at: number): Omit<Value, "type"> | undefined {
    const kind = this.#holds(at, CONTAINER_BYTES) && this.#view.getUint32(at, true);
    const words = [8, 16, 24, 32].map((offset) => this.#word(at + offset));
    const counted = (parts: Parts): Omit<Value, "type"> => (
      { text: `${parts.count} item${parts.count === 1 ? "" : "s"}`, parts }
    );
    if (kind === QUEUE || kind === VECTOR) {
      const [first, count, capacity, items] = words;
      if (count > capacity || (count > 0 && !this.#holds(items, capacity * ITEM_BYTES))) return;
      return counted(
        elements(count, (index) => this.#item(items + (first + index) % capacity * ITEM_BYTES)),
      );
    }
    const [count, bucketCount, buckets] = words;
    if (kind !== HASHTABLE || !this.#holds(buckets, Math.max(count, bucketCount * 8))) return;
    return counted({ count, list: () => this.#entries(buckets, bucketCount).take(count) });
  }

  *#entries(buckets: number, bucketCount: number): Generator<Part> {
    for (let bucket = buckets; bucket < buckets + bucketCount * 8; bucket += 8) {
      for (let entry = this.#word(bucket); entry; entry = this.#word(entry)) {
        const key = this.#bytes.subarray(entry + ENTRY_BYTES, entry + ENTRY_BYTES + STRING_BYTES);
        const name = JSON.stringify(shortened(stringIn(key) ?? "?"));
        yield { name, step: `[${name}]`, value: this.#item(entry + 8) };
      }
    }
  }
}
