/**
 * Finds the copies that aim at an array in a struct, and so must not run on into the next member.
 *
 * @module
 */
import { CHECKER } from "../../../constants.ts";
import { constantElement, type Instruction, placed } from "../../ir/instruction.ts";
import { nameOf } from "../../ir/syntax.ts";
import { offsetOf, type Shape } from "../../ir/type_sizes.ts";
import { sourceName, type Surroundings } from "./locals.ts";

export const MEMBER_DECLARATIONS = `
declare void @${CHECKER}member(ptr, i64, ptr, i64, i64)
declare i64 @${CHECKER}length(i32, ptr, i32)
declare i64 @${CHECKER}text_size(ptr)
`;

/** A shorter one may well be the first field of a header that is copied as a whole. */
const LEAST_SIZE = 16;
const COPY = /^@(?:llvm\.)?(memcpy|memmove|strncpy)\b/;
const READ = /^@(CNET|__denet_int)_(read_(?:application|physical))$/;

interface Member {
  start: string;
  size: number;
  /** The size of its struct, if it comes first there. */
  whole?: number;
}

/** The array that starts at this offset, unless nothing follows it. */
function arrayAt(shape: Shape, offset: number, isLast = true): Shape | undefined {
  if (shape.element) return offset === 0 && !isLast ? shape : undefined;
  const index = shape.members?.findLastIndex((member) => member.offset <= offset) ?? -1;
  const member = shape.members?.[index];
  const endsIt = isLast && index === shape.members?.length! - 1;
  return member && arrayAt(member.shape, offset - member.offset, endsIt);
}

export class Members {
  readonly #definitions: Map<string | undefined, Instruction>;
  #count = 0;

  /** `shapeOfGlobal` is for constant addresses, whose steps Clang has folded. */
  constructor(
    body: Instruction[],
    readonly around: Surroundings,
    readonly shapeOfGlobal: (name: string) => Shape | undefined,
  ) {
    this.#definitions = new Map(body.map((one) => [one.result, one]));
  }

  /** What must follow a call. The usual checks come first, and know more about a longer overrun. */
  checksAfter(instruction: Instruction): string[] {
    const { callee = "", args = [], result } = instruction.call ?? {};
    const [copy, read] = [COPY.exec(callee), READ.exec(callee)];
    if (!copy && !read && callee !== "@strcpy") return [];
    const target = args[read ? 1 : 0]?.value ?? "";
    const member = args.length >= (copy || read ? 3 : 2) && this.#memberAt(target);
    if (!member || member.size < LEAST_SIZE || (copy && args[2].type !== "i64")) return [];
    const size = `%member.${this.#count++}`;
    const measure = copy
      ? `add i64 ${args[2].value}, 0`
      : read
      ? `call i64 @${CHECKER}length(i32 ${result}, ptr ${args[2].value}, i32 ${
        read[1] === "CNET" ? 8 : 4
      })`
      : `call i64 @${CHECKER}text_size(ptr ${target})`;
    const note = this.around.note({
      name: member.start[0] === "%" ? sourceName(member.start, this.around) : undefined,
      within: copy?.[1] ?? (read ? `CNET_${read[2]}` : nameOf(callee)),
      size: member.size,
    });
    return [
      `  ${size} = ${measure}`,
      `  ${size}.end = getelementptr i8, ptr ${member.start}, i64 ${member.size}`,
      `  call void @${CHECKER}member(ptr ${target}, i64 ${size}, ptr ${size}.end, ` +
      `i64 ${member.whole ?? -1}, i64 ${note})${placed(instruction)}`,
    ];
  }

  /** A pointer to a struct, or to a member that is no array, may be meant for all that follows. */
  #memberAt(address: string): Member | undefined {
    const { types } = this.around;
    const constant = constantElement(address), step = constant ?? this.#definitions.get(address);
    if (!step || (!constant && (step as Instruction).operation !== "getelementptr")) {
      return undefined;
    }
    const [{ value: base }, ...indices] = step.operands;
    if (constant) {
      const [whole, offset] = [this.shapeOfGlobal(base), offsetOf(types(step.type!), indices)];
      const array = whole && offset > 0 && arrayAt(whole, offset);
      return array ? { start: address, size: array.size } : undefined;
    }
    if (!step.type!.startsWith("%struct.")) {
      return step.type![0] === "%" ? undefined : this.#memberAt(base);
    }
    const shape = types(step.type!), index = Number(indices[1]?.value);
    const member = indices.length === 2 && index < shape.members!.length - 1 &&
      shape.members![index];
    if (!member || !member.shape.element) return undefined;
    return { start: address, size: member.shape.size, whole: index === 0 ? shape.size : undefined };
  }
}
