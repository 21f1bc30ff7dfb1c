/**
 * Tells V8 which branches are seldom taken. It keeps no count of its own, and otherwise lays out
 * code and spills registers as if every check were as likely to fail as to pass.
 *
 * @module
 */
import {
  concat,
  ExternalKind,
  list,
  type ModuleFile,
  SectionId,
  sized,
  unsigned,
} from "./binary.ts";
import { type Instruction, instructionsOf, Opcode } from "./instructions.ts";

const SECTION = "metadata.code.branch_hint";

export interface Hint {
  offset: number;
  isTaken: boolean;
}

/** For each `end`, whether it closes a loop. */
function loopEnds(instructions: Instruction[]): Set<Instruction> {
  const open: number[] = [], ends = new Set<Instruction>();
  for (const one of instructions) {
    if (one.opcode >= Opcode.Block && one.opcode <= Opcode.If) open.push(one.opcode);
    else if (one.opcode === Opcode.End && open.pop() === Opcode.Loop) ends.add(one);
  }
  return ends;
}

/**
 * Code is cold if every way on from it traps or calls a cold function before it returns or goes
 * round a loop. Working backwards finds that in one pass.
 */
export function hintsFor(body: Uint8Array, isCold: (callee: number) => boolean): Hint[] {
  const instructions = instructionsOf(body);
  const loops = loopEnds(instructions);
  /** Whether a branch to each open block leads to cold code, and whether its `else` does. */
  const labels: { cold: boolean; otherwise: boolean }[] = [];
  const leadsToCold = (depth: number): boolean => labels.at(-1 - depth)!.cold;
  const hints: Hint[] = [];
  let cold = false;
  const fork = (offset: number, taken: boolean, untaken: boolean): boolean => {
    if (taken !== untaken) hints.push({ offset, isTaken: untaken });
    return taken && untaken;
  };
  for (const instruction of instructions.reverse()) {
    const { opcode, offset, targets } = instruction;
    if (opcode === Opcode.End) {
      labels.push({ cold: cold && !loops.has(instruction), otherwise: cold });
    } else if (opcode === Opcode.Block || opcode === Opcode.Loop) labels.pop();
    else if (opcode === Opcode.If) cold = fork(offset, cold, labels.pop()!.otherwise);
    else if (opcode === Opcode.Else) [labels.at(-1)!.otherwise, cold] = [cold, leadsToCold(0)];
    else if (opcode === Opcode.BrIf) cold = fork(offset, leadsToCold(targets[0]), cold);
    else if (opcode === Opcode.Br || opcode === Opcode.BrTable) cold = targets.every(leadsToCold);
    else if (opcode === Opcode.Return) cold = false;
    else if (opcode === Opcode.Call) cold ||= isCold(targets[0]);
    else if (opcode === Opcode.Unreachable) cold = true;
  }
  return hints.reverse();
}

/** Replaces a module's hints. `coldNames` are the functions that a healthy run seldom calls. */
export function hintBranches(module: ModuleFile, coldNames: readonly string[]): void {
  const names = module.functionNames;
  const cold = new Set(names.keys().filter((index) => coldNames.includes(names.get(index)!)));
  const imported = module.imports.filter(({ kind }) => kind === ExternalKind.Function).length;
  const entries = module.bodies.flatMap((body, index) => {
    const hints = hintsFor(body, (callee) => cold.has(callee))
      .map(({ offset, isTaken }) => concat([unsigned(offset), sized([Number(isTaken)])]));
    return hints.length > 0 ? [concat([unsigned(imported + index), list(hints)])] : [];
  });
  const others = module.sections.filter(({ name }) => name !== SECTION);
  // V8 reads them only if they come before the code.
  const place = others.findIndex(({ id }) => id === SectionId.Code);
  const section = { id: SectionId.Custom, name: SECTION, body: list(entries) };
  module.sections = place < 0 ? others : others.toSpliced(place, 0, section);
}
