/**
 * Makes the files of a program agree with each other, as a native linker and calling convention
 * would let them get away without doing.
 *
 * @module
 */
import type { Signature, Symbols } from "../../constants.ts";
import { type IrCall, NAME, printCall, rewriteCalls, splitList, valueOf } from "../ir/text.ts";

const FUNCTION = new RegExp(String.raw`^(define|declare) (.*?)(\S+) @(${NAME})\(`, "gm");
const VARIABLE = new RegExp(String.raw`^@(${NAME}) = (\S+) `, "gm");
const DECLARATION = new RegExp(String.raw`^declare .*?(\S+) @(${NAME})\(.*`, "gm");
const NOT_EXPORTED = /^(internal|private|external|extern_weak|appending)\b/;
const VARIADIC = "...";

function typeOf(parameter: string): string {
  return parameter.split(" ", 1)[0];
}

/** The type in which Wasm passes a value. */
function passedAs(type: string): string {
  return type === "ptr" ? "i64" : /^i(1|8|16)$/.test(type) ? "i32" : type;
}

function signatureOf(result: string, parameters: string[]): Signature {
  return [result, ...parameters.map(typeOf)].map(passedAs);
}

function functionsIn(ir: string, wanted: (linkage: string) => boolean): [string, Signature][] {
  return [...ir.matchAll(FUNCTION)]
    .filter(([, kind, linkage]) => kind === "define" && wanted(linkage))
    .map(({ 0: head, 3: result, 4: name, index }) => [
      name,
      signatureOf(result, splitList(ir, index + head.length).items),
    ]);
}

/** The functions and variables that some files define for others to use. */
export function definitionsIn(units: string[]): Symbols {
  const isExported = (linkage: string): boolean => !NOT_EXPORTED.test(linkage);
  return Object.fromEntries(units.flatMap((ir): [string, Signature | null][] => [
    ...functionsIn(ir, isExported),
    ...[...ir.matchAll(VARIABLE)]
      .filter(([, , linkage]) => isExported(linkage))
      .map(([, name]): [string, null] => [name, null]),
  ]));
}

/** An instruction that gives `value` as type `to`. */
function conversion(from: string, value: string, to: string): string {
  const width = (type: string): number => Number(/^i(\d+)$/.exec(type)?.[1]);
  const isReal = (type: string): boolean => type === "float" || type === "double";
  const cast = (operation: string): string => `${operation} ${from} ${value} to ${to}`;
  if (from === to) return cast("bitcast");
  if (from === "ptr" && width(to)) return cast("ptrtoint");
  if (width(from) && to === "ptr") return cast("inttoptr");
  if (width(from) && width(to)) {
    return cast(width(from) > width(to) ? "trunc" : from === "i1" ? "zext" : "sext");
  }
  if (isReal(from) && isReal(to)) return cast(from === "float" ? "fpext" : "fptrunc");
  if (width(from) && isReal(to)) return cast("sitofp");
  if (isReal(from) && width(to)) return cast("fptosi");
  return `freeze ${to} zeroinitializer`;
}

function resultOf(call: IrCall): string {
  return call.type.replace(/ \(.*\)$/, "").split(" ").at(-1)!;
}

function signatureOfCall(call: IrCall): Signature {
  const list = call.type.endsWith("...)") && call.type.indexOf(" (") + 2;
  return signatureOf(resultOf(call), list ? splitList(call.type, list).items : call.args);
}

/** The call with the arguments and result that its function really has. */
function refit(call: IrCall, [result, ...parameters]: Signature, prefix: string): string[] {
  const isVariadic = parameters.at(-1) === VARIADIC;
  const fixed = isVariadic ? parameters.slice(0, -1) : parameters;
  const lines: string[] = [];
  const args = fixed.map((type, index) => {
    const given = call.args[index] ?? "i32 0";
    if (typeOf(given) === type || given.includes(" byval(") || given.includes(" sret(")) {
      return given;
    }
    lines.push(`  ${prefix}.${index} = ${conversion(typeOf(given), valueOf(given), type)}`);
    return `${type} ${prefix}.${index}`;
  });
  if (isVariadic) args.push(...call.args.slice(fixed.length));
  lines.push(printCall({
    ...call,
    head: result === "void" ? "  call " : `  ${prefix} = call `,
    type: isVariadic ? `${result} (${parameters.join(", ")})` : result,
    args,
  }));
  const assignment = call.head.replace(/call $/, "");
  if (assignment.trim()) lines.push(assignment + conversion(result, prefix, resultOf(call)));
  return lines;
}

/**
 * Wasm traps on a call whose types are not its function's. Old C makes such calls freely: through
 * implicit declarations, empty parameter lists and stale prototypes.
 */
function fitCalls(ir: string, known: Symbols): string {
  const signatures = new Map([...Object.entries(known), ...functionsIn(ir, () => true)]);
  const corrected = new Set<string>();
  const declared = ir.replace(DECLARATION, (line, result: string, name: string) => {
    const real = signatures.get(name);
    const parameters = splitList(line, line.indexOf(`@${name}(`) + name.length + 2).items;
    if (!real || String(real) === String(signatureOf(result, parameters))) return line;
    corrected.add(name);
    return `declare ${real[0]} @${name}(${real.slice(1).join(", ")})`;
  });
  return rewriteCalls(declared, (call, _lines, index) => {
    const name = call.callee.slice(1);
    const real = call.callee.startsWith("@") && signatures.get(name);
    if (!real) return undefined;
    const fits = !corrected.has(name) && String(real) === String(signatureOfCall(call));
    return fits ? undefined : refit(call, real, `%fit.${index}`);
  });
}

/** Adjusts one file of a program that defines `own`, and can also use `provided`. */
export function reconcile(ir: string, own: Symbols, provided: Symbols): string {
  const linked = ir
    // Wasm has no common symbols, and an inline function may have no other definition.
    .replace(/^(@\S+ = )common /gm, "$1weak ")
    .replace(/^define available_externally (hidden )?/gm, "define weak hidden ")
    // Only a hidden variable is found from the running node's base address.
    .replace(/^@\S+ = (weak )?(?=global|constant)/gm, "$&hidden ")
    .replace(
      /^@(\S+) = external (?=global|constant)/gm,
      (head, name: string) => own[name] === null ? `${head}hidden ` : head,
    );
  return fitCalls(linked, { ...provided, ...own });
}
