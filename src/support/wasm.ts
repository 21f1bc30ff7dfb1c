/**
 * Just enough of WebAssembly's binary format to adjust what the linker makes.
 *
 * @module
 */

export enum SectionId {
  Custom = 0,
  Type = 1,
  Import = 2,
  Function = 3,
  Memory = 5,
  Export = 7,
  Code = 10,
  Data = 11,
  DataCount = 12,
}

export enum ExternalKind {
  Function,
  Table,
  Memory,
  Global,
}

/** One section of a module. */
export interface Section {
  id: SectionId;
  /** A custom section's name, which `body` leaves out. */
  name?: string;
  body: Uint8Array;
}

/** One import, with the bytes that describe its type. */
export interface Import {
  module: string;
  name: string;
  kind: ExternalKind;
  type: Uint8Array;
}

const PREAMBLE = [0, 0x61, 0x73, 0x6d, 1, 0, 0, 0];

/** A position in some bytes, from which values are read in turn. */
export class Cursor {
  constructor(readonly bytes: Uint8Array, public at: number = 0) {}

  get done(): boolean {
    return this.at >= this.bytes.length;
  }

  byte(): number {
    return this.bytes[this.at++];
  }

  /** An unsigned LEB128 number. */
  unsigned(): number {
    let value = 0;
    for (let scale = 1;; scale *= 128) {
      const byte = this.byte();
      value += (byte & 127) * scale;
      if (!(byte & 128)) return value;
    }
  }

  /** A signed LEB128 number. */
  signed(): number {
    const start = this.at;
    const value = this.unsigned();
    return this.bytes[this.at - 1] & 64 ? value - 128 ** (this.at - start) : value;
  }

  /** A little-endian number of `size` bytes. */
  fixed(size: number): number {
    return this.take(size).reduceRight((value, byte) => value * 256 + byte, 0);
  }

  take(length: number): Uint8Array {
    return this.bytes.subarray(this.at, this.at += length);
  }

  /** Bytes that follow their own length. */
  sized(): Uint8Array {
    return this.take(this.unsigned());
  }

  name(): string {
    return new TextDecoder().decode(this.sized());
  }

  /** Items that follow their own count. */
  list<T>(item: (cursor: Cursor) => T): T[] {
    return Array.from({ length: this.unsigned() }, () => item(this));
  }
}

export function unsigned(value: number): number[] {
  return value < 128 ? [value] : [value & 127 | 128, ...unsigned(value >>> 7)];
}

export function concat(parts: ArrayLike<number>[]): Uint8Array<ArrayBuffer> {
  const whole = new Uint8Array(parts.reduce((sum, part) => sum + part.length, 0));
  let at = 0;
  for (const part of parts) {
    whole.set(part, at);
    at += part.length;
  }
  return whole;
}

export function sized(bytes: ArrayLike<number>): Uint8Array {
  return concat([unsigned(bytes.length), bytes]);
}

export function list(items: ArrayLike<number>[]): Uint8Array {
  return concat([unsigned(items.length), ...items]);
}

export function named(text: string): Uint8Array {
  return sized(new TextEncoder().encode(text));
}

/** A module as a list of sections, whose bodies are views of its bytes. */
export class ModuleFile {
  sections: Section[] = [];

  constructor(bytes: Uint8Array) {
    for (const cursor = new Cursor(bytes, PREAMBLE.length); !cursor.done;) {
      const id = cursor.byte();
      const content = new Cursor(cursor.sized());
      const name = id === SectionId.Custom ? content.name() : undefined;
      this.sections.push({ id, name, body: content.bytes.subarray(content.at) });
    }
  }

  /** A standard section by its id, or a custom one by its name. */
  section(which: SectionId | string): Section | undefined {
    return this.sections.find(({ id, name }) => (name ?? id) === which);
  }

  /** The entries of a section that is a list; none if the section is absent. */
  entries<T>(id: SectionId, item: (cursor: Cursor) => T): T[] {
    const section = this.section(id);
    return section ? new Cursor(section.body).list(item) : [];
  }

  get imports(): Import[] {
    return this.entries(SectionId.Import, (cursor) => {
      const [module, name, kind] = [cursor.name(), cursor.name(), cursor.byte()];
      const start = cursor.at;
      if (kind === ExternalKind.Function) cursor.unsigned();
      else if (kind === ExternalKind.Global) cursor.take(2);
      else {
        if (kind === ExternalKind.Table) cursor.byte();
        const hasMaximum = cursor.byte() & 1;
        cursor.unsigned();
        if (hasMaximum) cursor.unsigned();
      }
      return { module, name, kind, type: cursor.bytes.subarray(start, cursor.at) };
    });
  }

  set imports(imports: Import[]) {
    this.section(SectionId.Import)!.body = list(
      imports.map(({ module, name, kind, type }) =>
        concat([named(module), named(name), [kind], type])
      ),
    );
  }

  /** The index of each export, by name. */
  get exports(): Map<string, number> {
    return new Map(this.entries(SectionId.Export, (cursor) => {
      const [name, _kind, index] = [cursor.name(), cursor.byte(), cursor.unsigned()];
      return [name, index];
    }));
  }

  setCustom(name: string, body: Uint8Array): void {
    const section = this.section(name);
    if (section) section.body = body;
    else this.sections.push({ id: SectionId.Custom, name, body });
  }

  get bodies(): Uint8Array[] {
    return this.entries(SectionId.Code, (cursor) => cursor.sized());
  }

  encode(): Uint8Array<ArrayBuffer> {
    return concat([
      PREAMBLE,
      ...this.sections.flatMap(({ id, name, body }) => [
        [id],
        sized(name === undefined ? body : concat([named(name), body])),
      ]),
    ]);
  }
}
