/**
 * Finds where a function in LLVM's text form reads and writes memory, and through which pointers.
 *
 * @module
 */
import { type IrCall, NAME, parseCall, splitList, valueOf } from "../../ir/text.ts";
import { offsetOf, type TypeReader } from "../../ir/type_sizes.ts";

/** Where an address comes from. */
export interface Derivation {
  /** A variable, or the pointer that it was computed from. */
  origin: string;
  /** NaN if it is not a constant. */
  offset: number;
  /** The type of the last struct or array that was stepped into. */
  through?: string;
}

/** One read or write. */
export interface Access extends Derivation {
  address: string;
  /** A number of bytes, or the value that holds it. */
  size: number | string;
  isWrite: boolean;
}

/** A line of a function's body. */
export interface Instruction {
  text: string;
  call?: IrCall;
  /** Its reads come before its writes. */
  accesses: Access[];
  /** The origins of the pointers that it passes on, stores or otherwise lets out of sight. */
  escapes: string[];
}

/** A function's definition. */
export interface IrFunction {
  name: string;
  /** The line that starts with `define`. */
  head: string;
  /** Without the label of its first block. */
  body: Instruction[];
}

const DEFINITION = new RegExp(String.raw`^(define .*?@(${NAME})\(.*)\n(.*:.*)\n([^]*?)\n\}$`, "gm");
const LOCAL = new RegExp(`%${NAME}`, "g");
const OPERATION =
  /^ {2}(?:(%\S+) = )?(load|store|atomicrmw|cmpxchg|getelementptr) (?:(?:atomic|volatile|weak|inbounds|nuw|nusw) )*/;
const HARMLESS = /^ {2}(%\S+ = (icmp|alloca) |call void @llvm\.lifetime\.)/;

/** The pointer in an operand, without its type, attributes and ordering. */
export function pointerIn(operand: string): string {
  return /\b(?:getelementptr|inttoptr) .*\)/.exec(operand)?.[0] ??
    operand.replace(/ (syncscope|unordered|monotonic|acquire|release|seq_cst)\b.*/, "").split(" ")
      .at(-1)!;
}

function readBody(lines: string[], types: TypeReader): Instruction[] {
  const derived = new Map<string, Derivation>();
  const step = ([type, base, ...rest]: string[]): Derivation => {
    const { origin, offset, through } = derive(pointerIn(base));
    const indices = rest.filter((operand) => !operand.startsWith("!"));
    const outermost = through?.startsWith("%") ? through : type;
    return { origin, offset: offset + offsetOf(types(type), indices), through: outermost };
  };
  const derive = (address: string): Derivation =>
    address.startsWith("getelementptr ")
      ? step(splitList(address, address.indexOf("(") + 1).items)
      : derived.get(address) ?? { origin: address, offset: 0 };

  return lines.map((text) => {
    const accesses: Access[] = [];
    const touch = (operand: string, size: number | string, isWrite: boolean): void => {
      const address = pointerIn(operand);
      accesses.push({ ...derive(address), address, size, isWrite });
    };
    const [start, result, operation] = OPERATION.exec(text) ?? [];
    const call = start ? undefined : parseCall(text);
    let others = HARMLESS.test(text) ? "" : text.replace(/^ {2}%\S+ =/, "");
    if (start) {
      const operands = splitList(`${text})`, start.length).items;
      const isAtomic = operation === "atomicrmw" || operation === "cmpxchg";
      if (operation === "getelementptr") derived.set(result, step(operands));
      else if (isAtomic) touch(operands[0], types(operands[1]).size, true);
      else touch(operands[1], types(operands[0]).size, operation === "store");
      others = isAtomic ? operands.slice(1).join() : operation === "store" ? operands[0] : "";
    } else if (call && /^@llvm\.mem(cpy|move|set)\./.test(call.callee)) {
      const length = valueOf(call.args[2]);
      const size = /^\d{1,15}$/.test(length) ? Number(length) : length;
      if (!call.callee.includes("memset")) touch(call.args[1], size, false);
      touch(call.args[0], size, true);
      others = "";
    } else if (call && others) {
      if (call.callee.startsWith("@llvm.va_copy")) touch(call.args[1], 8, false);
      if (/^@llvm\.va_(start|copy)/.test(call.callee)) touch(call.args[0], 8, true);
      others = call.args.filter((argument) => {
        const type = argument.indexOf(" byval(");
        if (type >= 0) touch(argument, types(argument, type + " byval(".length).size, false);
        return type < 0;
      }).join();
    }
    const escapes = (others.match(LOCAL) ?? []).map((name) => derive(name).origin);
    return { text, call, accesses, escapes };
  });
}

/** Replaces each function of a file with the head and the lines that `rewrite` gives. */
export function rewriteFunctions(
  ir: string,
  types: TypeReader,
  rewrite: (original: IrFunction) => string[] | undefined,
): string {
  return ir.replace(
    DEFINITION,
    (whole, head: string, name: string, label: string, body: string) => {
      const lines = rewrite({ name, head, body: readBody(body.split("\n"), types) });
      return lines ? [lines[0], label, ...lines.slice(1), "}"].join("\n") : whole;
    },
  );
}
