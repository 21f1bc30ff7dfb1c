/**
 * Explains why C code stopped, in terms of its source.
 *
 * @module
 */
import type { Fault, StackFrame } from "../binding.ts";
import type { Program } from "./code.ts";
import { placeOf } from "./line_table.ts";
import { MemoryLimitError } from "./system/mod.ts";

const SIGNAL_ILLEGAL = 4, SIGNAL_ABORT = 6, SIGNAL_ARITHMETIC = 8;
export const SIGNAL_MEMORY = 11;
/** A shell's status for a program that `abort` has ended. */
const ABORTED = 128 + SIGNAL_ABORT;
/** The status with which cnet ends when it runs out of memory. */
const OUT_OF_MEMORY = 2;
/** A stack pointer below this is taken to have run out. */
const STACK_MARGIN = 2 ** 18;
const MOST_FRAMES = 64, MOST_REPEATS = 4;

const WASM_FRAME = /^ +at (?:(\S+) \()?wasm:\/\/wasm\/(.*?)-?\w{8}:(?:1:(\d+)|.*\]:(0x\w+))/gm;
export const OVERFLOW =
  "the stack overflowed: recursion is too deep, or local variables are too large";

/** V8's words for a trap, with the signal that a native program would get and our own words. */
const TRAPS: [RegExp, number, string][] = [
  [/by zero/, SIGNAL_ARITHMETIC, "division by zero"],
  [/unrepresentable/, SIGNAL_ARITHMETIC, "a division overflowed"],
  [
    /null function|table index|signature/,
    SIGNAL_MEMORY,
    "a function pointer was NULL, invalid or of the wrong type",
  ],
  [/out of bounds/, SIGNAL_MEMORY, "a pointer led outside the program's memory"],
  [/unreachable/, SIGNAL_ILLEGAL, "code whose behaviour C leaves undefined was reached"],
];

/** Thrown through C code to end the simulation. A place, if given, is the innermost. */
export class Stop extends Error {
  constructor(readonly fault: Omit<Fault, "stack">, readonly place?: StackFrame) {
    super(fault.message);
  }
}

export function signalled(signal: number, message: string): Omit<Fault, "stack"> {
  return { kind: "signal", signal, message, status: signal === SIGNAL_ABORT ? ABORTED : 1 };
}

/** Makes errors on this thread keep enough of the stack to reach past the library's frames. */
export function keepDeepStacks(): void {
  const errors = Error as { stackTraceLimit?: number };
  errors.stackTraceLimit = Math.max(errors.stackTraceLimit ?? 0, MOST_FRAMES);
}

/** The name by which a protocol knows one of the runtime's functions. */
function publicName(name: string): string {
  return name.replace(/^(__denet_printf_if_read|__checker_printf)$/, "printf").replace(
    /^__denet_int_/,
    "CNET_",
  )
    .replace(/^__denet_([gs]et)_integer_position/, "CNET_$1_position");
}

/** The protocols' calls, and the library function that the innermost had called, if any. */
function readStack(error: Error, programs: Program[]): { stack: StackFrame[]; within?: string } {
  const stack: StackFrame[] = [];
  const seen = new Map<string, number>();
  let within: string | undefined;
  for (const [, qualified = "", id, column, offset] of (error.stack ?? "").matchAll(WASM_FRAME)) {
    const name = qualified.replace(`${id}.`, "").replace(/\.\d+$/, "");
    const program = programs.find((program) => program.id === id);
    if (!program) {
      if (stack.length === 0) within = publicName(name);
      continue;
    }
    const address = (column ? Number(column) - 1 : Number(offset)) - program.codeOffset;
    // Runaway recursion is plain from its first few calls.
    const repeats = seen.get(`${id}:${address}`) ?? 0;
    seen.set(`${id}:${address}`, repeats + 1);
    if (repeats >= MOST_REPEATS) continue;
    const row = placeOf(program.lineTable, address);
    if (!row) continue;
    stack.push({ function: name, file: row.file, line: row.line, column: row.column || undefined });
  }
  return { stack, within: stack.length > 0 && !within?.startsWith("__") ? within : undefined };
}

/** The calls in the protocols' code that led here, innermost first. */
export function callStack(programs: Program[]): StackFrame[] {
  return readStack(new Error(), programs).stack;
}

/** The library function that the protocol has called, if any, by the name in its source. */
export function libraryCall(programs: Program[]): string | undefined {
  return readStack(new Error(), programs).within;
}

/** Explains what was thrown through C code whose stack pointer was left at `stackPointer`. */
export function explainFault(thrown: unknown, programs: Program[], stackPointer: number): Fault {
  const error = thrown instanceof Error ? thrown : new Error(String(thrown));
  const { stack, within } = readStack(error, programs);
  if (error instanceof Stop) {
    const { fault, place } = error;
    if (place) stack[0] = { ...place, function: place.function ?? stack[0]?.function };
    return { ...fault, stack };
  }
  if (error instanceof MemoryLimitError) {
    return { kind: "limit", message: error.message, status: OUT_OF_MEMORY, stack };
  }
  const trap = error instanceof WebAssembly.RuntimeError &&
    TRAPS.find(([pattern]) => pattern.test(error.message));
  if (/call stack size/.test(error.message) || (trap && stackPointer < STACK_MARGIN)) {
    return { ...signalled(SIGNAL_MEMORY, OVERFLOW), stack };
  }
  if (trap) return { ...signalled(trap[1], trap[2] + (within ? ` in ${within}()` : "")), stack };
  return { kind: "exception", message: error.message, status: 1, stack };
}
