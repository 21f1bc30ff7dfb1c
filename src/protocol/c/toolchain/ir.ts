/**
 * Reads the few lines of LLVM's text form that are rewritten between Clang's two halves.
 *
 * @module
 */

/** A direct or indirect call, in pieces that {@link printCall} joins again. */
export interface IrCall {
  /** Up to and including `call `. */
  head: string;
  /** The result's attributes and type, then the parameter types if the callee is variadic. */
  type: string;
  /** `@name` or `%value`. */
  callee: string;
  /** Each is a type, attributes and a value. */
  args: string[];
  /** Attributes and metadata. */
  tail: string;
}

/** The pattern of a symbol's name after its `@`. */
export const NAME = String.raw`(?:[-\w$.]+|"[^"]*")`;

const CALL = new RegExp(String.raw`^(  (?:%\S+ = )?call )(.+?) ([@%]${NAME})\(`);

/** Splits the list that starts at `from`, and finds the end of its closing parenthesis. */
export function splitList(line: string, from: number): { items: string[]; end: number } {
  const items: string[] = [];
  let depth = 0;
  let start = from;
  for (let at = from; at < line.length; at++) {
    const character = line[at];
    if ("([{<".includes(character)) depth++;
    else if (")]}>".includes(character)) depth--;
    if (depth < 0 || (depth === 0 && character === ",")) {
      if (at > start) items.push(line.slice(start, at).trim());
      if (depth < 0) return { items, end: at + 1 };
      start = at + 1;
    }
  }
  return { items, end: line.length };
}

/** The call on this line, if it has one. */
function parseCall(line: string): IrCall | undefined {
  const match = CALL.exec(line);
  if (!match) return undefined;
  const { items, end } = splitList(line, match[0].length);
  return { head: match[1], type: match[2], callee: match[3], args: items, tail: line.slice(end) };
}

export function printCall({ head, type, callee, args, tail }: IrCall): string {
  return `${head}${type} ${callee}(${args.join(", ")})${tail}`;
}

/** Replaces each call for which `rewrite` gives new lines. */
export function rewriteCalls(
  ir: string,
  rewrite: (call: IrCall, lines: string[], index: number) => string[] | undefined,
): string {
  return ir.split("\n").flatMap((line, index, lines) => {
    const call = parseCall(line);
    return (call && rewrite(call, lines, index)) ?? line;
  }).join("\n");
}

/** An argument's value, without its type and attributes. */
export function valueOf(argument: string): string {
  return argument.replace(/^\S+ (?:(?:noundef|nonnull|signext|zeroext|align \d+) )*/, "");
}

/**
 * Gives every variadic argument eight bytes, as on x86-64, so that a format of the wrong width
 * does not displace the arguments after it.
 */
export function widenVariadicArguments(ir: string): string {
  return rewriteCalls(ir, (call, _lines, line) => {
    if (!call.type.endsWith("...)")) return undefined;
    const fixed = splitList(call.type, call.type.indexOf(" (") + 2).items.length - 1;
    const widenings: string[] = [];
    const args = call.args.map((argument, index) => {
      if (index < fixed || !argument.startsWith("i32 ")) return argument;
      const wide = `%wide.${line}.${index}`;
      widenings.push(`  ${wide} = zext i32 ${valueOf(argument)} to i64`);
      return `i64 ${wide}`;
    });
    return [...widenings, printCall({ ...call, args })];
  });
}

/** Whether the rest of its function uses the result of the call on line `at`. */
function isUsed(call: IrCall, lines: string[], at: number): boolean {
  const use = new RegExp(`${RegExp.escape(call.head.trim().split(" ")[0])}(?![\\w.])`);
  for (let line = at + 1; lines[line] !== "}"; line++) if (use.test(lines[line])) return true;
  return false;
}

/** Lets a `printf` whose result is ignored skip its work when nobody is reading the node's text. */
export function skipUnreadText(ir: string): string {
  const callee = "@__denet_printf_if_read";
  return rewriteCalls(ir, (call, lines, at) => {
    const isIdle = call.callee === "@printf" && call.type === "i32 (ptr, ...)" &&
      !isUsed(call, lines, at);
    return isIdle ? [printCall({ ...call, callee })] : undefined;
  }) + `declare i32 ${callee}(ptr, ...)\n`;
}
