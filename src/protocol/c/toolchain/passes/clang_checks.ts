/**
 * The run-time checks that turn silent mistakes into reports.
 *
 * @module
 */
import { ONLY_LOOKS } from "./memory/instrument.ts";
import { type IrCall, NAME, printCall, rewriteCalls, valueOf } from "../ir/text.ts";
import { checkNullPage } from "./null_page.ts";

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
declare void @__denet_index_outside(i64, i64, ptr) cold noreturn
declare void @__denet_index_astray(i64, i64, i64, ptr, ptr) cold`;
const OBJECT_SIZE = "@llvm.objectsize.i64.p0";

/** How far from a check's handler its comparison and its use are sought, in lines. */
const REACH = 8;
const GUARD =
  / = icmp ul[te] i64 ([^,]+), ([^,]+),.*\n +br i1 \S+, label %(\S+),.*\n\nhandler.*(\n.*)?$/;
const ELEMENT =
  / = getelementptr (?:inbounds |nuw )*(\[(\d+) x .*?, ptr (.*), i64 0), i64 [^,]+(?:,|$)/;
const BASE = new RegExp(`getelementptr .*?ptr ([@%]${NAME})`);

/** Calls that LLVM merged would share one place, so a fault would be reported at the wrong line. */
function callHandler(call: IrCall, callee: string, ...args: string[]): string {
  return printCall({ ...call, callee, args, tail: call.tail.replace(/^ #\d+/, " nomerge") });
}

/**
 * An index that leaves its array but not the variable or heap block around it, such as a struct,
 * does no harm that cnet would notice, so the runtime is told what it needs to carry on.
 */
function checkIndex(call: IrCall, lines: string[], at: number, isChecked: boolean): string[] {
  const [, index = valueOf(call.args[1]), length = "-1", onward] =
    GUARD.exec(lines.slice(Math.max(0, at - REACH), at).join("\n")) ?? [];
  const following = lines.slice(at, at + REACH);
  const element = following.map((line) => ELEMENT.exec(line)).find(Boolean);
  const definedLater = following.map((line) => /^ +(%\S+) =/.exec(line)?.[1]);
  const values = [`i64 ${index}`, `i64 ${length}`];
  if (element?.[2] !== length || definedLater.includes(element[3])) {
    // The handler is followed by `unreachable`, a blank line, a label and perhaps a conversion.
    const base = isChecked && BASE.exec(following.slice(4, 6).join("\n"))?.[1];
    const array = base && !definedLater.includes(base) ? base : "null";
    return [callHandler(call, "@__denet_index_outside", ...values, `ptr ${array}`)];
  }
  const [array, target] = [`ptr ${element[3]}`, `ptr %element.${at}`];
  const astray = (...args: string[]): string =>
    callHandler(call, "@__denet_index_astray", ...values, ...args);
  return [
    `  %element.${at} = getelementptr ${element[1]}, i64 ${index}`,
    ...isChecked ? [astray("i64 0", array, target)] : [
      `  %room.${at} = call i64 ${OBJECT_SIZE}(${target}, i1 true, i1 true, i1 true)`,
      // A variable's address is kept from the runtime, or it could not be optimised so well.
      `  %extent.${at} = call i64 ${OBJECT_SIZE}(${array}, i1 false, i1 true, i1 false)`,
      `  %unknown.${at} = icmp eq i64 %extent.${at}, -1`,
      `  %from.${at} = select i1 %unknown.${at}, ${array}, ptr null`,
      `  %to.${at} = select i1 %unknown.${at}, ${target}, ptr null`,
      astray(`i64 %room.${at}`, `ptr %from.${at}`, `ptr %to.${at}`),
    ],
    `  br label %${onward}`,
    `unreached.${at}:`,
  ];
}

/**
 * Points Clang's checks at the runtime's handlers. Clang's own take a description of each place,
 * which would be copied into every node; ours find the place from the call stack.
 */
export function redirectChecks(ir: string, isChecked: boolean): string {
  const redirected = rewriteCalls(ir, (call, lines, index) => {
    if (call.callee === BAD_INDEX) return checkIndex(call, lines, index, isChecked);
    const callee = HANDLERS[call.callee];
    return callee ? [callHandler(call, callee)] : undefined;
  });
  // LLVM declares its own functions, such as the one for an object's size, when they are used.
  return `${checkNullPage(redirected)}${DECLARATIONS} ${isChecked ? ONLY_LOOKS : ""}\n`;
}
