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
export function parseCall(line: string): IrCall | undefined {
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

/** LLVM writes each byte that is not plain ASCII as a backslash and two hexadecimal digits. */
export function unescaped(text: string): string {
  return text.replace(
    /(\\[0-9A-F]{2})+/g,
    (run) => new TextDecoder().decode(Uint8Array.fromHex(run.replaceAll("\\", ""))),
  );
}

/** A place in the user's source. */
export interface Place {
  file: string;
  line: number;
  column: number;
}

/** Gives the place that an instruction of this file came from. */
export function placesIn(ir: string): (instruction: string) => Place | undefined {
  const nodes = new Map(ir.matchAll(/^(!\d+) = (.*)/gm).map(([, id, node]) => [id, node]));
  const follow = (pattern: RegExp, text: string): string =>
    nodes.get(pattern.exec(text)?.[1] ?? "") ?? "";
  return (instruction) => {
    const location = follow(/!dbg (!\d+)/, instruction);
    const [, line, column = 0] = /line: (\d+)(?:, column: (\d+))?/.exec(location) ?? [];
    const scope = follow(/scope: (!\d+)/, location);
    const file = /filename: "(.*?)"/.exec(follow(/file: (!\d+)/, scope))?.[1];
    if (line && file) {
      return {
        file: unescaped(file).replace(/^\.\//, ""),
        line: Number(line),
        column: Number(column),
      };
    }
  };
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

/** Whether a format is a literal with no conversion that follows a pointer. */
function followsNoPointer(format: string, ir: string): boolean {
  const literal = new RegExp(`^${RegExp.escape(valueOf(format))} = .* constant .*? c"(.*)"`, "m");
  return !/%[^a-zA-Z%]*[hlLqjzt]*[sn]/.test(literal.exec(ir)?.[1] ?? "%s");
}

/**
 * Lets a `printf` whose result is ignored skip its work when nobody is reading the node's text.
 * In checked code it must still look at its strings.
 */
export function skipUnreadText(ir: string, isChecked: boolean): string {
  const [skipping, looking] = ["@__denet_printf_if_read", "@__checker_printf"];
  return rewriteCalls(ir, (call, lines, at) => {
    const isIdle = call.callee === "@printf" && call.type === "i32 (ptr, ...)" &&
      !isUsed(call, lines, at);
    if (!isIdle) return undefined;
    const callee = isChecked && !followsNoPointer(call.args[0], ir) ? looking : skipping;
    return [printCall({ ...call, callee })];
  }) + `declare i32 ${skipping}(ptr, ...)\ndeclare i32 ${looking}(ptr, ...)\n`;
}
