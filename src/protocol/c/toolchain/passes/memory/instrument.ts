/**
 * The checks that precede accesses, for protocols and the runtime alike. They are added before
 * optimisation, which would otherwise remove some mistakes. `checker/checker.h` describes the shadow.
 *
 * @module
 */
import { CHECKER } from "../../../constants.ts";
import { type Instruction, printCall } from "../../ir/instruction.ts";
import type { IrModule } from "../../ir/module.ts";
import type { Access } from "./accesses.ts";

const GRANULE = 16;
const VIEW = `@${CHECKER}view`;
const LIKELY = '!prof !{!"branch_weights", i32 2000, i32 1}';
/** These three follow `checker/blocks.c`. */
const BLOCK_HEADER = 64, LEAST_GAP = 48, SEAL = BigInt.asIntN(64, 0x9e3779b97f4a7c15n);
const WITHOUT_CONSTANT = 0x7fffffff;

/**
 * These let LLVM share one look at the shadow between accesses, and lift it out of a loop, until a
 * call intervenes: neither a store nor a check takes away the right to use any memory.
 */
export const ONLY_LOOKS = "memory(read, inaccessiblemem: readwrite)";
const [IN_SHADOW, IN_OBJECT] = ["shadow", "object"].map((name) => {
  const type = `!{!"${name}", !{!"memory"}, i64 0}`;
  return `!tbaa !{${type}, ${type}, i64 0}`;
});

function inlineCheck(operation: "read" | "write"): string {
  return `
declare void @${CHECKER}${operation}(ptr, i64, ptr) ${ONLY_LOOKS}
define internal void @check.${operation}(ptr %at, i64 %size, ptr %origin, ptr %shadow, i64 %last, i32 %tag) alwaysinline {
  %address = ptrtoint ptr %at to i64
  %granule = lshr i64 %address, 4
  %index = call i64 @llvm.umin.i64(i64 %granule, i64 %last)
  %place = getelementptr i32, ptr %shadow, i64 %index
  %word = load i32, ptr %place, ${IN_SHADOW}
  %whole = icmp eq i32 %word, %tag
  %single = icmp eq i64 %size, 1
  %plain = and i1 %whole, %single
  br i1 %plain, label %onward, label %edge, ${LIKELY}
edge:
  %masked = and i32 %word, ${operation === "read" ? WITHOUT_CONSTANT : -1}
  %missing = sub i32 %masked, %tag
  %low = trunc i64 %address to i32
  %start = and i32 %low, ${GRANULE - 1}
  %used = add i32 %missing, %start
  %spare = sub i64 ${GRANULE}, %size
  %most = trunc i64 %spare to i32
  %fits = icmp ule i32 %used, %most
  br i1 %fits, label %onward, label %doubt, ${LIKELY}
doubt:
  call void @${CHECKER}${operation}(ptr %at, i64 %size, ptr %origin) nomerge
  br label %onward
onward:
  ret void
}`;
}

const DEFINITIONS = `
${VIEW} = external global { ptr, i64, i32, i64 }
${inlineCheck("read")}
${inlineCheck("write")}
declare void @${CHECKER}outside(ptr, i64, ptr, i32) cold noreturn
define internal void @check.block(ptr %at, i64 %size, ptr %origin, i32 %operation) alwaysinline {
  %given = ptrtoint ptr %origin to i64
  %start = call i64 @llvm.umax.i64(i64 %given, i64 ${BLOCK_HEADER})
  %header = sub i64 %start, ${BLOCK_HEADER}
  %block = inttoptr i64 %header to ptr
  %last = getelementptr i8, ptr %block, i64 ${BLOCK_HEADER - 8}
  %seal = load i64, ptr %last, align 1, ${IN_SHADOW}
  %expected = mul i64 %header, ${SEAL}
  %extent = load i64, ptr %block, align 1, ${IN_SHADOW}
  %address = ptrtoint ptr %at to i64
  %offset = sub i64 %address, %given
  %sealed = icmp eq i64 %seal, %expected
  %beyond = icmp uge i64 %offset, %extent
  %touches = icmp ne i64 %size, 0
  %outside = and i1 %sealed, %beyond
  %wrong = and i1 %outside, %touches
  br i1 %wrong, label %fault, label %onward
fault:
  call void @${CHECKER}outside(ptr %at, i64 %size, ptr %origin, i32 %operation) nomerge
  unreachable
onward:
  ret void
}
define internal void @check.within(ptr %at, i64 %size, ptr %origin, i64 %most, i32 %operation) alwaysinline {
  %address = ptrtoint ptr %at to i64
  %start = ptrtoint ptr %origin to i64
  %offset = sub i64 %address, %start
  %fits = icmp ule i64 %offset, %most
  br i1 %fits, label %onward, label %fault
fault:
  call void @${CHECKER}outside(ptr %at, i64 %size, ptr %origin, i32 %operation) nomerge
  unreachable
onward:
  ret void
}
`;

/** What a function that has checks must start with. */
export const PROLOGUE: readonly string[] = [
  `  %view.shadow = load ptr, ptr ${VIEW}`,
  `  %view.last = load i64, ptr getelementptr (i8, ptr ${VIEW}, i64 8)`,
  `  %view.tag = load i32, ptr getelementptr (i8, ptr ${VIEW}, i64 16)`,
  `  %view.fill = load i8, ptr getelementptr (i8, ptr ${VIEW}, i64 20)`,
];

/** Tells the allocator which note describes the call that follows. */
export function siteMarker(note: number): string {
  return `  store i64 ${note}, ptr getelementptr (i8, ptr ${VIEW}, i64 24)`;
}

/** Whether an access is sure to stay inside an origin of `extent` bytes. */
export function staysInside({ offset, size }: Access, extent: number = -1): boolean {
  return typeof size === "number" && offset >= 0 && offset + size <= extent;
}

export function isSmall({ size }: Access): boolean {
  return typeof size === "number" && size > 0 && size <= GRANULE;
}

/** The check for an access. Its origin's `extent`, if it is known, spares a look at the shadow. */
export function checkFor(access: Access, extent?: number): string {
  const { address, size, origin, isWrite } = access;
  const common = `ptr ${address}, i64 ${size}, ptr ${origin}`;
  if (extent !== undefined && typeof size === "number" && size > 0 && size <= extent) {
    return `  call void @check.within(${common}, i64 ${extent - size}, i32 ${Number(isWrite)})`;
  }
  const operation = isWrite ? "write" : "read";
  return isSmall(access)
    ? `  call void @check.${operation}(${common}, ptr %view.shadow, i64 %view.last, i32 %view.tag)`
    : `  call void @${CHECKER}${operation}(${common}) nomerge`;
}

/** An index from the start of a heap block may jump its gap, and land where the shadow allows it. */
export function blockCheckFor({ address, size, origin, offset, isWrite }: Access): string[] {
  if (origin[0] !== "%" || (offset >= 0 && offset < LEAST_GAP)) return [];
  return [
    `  call void @check.block(ptr ${address}, i64 ${size}, ptr ${origin}, i32 ${Number(isWrite)})`,
  ];
}

/** In place of an instruction with which Clang clears a new variable, one that gives it the run's fill. */
export function filled(
  { operation, operands, call, metadata }: Instruction,
  module: IrModule,
): string | undefined {
  if (!module.metadata.texts.get(metadata.annotation)?.includes('"auto-init"')) return undefined;
  const [target, size] = operation === "store"
    ? [operands[1].value, module.shapeOf(operands[0].type).size]
    : call?.callee.startsWith("@llvm.memset")
    ? [call.args[0].value, call.args[2].value]
    : [];
  return target &&
    `  call void @llvm.memset.p0.i64(ptr ${target}, i8 %view.fill, i64 ${size}, i1 false)`;
}

/** The instruction as checked code has it. `memcpy` is the library's, so that a report can name it. */
export function adjusted(instruction: Instruction): Instruction | string {
  const { operation, text, call } = instruction;
  if (operation === "store") return `${text}, ${IN_OBJECT}`;
  const callee = call && /^(@mem(?:cpy|move|set))\.inline$/.exec(call.callee)?.[1];
  return callee ? printCall({ ...call, callee }) : instruction;
}

/** Completes a file that has checks. LLVM must not replace library calls with unchecked code. */
export function addDefinitions(module: IrModule): void {
  for (const words of module.attributes.values()) words.unshift('"no-builtins"');
  module.add(DEFINITIONS);
}
