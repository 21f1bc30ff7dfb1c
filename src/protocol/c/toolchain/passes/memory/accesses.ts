/**
 * Finds where a function reads and writes memory, and through which pointers.
 *
 * @module
 */
import { type Call, constantElement, type Instruction, usesOf } from "../../ir/instruction.ts";
import { type Operand, passedByValue, symbolsIn } from "../../ir/syntax.ts";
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

/** An instruction, and what it does with memory. */
export interface Step extends Instruction {
  /** Its reads come before its writes. */
  accesses: Access[];
  /** The origins of the pointers that it passes on, stores or otherwise lets out of sight. */
  escapes: string[];
}

type Touch = [pointer: Operand, size: number | string, isWrite: boolean];

const VA_LIST = 8;
/** LLVM's functions that are given a pointer, but do not follow it. */
const LOOKS_ONLY =
  /^@llvm\.(lifetime|va_end|stackrestore|objectsize|prefetch|threadlocal|invariant|(ptr|var)\.annotation|ptrmask|is\.constant|clear_cache|(launder|strip)\.invariant)\b/;

/** Whether a call of one of LLVM's own functions may use memory in a way that is not known here. */
export function isUnknownIntrinsic({ callee, args }: Call): boolean {
  return callee.startsWith("@llvm.") && args.some(({ type }) => /\bptr\b/.test(type)) &&
    !LOOKS_ONLY.test(callee) && !/^@llvm\.(mem(cpy|move|set)|va_(start|copy))\./.test(callee);
}

/** What a call touches by itself, and the arguments that it passes on. */
function effectsOfCall({ callee, args }: Call, shapeOf: TypeReader): [Touch[], Operand[]] {
  if (callee.startsWith("@llvm.lifetime.")) return [[], []];
  if (/^@llvm\.mem(cpy|move|set)\./.test(callee)) {
    const size = /^\d{1,15}$/.test(args[2].value) ? Number(args[2].value) : args[2].value;
    const write: Touch = [args[0], size, true];
    return [callee.includes("memset") ? [write] : [[args[1], size, false], write], []];
  }
  const touches: Touch[] = [];
  if (callee.startsWith("@llvm.va_copy")) touches.push([args[1], VA_LIST, false]);
  if (/^@llvm\.va_(start|copy)/.test(callee)) touches.push([args[0], VA_LIST, true]);
  const passed = args.filter((argument) => {
    const type = passedByValue(argument);
    if (type) touches.push([argument, shapeOf(type).size, false]);
    return !type;
  });
  return [touches, passed];
}

/** Undefined for an instruction that touches nothing, and lets all that it uses out of sight. */
function effectsOf(
  instruction: Instruction,
  shapeOf: TypeReader,
): [Touch[], Operand[]] | undefined {
  const { operation, type, operands: [first, ...rest], call } = instruction;
  switch (operation) {
    case "call":
      return effectsOfCall(call!, shapeOf);
    case "load":
      return [[[first, shapeOf(type!).size, false]], []];
    case "store":
      return [[[rest[0], shapeOf(first.type).size, true]], [first]];
    case "atomicrmw":
    case "cmpxchg":
      return [[[first, shapeOf(rest[0].type).size, true]], rest];
    case "alloca":
    case "getelementptr":
    case "icmp":
      return [[], []];
  }
}

export function stepsOf(body: Instruction[], shapeOf: TypeReader): Step[] {
  const derived = new Map<string, Derivation>();
  const into = ({ type, operands }: Pick<Instruction, "type" | "operands">): Derivation => {
    const { origin, offset, through } = derive(operands[0].value);
    const outermost = through?.startsWith("%") ? through : type;
    const added = offsetOf(shapeOf(type!), operands.slice(1));
    return { origin, offset: offset + added, through: outermost };
  };
  const derive = (address: string): Derivation => {
    const element = constantElement(address);
    return element ? into(element) : derived.get(address) ?? { origin: address, offset: 0 };
  };
  return body.map((instruction) => {
    if (instruction.operation === "getelementptr") {
      derived.set(instruction.result!, into(instruction));
    }
    const [touches = [], passed] = effectsOf(instruction, shapeOf) ?? [];
    const lost = passed?.flatMap(({ value }) => symbolsIn(value)) ?? usesOf(instruction);
    return {
      ...instruction,
      accesses: touches.map(([{ value }, size, isWrite]) => (
        { ...derive(value), address: value, size, isWrite }
      )),
      escapes: lost.map((name) => derive(name).origin),
    };
  });
}
