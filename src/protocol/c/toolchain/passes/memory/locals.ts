/**
 * Moves the local variables that a mistake could reach into frames that `checker/frames.c` keeps.
 *
 * @module
 */
import type { Note, Variable } from "../../../code.ts";
import { CHECKER } from "../../../constants.ts";
import type { Instruction, IrFunction } from "./accesses.ts";
import { placed, staysInside } from "./instrument.ts";
import { NAME, splitList, unescaped, valueOf } from "../../ir/text.ts";
import { alignUp, type TypeReader } from "../../ir/type_sizes.ts";

/** What the functions of one file share. */
export interface Surroundings {
  types: TypeReader;
  /** Empty for an object file. */
  source: string;
  /** The source from an instruction's place to the end of its line. */
  sourceAt(instruction: string): string;
  note(note: Note): number;
  /** Adds to the file's top level. */
  define(text: string): void;
}

/** How to rewrite a function. */
export interface Framing {
  head: string;
  prologue: string[];
  /** The size of each local variable, by its value. */
  extents: Map<string, number>;
  rewrite(instruction: Instruction): string[] | undefined;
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
declare ptr @${CHECKER}save(ptr)
declare void @${CHECKER}restore(ptr, ptr)
`;

const FRAME_HEADER = 64, GRANULE = 16;
/** Clang clears variables up to this size. A larger one could show what another node left. */
const CLEARED = 64;
const FRAME = "%checked.frame";
const ALLOCA = /^ {2}(%\S+) = alloca /;
const BY_VALUE = new RegExp(String.raw`byval\((.*?)\) align (\d+) (%${NAME})`, "g");
const TEMPORARY = /^(\d+|retval|coerce|(agg\.|ref\.|indirect-arg-|byval-)?te?mp|\..*|vla)\d*$/;

/** The unused bytes after a variable, which grow with it as the elements of an array do. */
export function gapAfter(size: number): number {
  return alignUp(size + 32 + Math.min(size / 4, 2 ** 14), GRANULE) - size;
}

/** Clang adds digits to a name that its function has used already. */
function sourceName(value: string, { source }: Surroundings): string | undefined {
  const name = unescaped(value.slice(1).replaceAll('"', "")).replace(/\.addr\d*$/, "");
  const isWritten = (word: string): boolean =>
    new RegExp(`(?<![\\w$])${RegExp.escape(word)}(?![\\w$])`).test(source);
  for (let word = name; word; word = word.slice(0, -1)) {
    if (isWritten(word) && !/^\d/.test(word)) return word;
    if (!/\d$/.test(word)) break;
  }
  return TEMPORARY.test(name) ? undefined : name;
}

function allocation(text: string, types: TypeReader): (Local & { count?: string }) | undefined {
  const [start, value] = ALLOCA.exec(text) ?? [];
  if (!start) return undefined;
  const [type, ...rest] = splitList(`${text})`, start.length).items;
  const alignment = Number(/, align (\d+)/.exec(text)?.[1] ?? 1);
  const count = /^i\d+ /.test(rest[0]) ? rest[0] : undefined;
  return { value, size: types(type).size, alignment, count, isParameter: false };
}

function localsOf({ head, body }: IrFunction, types: TypeReader): Local[] {
  const parameters = [...head.matchAll(BY_VALUE)].map(([, type, alignment, value]) => (
    { value, size: types(type).size, alignment: Number(alignment), isParameter: true }
  ));
  const declared = body.flatMap(({ text }) => allocation(text, types) ?? []);
  return [
    ...parameters.filter(({ value }) => !/^%\d/.test(value)),
    ...declared.filter(({ count }) => !count),
  ];
}

/** Plans the frame of a function. */
export function frameFor(original: IrFunction, around: Surroundings): Framing {
  const { name: within, body } = original;
  const locals = localsOf(original, around.types);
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
  if (moved.length === 0 && !body.some(({ text }) => allocation(text, around.types)?.count)) {
    return { head: original.head, prologue: [], extents, rewrite: () => undefined };
  }

  const note = around.note({
    locals: moved.map(({ value, size, offset }) => (
      { name: sourceName(value, around), within, size, offset }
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

  let { head } = original;
  const prologue = [
    `  ${FRAME} = call ptr @${CHECKER}enter(ptr @pool.${note}, ptr @layout.${note})`,
  ];
  const placeOf = ({ value, offset }: typeof moved[number]): string =>
    `  ${value} = getelementptr inbounds i8, ptr ${FRAME}, i64 ${offset}`;
  for (const local of moved.filter(({ isParameter }) => isParameter)) {
    const given = `%given.${local.offset}`;
    head = head.replace(new RegExp(` ${RegExp.escape(local.value)}(?=[,)])`), ` ${given}`);
    prologue.push(
      placeOf(local),
      `  call void @llvm.memcpy.p0.p0.i64(ptr ${local.value}, ptr ${given}, i64 ${local.size}, i1 false)`,
    );
  }
  const byValue = new Map(moved.map((local) => [local.value, local]));
  let extras = 0;
  const rewrite: Framing["rewrite"] = ({ text, call }) => {
    if (text.startsWith("  ret ")) return [`  call void @${CHECKER}leave(ptr ${FRAME})`, text];
    if (call?.callee.startsWith("@llvm.lifetime.")) {
      return byValue.has(valueOf(call.args.at(-1)!)) ? [] : undefined;
    }
    if (call?.callee.startsWith("@llvm.stacksave")) {
      return [`${call.head}ptr @${CHECKER}save(ptr ${FRAME})`];
    }
    if (call?.callee.startsWith("@llvm.stackrestore")) {
      return [`  call void @${CHECKER}restore(ptr ${FRAME}, ${call.args[0]})`];
    }
    const local = allocation(text, around.types);
    if (!local?.count) {
      return local && byValue.has(local.value) ? [placeOf(byValue.get(local.value)!)] : undefined;
    }
    const name = local.value.startsWith("%vla")
      ? /(\w+)\s*\[/.exec(around.sourceAt(text))?.[1]
      : undefined;
    const variable: Variable = { name, within, size: 0 };
    const size = `%extra.${extras++}`;
    return [
      `  ${size} = mul ${local.count}, ${local.size}`,
      `  ${local.value} = call ptr @${CHECKER}alloca(ptr ${FRAME}, i64 ${size}, ` +
      `i64 ${Math.max(local.alignment, GRANULE)}, i64 ${around.note(variable)})${placed(text)}`,
    ];
  };
  return { head, prologue, extents, rewrite };
}
