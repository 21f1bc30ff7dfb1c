/**
 * Finds calls whose arguments give different results in different orders. C leaves the order open:
 * Clang goes from the left, and gcc, which cnet uses, from the right.
 *
 * @module
 */
import { type Call, constantElement, type Instruction, usesOf } from "../ir/instruction.ts";
import type { IrFunction, IrModule } from "../ir/module.ts";
import { nameOf } from "../ir/syntax.ts";

/** The library's functions that write through a pointer, and the first argument that they do so with. */
const WRITERS: [RegExp, number][] = [
  [/^@(queue_(remove|peek)|strto[a-z]+|CNET_timer_data)$/, 1],
  [/^@(vector_(remove|peek)|hashtable_(find|remove)|[sf]scanf)$/, 2],
  [/^@(CNET|__denet_int)_read_/, 0],
];
/** Each call of these gives the next of something. */
const SEQUENCES = /^@(CNET_rand|rand|random|[dlm]rand48|strtok|f?getc|getchar|queue_remove)$/;

/** The variables that some code reads and writes, by their symbols. */
interface Effects {
  reads: Set<string>;
  writes: Set<string>;
}

class Body {
  readonly #definitions: Map<string | undefined, Instruction>;

  constructor(readonly instructions: Instruction[]) {
    this.#definitions = new Map(instructions.map((one) => [one.result, one]));
  }

  /** The variable that an address is in, with its constant steps; for a pointer, `*` and its own. */
  placeOf(address: string): string {
    const definition = this.#definitions.get(address);
    if (definition?.operation === "load") return `*${this.placeOf(definition.operands[0].value)}`;
    const step = definition?.operation === "getelementptr" ? definition : constantElement(address);
    if (!step) return address;
    const [base, ...indices] = step.operands.map(({ value }) => value);
    return `${this.placeOf(base)}[${indices}]`;
  }

  /** The instructions that compute a value. */
  sliceOf(value: string, found = new Set<Instruction>()): Set<Instruction> {
    const definition = this.#definitions.get(value);
    if (!definition || found.has(definition) || /^(alloca|label)$/.test(definition.operation)) {
      return found;
    }
    found.add(definition);
    for (const used of usesOf(definition)) this.sliceOf(used, found);
    return found;
  }
}

class Analysis {
  readonly #functions: Map<string, Required<IrFunction>>;
  readonly #summaries = new Map<string, Effects>();

  constructor(modules: IrModule[]) {
    this.#functions = new Map(
      modules.flatMap(({ definitions }) => definitions).map((one) => [one.name, one]),
    );
  }

  effectsOf(instructions: Iterable<Instruction>, body: Body): Effects {
    const effects: Effects = { reads: new Set(), writes: new Set() };
    for (const { operation, operands, call } of instructions) {
      if (operation === "load") effects.reads.add(body.placeOf(operands[0].value));
      else if (operation === "store") effects.writes.add(body.placeOf(operands[1].value));
      else if (call) this.#addCall(call, body, effects);
    }
    return effects;
  }

  #addCall({ callee, args }: Call, body: Body, { reads, writes }: Effects): void {
    const places = args.map(({ type, value }) => type === "ptr" ? body.placeOf(value) : "");
    const own = this.#functions.get(callee);
    if (!own) {
      const [, from = Infinity] = WRITERS.find(([name]) => name.test(callee)) ?? [];
      for (const place of places.slice(from)) if (/^[*%@]/.test(place)) writes.add(place);
      if (SEQUENCES.test(callee)) {
        writes.add(callee === "@queue_remove" ? `${places[0]}()` : `${callee}()`);
      }
      return;
    }
    const summary = this.#summaryOf(own);
    for (const place of summary.reads) if (place[0] === "@") reads.add(place);
    for (const place of summary.writes) if (place[0] === "@") writes.add(place);
    own.parameters.forEach(({ value }, index) => {
      if (places[index] && summary.writes.has(`*${value}.addr`)) writes.add(places[index]);
    });
  }

  #summaryOf({ name, body }: Required<IrFunction>): Effects {
    if (!this.#summaries.has(name)) {
      this.#summaries.set(name, { reads: new Set(), writes: new Set() });
      this.#summaries.set(name, this.effectsOf(body, new Body(body)));
    }
    return this.#summaries.get(name)!;
  }
}

/** What one argument changes and another uses, if anything. */
function conflictAmong(all: Effects[]): string | undefined {
  for (const { writes } of all) {
    const others = all.filter((other) => other.writes !== writes);
    const found = [...writes].find((place) =>
      others.some((other) =>
        other.reads.has(place) || (place.endsWith("()") && other.writes.has(place))
      )
    );
    if (found) return found;
  }
}

/** A warning for each such call. */
export function argumentOrderWarnings(modules: IrModule[]): string[] {
  const analysis = new Analysis(modules);
  return modules.flatMap((module) =>
    module.definitions.flatMap(({ body: instructions }) => {
      const body = new Body(instructions);
      return instructions.flatMap((instruction) => {
        const { callee = "", args = [] } = instruction.call ?? {};
        if (args.length < 2 || /^@(llvm\.|__ubsan)/.test(callee)) return [];
        const slices = args.map(({ value }) => body.sliceOf(value));
        if (!slices.some((slice) => slice.values().some(({ call }) => call))) return [];
        const conflict = conflictAmong(slices.map((slice) => analysis.effectsOf(slice, body)));
        const place = conflict && module.placeOf(instruction);
        if (!place) return [];
        const name = nameOf(/[%@][^[(]*/.exec(conflict)![0]).replace(/\.addr$|^\w+\.(?=\D)/, "");
        const what = conflict.endsWith("()")
          ? `two arguments each take the next value from '${name}'`
          : `one argument changes '${name}' and another reads it`;
        return `${place.file}:${place.line}:${place.column}: warning: ${what}; denet works ` +
          "arguments out from the left and cnet from the right, so give one a statement of its own";
      });
    })
  );
}
