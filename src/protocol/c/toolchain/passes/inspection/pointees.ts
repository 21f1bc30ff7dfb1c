/**
 * Works out the declared type of what a pointer leads to, in a function that is not yet optimised.
 * Where the code leaves any doubt, there is no answer.
 *
 * @module
 */
import { type CType, firstPart, partAt } from "../../../debug_info.ts";
import type { DebugTypes } from "./debug_types.ts";
import { constantElement, type Instruction, usesOf } from "../../ir/instruction.ts";
import type { Shape, TypeReader } from "../../ir/type_sizes.ts";

/** What the functions of one file share. */
export interface Declarations {
  debug: DebugTypes;
  shapes: TypeReader;
  /** By `@name`. */
  globals: Map<string, CType>;
}

const LONGEST_CHAIN = 32;

export class Pointees {
  readonly #types: CType[];
  readonly #locals = new Map<string, string>();
  readonly #definitions = new Map<string, Instruction>();

  constructor(readonly body: Instruction[], readonly file: Declarations) {
    this.#types = file.debug.types;
    for (const instruction of body) {
      const { operation, result, operands: [address, variable, expression] } = instruction;
      if (result) this.#definitions.set(result, instruction);
      if (operation === "#dbg_declare" && expression.value === "!DIExpression()") {
        this.#locals.set(address.value, variable.value);
      }
    }
  }

  of(value: string, steps = 0): CType | undefined {
    const { debug, globals } = this.file;
    if (steps > LONGEST_CHAIN) return undefined;
    const local = this.#locals.get(value);
    if (local) return this.#types[debug.typeOf(debug.metadata.node(local).type)];
    if (value.startsWith("@")) return globals.get(value);
    const definition = this.#definitions.get(value);
    if (definition?.operation === "load" && definition.type === "ptr") {
      return this.#loaded(definition.operands[0].value, steps + 1);
    }
    const element = definition?.operation === "getelementptr" ? definition : constantElement(value);
    return element && this.#element(element, steps + 1);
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
    const isHarmless = ({ operation, type, operands, call }: Instruction): boolean =>
      operation.startsWith("#dbg_") || !!call?.callee.startsWith("@llvm.lifetime") ||
      (operation === "load" && type === "ptr") ||
      (operation === "store" && operands[0].value === "null");
    const others = this.body.filter((one) => usesOf(one).includes(local) && !isHarmless(one));
    if (others.length !== 1 || others[0].operation !== "store") return undefined;
    const [stored, address] = others[0].operands;
    return stored.type === "ptr" && address.value === local ? stored.value : undefined;
  }

  #element(step: Pick<Instruction, "type" | "operands">, steps: number): CType | undefined {
    const [base, ...indices] = step.operands;
    const whole = this.of(base.value, steps);
    const numbers = indices.map(({ value }) => Number(value));
    if (step.type === "i8") return whole && partAt(this.#types, whole, numbers[0]);
    let shape: Shape = this.file.shapes(step.type!);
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
