/**
 * `node:assert` for protocols. Node's functions do the judging, but none of its objects gets out.
 *
 * @module
 */
import { ASSERTIONS } from "../code.ts";
import { AssertionError } from "../faults.ts";
import { nodeModules, plainError, withOwnErrors } from "./borrowed.ts";
import { harden } from "./built_ins.ts";
import { inspect } from "./console.ts";

const STRICT_FORMS: Record<string, string> = {
  equal: "strictEqual",
  notEqual: "notStrictEqual",
  deepEqual: "deepStrictEqual",
  notDeepEqual: "notDeepStrictEqual",
};

function ownError(thrown: unknown): unknown {
  if (!(thrown instanceof nodeModules.assert().AssertionError)) return plainError(thrown);
  // deno-lint-ignore no-control-regex
  const message = thrown.message.replace(/\x1b\[\d+m/g, "").trimEnd();
  return new AssertionError({ ...thrown, message });
}

function borrow(name: string): (...args: unknown[]) => unknown {
  return withOwnErrors((...args) => Reflect.get(nodeModules.assert(), name)(...args), ownError);
}

/** Node's would read the source file to quote it, and the report shows the line anyway. */
function truthTest(): (value: unknown, message?: string | Error) => void {
  return (actual, message) => {
    if (actual) return;
    if (message instanceof Error) throw message;
    message ??= `expected a true value, not ${inspect(actual)}`;
    throw new AssertionError({ message, actual, expected: true, operator: "==" });
  };
}

function build(): Record<"loose" | "strict", object> {
  const [loose, strict] = [truthTest(), truthTest()];
  const exportsOf = (assert: object, forms: Record<string, string>): object => {
    const borrowed = ASSERTIONS.map((name) => [name, borrow(forms[name] ?? name)]);
    Object.assign(assert, Object.fromEntries(borrowed), { ok: assert, strict, AssertionError });
    return { ...assert, default: assert };
  };
  return harden({ loose: exportsOf(loose, {}), strict: exportsOf(strict, STRICT_FORMS) });
}

let built: ReturnType<typeof build> | undefined;

export function assertModule(form: "loose" | "strict"): object {
  return (built ??= build())[form];
}
