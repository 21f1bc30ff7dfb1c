/**
 * Refuses what could reach memory, or state that all nodes share, without being seen.
 *
 * @module
 */
import { InputError } from "../../../../../support/errors.ts";
import { CHECKER } from "../../../constants.ts";
import { type Instruction, OPAQUE_OPERATIONS, usesOf } from "../../ir/instruction.ts";
import type { IrModule } from "../../ir/module.ts";
import { nameOf, wordsOf } from "../../ir/syntax.ts";
import { isUnknownIntrinsic } from "./accesses.ts";

const ASSEMBLY = "assembly language";
const ADDRESS_SPACE = "an address space";
const OUR_NAME = `a name that starts with ${CHECKER}`;
const OF_THE_MACHINE = /^@llvm\.(wasm\.(?!memory\.size)|masked|eh|gcroot|write_register)/;

/** A name that `asm("...")` gave starts with a byte of 1. */
function isOurs(symbol: string): boolean {
  const name = nameOf(symbol).replace("\x01", "");
  return symbol[0] === "@" && name.startsWith(CHECKER) && name !== `${CHECKER}printf`;
}

function hasAddressSpace(text: string): boolean {
  return text.includes("addrspace(") && /\baddrspace\(/.test(text.replace(/"[^"]*"/g, ""));
}

function problemWith(instruction: Instruction): string | undefined {
  const { operation, call, text } = instruction;
  if (operation === "callbr") return ASSEMBLY;
  if (OPAQUE_OPERATIONS.has(operation)) return `LLVM's instruction '${operation}'`;
  // With no text, it is only a barrier to the optimiser.
  if (call?.callee.startsWith("asm ") && !wordsOf(call.callee).includes('"",')) return ASSEMBLY;
  if (call && (OF_THE_MACHINE.test(call.callee) || isUnknownIntrinsic(call))) {
    return `a built-in function of the machine, '${nameOf(call.callee)}'`;
  }
  if (hasAddressSpace(text)) return ADDRESS_SPACE;
  if (text.includes(CHECKER) && usesOf(instruction).some(isOurs)) return OUR_NAME;
}

function problemOutsideFunctions(
  { preamble, globals, functions, attributes }: IrModule,
): string | undefined {
  if (preamble.some((line) => line.startsWith("module asm"))) return ASSEMBLY;
  if (globals.some(({ prefix, type }) => hasAddressSpace(`${prefix} ${type}`))) {
    return ADDRESS_SPACE;
  }
  // An attribute can give a function another name for the linker.
  const renames = [...attributes.values()].flat().some((word) => word.includes(`"${CHECKER}`));
  if (renames || [...globals, ...functions].some(({ name }) => isOurs(name))) return OUR_NAME;
}

export function refuseUncheckable(path: string, module: IrModule): void {
  const culprit = module.definitions.flatMap(({ body }) => body).find(problemWith);
  const problem = culprit ? problemWith(culprit) : problemOutsideFunctions(module);
  if (!problem) return;
  const place = culprit && module.placeOf(culprit);
  const where = place ? `${place.file}:${place.line}` : path;
  throw new InputError(`${where}: error: memory cannot be checked in code that uses ${problem}`);
}
