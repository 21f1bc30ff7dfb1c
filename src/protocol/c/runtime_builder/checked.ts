/**
 * Adds checks to the runtime's own code, so that the C library and the API are judged by the bytes
 * that they touch.
 *
 * @module
 */
import { CHECKER, STACK_BYTES } from "../constants.ts";
import { type Call, printCall } from "../toolchain/ir/instruction.ts";
import {
  type Global,
  instructionsOf,
  type IrModule,
  type Replacement,
} from "../toolchain/ir/module.ts";
import { printOperand } from "../toolchain/ir/syntax.ts";
import { type Access, type Step, stepsOf } from "../toolchain/passes/memory/accesses.ts";
import {
  addDefinitions,
  adjusted,
  checkFor,
  isSmall,
  PROLOGUE,
} from "../toolchain/passes/memory/instrument.ts";

/** These copy the runtime's own data. */
const TRUSTED = ["@start_application"];
const SENDERS = /^@CNET_write_(physical|direct)/;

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
function isLibraryState(path: string, { name, kind, type, initializer }: Global): boolean {
  if (kind !== "global" || !initializer) return false;
  if (path.includes("/libc/")) return true;
  return name.includes(".") && /^(\[\d+ x )+i8\]/.test(type);
}

/** A call that leaves the runtime, with what the checker must be told of it. */
function withHook(call: Call, at: number): string[] | undefined {
  const { callee, result } = call, args = call.args.map(printOperand), text = printCall(call);
  const tell = (name: string, ...values: string[]): string =>
    `  call void @${CHECKER}${name}(${values})`;
  const [length, widened] = [
    `i64 %length.${at}`,
    `  %length.${at} = zext i32 ${call.args[2]?.value} to i64`,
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
      return [
        text,
        `  %filled.${at} = fptosi double ${result} to i64`,
        tell("filled", args[1], `i64 %filled.${at}`),
      ];
    case "__system_write":
      return [tell("read", args[1], args[2], args[1]), text];
    case "__system_rename":
      return [tell("text", args[0]), tell("text", args[1]), text];
  }
  if (/^@__system_(open|stat|access|mkdir|remove)$/.test(callee)) {
    return [tell("text", args[0]), text];
  }
}

function checkUnit(module: IrModule, state: Set<string>): void {
  for (const one of module.definitions) {
    const { name, body } = one;
    if (TRUSTED.includes(name) || name.endsWith(".inline")) continue;
    const locals = new Set(
      body.filter(({ operation }) => operation === "alloca").map(({ result }) => result),
    );
    const isOwn = ({ origin, through }: Access): boolean =>
      through === "%struct.Node" || locals.has(origin) || (origin[0] === "@" && !state.has(origin));
    const check = (access: Access): string =>
      isSmall(access)
        ? checkFor(access).replace("(", ".unless.stack(").replace(/\)$/, ", ptr %view.deepest)")
        : checkFor(access);
    const isSender = SENDERS.test(name);
    const rewrite = (step: Step, at: number): Replacement => {
      const { operation, operands, call, accesses } = step;
      if (isSender && operation === "ret") {
        return [`  call void @${CHECKER}sent(${printOperand(operands[0])})`, step];
      }
      return [
        ...accesses.filter((access) => !isOwn(access)).map(check),
        ...(call && withHook(call, at)) ?? [adjusted(step)],
      ];
    };
    one.body = instructionsOf([
      ...PROLOGUE,
      "  %view.deepest = call ptr @llvm.stacksave.p0()",
      ...isSender ? [`  call void @${CHECKER}sending()`] : [],
      ...stepsOf(body, module.shapeOf).flatMap(rewrite),
    ]);
  }
  addDefinitions(module);
  // The view is at a fixed address here.
  module.globals.find(({ name }) => name === `@${CHECKER}view`)!.prefix.push("dso_local");
  module.add(DECLARATIONS);
}

/** Adds checks to the runtime's files, by path, and gathers the library's state in one section. */
export function checkRuntime(units: Map<string, IrModule>): void {
  const state = new Set<string>();
  for (const [path, { globals }] of units) {
    for (const global of globals.filter((one) => isLibraryState(path, one))) {
      state.add(global.name);
      global.extras = ['section "library_state"', "align 16"];
    }
  }
  for (const module of units.values()) checkUnit(module, state);
}
