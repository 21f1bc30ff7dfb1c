/**
 * A function's blocks, and which can follow which, as Clang lays them out: in the source's order.
 *
 * @module
 */
import type { Instruction } from "../../ir/instruction.ts";

export interface Block {
  /** With its `%`. */
  name: string;
  /** Without its label. The last one leaves it. */
  instructions: Instruction[];
  /** Where it can go, each with `true`, `false`, a case's number or `default`. */
  exits: { choice: string; to: number }[];
}

const CLEANUP = "%cleanup.dest";

export function blocksOf(body: Instruction[]): Block[] {
  const blocks: Block[] = [{ name: "", instructions: [], exits: [] }];
  for (const instruction of body) {
    if (instruction.operation !== "label") blocks.at(-1)!.instructions.push(instruction);
    else blocks.push({ name: instruction.result!, instructions: [], exits: [] });
  }
  const indices = new Map(blocks.map(({ name }, index) => [name, index]));
  for (const block of blocks) {
    const { operation, operands } = block.instructions.at(-1)!;
    const labels = operands.filter(({ type }) => type === "label");
    const choices = operation === "switch"
      ? [
        "default",
        ...operands.filter(({ type }) => type !== "label").slice(1).map((one) => one.value),
      ]
      : ["true", "false"];
    block.exits = labels.map(({ value }, at) => ({ choice: choices[at], to: indices.get(value)! }));
  }
  return blocks;
}

/** Clang's own `switch`, which goes on to wherever the code was going when it left a scope. */
export function isCleanup({ instructions }: Block): boolean {
  const { operation, operands } = instructions.at(-1)!;
  return operation === "switch" && operands[0].value.startsWith(CLEANUP);
}

/** The blocks that can follow `start` in this turn of any loop that it is in, and after that loop. */
export function reachableFrom(blocks: Block[], start: number): Set<number> {
  const lastTurning = new Map<number, number>();
  blocks.forEach(({ exits }, from) =>
    exits.forEach(({ to }) => to <= from && lastTurning.set(to, from))
  );
  const reached = new Set<number>(), seen = new Set<string>();
  const pending = [{ index: start, going: "", after: -1 }];
  for (let { index, going, after } of pending) {
    const key = `${index} ${going} ${after}`;
    if (seen.has(key)) continue;
    seen.add(key);
    if (index > after) reached.add(index);
    const block = blocks[index];
    going = block.instructions.findLast(({ operation, operands }) =>
      operation === "store" && operands[1].value.startsWith(CLEANUP)
    )?.operands[0].value ?? going;
    const chosen = block.exits.find(({ choice }) =>
      choice === going
    ) ?? block.exits[0];
    for (const { to } of isCleanup(block) && going ? [chosen] : block.exits) {
      pending.push({
        index: to,
        going,
        after: to <= index ? Math.max(after, lastTurning.get(to)!) : after,
      });
    }
  }
  return reached;
}
