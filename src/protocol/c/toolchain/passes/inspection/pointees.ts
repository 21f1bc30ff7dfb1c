/**
 * Works out the declared type of what a pointer leads to, in a function that is not yet optimised.
 * Where the code leaves any doubt, there is no answer.
 *
 * @module
 */
import { type CType, firstPart, partAt } from "../../../debug_info.ts";
import type { DebugTypes } from "./debug_types.ts";
import { NAME, splitList, valueOf } from "../../ir/text.ts";
import type { Shape, TypeReader } from "../../ir/type_sizes.ts";

/** What the functions of one file share. */
export interface Declarations {
  debug: DebugTypes;
  shapes: TypeReader;
  /** By `@name`. */
  globals: Map<string, CType>;
}

const DECLARED = new RegExp(String.raw`#dbg_declare\(ptr (%${NAME}), (!\d+), !DIExpression\(\)`);
const DEFINED = new RegExp(String.raw`^  (%${NAME}) = (.*)`);
const LOAD = /^load (?:volatile )?ptr, ptr /;
const ELEMENT = /^getelementptr (?:inbounds |nuw |nusw )*\(?/;
const LONGEST_CHAIN = 32;

export class Pointees {
  readonly #types: CType[];
  readonly #locals = new Map<string, string>();
  readonly #definitions = new Map<string, string>();

  constructor(readonly lines: string[], readonly file: Declarations) {
    this.#types = file.debug.types;
    for (const line of lines) {
      const [declared, defined] = [DECLARED.exec(line), DEFINED.exec(line)];
      if (declared) this.#locals.set(declared[1], declared[2]);
      if (defined) this.#definitions.set(defined[1], defined[2]);
    }
  }

  of(value: string, steps = 0): CType | undefined {
    const { debug, globals } = this.file;
    if (steps > LONGEST_CHAIN) return undefined;
    const local = this.#locals.get(value);
    if (local) return this.#types[debug.typeOf(debug.node(local).type)];
    if (value.startsWith("@")) return globals.get(value);
    const text = this.#definitions.get(value) ?? value;
    const [start] = LOAD.exec(text) ?? ELEMENT.exec(text) ?? [];
    if (!start) return undefined;
    const operands = splitList(`${text})`, start.length).items.filter((one) => one[0] !== "!");
    return start.startsWith("load")
      ? this.#loaded(operands[0], steps + 1)
      : this.#element(operands, steps + 1);
  }

  /** Clang takes no step to a part that lies at the start of a global. */
  #leading(type: CType | undefined, fits: (type: CType) => boolean): CType | undefined {
    while (type && !fits(type)) type = firstPart(this.#types, type);
    return type;
  }

  #loaded(address: string, steps: number): CType | undefined {
    const pointer = this.#leading(this.of(address, steps), ({ kind }) => kind === "pointer");
    if (pointer?.kind !== "pointer") return undefined;
    const target = this.#types[pointer.target];
    if (target.size > 1) return target;
    const stored = this.#locals.has(address) && this.#onlyValueOf(address);
    return stored ? this.of(stored, steps) : undefined;
  }

  /** What a local `void *` or `char *` is set to, if that happens once and nothing else can. */
  #onlyValueOf(local: string): string | undefined {
    const name = RegExp.escape(local);
    const use = new RegExp(`${name}(?![-\\w$.])`);
    const harmless = new RegExp(
      `= alloca |#dbg_|@llvm\\.lifetime|= load ptr, ptr ${name},|^  store ptr null, `,
    );
    const others = this.lines.filter((line) => use.test(line) && !harmless.test(line));
    if (others.length !== 1) return undefined;
    return new RegExp(`^  store ptr (.*), ptr ${name}, align`).exec(others[0])?.[1];
  }

  #element([shapeText, base, ...indices]: string[], steps: number): CType | undefined {
    const whole = this.of(valueOf(base), steps);
    const numbers = indices.map((index) => Number(valueOf(index)));
    if (shapeText === "i8") return whole && partAt(this.#types, whole, numbers[0]);
    let shape: Shape = this.file.shapes(shapeText);
    const isLike = ({ size, kind }: CType): boolean =>
      size === shape.size && (kind === "array") === !!shape.element &&
      (kind === "struct" || kind === "union") === !!shape.members;
    let type = this.#leading(whole, isLike);
    for (const index of numbers.slice(1)) {
      const member = shape.members?.[index];
      if (type?.kind === "array") type = this.#types[type.element];
      else if (type?.kind === "struct" && member) {
        const found = type.members.findLast(({ offset, bits }) =>
          offset === member.offset && !bits
        );
        type = found && this.#types[found.type];
      } else return undefined;
      shape = member?.shape ?? shape.element!;
      if (type && !isLike(type)) return undefined;
    }
    return type;
  }
}
