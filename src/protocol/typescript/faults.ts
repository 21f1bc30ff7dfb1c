/**
 * Explains what a protocol threw.
 *
 * @module
 */
import type { Fault, StackFrame } from "../binding.ts";
import { CnetError } from "./cnet_error.ts";
import { OURS, type ScriptModule } from "./code.ts";

/** Thrown by `node.exit`. */
export class ExitRequest {
  constructor(readonly status: number) {}
}

/** A mistake that is found outside the protocol's own code, so that no stack leads to it. */
export class ModuleError extends Error {
  constructor(message: string, readonly module: ScriptModule) {
    super(message);
  }
}

/** What `node:assert` throws. */
export class AssertionError extends Error {
  override name = "AssertionError";
  code = "ERR_ASSERTION";
  actual: unknown;
  expected: unknown;
  operator: unknown;

  constructor(
    details: { message?: string; actual?: unknown; expected?: unknown; operator?: string },
  ) {
    super(details.message);
    ({ actual: this.actual, expected: this.expected, operator: this.operator } = details);
  }
}

const MAX_FRAMES = 12;
/** How V8 quotes the code that reads an imported name. */
const IMPORTED = new RegExp(`\\(0 , ${OURS}\\w+\\.([\\w$]+)\\)|${OURS}\\w+\\.([\\w$]+)`, "g");

/** The protocol's own calls among those that led to an error. */
export function stackOf(error: Error, modules: ScriptModule[]): StackFrame[] {
  const stack = String(error.stack);
  const pattern = /^\s*at (?:(.*?) \()?(file:\S+?)(?:, <anonymous>)?:(\d+):\d+\)?$/gm;
  const files = new Map(modules.map(({ url, file }) => [url, file]));
  const own = [...stack.matchAll(pattern)].filter(([, , url]) => files.has(url));
  return own.slice(0, MAX_FRAMES).map(([, caller, url, line]) => {
    const name = caller?.replace(/^(Object|exports)\.| \[as .*\]$/g, "");
    const anonymous = name === undefined || /^(eval|<anonymous>|default|Array\.eval)$/.test(name);
    return {
      function: anonymous ? undefined : name.replace(/^Array\./, ""),
      file: files.get(url)!,
      line: Number(line),
    };
  });
}

function describe(thrown: unknown): string {
  try {
    if (!(thrown instanceof Error)) return `thrown: ${thrown}`;
    return `${thrown.name}: ${thrown.message}`.replace(IMPORTED, "$1$2");
  } catch {
    return "something was thrown that is not an Error";
  }
}

export function explain(thrown: unknown, modules: ScriptModule[]): Fault {
  if (thrown instanceof ExitRequest) {
    const status = Number(thrown.status) & 0xff;
    return {
      kind: "exit",
      message: `the protocol exited with status ${status}`,
      status,
      stack: [],
    };
  }
  if (thrown instanceof ModuleError) {
    const stack = [{ file: thrown.module.file }];
    return { kind: "exception", message: thrown.message, status: 1, stack };
  }
  const stack = thrown instanceof Error ? stackOf(thrown, modules) : [];
  if (thrown instanceof AssertionError) {
    return { kind: "assertion", message: `Assertion failed: ${thrown.message}`, status: 1, stack };
  }
  if (thrown instanceof CnetError) {
    return {
      kind: "check",
      code: String(thrown.code),
      message: String(thrown.message),
      status: 1,
      stack,
    };
  }
  return { kind: "exception", message: describe(thrown), status: 1, stack };
}
