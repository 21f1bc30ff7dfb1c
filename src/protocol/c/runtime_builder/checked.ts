/**
 * Adds checks to the runtime's own code, so that the C library and the API are judged by the bytes
 * that they touch.
 *
 * @module
 */
import { CHECKER, STACK_BYTES } from "../constants.ts";
import {
  type Access,
  type Instruction,
  rewriteFunctions,
} from "../toolchain/passes/memory/accesses.ts";
import {
  adjusted,
  checkFor,
  isSmall,
  PROLOGUE,
  withDefinitions,
} from "../toolchain/passes/memory/instrument.ts";
import { type IrCall, NAME, valueOf } from "../toolchain/ir/text.ts";
import { typesIn } from "../toolchain/ir/type_sizes.ts";

/** These copy the runtime's own data. */
const TRUSTED = ["start_application"];
const SENDERS = /^CNET_write_(physical|direct)/;
const MUTABLE = new RegExp(
  String.raw`^(@${NAME}) = (?!external)(?:\S+ )*?global (.*?)(, align \d+)$`,
  "gm",
);

const DECLARATIONS = `
declare void @${CHECKER}sending()
declare void @${CHECKER}sent(i32)
declare void @${CHECKER}staged(ptr, i64)
declare void @${CHECKER}text(ptr)
declare void @${CHECKER}filled(ptr, i64)
declare void @${CHECKER}share(double)
declare void @${CHECKER}timer(i64, i64)
${
  ["read", "write"].map((operation) => `
define internal void @check.${operation}.unless.stack(ptr %at, i64 %size, ptr %origin, ptr %shadow, i64 %last, i32 %tag, ptr %deepest) alwaysinline {
  %low = icmp ult ptr %at, inttoptr (i64 ${STACK_BYTES} to ptr)
  %live = icmp uge ptr %at, %deepest
  %own = and i1 %low, %live
  br i1 %own, label %onward, label %other
other:
  call void @check.${operation}(ptr %at, i64 %size, ptr %origin, ptr %shadow, i64 %last, i32 %tag)
  br label %onward
onward:
  ret void
}`).join("")
}
`;

/** Whether a variable is state through which nodes could pass data. */
function isLibraryState(path: string, value: string, definition: string): boolean {
  if (path.includes("/libc/")) return true;
  return value.includes(".") && /^(\[\d+ x )+i8\]/.test(definition);
}

/** A call that leaves the runtime, with what the checker must be told of it. */
function withHook({ callee, args, head }: IrCall, text: string, at: number): string[] | undefined {
  const tell = (name: string, ...values: string[]): string =>
    `  call void @${CHECKER}${name}(${values})`;
  const [length, widened] = [
    `i64 %length.${at}`,
    `  %length.${at} = zext i32 ${valueOf(args[2] ?? "")} to i64`,
  ];
  switch (callee.slice(1)) {
    case "copy_to_core":
      return [widened, tell("staged", args[1], length), text];
    case "copy_from_core":
      return [widened, tell("write", args[0], length, args[0]), text];
    case "core_add_shared":
      return [tell("share", args[3]), text];
    case "core_start_timer":
      return [tell("timer", args[1], args[2]), text];
    case "__system_read":
      return [text, tell("filled", args[1], `i64 ${head.trim().split(" ")[0]}`)];
    case "__system_write":
      return [tell("read", args[1], args[2], args[1]), text];
    case "__system_rename":
      return [tell("text", args[0]), tell("text", args[1]), text];
  }
  if (/^@__system_(open|stat|access|mkdir|remove)$/.test(callee)) {
    return [tell("text", args[0]), text];
  }
}

function checkUnit(ir: string, state: Set<string>): string {
  const checked = rewriteFunctions(ir, typesIn(ir), ({ name, head, body }) => {
    if (TRUSTED.includes(name) || name.endsWith(".inline")) return undefined;
    const locals = new Set(body.map(({ text }) => /^ {2}(%\S+) = alloca /.exec(text)?.[1]));
    const isOwn = ({ origin, through }: Access): boolean =>
      through === "%struct.Node" || locals.has(origin) || (origin[0] === "@" && !state.has(origin));
    const check = (access: Access): string =>
      isSmall(access)
        ? checkFor(access).replace("(", ".unless.stack(").replace(/\)$/, ", ptr %view.deepest)")
        : checkFor(access);
    const isSender = SENDERS.test(name);
    const rewrite = (instruction: Instruction, at: number): string[] => {
      const { text, call, accesses } = instruction;
      if (isSender && text.startsWith("  ret ")) {
        return [`  call void @${CHECKER}sent(${text.slice(6)})`, text];
      }
      return [
        ...accesses.filter((access) => !isOwn(access)).map(check),
        ...(call && withHook(call, text, at)) ?? [adjusted(instruction)],
      ];
    };
    return [
      head,
      ...PROLOGUE,
      "  %view.deepest = call ptr @llvm.stacksave.p0()",
      ...isSender ? [`  call void @${CHECKER}sending()`] : [],
      ...body.flatMap(rewrite),
    ];
  });
  // The view is at a fixed address here.
  return withDefinitions(checked).replace(`${CHECKER}view = external`, "$& dso_local") +
    DECLARATIONS;
}

/** Adds checks to the runtime's files, by path, and gathers the library's state in one section. */
export function checkRuntime(units: Map<string, string>): Map<string, string> {
  const state = new Set<string>();
  const gathered = [...units].map(([path, ir]) => [
    path,
    ir.replace(MUTABLE, (line, value: string, definition: string, alignment: string) => {
      if (!isLibraryState(path, value, definition)) return line;
      state.add(value);
      return `${line.slice(0, -alignment.length)}, section "library_state", align 16`;
    }),
  ]);
  return new Map(gathered.map(([path, ir]) => [path, checkUnit(ir, state)]));
}
