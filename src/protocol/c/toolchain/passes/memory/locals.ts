/**
 * Moves the local variables that a mistake could reach into frames that `checker/frames.c` keeps.
 *
 * @module
 */
import type { Note, Variable } from "../../../code.ts";
import { CHECKER } from "../../../constants.ts";
import { type Instruction, placed, printCall } from "../../ir/instruction.ts";
import type { IrFunction, Replacement } from "../../ir/module.ts";
import { nameOf, passedByValue, printOperand } from "../../ir/syntax.ts";
import { alignUp, type TypeReader } from "../../ir/type_sizes.ts";
import type { Step } from "./accesses.ts";
import { staysInside } from "./instrument.ts";

/** What the functions of one file share. */
export interface Surroundings {
  types: TypeReader;
  /** Empty for an object file. */
  source: string;
  /** The source from an instruction's place to the end of its line. */
  sourceAt(instruction: Instruction): string;
  /** As `FILE:LINE`. */
  placeOf(instruction: Instruction | undefined): string | undefined;
  note(note: Note): number;
  /** Adds to the file's top level. */
  define(text: string): void;
}

/** How to rewrite a function. */
export interface Framing {
  prologue: string[];
  /** The size of each local variable, by its value. */
  extents: Map<string, number>;
  rewrite(instruction: Instruction): Replacement | undefined;
}

interface Local {
  value: string;
  size: number;
  alignment: number;
  isParameter: boolean;
}

export const FRAME_DECLARATIONS = `
declare ptr @${CHECKER}enter(ptr, ptr)
declare void @${CHECKER}leave(ptr)
declare ptr @${CHECKER}alloca(ptr, i64, i64, i64)
declare void @${CHECKER}scope(ptr, i32, i32)
declare ptr @${CHECKER}save(ptr)
declare void @${CHECKER}restore(ptr, ptr)
`;

const FRAME_HEADER = 64, GRANULE = 16;
/** Clang clears variables up to this size. A larger one could show what another node left. */
const CLEARED = 64;
/** A frame has this many bits for the variables whose blocks have ended. */
const MOST_SCOPED = 64;
const FRAME = "%checked.frame";
const TEMPORARY = /^(\d+|retval|coerce|(agg\.|ref\.|indirect-arg-|byval-)?te?mp|\..*|vla)\d*$/;

/** The unused bytes after a variable, which grow with it as the elements of an array do. */
export function gapAfter(size: number): number {
  return alignUp(size + 32 + Math.min(size / 4, 2 ** 14), GRANULE) - size;
}

/** Clang adds digits to a name that its function has used already. */
export function sourceName(value: string, { source }: Surroundings): string | undefined {
  const name = nameOf(value).replace(/\.addr\d*$/, "");
  const isWritten = (word: string): boolean =>
    new RegExp(`(?<![\\w$])${RegExp.escape(word)}(?![\\w$])`).test(source);
  for (let word = name; word; word = word.slice(0, -1)) {
    if (isWritten(word) && !/^\d/.test(word)) return word;
    if (!/\d$/.test(word)) break;
  }
  return TEMPORARY.test(name) ? undefined : name;
}

function allocation(
  { operation, result, type, operands: [count], alignment = 1 }: Instruction,
  types: TypeReader,
): (Local & { count?: string }) | undefined {
  if (operation !== "alloca") return undefined;
  const { size } = types(type!);
  return {
    value: result!,
    size,
    alignment,
    count: count && printOperand(count),
    isParameter: false,
  };
}

function localsOf({ parameters }: IrFunction, body: Step[], types: TypeReader): Local[] {
  const passed = parameters.flatMap((parameter) => {
    const type = passedByValue(parameter), { value, attributes } = parameter;
    if (!type || /^%\d/.test(value)) return [];
    const alignment = Number(attributes[attributes.indexOf("align") + 1]);
    return { value, size: types(type).size, alignment, isParameter: true };
  });
  const declared = body.flatMap((step) => allocation(step, types) ?? []);
  return [...passed, ...declared.filter(({ count }) => !count)];
}

/** The variables whose blocks end while their function has more to do, and where each begins. */
function scopedAmong(body: Instruction[]): Map<string, Instruction> {
  const [starts, early] = [new Map<string, Instruction>(), new Set<string>()];
  let hasMore = false;
  for (const instruction of body.toReversed()) {
    const { operation, call } = instruction, variable = call?.args.at(-1)?.value ?? "";
    if (call?.callee.startsWith("@llvm.lifetime.start")) starts.set(variable, instruction);
    else if (call?.callee.startsWith("@llvm.lifetime.end")) hasMore && early.add(variable);
    else if (operation !== "label") hasMore = operation !== "ret";
  }
  return new Map(starts.entries().filter(([variable]) => early.has(variable)));
}

/** Plans the frame of a function, and renames the parameters that are to be copied into it. */
export function frameFor(original: IrFunction, body: Step[], around: Surroundings): Framing {
  const within = original.name.slice(1);
  const locals = localsOf(original, body, around.types);
  const extents = new Map(locals.map(({ value, size }) => [value, size]));
  const exposed = new Set(body.flatMap(({ accesses, escapes }) => [
    ...escapes,
    ...accesses.filter((access) => !staysInside(access, extents.get(access.origin)))
      .map(({ origin }) => origin),
  ]));
  let [end, alignment] = [FRAME_HEADER + GRANULE, GRANULE];
  const moved = locals
    .filter(({ value, size, isParameter }) =>
      exposed.has(value) || (size > CLEARED && !isParameter)
    )
    .map((local) => {
      alignment = Math.max(alignment, local.alignment);
      const offset = alignUp(end, local.alignment);
      end = offset + local.size + gapAfter(local.size);
      return { ...local, offset };
    });
  if (moved.length === 0 && !body.some((step) => allocation(step, around.types)?.count)) {
    return { prologue: [], extents, rewrite: () => undefined };
  }

  const scoped = scopedAmong(body);
  const note = around.note({
    locals: moved.map(({ value, size, offset }) => (
      {
        name: sourceName(value, around),
        within,
        size,
        offset,
        place: around.placeOf(scoped.get(value)),
      }
    )),
  });
  const total = moved.reduce((sum, { size }) => sum + size, 0);
  const words = [
    end,
    total,
    alignment,
    moved.length,
    ...moved.flatMap(({ offset, size }) => [offset, size]),
  ]
    .map((word) => `i32 ${Math.min(word, 2 ** 31 - 1)}`);
  const type = `[${words.length} x i32]`;
  around.define(
    `@layout.${note} = private constant { i64, ${type} } { i64 ${note}, ${type} [${words}] }`,
  );
  around.define(`@pool.${note} = private global [3 x i64] zeroinitializer`);

  const prologue = [
    `  ${FRAME} = call ptr @${CHECKER}enter(ptr @pool.${note}, ptr @layout.${note})`,
  ];
  const placeOf = ({ value, offset }: typeof moved[number]): string =>
    `  ${value} = getelementptr inbounds i8, ptr ${FRAME}, i64 ${offset}`;
  for (const local of moved.filter(({ isParameter }) => isParameter)) {
    const given = `%given.${local.offset}`;
    original.parameters.find(({ value }) => value === local.value)!.value = given;
    prologue.push(
      placeOf(local),
      `  call void @llvm.memcpy.p0.p0.i64(ptr ${local.value}, ptr ${given}, i64 ${local.size}, i1 false)`,
    );
  }
  const byValue = new Map(moved.map((local) => [local.value, local]));
  let extras = 0;
  const rewrite: Framing["rewrite"] = (instruction) => {
    const { operation, call } = instruction;
    if (operation === "ret") return [`  call void @${CHECKER}leave(ptr ${FRAME})`, instruction];
    // The frame is left after it returns.
    if (call?.prefix[0] === "musttail") {
      return [printCall({ ...call, prefix: call.prefix.slice(1) })];
    }
    if (call?.callee.startsWith("@llvm.lifetime.")) {
      const index = moved.findIndex(({ value }) => value === call.args.at(-1)!.value);
      if (index < 0) return undefined;
      const isLive = Number(call.callee.includes("start"));
      return scoped.has(moved[index].value) && index < MOST_SCOPED
        ? [`  call void @${CHECKER}scope(ptr ${FRAME}, i32 ${index}, i32 ${isLive})`]
        : [];
    }
    if (call?.callee.startsWith("@llvm.stacksave")) {
      return [`  ${call.result} = call ptr @${CHECKER}save(ptr ${FRAME})`];
    }
    if (call?.callee.startsWith("@llvm.stackrestore")) {
      return [`  call void @${CHECKER}restore(ptr ${FRAME}, ptr ${call.args[0].value})`];
    }
    const local = allocation(instruction, around.types);
    if (!local?.count) {
      return local && byValue.has(local.value) ? [placeOf(byValue.get(local.value)!)] : undefined;
    }
    const name = local.value.startsWith("%vla")
      ? /(\w+)\s*\[/.exec(around.sourceAt(instruction))?.[1]
      : undefined;
    const variable: Variable = { name, within, size: 0 };
    const size = `%extra.${extras++}`;
    return [
      `  ${size} = mul ${local.count}, ${local.size}`,
      `  ${local.value} = call ptr @${CHECKER}alloca(ptr ${FRAME}, i64 ${size}, ` +
      `i64 ${Math.max(local.alignment, GRANULE)}, i64 ${around.note(variable)})${
        placed(instruction)
      }`,
    ];
  };
  return { prologue, extents, rewrite };
}
