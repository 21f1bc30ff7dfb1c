/**
 * Catches the uses of the first page of memory that Clang's NULL check misses. Natively they fault,
 * but Wasm allows them.
 *
 * @module
 */
import { type Instruction, placed } from "../ir/instruction.ts";
import { instructionsOf, type IrModule, type Replacement } from "../ir/module.ts";

const SECOND_PAGE = "inttoptr (i64 4096 to ptr)";
const GUARD = `
define internal void @__denet_guard(ptr %address) alwaysinline {
  %valid = icmp uge ptr %address, ${SECOND_PAGE}
  br i1 %valid, label %onward, label %fault
fault:
  call void @__denet_null_pointer() nomerge
  unreachable
onward:
  ret void
}
`;

const FIXED_ADDRESS = /(^|[ (])(null|inttoptr)\b/;

function guardAccesses(body: Instruction[]): Replacement {
  /** For each computed address, the pointer that it starts from; undefined if that is a variable. */
  const origins = new Map<string, string | undefined>();
  const originOf = (address: string): string | undefined => {
    if (origins.has(address)) return origins.get(address);
    return address.startsWith("%") || FIXED_ADDRESS.test(address) ? address : undefined;
  };
  return body.flatMap((instruction): Replacement => {
    const { operation, result, flags, operands, metadata } = instruction;
    const [first, second, third] = operands.map(({ value }) => value);
    if (operation === "alloca") origins.set(result!, undefined);
    else if (operation === "getelementptr") origins.set(result!, originOf(first));
    else if (
      operation === "icmp" && flags[0] === "ne" && second === "null" && metadata.nosanitize
    ) {
      const origin = first.startsWith("%") && originOf(first);
      if (origin) {
        return [`  ${result} = icmp uge ptr ${origin}, ${SECOND_PAGE}${placed(instruction)}`];
      }
    } else if (
      operation === "br" && first === "false" && third.startsWith("%handler.type_mismatch")
    ) {
      // `&((T *)0)->member` is an old way to write offsetof. A real access is guarded below.
      return [`  br i1 true, label ${second}, label ${third}${placed(instruction)}`];
    } else if (operation === "load" || operation === "store") {
      const origin = originOf(operands.at(-1)!.value);
      if (origin && (flags.includes("volatile") || !origin.startsWith("%"))) {
        return [`  call void @__denet_guard(ptr ${origin})${placed(instruction)}`, instruction];
      }
    }
    return [instruction];
  });
}

/**
 * Clang compares only the final address with NULL, which lets `null[5]` and `*(int *)8` pass, and
 * does not check a volatile access at all.
 */
export function checkNullPage(module: IrModule): void {
  for (const one of module.definitions) one.body = instructionsOf(guardAccesses(one.body));
  module.add(GUARD);
}
