/**
 * The run-time checks that turn silent mistakes into reports.
 *
 * @module
 */
import { printCall, rewriteCalls, valueOf } from "./ir.ts";

/** The names that `-fsanitize` gives them. */
export const CHECKS: readonly string[] = [
  "null",
  "array-bounds",
  "integer-divide-by-zero",
  "nonnull-attribute",
];

const HANDLERS: Record<string, string> = {
  "@__ubsan_handle_type_mismatch_v1_abort": "@__denet_null_pointer",
  "@__ubsan_handle_nonnull_arg_abort": "@__denet_null_pointer",
  "@__ubsan_handle_divrem_overflow_abort": "@__denet_zero_divisor",
  "@__ubsan_handle_out_of_bounds_abort": "@__denet_bad_index",
};

const DECLARATIONS = `
declare void @__denet_null_pointer() cold noreturn
declare void @__denet_zero_divisor() cold noreturn
declare void @__denet_bad_index(i64, i64) cold noreturn
`;

/** The index and length in the comparison that guards the handler on line `index`. */
function boundsBefore(lines: string[], index: number): string[] | undefined {
  for (let line = index; line >= 0 && !lines[line].startsWith("define "); line--) {
    if (!lines[line].includes("label %handler.out_of_bounds")) continue;
    const comparison = / = icmp ul[te] i64 ([^,]+), ([^,]+),/.exec(lines[line - 1]);
    return comparison ? [`i64 ${comparison[1]}`, `i64 ${comparison[2]}`] : undefined;
  }
}

/**
 * Points Clang's checks at the runtime's handlers. Clang's own take a description of each place,
 * which would be copied into every node; ours find the place from the call stack.
 */
export function redirectChecks(ir: string): string {
  return rewriteCalls(ir, (call, lines, index) => {
    const callee = HANDLERS[call.callee];
    if (!callee) return undefined;
    const args = callee.endsWith("bad_index")
      ? boundsBefore(lines, index) ?? [`i64 ${valueOf(call.args[1])}`, "i64 -1"]
      : [];
    return [printCall({ ...call, callee, args })];
  }) + DECLARATIONS;
}
