/**
 * Rewrites the files of a program so that its variables can be found, and its frames' types known.
 * What Clang wrote for a debugger is read here and taken out, so that no later step meets it.
 *
 * @module
 */
import { type CType, type DebugInfo, INSPECTOR } from "../../../debug_info.ts";
import { completeTypes, DebugTypes, startTypes } from "./debug_types.ts";
import type { Call, Instruction } from "../../ir/instruction.ts";
import { instructionsOf, type IrModule, type Replacement } from "../../ir/module.ts";
import { isStruct, nameOf } from "../../ir/syntax.ts";
import { type Declarations, Pointees } from "./pointees.ts";

/** A variable that a file defines. */
interface Global {
  /** `@name`. */
  value: string;
  name: string;
  type: number;
  line: number;
  isStatic: boolean;
}

const WRITE = /^@(CNET|__denet_int)_write_(physical|physical_reliable|direct)$/;

/** `inspect/frames.ts` says what these do. */
const [PASS, DROP, WRITING] = ["pass", "drop", "writing"].map((name) => `@${INSPECTOR}${name}`);
const DECLARATIONS = `
declare void ${PASS}(ptr, i32)
declare void ${DROP}(i32)
declare void ${WRITING}(ptr, ptr, i32)
`;

function globalsIn({ globals, metadata }: IrModule, debug: DebugTypes): Global[] {
  return globals.flatMap(({ name: value, prefix: [linkage], extras }) => {
    const reference = extras.findLast((one) => one.startsWith("!dbg "))?.slice("!dbg ".length);
    const { name, type, line, scope } = metadata.node(metadata.node(reference).var);
    if (name === undefined) return [];
    let within = metadata.node(scope);
    while (within.kind === "DILexicalBlock") within = metadata.node(within.scope);
    return {
      value,
      name: within.kind === "DISubprogram" ? `${within.name}::${name}` : name,
      type: debug.typeOf(type),
      line: Number(line),
      isStatic: linkage === "internal",
    };
  }).sort((a, b) => a.line - b.line);
}

/** Whether a call may lead to a write, in a program that has these files. */
function writersIn(modules: IrModule[]): (call: Call) => boolean {
  const writers = new Set<string>();
  const mayWrite = ({ callee }: Call): boolean =>
    callee.startsWith("%") || WRITE.test(callee) || writers.has(callee);
  const functions = modules.flatMap(({ definitions }) => definitions).map(({ name, body }) => (
    { name, calls: body.flatMap(({ call }) => call ?? []) }
  ));
  for (let known = -1; known < writers.size;) {
    known = writers.size;
    for (const { name, calls } of functions) if (calls.some(mayWrite)) writers.add(name);
  }
  return mayWrite;
}

function withHooks(
  body: Instruction[],
  file: Declarations,
  mayWrite: (call: Call) => boolean,
): Replacement {
  const { types } = file.debug;
  const holdsStruct = (type: CType | undefined): type is CType =>
    type?.kind === "struct" || (type?.kind === "array" && holdsStruct(types[type.element]));
  let pointees: Pointees | undefined;
  return body.flatMap((instruction): Replacement => {
    const { call } = instruction;
    if (!call || !mayWrite(call)) return [instruction];
    pointees ??= new Pointees(body, file);
    const pointers = call.args.map((argument) =>
      argument.type === "ptr" && !isStruct(argument) ? argument.value : ""
    );
    const before = pointers.flatMap((pointer) => {
      const type = pointer ? pointees!.of(pointer) : undefined;
      return holdsStruct(type)
        ? `  call void ${PASS}(ptr ${pointer}, i32 ${types.indexOf(type)})`
        : [];
    });
    const after = before.length > 0 ? [`  call void ${DROP}(i32 ${before.length})`] : [];
    const [, frame, length] = pointers;
    if (WRITE.test(call.callee) && frame && length) {
      const lengthSize = call.callee.startsWith("@CNET") ? 8 : 4;
      before.push(`  call void ${WRITING}(ptr ${frame}, ptr ${length}, i32 ${lengthSize})`);
    }
    return [...before, instruction, ...after];
  });
}

function keepOnlyLines(module: IrModule): void {
  for (const one of module.functions) {
    one.body &&= one.body.filter(({ operation }) => !operation.startsWith("#dbg_"));
    if (one.prefix[0] === "!dbg") one.prefix.splice(0, 2);
  }
  for (const one of module.globals) one.extras = one.extras.filter((it) => !it.startsWith("!dbg "));
  module.metadata.keepOnlyLines();
}

export interface Inspectable {
  debug: DebugInfo;
  /** What must be added to each file once it has had all other changes. */
  appendices: string[];
  /** Whether names that start with {@link INSPECTOR} are ours alone. */
  hasHooks: boolean;
}

export function makeInspectable(units: { path: string; module: IrModule }[]): Inspectable {
  const types = startTypes();
  const read = units.map(({ path, module }) => {
    const debug = new DebugTypes(module.metadata, types);
    return { path, module, debug, globals: globalsIn(module, debug) };
  });
  const all = read.flatMap(({ globals }) => globals);
  const shared = all.filter(({ isStatic }) => !isStatic);
  const hasHooks = !units.some(({ module }) => `${module}`.includes(INSPECTOR));
  const mayWrite = writersIn(units.map(({ module }) => module));
  const variables = new Map<string, DebugInfo["variables"][number]>();
  const appendices = read.map(({ path, module, debug, globals }, unit) => {
    let appendix = "";
    for (const [index, { value, name, type, isStatic }] of globals.entries()) {
      const symbol = isStatic ? `${INSPECTOR}${unit}.${index}` : nameOf(value);
      // With a name that others could use, the optimiser can neither drop it nor take it apart.
      if (isStatic) appendix += `@${symbol} = hidden alias i8, ptr ${value}\n`;
      const isAmbiguous = isStatic &&
        all.some((other) => other.name === name && !globals.includes(other));
      const file = isAmbiguous ? `${path.replace(/^.*[\\/]/, "")}::` : "";
      if (!variables.has(symbol)) variables.set(symbol, { name: file + name, type, symbol });
    }
    if (hasHooks) {
      const visible = new Map(
        [...shared, ...globals].map(({ value, type }) => [value, types[type]]),
      );
      const file = { debug, shapes: module.shapeOf, globals: visible };
      for (const one of module.definitions) {
        one.body = instructionsOf(withHooks(one.body, file, mayWrite));
      }
      module.add(DECLARATIONS);
    }
    keepOnlyLines(module);
    return appendix;
  });
  completeTypes(types);
  return { debug: { types, variables: [...variables.values()] }, appendices, hasHooks };
}
