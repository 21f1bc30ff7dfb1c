/**
 * What the checked runtime has in its memory: blocks, and the variables in them.
 *
 * @module
 */
import type { Note, Program, Variable } from "../code.ts";
import type { RuntimeInstance } from "../runtime_instance.ts";

// These follow checker/checker.h.
export enum Operation {
  Read,
  Write,
  Free,
  Resize,
  Index,
  Descend,
  Member,
}

export enum Kind {
  Heap,
  Frame,
  Local,
  Segment,
  Links,
  Arguments,
  Runtime,
  Shadow,
}

const TAG_STEP = 64, FIRST_NODE = 2, MOVED = 2;

/** Anything that a pointer can lead to. */
export interface Thing {
  start: number;
  size: number;
  /** `Runtime` for a global or static variable. */
  kind: Kind;
  /** A node's number; negative if it is shared. */
  owner: number;
  isDead: boolean;
  /** For a variable, whether its block has ended; for a block, whether `realloc` moved it. */
  isLeft?: boolean;
  variable?: Variable;
  allocated?: Note;
  freed?: Note;
}

/** A block of the heap. */
export interface Block extends Thing {
  /** When it was allocated. */
  time: number;
  /** When the last timer that has it as its data expires. */
  heldUntil: number;
}

/** The number of the node that a tag stands for. */
export function nodeOf(tag: number): number {
  return tag / TAG_STEP - FIRST_NODE;
}

/** `FILE:LINE`, if the note is of a place. */
export function placeOf(note: Note | undefined): string | undefined {
  return note && "line" in note ? `${note.file}:${note.line}` : undefined;
}

/** A view of one checked runtime. */
export class Heap {
  readonly #notes: Record<number, Note>;

  /** `programOf` has the program of each C node, by its number. */
  constructor(
    readonly runtime: RuntimeInstance,
    programs: Program[],
    readonly programOf: Map<number, Program>,
  ) {
    this.#notes = Object.assign({}, ...programs.map(({ notes }) => notes));
  }

  note(number: number): Note | undefined {
    return this.#notes[number];
  }

  /** In order of address. */
  *blocks(): Generator<Block> {
    const { memory, calls } = this.runtime;
    const view = new DataView(memory.buffer);
    for (let header = calls.nextBlock(0n); header; header = calls.nextBlock(header)) {
      const at = Number(header);
      const long = (offset: number): number => Number(view.getBigInt64(at + offset, true));
      const word = (offset: number): number => view.getUint32(at + offset, true);
      const isDead = word(44) !== 0;
      yield {
        start: at + word(36),
        size: long(0),
        kind: word(40),
        owner: nodeOf(word(32)),
        isDead,
        isLeft: word(44) === MOVED,
        allocated: this.#notes[long(8)],
        freed: isDead ? this.#notes[long(16)] : undefined,
        heldUntil: isDead ? 0 : long(16),
        time: long(24),
      };
    }
  }

  /** Whether a node's thing has been put within reach of shared memory. */
  wasPublished({ start }: Thing): boolean {
    return this.runtime.calls.isShared(BigInt(start)) !== 0;
  }

  /** What protocols have been able to use in a block. */
  #thingsIn(block: Block): Thing[] {
    const { start, size, kind, allocated } = block;
    if (kind === Kind.Shadow) return [];
    if (kind === Kind.Local) return [{ ...block, variable: allocated as Variable }];
    if (allocated && "locals" in allocated) {
      // As `Frame` in checker/frames.c. It has a layout only while it is in use.
      const [, layout, , , , , ended] = new BigUint64Array(this.runtime.memory.buffer, start, 7);
      return allocated.locals.map((variable, index) => ({
        ...block,
        start: start + variable.offset,
        size: variable.size,
        isDead: !layout,
        isLeft: (ended >> BigInt(index) & 1n) === 1n,
        variable,
      }));
    }
    if (kind !== Kind.Runtime) return [block];
    const { calls, sharedBases, variables } = this.runtime;
    const places = [
      ...sharedBases.entries().map(([program, base]) => ({ program, base, owner: -1 })),
      ...this.programOf.entries().map(([owner, program]) => (
        { program, base: Number(calls.variablesOf(owner)), owner }
      )),
    ];
    const found = places.find(({ base }) => base >= start && base < start + size);
    if (!found) return [];
    return variables.get(found.program)!.map(({ offset, variable }) => (
      {
        start: found.base + offset,
        size: variable.size,
        kind,
        owner: found.owner,
        isDead: false,
        variable,
      }
    ));
  }

  /** The things in the blocks on either side of an address, in order. */
  thingsNear(address: number): Thing[] {
    let before: Block | undefined;
    for (const block of this.blocks()) {
      if (block.start > address) {
        return [...before ? this.#thingsIn(before) : [], ...this.#thingsIn(block)];
      }
      before = block;
    }
    return before ? this.#thingsIn(before) : [];
  }
}
