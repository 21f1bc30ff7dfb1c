/**
 * Rewrites the files of a program so that its variables can be found, and its frames' types known.
 * What Clang wrote for a debugger is read here and taken out, so that no later step meets it.
 *
 * @module
 */
import { type CType, type DebugInfo, INSPECTOR } from "../../../debug_info.ts";
import { completeTypes, DebugTypes, startTypes } from "./debug_types.ts";
import { type IrCall, NAME, parseCall, unescaped, valueOf } from "../../ir/text.ts";
import { type Declarations, Pointees } from "./pointees.ts";
import { typesIn } from "../../ir/type_sizes.ts";

/** A variable that a file defines. */
interface Global {
  /** `@name`. */
  value: string;
  name: string;
  type: number;
  line: number;
  isStatic: boolean;
}

const GLOBAL = new RegExp(String.raw`^(@${NAME}) = (\S+) .*, !dbg (!\d+)`, "gm");
const FUNCTION = new RegExp(String.raw`^define .*?(@${NAME})\(.*\n[^]*?^\}$`, "gm");
const WRITE = /^@(CNET|__denet_int)_write_(physical|physical_reliable|direct)$/;

/** `inspect/frames.ts` says what these do. */
const [PASS, DROP, WRITING] = ["pass", "drop", "writing"].map((name) => `@${INSPECTOR}${name}`);
const DECLARATIONS = `
declare void ${PASS}(ptr, i32)
declare void ${DROP}(i32)
declare void ${WRITING}(ptr, ptr, i32)
`;

function globalsIn(ir: string, debug: DebugTypes): Global[] {
  return [...ir.matchAll(GLOBAL)].flatMap(([, value, linkage, reference]) => {
    const { name, type, line, scope } = debug.node(debug.node(reference).var);
    if (name === undefined) return [];
    let within = debug.node(scope);
    while (within.kind === "DILexicalBlock") within = debug.node(within.scope);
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
function writersIn(files: string[]): (call: IrCall) => boolean {
  const writers = new Set<string>();
  const mayWrite = ({ callee }: IrCall): boolean =>
    callee.startsWith("%") || WRITE.test(callee) || writers.has(callee);
  const functions = files.flatMap((ir) => [...ir.matchAll(FUNCTION)]).map(([body, name]) => (
    { name, calls: body.split("\n").flatMap((line) => parseCall(line) ?? []) }
  ));
  for (let known = -1; known < writers.size;) {
    known = writers.size;
    for (const { name, calls } of functions) if (calls.some(mayWrite)) writers.add(name);
  }
  return mayWrite;
}

function withHooks(body: string, file: Declarations, mayWrite: (call: IrCall) => boolean): string {
  const lines = body.split("\n");
  const { types } = file.debug;
  const holdsStruct = (type: CType | undefined): type is CType =>
    type?.kind === "struct" || (type?.kind === "array" && holdsStruct(types[type.element]));
  let pointees: Pointees | undefined;
  return lines.flatMap((line) => {
    const call = parseCall(line);
    if (!call || !mayWrite(call)) return line;
    pointees ??= new Pointees(lines, file);
    const pointers = call.args.map((argument) =>
      argument.startsWith("ptr ") && !/\b(byval|sret)\(/.test(argument) ? valueOf(argument) : ""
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
    return [...before, line, ...after];
  }).join("\n");
}

function withLineTablesOnly(ir: string): string {
  return ir.replace(/^ +#dbg_.*\n/gm, "")
    .replace(/^declare !dbg !\d+ /gm, "declare ")
    .replace(/^(@.*), !dbg !\d+/gm, "$1")
    .replace(/^!.*/gm, (line) => line.replace(/, (retained\w+|enums|globals): !\d+/g, ""))
    .replace(/^(!.*emissionKind: )FullDebug/m, "$1LineTablesOnly");
}

export interface Inspectable {
  debug: DebugInfo;
  /** For each file: its new text, and what must follow that once it has had all other changes. */
  files: { ir: string; appendix: string }[];
  /** Whether names that start with {@link INSPECTOR} are ours alone. */
  hasHooks: boolean;
}

export function makeInspectable(units: { path: string; ir: string }[]): Inspectable {
  const types = startTypes();
  const read = units.map(({ path, ir }) => {
    const debug = new DebugTypes(ir, types);
    return { path, ir, debug, globals: globalsIn(ir, debug) };
  });
  const all = read.flatMap(({ globals }) => globals);
  const shared = all.filter(({ isStatic }) => !isStatic);
  const hasHooks = !units.some(({ ir }) => ir.includes(INSPECTOR));
  const mayWrite = writersIn(units.map(({ ir }) => ir));
  const variables = new Map<string, DebugInfo["variables"][number]>();
  const files = read.map(({ path, ir, debug, globals }, unit) => {
    let appendix = "";
    for (const [index, { value, name, type, isStatic }] of globals.entries()) {
      const own = unescaped(value.slice(1).replaceAll('"', ""));
      const symbol = isStatic ? `${INSPECTOR}${unit}.${index}` : own;
      // With a name that others could use, the optimiser can neither drop it nor take it apart.
      if (isStatic) appendix += `@${symbol} = hidden alias i8, ptr ${value}\n`;
      const isAmbiguous = isStatic &&
        all.some((other) => other.name === name && !globals.includes(other));
      const file = isAmbiguous ? `${path.replace(/^.*[\\/]/, "")}::` : "";
      if (!variables.has(symbol)) variables.set(symbol, { name: file + name, type, symbol });
    }
    if (!hasHooks) return { ir: withLineTablesOnly(ir), appendix };
    const visible = new Map([...shared, ...globals].map(({ value, type }) => [value, types[type]]));
    const file = { debug, shapes: typesIn(ir), globals: visible };
    const hooked = ir.replace(FUNCTION, (body) => withHooks(body, file, mayWrite));
    return { ir: withLineTablesOnly(hooked) + DECLARATIONS, appendix };
  });
  completeTypes(types);
  return { debug: { types, variables: [...variables.values()] }, files, hasHooks };
}
