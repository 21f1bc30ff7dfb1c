/**
 * The run-time checks that turn silent mistakes into reports.
 *
 * @module
 */
import { type IrCall, printCall, rewriteCalls, valueOf } from "./ir.ts";
import { checkNearNull } from "./near_null.ts";

/** The names that `-fsanitize` gives them. */
export const CHECKS: readonly string[] = [
  "null",
  "array-bounds",
  "integer-divide-by-zero",
  "nonnull-attribute",
];

const BAD_INDEX = "@__ubsan_handle_out_of_bounds_abort";
const HANDLERS: Record<string, string> = {
  "@__ubsan_handle_type_mismatch_v1_abort": "@__denet_null_pointer",
  "@__ubsan_handle_nonnull_arg_abort": "@__denet_null_pointer",
  "@__ubsan_handle_divrem_overflow_abort": "@__denet_zero_divisor",
};

const DECLARATIONS = `
declare void @__denet_null_pointer() cold noreturn
declare void @__denet_zero_divisor() cold noreturn
declare void @__denet_bad_index(i64, i64) cold noreturn
declare void @__denet_stray_index(i64, i64, i64) cold
`;
const OBJECT_SIZE = "@llvm.objectsize.i64.p0";

/** How far from a check's handler its comparison and its use are sought, in lines. */
const REACH = 8;
const GUARD =
  / = icmp ul[te] i64 ([^,]+), ([^,]+),.*\n +br i1 \S+, label %(\S+),.*\n\nhandler.*(\n.*)?$/;
const ELEMENT =
  / = getelementptr (?:inbounds |nuw )*(\[(\d+) x .*, ptr .*, i64 0), i64 [^,]+(?:,|$)/;

/** Calls that LLVM merged would share one place, so a fault would be reported at the wrong line. */
function callHandler(call: IrCall, callee: string, ...values: string[]): string {
  const args = values.map((value) => `i64 ${value}`);
  return printCall({ ...call, callee, args, tail: call.tail.replace(/^ #\d+/, " nomerge") });
}

/**
 * An index that leaves its array but not the variable around it, such as a struct, does no harm that
 * cnet would notice, so the runtime is told how much of the variable remains and may carry on.
 */
function checkIndex(call: IrCall, lines: string[], at: number): string[] {
  const [, index = valueOf(call.args[1]), length = "-1", onward] =
    GUARD.exec(lines.slice(Math.max(0, at - REACH), at).join("\n")) ?? [];
  const element = lines.slice(at, at + REACH).map((line) => ELEMENT.exec(line)).find(Boolean);
  const definedLater = lines.slice(at, at + REACH).map((line) => /^ +(%\S+) =/.exec(line)?.[1]);
  if (element?.[2] !== length || definedLater.some((name) => element[1].includes(`${name},`))) {
    return [callHandler(call, "@__denet_bad_index", index, length)];
  }
  return [
    `  %element.${at} = getelementptr ${element[1]}, i64 ${index}`,
    `  %room.${at} = call i64 ${OBJECT_SIZE}(ptr %element.${at}, i1 true, i1 true, i1 true)`,
    callHandler(call, "@__denet_stray_index", index, length, `%room.${at}`),
    `  br label %${onward}`,
    `unreached.${at}:`,
  ];
}

/**
 * Points Clang's checks at the runtime's handlers. Clang's own take a description of each place,
 * which would be copied into every node; ours find the place from the call stack.
 */
export function redirectChecks(ir: string): string {
  const redirected = rewriteCalls(ir, (call, lines, index) => {
    if (call.callee === BAD_INDEX) return checkIndex(call, lines, index);
    const callee = HANDLERS[call.callee];
    return callee ? [callHandler(call, callee)] : undefined;
  });
  // LLVM declares its own functions, such as the one for an object's size, when they are used.
  return checkNearNull(redirected) + DECLARATIONS;
}
