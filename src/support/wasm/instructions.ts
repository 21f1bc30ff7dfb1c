/**
 * Steps through the instructions that Clang, AssemblyScript and Binaryen emit.
 *
 * @module
 */
import { Cursor } from "./binary.ts";

export enum Opcode {
  Unreachable = 0x00,
  Block = 0x02,
  Loop = 0x03,
  If = 0x04,
  Else = 0x05,
  End = 0x0b,
  Br = 0x0c,
  BrIf = 0x0d,
  BrTable = 0x0e,
  Return = 0x0f,
  Call = 0x10,
}

export interface Instruction {
  /** Its first byte. */
  opcode: number;
  /** From the start of the function's body. */
  offset: number;
  /** The labels of a branch, or the function that is called. */
  targets: number[];
}

const REFERENCE = 0xfb, BULK = 0xfc, ATOMIC = 0xfe;
const NAMES_MEMORY = 64;
const NO_TARGETS: number[] = [];

function within(code: number, first: number, last: number): boolean {
  return code >= first && code <= last;
}

function skipNumbers(cursor: Cursor, count: number): void {
  for (let done = 0; done < count; done++) cursor.unsigned();
}

function skipAddress(cursor: Cursor): void {
  skipNumbers(cursor, cursor.unsigned() & NAMES_MEMORY ? 2 : 1);
}

function skipPrefixed(cursor: Cursor, prefix: number): void {
  const code = cursor.unsigned();
  if (prefix === REFERENCE) skipNumbers(cursor, 1);
  else if (prefix === BULK) skipNumbers(cursor, code < 8 ? 0 : code < 15 && code % 2 === 0 ? 2 : 1);
  else if (prefix === ATOMIC) code === 3 ? cursor.byte() : skipAddress(cursor);
  else {
    if (code <= 11 || within(code, 84, 93)) skipAddress(cursor);
    if (within(code, 12, 13)) cursor.take(16);
    if (within(code, 21, 34) || within(code, 84, 91)) cursor.byte();
  }
}

/** Reads past what follows an opcode. */
function readTargets(cursor: Cursor, opcode: number): number[] {
  const number = (): number => cursor.unsigned();
  if (opcode === Opcode.BrTable) return [...cursor.list(number), number()];
  if (within(opcode, Opcode.Br, Opcode.BrIf) || opcode === Opcode.Call) return [number()];
  if (within(opcode, 0x28, 0x3e)) skipAddress(cursor);
  else if (opcode === 0x11 || opcode === 0x13) skipNumbers(cursor, 2);
  else if (opcode === 0x1c) cursor.list(number);
  else if (opcode === 0x43 || opcode === 0x44) cursor.take(opcode === 0x43 ? 4 : 8);
  else if (within(opcode, REFERENCE, ATOMIC)) skipPrefixed(cursor, opcode);
  else if (
    within(opcode, Opcode.Block, Opcode.If) || within(opcode, 0x20, 0x26) ||
    within(opcode, 0x3f, 0x42) || [0x12, 0xd0, 0xd2].includes(opcode)
  ) number();
  return NO_TARGETS;
}

export function instructionsOf(body: Uint8Array): Instruction[] {
  const cursor = new Cursor(body);
  cursor.list(() => skipNumbers(cursor, 2));
  const instructions: Instruction[] = [];
  while (!cursor.done) {
    const offset = cursor.at, opcode = cursor.byte();
    instructions.push({ opcode, offset, targets: readTargets(cursor, opcode) });
  }
  return instructions;
}
