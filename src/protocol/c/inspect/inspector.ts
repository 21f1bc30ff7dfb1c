/**
 * Looks into the C nodes of one simulation.
 *
 * @module
 */
import { MAX_STAGED_BYTES, RecordKind, Watch, Word } from "../../../../core-wasm/assembly/abi.ts";
import type { Core } from "../../../core/core.ts";
import { type Query, treeOf, type Variable } from "../../inspection.ts";
import type { Program } from "../code.ts";
import type { Heap } from "../memory_errors/heap.ts";
import type { Pointer } from "../runtime_instance.ts";
import { type CType, INSPECTOR, partAt } from "../debug_info.ts";
import { checkedBlocks, plainBlocks } from "./blocks.ts";
import { fieldsOf, type Typed } from "./frames.ts";
import { unsignedIn } from "./scalars.ts";
import { Reader } from "./values.ts";

const encoder = new TextEncoder();

export class Inspector {
  /** The pointers to structs that the calls now under way were given. */
  readonly #passed: { address: Pointer; types: CType[]; type: CType }[] = [];
  readonly #offsets = new Map<Program, number[]>();

  /** `heap` also leads to the runtime, and to each node's program. */
  constructor(readonly core: Core, readonly heap: () => Heap) {}

  variables(node: number, query: Query): Variable[] {
    const heap = this.heap();
    const { buffer } = heap.runtime.memory;
    const { notes, debug } = heap.programOf.get(node)!;
    const blocks = notes ? checkedBlocks(heap) : plainBlocks(new DataView(buffer));
    const reader = new Reader(buffer, debug?.types ?? [], blocks);
    const roots = this.#placesIn(node)
      .map(({ name, type, at }) => ({ name, step: name, value: reader.valueAt(type, at) }));
    return treeOf(roots, query);
  }

  /** What `toolchain/passes/inspection/inspectable.ts` makes a program call. */
  importsFor({ debug }: Program): WebAssembly.ModuleImports {
    if (!debug) return {};
    const { types } = debug;
    return {
      [`${INSPECTOR}pass`]: (address: Pointer, id: number): void => {
        this.#passed.push({ address, types, type: types[id] });
      },
      [`${INSPECTOR}drop`]: (count: number): void => {
        this.#passed.length -= count;
      },
      [`${INSPECTOR}writing`]: (frame: Pointer, length: Pointer, lengthSize: number): void => {
        if (this.core.words[Word.Watch] & Watch.Fields) this.#describe(frame, length, lengthSize);
      },
    };
  }

  #placesIn(node: number): (Typed & { name: string; at: number })[] {
    const { runtime, programOf } = this.heap();
    const program = programOf.get(node);
    const base = program?.debug ? Number(runtime.calls.variablesOf(node)) : 0;
    if (base === 0) return [];
    const { types, variables } = program!.debug!;
    const offsets = this.#offsets.getOrInsertComputed(
      program!,
      () => variables.map(({ symbol }) => runtime.offsetOf(program!, symbol)),
    );
    return variables.map(({ name, type }, index) => (
      { name, types, type: types[type], at: base + offsets[index] }
    ));
  }

  /** The write has not yet checked its arguments, so they may be anything. */
  #describe(frame: Pointer, lengthAt: Pointer, lengthSize: number): void {
    const memory = new Uint8Array(this.heap().runtime.memory.buffer);
    const [start, at] = [Number(frame), Number(lengthAt)];
    if (start <= 0 || at <= 0) return;
    const length = Number(unsignedIn(memory.subarray(at, at + lengthSize)));
    if (length > MAX_STAGED_BYTES || start + length > memory.length) return;
    const passed = this.#passed.filter(({ address }) => address === frame).reverse();
    const declared = this.#placesIn(this.core.words[Word.Node]).flatMap(({ types, type, at }) => {
      const part = partAt(types, type, start - at);
      return part ? { types, type: part } : [];
    });
    const fields = fieldsOf(memory.subarray(start, start + length), [...passed, ...declared]);
    if (!fields) return;
    const { calls, port } = this.core;
    calls.report(RecordKind.Fields, 0, port.stage(encoder.encode(JSON.stringify(fields))));
  }
}
