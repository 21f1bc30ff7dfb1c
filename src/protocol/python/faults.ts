/**
 * Explains what stopped a Python protocol. A protocol can change the code that describes it, so
 * nothing that comes from the interpreter is taken on trust.
 *
 * @module
 */
import type { Fault, StackFrame } from "../binding.ts";
import { Withheld } from "./imports.ts";
import { type Interpreter, Raised } from "./interpreter.ts";

const KINDS: unknown[] = ["exception", "exit", "check", "assertion", "limit"];
const ENDS_PROCESS = ["exit", "proc_exit", "_abort_js"];

function framesIn(given: unknown, files: Set<string>): StackFrame[] {
  return (given as StackFrame[]).filter(({ file }) => files.has(file)).map((frame) => ({
    file: frame.file,
    line: Number.isInteger(frame.line) ? frame.line : undefined,
    function: frame.function === undefined ? undefined : String(frame.function),
  }));
}

/** The protocol's calls that are under way. */
export function stackOf(python: Interpreter, files: Set<string>): StackFrame[] {
  try {
    return framesIn(JSON.parse(python.call<string>("stack")), files);
  } catch {
    return [];
  }
}

function raisedFault(python: Interpreter, files: Set<string>, memoryLimit: number): Fault {
  const { kind, message, code, status, stack } = JSON.parse(python.describeRaised("describe"));
  const fault: Fault = {
    kind: KINDS.includes(kind) ? kind : "exception",
    message: String(message),
    status: kind === "exit" ? status & 0xff : 1,
    stack: framesIn(stack, files),
  };
  if (kind === "check") fault.code = String(code);
  if (kind === "exit") fault.message = `the protocol exited with status ${fault.status}`;
  if (kind === "limit") {
    const megabytes = Math.round(Math.min(memoryLimit, 2 ** 32) / 2 ** 20);
    fault.message = `Python needs more than its limit of ${megabytes} MB of memory`;
  }
  return fault;
}

function messageOf(thrown: unknown): string {
  if (thrown instanceof Withheld) {
    return ENDS_PROCESS.includes(thrown.message)
      ? "the interpreter was ended"
      : "it used a part of Python that leads outside the simulation, which protocols do not have";
  }
  if (thrown instanceof RangeError && /call stack/.test(thrown.message)) {
    return "RecursionError: maximum recursion depth exceeded";
  }
  return `the interpreter failed${thrown instanceof Error ? `: ${thrown.message}` : ""}`;
}

export function explain(
  thrown: unknown,
  python: Interpreter,
  files: Set<string>,
  memoryLimit: number,
): Fault {
  try {
    if (thrown instanceof Raised) return raisedFault(python, files, memoryLimit);
  } catch {
    return {
      kind: "exception",
      message: "an exception could not be described",
      status: 1,
      stack: [],
    };
  }
  return {
    kind: "exception",
    message: messageOf(thrown),
    status: 1,
    stack: stackOf(python, files),
  };
}
