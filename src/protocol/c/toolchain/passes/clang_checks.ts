/**
 * The run-time checks that turn silent mistakes into reports.
 *
 * @module
 */
import { ONLY_LOOKS } from "./memory/instrument.ts";
import { type Call, constantElement, type Instruction, printCall } from "../ir/instruction.ts";
import type { IrModule } from "../ir/module.ts";
import { operandOf, printOperand } from "../ir/syntax.ts";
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

/** How many instructions from a check's handler on may hold the use of the index. */
const REACH = 7;

/** Calls that LLVM merged would share one place, so a fault would be reported at the wrong line. */
function callHandler(call: Call, callee: string, ...args: string[]): string {
  return printCall({ ...call, callee, args: args.map(operandOf), suffix: ["nomerge"] });
}

/** The index and the length that were compared before the handler at `at`, and the block to go on to. */
function guardOf(body: Instruction[], at: number): [string, string, string] | [] {
  const start = body[at - 1]?.operation === "label" ? at - 1 : at - 2;
  const [comparison, branch, label] = body.slice(Math.max(0, start - 2), start + 1);
  const isGuard = label?.result?.startsWith("%handler") && branch.operands.length === 3 &&
    comparison.operation === "icmp" && /^ul[te]$/.test(comparison.flags[0]) &&
    comparison.operands[0].type === "i64";
  return isGuard
    ? [comparison.operands[0].value, comparison.operands[1].value, branch.operands[1].value]
    : [];
}

function isElementOfArray({ operation, type, operands }: Instruction): boolean {
  return operation === "getelementptr" && type![0] === "[" && operands.length === 3 &&
    printOperand(operands[1]) === "i64 0" && operands[2].type === "i64";
}

/** Whether an array is an element of another. */
function isRow(array: string, body: Instruction[], { globals }: IrModule): boolean {
  const step = body.find(({ result }) => result === array) ?? constantElement(array);
  const root = step?.operands[0]?.value ?? array;
  const type = globals.find(({ name }) => name === root)?.type ?? step?.type ?? "";
  return /^\[\d+ x \[/.test(type) || (type[0] === "[" && step?.operands.length === 2);
}

/**
 * An index that leaves its array but not the variable or heap block around it, such as a struct,
 * does no harm that cnet would notice, so the runtime is told what it needs to carry on. Checked
 * code carries on only from one row of an array into the next.
 */
function checkIndex(
  call: Call,
  body: Instruction[],
  at: number,
  isChecked: boolean,
  isRow: (array: string) => boolean,
): string[] {
  const [index = call.args[1].value, length = "-1", onward] = guardOf(body, at);
  const following = body.slice(at, at + REACH);
  const element = following.find(isElementOfArray);
  const isReady = (value: string): boolean => !following.some(({ result }) => result === value);
  const values = [`i64 ${index}`, `i64 ${length}`];
  if (!element?.type?.startsWith(`[${length} x `) || !isReady(element.operands[0].value)) {
    // The handler is followed by `unreachable`, a label and perhaps a conversion.
    const step = following.slice(3, 5).find(({ operation }) => operation === "getelementptr");
    const base = isChecked ? step?.operands[0].value : undefined;
    const array = base && isReady(base) ? base : "null";
    return [callHandler(call, "@__denet_index_outside", ...values, `ptr ${array}`)];
  }
  const [array, target] = [printOperand(element.operands[0]), `ptr %element.${at}`];
  if (isChecked && !isRow(element.operands[0].value)) {
    return [callHandler(call, "@__denet_index_outside", ...values, array)];
  }
  const astray = (...args: string[]): string =>
    callHandler(call, "@__denet_index_astray", ...values, ...args);
  return [
    `  %element.${at} = getelementptr ${element.type}, ${array}, i64 0, i64 ${index}`,
    ...isChecked ? [astray("i64 0", array, target)] : [
      `  %room.${at} = call i64 ${OBJECT_SIZE}(${target}, i1 true, i1 true, i1 true)`,
      // A variable's address is kept from the runtime, or it could not be optimised so well.
      `  %extent.${at} = call i64 ${OBJECT_SIZE}(${array}, i1 false, i1 true, i1 false)`,
      `  %unknown.${at} = icmp eq i64 %extent.${at}, -1`,
      `  %from.${at} = select i1 %unknown.${at}, ${array}, ptr null`,
      `  %to.${at} = select i1 %unknown.${at}, ${target}, ptr null`,
      astray(`i64 %room.${at}`, `ptr %from.${at}`, `ptr %to.${at}`),
    ],
    `  br label ${onward}`,
    `unreached.${at}:`,
  ];
}

/**
 * Points Clang's checks at the runtime's handlers. Clang's own take a description of each place,
 * which would be copied into every node; ours find the place from the call stack.
 */
export function redirectChecks(module: IrModule, isChecked: boolean): void {
  module.rewriteCalls((call, body, index) => {
    if (call.callee === BAD_INDEX) {
      return checkIndex(call, body, index, isChecked, (array) => isRow(array, body, module));
    }
    const callee = HANDLERS[call.callee];
    return callee ? [callHandler(call, callee)] : undefined;
  });
  checkNullPage(module);
  // LLVM declares its own functions, such as the one for an object's size, when they are used.
  module.add(`${DECLARATIONS} ${isChecked ? ONLY_LOOKS : ""}`);
}
