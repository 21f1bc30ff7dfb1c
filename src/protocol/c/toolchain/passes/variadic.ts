/**
 * Changes to the calls of `printf` and other variadic functions.
 *
 * @module
 */
import { printCall, usesOf } from "../ir/instruction.ts";
import type { IrModule } from "../ir/module.ts";
import type { Operand } from "../ir/syntax.ts";

/**
 * Gives every variadic argument eight bytes, as on x86-64, so that a format of the wrong width
 * does not displace the arguments after it.
 */
export function widenVariadicArguments(module: IrModule): void {
  module.rewriteCalls((call, _body, at) => {
    if (!call.parameters) return undefined;
    const fixed = call.parameters.length - 1;
    const widenings: string[] = [];
    const args = call.args.map((argument, index): Operand => {
      if (index < fixed || argument.type !== "i32") return argument;
      const value = `%wide.${at}.${index}`;
      widenings.push(`  ${value} = zext i32 ${argument.value} to i64`);
      return { type: "i64", attributes: [], value };
    });
    return widenings.length > 0 ? [...widenings, printCall({ ...call, args })] : undefined;
  });
}

/** Whether a format is a literal with no conversion that follows a pointer. */
function followsNoPointer(format: Operand, { globals }: IrModule): boolean {
  const literal = globals.find(({ name, kind }) => name === format.value && kind === "constant");
  return !!literal?.initializer.startsWith('c"') &&
    !/%[^a-zA-Z%]*[hlLqjzt]*[sn]/.test(literal.initializer);
}

/**
 * Lets a `printf` whose result is ignored skip its work when nobody is reading the node's text.
 * In checked code it must still look at its strings.
 */
export function skipUnreadText(module: IrModule, isChecked: boolean): void {
  const [skipping, looking] = ["@__denet_printf_if_read", "@__checker_printf"];
  module.rewriteCalls((call, body) => {
    const { callee, type, parameters, result = "", args } = call;
    if (callee !== "@printf" || type !== "i32" || String(parameters) !== "ptr,...") {
      return undefined;
    }
    if (body.some((one) => one.text.includes(result) && usesOf(one).includes(result))) return;
    const looks = isChecked && !followsNoPointer(args[0], module);
    return [printCall({ ...call, callee: looks ? looking : skipping })];
  });
  module.add(`declare i32 ${skipping}(ptr, ...)\ndeclare i32 ${looking}(ptr, ...)`);
}
