/**
 * Finds the loop that a handler is stuck in, from the counts that a build for loops keeps.
 *
 * @module
 */
import type { StackFrame } from "../protocol/binding.ts";
import type { Site } from "../protocol/sites.ts";

export class LoopWatch {
  /** The visits to each site at the last two looks. */
  #looks: number[][] = [];

  constructor(readonly sites: Site[], readonly visits: () => number[]) {}

  /** Call it now and then while one handler runs. */
  look(isFirst: boolean): void {
    this.#looks = [...isFirst ? [] : this.#looks.slice(-1), this.visits()];
  }

  /** A loop that ends is entered again each time. The endless one only turns. */
  endless(): StackFrame[] {
    const [before] = this.#looks, now = this.visits();
    const grew = (index: number): boolean => now[index] > before?.[index];
    const loop = this.sites.find((site, index) =>
      site.kind === "arm" && site.choice === "turn" && grew(index) && !grew(index - 1)
    );
    return loop ? [{ file: loop.file, line: loop.line }] : [];
  }
}
