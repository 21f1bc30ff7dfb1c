/**
 * One instruction of LLVM's text form.
 *
 * @module
 */
import {
  applicationOf,
  itemsOf,
  type Operand,
  operandOf,
  printOperand,
  symbolsIn,
  UnknownIr,
  wordsOf,
} from "./syntax.ts";

/** A direct or indirect call, in pieces that {@link printCall} joins again. */
export interface Call {
  result?: string;
  /** What comes before the type, from `call` to the result's attributes. */
  prefix: string[];
  type: string;
  /** Those of a variadic callee, the last of which is `...`. */
  parameters?: string[];
  /** `@name`, `%value`, a constant, or `asm` with its text. */
  callee: string;
  args: Operand[];
  /** The attributes after the arguments. */
  suffix: string[];
  /** Its metadata, as text that starts with a comma. */
  attached: string;
}

export interface Instruction {
  /** As it is printed. */
  text: string;
  /** As in `load`. The start of a block is a `label`, and a debugger's record is as `#dbg_declare`. */
  operation: string;
  /** The value that it defines, or a label's name. */
  result?: string;
  /** As in `volatile`, or a comparison's `ult`. */
  flags: string[];
  /** What an `alloca` makes room for, a `load` reads, or a `getelementptr` steps through. */
  type?: string;
  /** Only for the operations that concern memory, comparisons, `br`, `switch`, `ret` and records. */
  operands: Operand[];
  alignment?: number;
  /** By name, as in `dbg`. */
  metadata: Record<string, string>;
  call?: Call;
}

const words = (text: string): ReadonlySet<string> => new Set(text.trim().split(/\s+/));

/** They touch no memory, and their operands matter to no pass. */
const COMPUTATIONS = words(`
  add sub mul udiv sdiv urem srem shl lshr ashr and or xor fneg fadd fsub fmul fdiv frem fcmp
  trunc zext sext fptrunc fpext fptoui fptosi uitofp sitofp ptrtoint ptrtoaddr inttoptr bitcast
  addrspacecast extractelement insertelement shufflevector extractvalue insertvalue phi select
  freeze indirectbr unreachable fence
`);
/** LLVM has them, but no pass knows what they do to memory. */
export const OPAQUE_OPERATIONS = words(`
  va_arg invoke callbr resume landingpad catchswitch catchpad catchret cleanuppad cleanupret
`);
const TYPED = words("alloca load getelementptr");
const UNTYPED = words("store atomicrmw cmpxchg icmp br ret");
const TYPE = /^([%[<{]|(void|ptr|label|half|bfloat|float|double|fp128|token|metadata|i\d+)$)/;
const ORDERING =
  /( syncscope\("[^"]*"\))?( (unordered|monotonic|acquire|release|acq_rel|seq_cst))+$/;
const LABEL = /^([-\w$.]+|"[^"]*"):/;

function callOf(result: string | undefined, all: string[], attached: string): Call {
  const prefix = all.splice(0, all.findIndex((word) => TYPE.test(word)));
  const last = all.findLastIndex((word) => word.endsWith(")") && !/^[a-z]\w*\(/.test(word));
  const suffix = all.splice(last + 1);
  const type = all.splice(0, all[1]?.startsWith("addrspace(") ? 2 : 1).join(" ");
  const parameters = all[0].startsWith("(") ? itemsOf(all.shift()!.slice(1, -1)) : undefined;
  // The arguments are the last brackets, which follow a constant's or the assembly's own.
  const whole = all.join(" ");
  let open = whole.length;
  for (let depth = 0; open === whole.length || depth > 0;) {
    if (whole[--open] === '"') open = whole.lastIndexOf('"', open - 1);
    else if (whole[open] === ")") depth++;
    else if (whole[open] === "(") depth--;
    if (open < 0) throw new UnknownIr(`the call '${whole}'`);
  }
  const args = itemsOf(whole.slice(open + 1, -1)).map(operandOf);
  return { result, prefix, type, parameters, callee: whole.slice(0, open), args, suffix, attached };
}

/** Fills in the flags, type and operands from the words after the operation and the other items. */
function readOperands(instruction: Instruction, first: string[], items: string[]): void {
  const { operation } = instruction;
  instruction.flags = first.splice(0, first.findIndex((word) => TYPE.test(word)));
  if (TYPED.has(operation)) instruction.type = first.join(" ");
  else if (first[0] !== "void") items.unshift(first.join(" "));
  for (const item of items) {
    if (item.startsWith("align ")) instruction.alignment = Number(item.slice("align ".length));
    else {
      // The second side of a comparison has no type of its own.
      const type = operation === "icmp" ? instruction.operands[0]?.type ?? "" : "";
      instruction.operands.push(operandOf(`${type} ${item.replace(ORDERING, "")}`));
    }
  }
}

export function instructionOf(text: string): Instruction {
  const instruction: Instruction = {
    text,
    operation: "label",
    flags: [],
    operands: [],
    metadata: {},
  };
  const [, label] = LABEL.exec(text) ?? [];
  if (label) return { ...instruction, result: `%${label}` };
  const items = itemsOf(text.replaceAll("\n", " "));
  const first = wordsOf(items.shift()!);
  if (first[1] === "=") [instruction.result] = first.splice(0, 2);
  let attached = "";
  while (items.at(-1)?.startsWith("!")) {
    const [name, node] = wordsOf(items.at(-1)!);
    instruction.metadata[name.slice(1)] = node;
    attached = `, ${items.pop()}${attached}`;
  }
  const operation = instruction.operation = /^(must|no)?tail$/.test(first[0]) ? first[1] : first[0];
  if (operation === "call") {
    // Assembly has a comma between its text and its constraints.
    const all = items.length > 0 ? wordsOf([first.join(" "), ...items].join(", ")) : first;
    instruction.call = callOf(instruction.result, all, attached);
  } else if (operation.startsWith("#dbg_")) {
    const { name, items } = applicationOf(operation);
    instruction.operation = name;
    instruction.operands = items.map((item) =>
      operandOf(item[0] === "!" ? `metadata ${item}` : item)
    );
  } else if (operation === "switch") {
    // Its value, its default, and then a value and a label for each case.
    const [, label, list] = wordsOf(items[0]);
    const parts = [
      ...first.slice(1),
      "label",
      label,
      ...wordsOf(list.slice(1, -1).replaceAll(",", "")),
    ];
    for (let at = 0; at < parts.length; at += 2) {
      instruction.operands.push({ type: parts[at], attributes: [], value: parts[at + 1] });
    }
  } else if (TYPED.has(operation) || UNTYPED.has(operation)) {
    readOperands(instruction, first.slice(1), items);
  } else if (!COMPUTATIONS.has(operation) && !OPAQUE_OPERATIONS.has(operation)) {
    throw new UnknownIr(`the instruction '${operation}'`);
  }
  return instruction;
}

export function printCall(call: Call): string {
  const { result, prefix, type, parameters, callee, args, suffix, attached } = call;
  return [
    result ? `  ${result} =` : " ",
    ...prefix,
    parameters ? `${type} (${parameters.join(", ")})` : type,
    `${callee}(${args.map(printOperand).join(", ")})`,
    ...suffix,
  ].join(" ") + attached;
}

/** The globals and locals that an instruction uses. */
export function usesOf({ text, result, operation }: Instruction): string[] {
  return operation === "label" ? [] : symbolsIn(text).slice(result ? 1 : 0);
}

/** An instruction's place, for the end of another. */
export function placed({ metadata: { dbg } }: Instruction): string {
  return dbg ? `, !dbg ${dbg}` : "";
}

/** The type and operands of a constant `getelementptr`, or undefined for any other value. */
export function constantElement(value: string): Pick<Instruction, "type" | "operands"> | undefined {
  if (!value.startsWith("getelementptr ")) return undefined;
  const [type, ...operands] = itemsOf(wordsOf(value).at(-1)!.slice(1, -1));
  return { type, operands: operands.map(operandOf) };
}
